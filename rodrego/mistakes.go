package rodrego

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// refuseLine says why a line with no operation is wrong. It returns what the line seems to have for a label.
func (r *listing) refuseLine(l line, labelled, onlyLine bool) (label text.Field) {
	s := l.source
	s.rest = l.code()
	first := s.take(len(s.field()))
	s.skip(":")
	second := s.take(len(s.field()))
	startsWithLabel := text.StartsWithDigit(first.Text) || labelNumber(first.Text) != "" || strings.HasSuffix(first.Text, ":") ||
		labelled && suggestOperation(second.Text) != ""
	label = l.label
	word := first
	if startsWithLabel && !l.hasLabel() {
		label = first
		word = second
	}
	switch other := regtext.OtherMachine(l.code()); {
	case other != "":
		r.errorf(first.At, "this is written for %s, which Tarpit does not run", other)
	case onlyLine && text.IsDigits(l.code()):
		r.errorf(first.At, "a number alone is not an instruction; if it is a Gödel number, say so with --from godel")
	case word.Text == "":
		r.errorf(first.At, "the label %s has no instruction: put INC, DEB or END after it", text.Quote(first.Text))
	case numberIn(word.Text, 'R') != "" && word == second && arrowLength(s.rest) > 0:
		r.errorf(s.at, "+ or - should come here, to say what is done to the register")
	default:
		r.errorf(word.At, "%s is not an instruction%s", text.Quote(word.Text), adviceOn(word.Text, startsWithLabel))
	}
	return label
}

// adviceOn returns the end of the message about a word that is no operation.
func adviceOn(word string, afterLabel bool) string {
	name := strings.TrimRight(word, text.Digits)
	if _, spelling := operationNamed(name); spelling != noOperation && name != word {
		return ": put a space after " + strings.ToUpper(name)
	}
	if meant := suggestOperation(word); meant != "" {
		return "; did you mean " + meant + "?"
	}
	if afterLabel {
		return ": the instructions are INC, DEB and END"
	}
	return ": the instructions are INC, DEB and END, and a comment starts with #"
}

// takes says which operands the line's operation needs.
func (l line) takes() string {
	name := strings.ToUpper(l.operation.Text)
	if l.spelling == sign {
		name = text.Quote(name)
	}
	return name + " takes " + [...]string{"nothing", "a register and one label", "a register and two labels"}[l.targetCount()]
}

func (r *listing) refuseMissingOperand(l line, j jumps) {
	missing := "the label to go to next"
	switch {
	case l.register.Text == "":
		missing = "the register"
	case j.count == 1, l.spelling == decjzWord:
		missing = "the label to go to when the register is empty"
	}
	r.errorf(j.rest.end, "%s, but %s is missing", l.takes(), missing)
}

// reportSurplus lets an operand too many pass only in the strict form, where go-rodrego does.
// Elsewhere it is a sign of another machine, as in "add r1, r2, r3".
func (r *listing) reportSurplus(l line, j jumps) {
	rest := j.rest
	rest.skip(",;")
	next := parseLine(rest)
	switch {
	case next.isComplete() && (next.op != End && !next.isBareInc() || labelNumber(next.label.Text) != ""):
		r.errorf(rest.at, "a second instruction starts here: give it a line of its own")
	case r.form == Strict && l.spelling == dennettWord && !r.markedUp:
		r.remark(machine.Warning, j.surplus.At, "%s, so %s is ignored; a comment starts with #", l.takes(), text.Quote(j.surplus.Text))
	default:
		r.errorf(j.surplus.At, "%s, so %s is one too many; a comment starts with #", l.takes(), text.Quote(j.surplus.Text))
	}
}
