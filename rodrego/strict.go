package rodrego

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// readStrict reads Dennett's notation, in strict form or as people write it.
// Labels come first, since they decide whether "x,y" is one operand or two.
func (d *draft) readStrict(source string) {
	rows := d.splitRows(source)
	labelled := mostlyLabelled(rows)
	rows = d.skipTitles(rows, labelled)

	d.statements = make([]statement, len(rows))
	for i, r := range rows {
		d.statements[i].label = r.label
	}
	if labelled {
		d.defineLabels()
	}
	for i, r := range rows {
		if d.checkShape(r, labelled) {
			d.readOperands(r, &d.statements[i])
		}
	}
	if !labelled {
		d.numberStatements()
		d.defineLabels()
	}
}

// splitRows returns the lines that are not blank, comments, or a spreadsheet's empty rows.
func (d *draft) splitRows(source string) []row {
	var rows []row
	for number, line := range text.Lines(source) {
		fields := leadingFields(number, line)
		switch {
		case len(fields) == 0 || strings.Trim(line, operandSeparators) == "":
		case d.full(len(rows), fields[0].At):
			return nil
		case !d.tooLong(number, line):
			rows = append(rows, splitRow(fields))
		}
	}
	return rows
}

// tooLong refuses a line that is longer than maxLine without its comment.
func (d *draft) tooLong(number int, line string) bool {
	long := len(line) > maxLine && len(cutComment(line)) > maxLine
	if long {
		d.errorf(machine.Position{Line: number, Column: 1}, "the line is longer than the limit of %d bytes", maxLine)
	}
	return long
}

// mostlyLabelled reports whether the program has labels. Where its lines
// disagree, the few are the mistake.
func mostlyLabelled(rows []row) bool {
	balance := 0
	for _, r := range rows {
		if r.known && r.labelled() {
			balance++
		} else if r.known && !r.isProse() {
			balance--
		}
	}
	return balance >= 0
}

// numberStatements labels a program that has no labels: from 1, or from 0 if some jump goes there.
func (d *draft) numberStatements() {
	first := 1
	for _, s := range d.statements {
		if slices.ContainsFunc(s.targets[:s.op], func(t text.Field) bool { return bareLabel(t.Text) == "0" }) {
			first = 0
		}
	}
	for i := range d.statements {
		d.statements[i].label.Text = strconv.Itoa(first + i)
	}
}

// checkShape reports whether r has an opcode, and a label just if the program has labels.
func (d *draft) checkShape(r row, labelled bool) bool {
	switch {
	case r.known && r.labelled() == labelled:
		return true
	case r.known && labelled:
		d.errorf(r.word.At, "this line has no label, but others have: put one before %s", text.Quote(r.word.Text))
	case r.known:
		d.errorf(r.label.At, "this line has a label, but most have none: label every line or no line")
	case !text.StartsWithDigit(r.label.Text) && (!labelled || r.lacksLabel()):
		d.unknownOpcode(r.label)
	case r.word.Text != "":
		d.unknownOpcode(r.word)
	case len(d.statements) == 1 && text.IsDigits(r.label.Text):
		d.errorf(r.label.At, "a number alone is not an instruction; if it is a Gödel number, say so with --from godel")
	default:
		d.errorf(r.label.At, "the label %s has no instruction: put INC, DEB or END after it, on the same line",
			text.Quote(r.label.Text))
	}
	return false
}

// lacksLabel reports whether r, which has no opcode, seems to open with a misspelt one.
func (r row) lacksLabel() bool {
	return suggestOpcode(r.word.Text) == "" && suggestOpcode(r.label.Text) != ""
}

func (d *draft) unknownOpcode(word text.Field) {
	advice := ": the instructions are INC, DEB and END"
	letters := strings.TrimRight(word.Text, text.Digits)
	if _, glued := opcode(letters); glued {
		advice = ": put a space after " + strings.ToUpper(letters)
	} else if meant := suggestOpcode(word.Text); meant != "" {
		advice = "; did you mean " + meant + "?"
	}
	d.errorf(word.At, "%s is not an instruction%s", text.Quote(word.Text), advice)
}

// readOperands fills in s from r.
func (d *draft) readOperands(r row, s *statement) {
	operands, needed := r.splitOperands(d.table), r.op.operands()
	if len(operands) < needed {
		d.missingOperand(r, operands)
		return
	}
	for i, extra := range operands[needed:] {
		if padding := extra.Text == "0" && needed+i < Deb.operands(); !padding {
			d.remark(machine.Warning, extra.At, "%s takes %s, so %s is ignored; a comment starts with #",
				r.op, r.op.takes(), text.Quote(extra.Text))
			break
		}
	}
	if r.op == End {
		return
	}
	register, err := regtext.ParseName(operands[0].Text)
	if err != nil {
		d.errorf(operands[0].At, "%v", err)
		return
	}
	s.op, s.register = r.op, register
	copy(s.targets[:], operands[1:needed])
}

func (op Op) takes() string {
	return [...]string{End: "nothing", Inc: "a register and one label", Deb: "a register and two labels"}[op]
}

// missingOperand points just past the last operand that r has.
func (d *draft) missingOperand(r row, operands []text.Field) {
	last := r.word
	if len(operands) > 0 {
		last = operands[len(operands)-1]
	}
	last.At.Column += utf8.RuneCountInString(last.Text)
	lacking := [...]string{"the register", "the label to go to next", "the label to go to when the register is empty"}
	d.errorf(last.At, "%s takes %s, but %s is missing", r.op, r.op.takes(), lacking[len(operands)])
}
