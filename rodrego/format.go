package rodrego

import "fmt"

// Format writes the program in a notation.
func (p *Program) Format(form Form) ([]byte, error) {
	if form != Strict {
		return nil, unknownForm(form)
	}
	var out []byte
	for k := range p.code {
		i := (p.start + k) % len(p.code)
		out = fmt.Appendf(out, "%s %s\n", p.Label(i), p.Text(i))
	}
	return out, nil
}
