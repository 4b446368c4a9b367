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
	if (form == Compact || form == Godel) && len(p.values) > 0 {
		return nil, fmt.Errorf("the %s form has no place for starting values, so take out the line that gives them", form)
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
	// Only a line above the program can give values, or hold the start on an END that other instructions follow.
	needsTopLine := len(p.values) > 0 || p.code[p.start].Op == End && len(p.registers) > 0
	label := p.Label
	if p.form != Strict || needsTopLine {
		label = func(i int) string {
			if i < len(p.code) {
				i = (i - p.start + len(p.code)) % len(p.code)
			}
			return strconv.Itoa(i + 1)
		}
	}
	var out []byte
	if needsTopLine {
		out = p.formatTopLine("1")
	}
	for _, i := range p.fromStart() {
		out = fmt.Appendf(out, "%s %s\n", label(i), p.code[i].text(label))
	}
	return out
}

// formatTopLine writes the start and the starting values: "(1, 0, 5)".
func (p *Program) formatTopLine(start string) []byte {
	out := []byte("(" + start)
	for _, value := range p.values {
		out = value.Append(append(out, ", "...), 10)
	}
	return append(out, ")\n"...)
}

// A numbering lays a program out as Cambridge programs and Gödel numbers have
// it: lines count from 0, where the run starts, and a jump past the last one halts.
type numbering struct {
	lines   []int    // indexes into the program
	numbers []string // for each instruction and missing label
}

// numbering keeps the numbers of unwritten ENDs where it can, since they are part
// of a program's Gödel number.
func (p *Program) numbering() numbering {
	n := numbering{numbers: make([]string, len(p.lines))}
	unchanged := p.form == Cambridge || p.form == Godel
	for _, i := range p.fromStart() {
		if i < p.written || i == p.start && p.written > 0 {
			n.numbers[i] = strconv.Itoa(len(n.lines))
			n.lines = append(n.lines, i)
			unchanged = unchanged && labelNumber(p.Label(i)) == n.numbers[i]
		}
	}
	for i := p.written; i < len(p.lines); i++ {
		unchanged = unchanged && labelNumber(p.Label(i)) != ""
	}
	for i := p.written; i < len(p.lines); i++ {
		switch {
		case n.numbers[i] != "":
		case unchanged:
			n.numbers[i] = labelNumber(p.Label(i))
		default:
			n.numbers[i] = strconv.Itoa(len(n.lines) + i - p.written)
		}
	}
	return n
}

func (p *Program) formatCambridge() []byte {
	n := p.numbering()
	var out []byte
	if len(p.values) > 0 {
		out = p.formatTopLine("L0")
	}
	if len(n.lines) == 0 {
		return append(out, "L0: HALT\n"...)
	}
	for number, i := range n.lines {
		switch in := p.code[i]; in.Op {
		case Inc:
			out = fmt.Appendf(out, "L%d: R%d+ -> L%s\n", number, in.Register, n.numbers[in.Next])
		case Deb:
			out = fmt.Appendf(out, "L%d: R%d- -> L%s, L%s\n", number, in.Register, n.numbers[in.Next], n.numbers[in.Else])
		case End:
			out = fmt.Appendf(out, "L%d: HALT\n", number)
		}
	}
	return out
}
