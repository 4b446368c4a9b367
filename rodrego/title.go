package rodrego

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// skipTitles drops the title and table header above a program, each with a note.
// To skip a mistyped first instruction would change the program, so a doubtful
// line stays, and becomes an error.
func (d *draft) skipTitles(rows []row, labelled bool) []row {
	if len(rows) == 0 || rows[0].isInstruction() {
		return rows
	}
	body := surveyBody(rows, labelled)
	var kept []row
	for i, r := range rows {
		switch {
		case r.isInstruction():
			return append(kept, rows[i:]...)
		case body.claims(r):
			kept = append(kept, r)
		default:
			d.remark(machine.Note, r.label.At, "this line is skipped as a title")
		}
	}
	return kept
}

func (r row) isInstruction() bool { return r.known && !r.isProse() }

// isProse reports whether r only happens to open with an opcode, as "End result in register 3" does.
func (r row) isProse() bool {
	if !r.known || r.labelled() {
		return false
	}
	words := looseOperands(r.operands, labelTable{})
	return len(words) >= 2 && !strings.ContainsAny(words[0].Text+words[1].Text, text.Digits)
}

// A body is what the instructions of a program say about the lines above them.
type body struct {
	labelled        bool
	labels, targets map[string]bool // bare
}

func surveyBody(rows []row, labelled bool) body {
	b := body{labelled, map[string]bool{}, map[string]bool{}}
	for _, r := range rows {
		if !r.isInstruction() {
			continue
		}
		b.labels[bareLabel(r.label.Text)] = true
		operands := looseOperands(r.operands, labelTable{})
		for i := 1; i < min(len(operands), r.op.operands()); i++ {
			b.targets[bareLabel(operands[i].Text)] = true
		}
	}
	return b
}

// claims reports whether r, which is no instruction, was meant as one: it starts
// with a number, a jump goes to it, or it has the look of one.
func (b body) claims(r row) bool {
	if r.known {
		return false
	}
	label := bareLabel(r.label.Text)
	if text.StartsWithDigit(label) || b.targets[label] && !b.labels[label] {
		return true
	}
	afterFirst := slices.Concat([]text.Field{r.word}, r.operands)
	return b.mistyped(r.label.Text, afterFirst, !b.labelled, label) || b.mistyped(r.word.Text, r.operands, b.labelled, label)
}

// mistyped reports whether word, followed by fields, looks like an instruction.
// inPlace says that word stands where the program's other lines have their
// opcodes; there, any word will do if the operands fit. own is the line's label.
func (b body) mistyped(word string, fields []text.Field, inPlace bool, own string) bool {
	operands := looseOperands(fields, labelTable{})
	near := suggestOpcode(word)
	if len(word) < 3 || slices.Contains([]string{"and", "half", "def", "des", "den", "der"}, strings.ToLower(word)) {
		near = ""
	}
	if len(operands) == 0 {
		return near != ""
	}
	register := regtext.IsName(operands[0].Text)
	jumps := len(operands) == 2 || len(operands) == 3
	for _, target := range operands[1:] {
		bare := bareLabel(target.Text)
		jumps = jumps && (b.labels[bare] || bare == own || !b.labelled && text.IsDigits(bare))
	}
	return near != "" && (register || jumps) || inPlace && register && jumps
}
