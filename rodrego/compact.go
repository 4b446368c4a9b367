package rodrego

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
)

// letters are the labels of the compact form.
const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// readCompact reads instructions such as "0+B_0-B*", on one line or several.
func (d *draft) readCompact(source string) {
	for number, line := range text.Lines(source) {
		s := newScanner(number, line)
		for s.rest != "" {
			if len(d.statements) == len(letters) {
				d.errorf(s.at, "the compact form has room for only %d instructions, A to Z", len(letters))
				d.statements = nil
				return
			}
			st := statement{label: text.Field{Text: letters[len(d.statements):][:1], At: s.at}}
			if mistake := s.compactLine(&st); mistake != nil {
				d.errorf(mistake.at, "%s", mistake.message)
				st.op = End
				s.span(func(r rune) bool { return r != '_' })
				s.accept("_")
			}
			d.statements = append(d.statements, st)
		}
	}
	d.implyStar()
	d.defineLabels()
}

// implyStar adds the END for which * stands, if some jump goes there.
func (d *draft) implyStar() {
	for _, st := range d.statements {
		for _, target := range st.targets[:st.op] { // an Op's value is its number of targets
			if target.Text == "*" {
				d.imply(target)
				return
			}
		}
	}
}

func (s *scanner) compactLine(st *statement) *slip {
	register := s.span(func(r rune) bool { return r >= '0' && r <= '9' })
	if register.Text == "" {
		return s.expected("the number of a register")
	}
	var err error
	if st.register, err = regtext.ParseName(register.Text); err != nil {
		return &slip{register.At, err.Error()}
	}
	st.op = s.sign()
	if st.op == End {
		return s.expected("+ or -")
	}
	for k := range st.op {
		if s.rest == "" || !strings.Contains(letters+"*", strings.ToUpper(s.rest[:1])) {
			return s.expected("a letter or *")
		}
		st.targets[k] = s.cut(1)
		st.targets[k].Text = strings.ToUpper(st.targets[k].Text)
	}
	if s.rest != "" && !s.accept("_") {
		return s.expected("_")
	}
	return nil
}

// looksCompact reports whether a line starts with a compact instruction. One
// instruction alone could be anything, so it must also jump nowhere but to A or *.
func looksCompact(line string) bool {
	var st statement
	s := newScanner(1, line)
	whole := s.rest
	if s.compactLine(&st) != nil {
		return st.op != End && strings.Trim(whole, text.Digits+letters+"+-*_") == "" && strings.ContainsAny(whole, "_*")
	}
	return strings.ContainsAny(whole, "_*") || strings.Trim(whole, text.Digits+"+-A") == ""
}

// formatCompact writes every END as *. It leaves out the lines that no run can
// reach only if there are too few letters for them.
func (p *Program) formatCompact() ([]byte, error) {
	if p.code[p.start].Op == End {
		return nil, errors.New("the compact form cannot express a program that starts on an END")
	}
	lines := slices.DeleteFunc(p.fromStart(), func(i int) bool { return p.code[i].Op == End })
	if len(lines) > len(letters) {
		reached := p.reachable()
		lines = slices.DeleteFunc(lines, func(i int) bool { return !reached[i] })
	}
	if len(lines) > len(letters) {
		return nil, fmt.Errorf("the compact form has room for only %d instructions, A to Z, and this program needs %d",
			len(letters), len(lines))
	}
	var out []byte
	for _, i := range lines {
		in := p.code[i]
		out = append(strconv.AppendUint(out, in.Register, 10), "+-"[in.Op-Inc])
		for _, target := range in.targets() {
			out = append(out, ("*" + letters)[slices.Index(lines, target)+1]) // an END is not in lines
		}
		out = append(out, '_')
	}
	out[len(out)-1] = '\n'
	return out, nil
}
