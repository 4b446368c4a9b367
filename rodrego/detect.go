package rodrego

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// Detect reports whether src looks like a RodRego program, with mistakes or
// without, and in which notation. It never answers Godel.
func Detect(src []byte) (Form, bool) {
	source, err := text.Decode(src)
	if err != nil {
		return Strict, false
	}
	const enoughBytes = 1 << 13 // to find instructions in markup, which is slow
	lines := firstLines(source)
	if allCompact(lines) {
		// One instruction alone could be anything, so it must jump nowhere but to A or *.
		first := lines[0].code()
		return Compact, len(lines) > 1 || strings.ContainsAny(first, "_*∗") || text.MadeOf(first, text.Digits+"+-A")
	}
	if len(lines) > 1 && !looksLikeListing(lines) {
		plain, _ := withoutMarkup(source[:min(len(source), enoughBytes)])
		if bare := firstLines(plain); countFunc(bare, line.isComplete) >= 2 {
			lines = bare
		}
	}
	return styleOf(lines).usualForm, looksLikeListing(lines)
}

// firstLines parses as much of a source as it takes to tell its form.
func firstLines(source string) []line {
	const enough = 1000
	var lines []line
	for s := range scanLines(source) {
		s.rest = s.rest[:min(len(s.rest), maxLine)]
		lines = append(lines, parseLine(s))
		if len(lines) == enough {
			break
		}
	}
	return lines
}

func isCompact(source string) bool { return allCompact(firstLines(source)) }

// allCompact reports whether some line is compact, and no other is an instruction.
func allCompact(lines []line) bool {
	found := false
	for _, l := range lines {
		switch {
		case l.spelling != dennettWord && looksCompact(l.source):
			found = true
		case l.isComplete(), l.hasRegister():
			return false
		}
	}
	return found
}

// looksLikeListing lets one unmistakable line decide, since a title may look like anything.
// A line such as "1+2" could be of any machine, so of those it takes a majority.
func looksLikeListing(lines []line) bool {
	instructions, registers := 0, 0
	for _, l := range lines {
		if l.isUnmistakable() {
			return true
		}
		if l.isComplete() {
			instructions++
		}
		if l.isComplete() && l.op != End {
			registers++
		}
	}
	if len(lines) == 1 {
		code := lines[0].code()
		return registers == 1 && (strings.ContainsFunc(code, text.IsSpace) || !lines[0].hasLabel() && strings.Contains(code, ","))
	}
	return registers > 0 && instructions >= 2 && 2*instructions >= len(lines)
}

// isUnmistakable reports whether the line can only be meant for a register machine.
func (l line) isUnmistakable() bool {
	switch {
	case l.spelling == dennettWord && l.op == End:
		return l.isComplete() && (text.StartsWithDigit(l.label.Text) || labelNumber(l.label.Text) != "")
	case l.spelling == dennettWord, l.spelling == decjzWord:
		return l.hasRegister()
	case l.hasArrow():
		return l.isComplete() || labelNumber(l.label.Text) != ""
	}
	first := l.source.field()
	return !text.StartsWithDigit(first) && labelNumber(first) != "" && strings.Contains(l.code(), " ->") // "L0: R1 -> L1"
}

// A style is what the instructions of a listing have in common.
type style struct {
	// usualForm is Strict if an INC or DEB is written as Dennett does, and Cambridge for the other courses' notations.
	usualForm Form

	fallsThrough bool // an "inc r" goes on to the next line
	lettered     bool // numbers as labels are shown with an L, as in the Cambridge course
}

func styleOf(lines []line) style {
	var dennett, others, arrows, decjz, bareInc, letteredEnd bool
	for _, l := range lines {
		switch {
		case l.spelling == decjzWord:
			decjz = decjz || l.hasRegister()
		case l.op == End:
			letteredEnd = letteredEnd || l.hasLabel() && !text.StartsWithDigit(trimLabel(l.label.Text)) && labelNumber(l.label.Text) != ""
		case l.isBareInc() && !text.IsDigits(l.label.Text): // in "1 INC 2", an operand has been forgotten
			bareInc = true
		case l.spelling == dennettWord && !l.bracketed:
			dennett = dennett || l.hasRegister()
		case l.isComplete() || l.hasLabel() && l.hasArrow():
			others = true
			arrows = arrows || l.hasArrow()
		}
	}
	switch {
	case decjz, bareInc && !dennett && !others:
		return style{usualForm: Cambridge, fallsThrough: true}
	case dennett, !others && !letteredEnd:
		return style{usualForm: Strict}
	}
	return style{usualForm: Cambridge, lettered: arrows || !others}
}
