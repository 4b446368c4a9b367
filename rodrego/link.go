package rodrego

import (
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A draft is a parsed program whose jumps still name labels. Linking makes a Program of it.
type draft struct {
	messages
	form       Form
	statements []statement
	implied    int // how many of the last statements are ENDs that the notation implies
	table      labelTable
}

// A statement is an instruction of a draft. One with a mistake in it is kept as
// an END, so that a jump to it causes no second error.
type statement struct {
	label    text.Field
	op       Op
	register uint64
	targets  [2]text.Field // as many as op has
}

// imply adds an END with the given label, which the source jumps to but does not write.
func (d *draft) imply(label text.Field) {
	d.statements = append(d.statements, statement{label: label})
	d.implied++
}

// defineLabels fills the table from the statements.
func (d *draft) defineLabels() {
	d.table = newLabelTable(len(d.statements))
	for i, s := range d.statements {
		if s.label.Text == "" {
			continue
		}
		if first, ok := d.table.define(s.label.Text, i); !ok {
			d.errorf(s.label.At, "the label %s is already used on line %d: give each line a label of its own",
				text.Quote(s.label.Text), d.statements[first].label.At.Line)
		}
	}
}

// full reports whether n instructions reach the limit, and if so records an error at the given place.
func (d *draft) full(n int, at machine.Position) bool {
	if n >= MaxInstructions {
		d.errorf(at, "the program is longer than the limit of %d instructions", MaxInstructions)
	}
	return n >= MaxInstructions
}

// link turns labels into indexes.
func (d *draft) link() *Program {
	n := len(d.statements)
	if n == 0 && d.Err() == nil {
		d.errorf(machine.Position{Line: 1, Column: 1}, "there is no instruction here: a program looks like %s", d.form.sample())
	}
	p := &Program{form: d.form, written: n - d.implied, code: make([]Instruction, n),
		labels: make([]string, n), positions: make([]machine.Position, n)}
	for i, s := range d.statements {
		p.labels[i], p.positions[i] = s.label.Text, s.label.At
	}
	for i, s := range d.statements {
		var targets [2]int
		for k, target := range s.targets[:s.op] {
			targets[k] = d.resolve(p, i, target)
		}
		p.code[i] = Instruction{s.op, s.register, targets[0], targets[1]}
	}
	return p
}

// resolve returns the index for a jump of instruction from. For a label that no
// line has, it adds a missing label to p, or an END where the notation implies one.
func (d *draft) resolve(p *Program, from int, target text.Field) int {
	i := d.table.find(target.Text)
	if i == ambiguousLabel {
		d.errorf(target.At, "more than one line could be meant by %s: write its label exactly", text.Quote(target.Text))
	}
	if i != noLabel {
		return max(i, 0)
	}
	i = len(p.labels)
	if d.form == Strict || d.form == Compact {
		d.remark(machine.Warning, target.At, "no line has the label %s, so the program fails if it takes this jump%s",
			text.Quote(target.Text), d.hint(p, target.Text))
		p.jumpers = append(p.jumpers, from)
	} else {
		if !text.IsDigits(text.TrimLetter(target.Text, 'L')) { // a number past the end is the usual way to halt
			d.remark(machine.Warning, target.At, "no line has the label %s, so the program halts if it takes this jump%s",
				text.Quote(target.Text), d.hint(p, target.Text))
		}
		d.table.define(target.Text, i)
		p.code = append(p.code, Instruction{Op: End})
	}
	p.labels = append(p.labels, target.Text)
	p.positions = append(p.positions, target.At)
	return i
}

// hint suggests a label for a misspelt word. Each hint reads all labels, so only
// the first few messages get one.
func (d *draft) hint(p *Program, label string) string {
	if len(d.Diagnostics) >= 20 || len(label) < 3 || text.StartsWithDigit(label) || p.written > 10_000 {
		return ""
	}
	return text.Hint(label, p.labels[:p.written])
}

// chooseStart sets the start to label. With none, it warns if Tufts' programs
// or the Cambridge course would start somewhere else than we do.
func (d *draft) chooseStart(p *Program, label string) {
	if len(p.code) == 0 {
		return
	}
	if label != "" {
		var found bool
		if p.start, found = p.Find(label); !found {
			d.errorf(machine.Position{}, "cannot start at %s: no line has that label%s", text.Quote(label), d.hint(p, label))
		}
		return
	}
	if one := d.table.find("1"); d.form == Strict && one > 0 && bareLabel(p.labels[0]) != "0" {
		d.remark(machine.Warning, p.positions[one],
			"the run starts on the first line, %s, and not here; to start here as Tufts' simulator does, "+
				"move this line to the top or use --start 1", text.Quote(p.labels[0]))
	}
	if zero := d.table.find("L0"); d.form == Cambridge && zero > 0 && zero < p.written {
		d.remark(machine.Warning, p.positions[zero],
			"the run starts on the first line, %s, and not here; to start here, move this line to the top or use --start L0",
			text.Quote(p.labels[0]))
	}
}
