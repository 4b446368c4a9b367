package rodrego

import (
	"fmt"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
)

// Format writes the program in a notation, without its comments. What it writes
// starts on its first line, and ends in the same way after as many steps with the
// same registers. Where the notation cannot express that, the error says why,
// so there are no losses to ask about as with the other machines.
func (p *Program) Format(form Form) ([]byte, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if form == Cambridge || form == Compact || form == Godel {
		if err := p.checkJumps(form); err != nil {
			return nil, err
		}
	}
	switch form {
	case Strict:
		return p.formatStrict(), nil
	case Cambridge:
		return p.formatCambridge(), nil
	case Compact:
		return p.formatCompact()
	case Godel:
		return p.formatGodel()
	}
	return nil, unknownForm(form)
}

// fromStart returns the indexes of all instructions, rotated so that the start comes first.
func (p *Program) fromStart() []int {
	order := make([]int, len(p.code))
	for k := range order {
		order[k] = (p.start + k) % len(p.code)
	}
	return order
}

// reachable tells, for each instruction and missing label, whether a chain of jumps leads to it.
func (p *Program) reachable() []bool {
	reached := make([]bool, len(p.lines))
	for todo := []int{p.start}; len(todo) > 0; {
		i := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if !reached[i] && i < len(p.code) {
			todo = append(todo, p.code[i].targets()...)
		}
		reached[i] = true
	}
	return reached
}

// checkJumps refuses a jump that can fault, since the given form would make it halt.
func (p *Program) checkJumps(form Form) error {
	reached := p.reachable()
	for k, from := range p.jumpers {
		if missing := len(p.code) + k; reached[missing] {
			return fmt.Errorf("line %s jumps to %s, which no line has as its label; the %s form cannot express that, "+
				"so mend the jump first", p.showLabel(from), text.Quote(p.Label(missing)), form)
		}
	}
	return nil
}

// formatStrict keeps the labels of a strict program, and numbers other lines from 1.
func (p *Program) formatStrict() []byte {
	label := p.Label
	if p.form != Strict {
		label = func(i int) string {
			if i < len(p.code) {
				i = (i - p.start + len(p.code)) % len(p.code)
			}
			return strconv.Itoa(i + 1)
		}
	}
	var out []byte
	for _, i := range p.fromStart() {
		out = fmt.Appendf(out, "%s %s\n", label(i), p.code[i].text(label))
	}
	return out
}
