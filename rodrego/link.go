package rodrego

import (
	"cmp"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// addUnwrittenEnd adds an END that a run can reach, though the source does not write it.
func (p *parser) addUnwrittenEnd(label text.Field) {
	p.statements = append(p.statements, statement{label: label})
	p.unwritten++
}

// defineLabels fills the table from the statements and the aliases.
func (p *parser) defineLabels() {
	p.table = newLabelTable(len(p.statements))
	for i, st := range p.statements {
		p.defineLabel(st.label, i)
	}
	for _, a := range p.aliases {
		p.defineLabel(a.label, a.statement)
	}
}

func (p *parser) defineLabel(label text.Field, i int) {
	if label.Text == "" {
		return
	}
	if _, ok := p.table.define(label.Text, i); !ok {
		p.errorf(label.At, "the label %s is already used: give each line a label of its own", text.Quote(label.Text))
	}
}

// full reports whether n instructions reach the limit, and if so records an error at the given place.
func (p *parser) full(n int, at machine.Position) bool {
	if n >= MaxInstructions {
		p.errorf(at, "the program is longer than the limit of %d instructions", MaxInstructions)
	}
	return n >= MaxInstructions
}

// link turns labels into indexes.
func (p *parser) link() *Program {
	n := len(p.statements)
	if n == 0 && p.Err() == nil {
		p.errorf(machine.Position{Line: 1, Column: 1}, "there is no instruction here: a program looks like %s", p.form.sample())
	}
	program := &Program{form: p.form, written: n - p.unwritten, values: p.values,
		code: make([]Instruction, n), labels: make([]string, n), positions: make([]machine.Position, n)}
	for i, st := range p.statements {
		program.labels[i] = st.label.Text
		program.positions[i] = st.label.At
	}
	for i, st := range p.statements {
		var targets [2]int
		for k, target := range st.targets[:st.op] {
			targets[k] = p.resolve(program, i, target)
		}
		program.code[i] = Instruction{st.op, st.register, targets[0], targets[1]}
	}
	return program
}

// resolve returns the index for a jump of instruction from. For a label that no
// line has, it adds a missing label to a strict program, and an END to any other.
func (p *parser) resolve(program *Program, from int, target text.Field) int {
	if target.Text == "" {
		return from + 1
	}
	i := p.table.find(target.Text)
	if i == ambiguousLabel {
		p.errorf(target.At, "more than one line could be meant by %s: write its label exactly", text.Quote(target.Text))
	}
	if i != noLabel {
		return max(i, 0)
	}
	i = len(program.labels)
	if p.form == Strict {
		p.warnOfMissingLabel(program, target, "fails")
		program.jumpers = append(program.jumpers, from)
	} else {
		if !p.isUsualHalt(program, target.Text) {
			p.warnOfMissingLabel(program, target, "halts")
		}
		p.table.define(target.Text, i)
		program.code = append(program.code, Instruction{Op: End})
	}
	program.labels = append(program.labels, target.Text)
	program.positions = append(program.positions, target.At)
	return i
}

// isUsualHalt reports whether a label that no line has is how its notation
// says to halt: a letter of the compact form, HALT, *, or a number past the end.
func (p *parser) isUsualHalt(program *Program, label string) bool {
	if p.form == Compact || isHaltWord(label) || label == "*" {
		return true
	}
	number := labelNumber(label)
	last := cmp.Or(labelNumber(program.labels[program.written-1]), strconv.Itoa(program.written-1))
	return number != "" && compareNumbers(number, last) > 0
}

func (p *parser) warnOfMissingLabel(program *Program, target text.Field, outcome string) {
	advice := p.hint(program, target.Text)
	if advice == "" && p.form == Strict && p.options.Form == "" && !p.hasEnd {
		advice = "; add an END, or let such a jump halt with --from cambridge"
	}
	p.remark(machine.Warning, target.At, "no line has the label %s, so the program %s if it takes this jump%s",
		text.Quote(target.Text), outcome, advice)
}

// hint suggests a label for a misspelt word. Each hint reads all labels, so only
// the first few messages get one.
func (p *parser) hint(program *Program, label string) string {
	if len(p.Diagnostics) >= 20 || len(label) < 3 || labelNumber(label) != "" || text.StartsWithDigit(label) || program.written > 10_000 {
		return ""
	}
	return text.Hint(label, program.labels[:program.written])
}
