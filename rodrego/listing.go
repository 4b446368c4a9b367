package rodrego

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// maxLine is the most bytes on a line of a program, not counting a comment.
const maxLine = 1 << 16

// A listing is a source with one instruction a line, in any of the spellings of the grammar.
type listing struct {
	*parser
	style
	odd oddLabels
}

// readListing fills the parser's statements and its table of labels.
func (p *parser) readListing(source string) {
	lines := p.parseLines(source)
	r := listing{parser: p, style: styleOf(lines), odd: oddLabels{}}
	p.form = cmp.Or(p.form, r.usualForm)
	for _, l := range lines {
		r.odd.add(l.label.Text)
		if label, ok := l.loneLabel(); ok {
			r.odd.add(label.Text)
		}
	}
	lines = r.skipProse(lines)
	lines, lastLabel := r.attachLabels(lines)
	p.hasEnd = slices.ContainsFunc(lines, func(l line) bool { return l.op == End })
	r.chooseHaltingForm(lines)
	p.opensWithL0 = len(lines) > 0 && bareLabel(lines[0].label.Text) == "L0"
	labelled := mostlyLabelled(lines)
	p.statements = make([]statement, len(lines))
	for i, l := range lines {
		p.statements[i] = r.statement(l, labelled, len(lines) == 1)
	}
	r.labelAll(lines, labelled)
	r.addLastEnd(lastLabel)
	p.defineLabels()
	r.checkTargets(lines)
}

func (p *parser) parseLines(source string) []line {
	lines := make([]line, 0, min(strings.Count(source, "\n")+1, len(source)/4+1, MaxInstructions))
	for s := range scanLines(source) {
		if p.full(len(lines), s.at) {
			return nil
		}
		if len(s.rest) > maxLine {
			s.rest = cutComment(s.rest)
		}
		if len(s.rest) > maxLine {
			p.errorf(machine.Position{Line: s.at.Line, Column: 1}, "the line is longer than the limit of %d bytes", maxLine)
			continue
		}
		lines = append(lines, parseLine(s))
	}
	return lines
}

// attachLabels gives each label that is alone on its line to the next instruction.
// It also returns the label, if any, that follows the last instruction.
func (r *listing) attachLabels(lines []line) (kept []line, last text.Field) {
	kept = lines[:0]
	for i, l := range lines {
		label, alone := l.loneLabel()
		if alone && r.canAttach(label, lines[i+1:]) {
			if last.Text != "" {
				r.aliases = append(r.aliases, alias{r.spell(last), len(kept)})
			}
			last = label
			continue
		}
		if last.Text != "" && l.hasLabel() {
			r.aliases = append(r.aliases, alias{r.spell(last), len(kept)})
		} else if last.Text != "" {
			l.label = last
		}
		last = text.Field{}
		kept = append(kept, l)
	}
	return kept, last
}

// canAttach reports whether a word alone on its line is a label of what follows. If it is a
// number, or the form is strict, an instruction that has no label of its own must come next.
func (r *listing) canAttach(label text.Field, after []line) bool {
	numbered := labelNumber(label.Text) != ""
	if !numbered && !strings.HasSuffix(label.Text, ":") {
		return false
	}
	if len(after) > 0 && !after[0].hasLabel() {
		_, alone := after[0].loneLabel()
		first := after[0].source.field()
		if after[0].spelling != noOperation || !alone && labelNumber(first) == "" {
			return true
		}
	}
	return r.form != Strict && (!numbered || len(after) == 0 && strings.HasSuffix(label.Text, ":"))
}

// mostlyLabelled reports whether the program has labels. Where its lines disagree, the few are the mistake.
func mostlyLabelled(lines []line) bool {
	balance := 0
	for _, l := range lines {
		if l.spelling != noOperation && l.hasLabel() {
			balance++
		} else if l.spelling != noOperation {
			balance--
		}
	}
	return balance >= 0
}

// spell returns a label as the program will show it. The strict form keeps each as it is written.
func (r *listing) spell(label text.Field) text.Field {
	if r.form == Strict {
		return label
	}
	label.Text = trimLabel(label.Text)
	if number := labelNumber(label.Text); number != "" && r.lettered {
		label.Text = "L" + number
	}
	return label
}

// statement reads the operands of a line, and records its mistakes.
func (r *listing) statement(l line, labelled, onlyLine bool) statement {
	if l.spelling == noOperation {
		return statement{label: r.spell(r.refuseLine(l, labelled, onlyLine))}
	}
	st := statement{label: r.spell(l.label)}
	if r.form != Strict && startsForeignComment(l.label.Text) {
		r.errorf(l.label.At, "%s could be a label or start a comment: a comment starts with #", text.Quote(l.label.Text))
	}
	j := l.jumps(r.odd)
	goesOn := r.fallsThrough && l.isBareInc()
	if l.op != End && l.register.Text == "" || j.count < l.targetCount() && !goesOn {
		r.refuseMissingOperand(l, j)
		return st
	}
	if j.surplus.Text != "" {
		r.reportSurplus(l, j)
	}
	if l.op == End {
		return st
	}
	register, err := regtext.ParseName(l.registerName())
	if err != nil {
		r.errorf(l.register.At, "%v", err)
		return st
	}
	st.op = l.op
	st.register = register
	st.targets = [2]text.Field{r.spell(j.targets[0]), r.spell(j.targets[1])}
	if l.spelling == decjzWord {
		st.targets = [2]text.Field{{}, st.targets[0]}
	}
	return st
}

// addLastEnd adds the END that a run reaches by going past the last line, if one can.
func (r *listing) addLastEnd(label text.Field) {
	if len(r.statements) == 0 {
		return
	}
	last := r.statements[len(r.statements)-1]
	switch {
	case label.Text != "":
		r.addUnwrittenEnd(r.spell(label))
	case last.op != End && last.targets[0].Text == "":
		label = text.Field{Text: "HALT", At: last.label.At}
		if slices.ContainsFunc(r.statements, func(st statement) bool { return st.label.Text == "HALT" }) {
			label.Text = last.label.Text + "+1"
		}
		r.addUnwrittenEnd(label)
	}
}
