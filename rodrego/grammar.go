package rodrego

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
)

// One grammar reads an instruction in all the ways that courses write it:
//
//	line        = [label] instruction | label
//	instruction = word register targets    DEB 4 1 2    sub r4, 1, 2    dec(r4), 1, 2    decjz r4 top
//	            | register sign targets    R4- -> L1, L2    R_4^- L_1 L_2    4- 1 2
//	            | sign register targets    -4,1,2    R^-_4 -> L1, L2
//	            | END | HALT | H | STOP
//
// Commas, semicolons, round brackets and arrows may stand between the operands.

// A spelling is the way in which a line writes its operation.
type spelling uint8

const (
	noOperation spelling = iota
	dennettWord          // INC, DEB, DEC, END or HALT
	otherWord            // add, sub, H or stop
	decjzWord            // a DEB that names only where to go if the register is empty
	sign                 // + or -
)

// A line is one line of a source, cut into the parts of an instruction as far as it has them.
type line struct {
	source    scanner    // at its start
	label     text.Field // with no Text if it has none
	operation text.Field // as written
	spelling  spelling
	op        Op
	register  text.Field
	bracketed bool    // whether a bracket opens before the register
	operands  scanner // after the register
}

// operationNamed returns what a word means, in any letter case.
func operationNamed(word string) (Op, spelling) {
	switch strings.ToLower(text.Clip(word, len("decjz")+1)) {
	case "inc":
		return Inc, dennettWord
	case "deb", "dec":
		return Deb, dennettWord
	case "end", "halt":
		return End, dennettWord
	case "add":
		return Inc, otherWord
	case "sub":
		return Deb, otherWord
	case "h", "stop":
		return End, otherWord
	case "decjz":
		return Deb, decjzWord
	}
	return End, noOperation
}

// suggestOperation returns the operation of which word is a likely misspelling, or "".
func suggestOperation(word string) string {
	return text.Suggest(word, []string{"INC", "DEB", "END", "DEC", "HALT", "DECJZ"})
}

// parseLine finds the instruction on a line. A label may be any word, even "inc" or "1+", so it
// tries each place at which the label could end, and takes the first reading that is complete.
func parseLine(s scanner) line {
	field := s.field()
	spaced := parseAfterLabel(s, len(field))
	if spaced.spelling == dennettWord && spaced.op != End {
		return spaced // the strict form
	}
	unlabelled := parseAfterLabel(s, 0)
	glued := parseAfterLabel(s, strings.IndexAny(field, labelPunctuation)+1) // "1.INC 2 3"
	for _, l := range []line{unlabelled, glued, spaced} {
		// An END in strict form gives way only to an instruction that jumps to "end", such as "1+ end".
		if l.isComplete() && (l.op != End || spaced.spelling != dennettWord) {
			return l
		}
	}
	for _, l := range []line{spaced, glued, unlabelled} {
		if l.spelling != noOperation {
			return l
		}
	}
	return line{source: s}
}

// parseAfterLabel takes the first n bytes of a line for its label, and reads on as far as the register.
func parseAfterLabel(s scanner, n int) line {
	l := line{source: s}
	l.label = s.take(n)
	if n > 0 && (s.nextIs(":") || text.MadeOf(s.field(), labelPunctuation)) { // "1 : INC 2 3"
		s.takeWhile(func(r rune) bool { return strings.ContainsRune(labelPunctuation, r) })
	}
	l.operands = s
	l.readWordAndRegister()
	if l.spelling == noOperation {
		l.operands = s
		l.readSignAndRegister()
	}
	if l.spelling != dennettWord && !isLikelyLabel(l.label.Text) {
		return line{source: l.source}
	}
	return l
}

// isLikelyLabel rules out the "DEB" of "DEB -3 1 2", the "R1" of "R1 + R2 -> R3" and the "(0," of "(0, -1, 2, 3)".
func isLikelyLabel(word string) bool {
	op, spelling := operationNamed(word)
	unclosed := strings.Contains(word, "(") && !strings.Contains(word, ")")
	return !unclosed && cutComment(word) == word && !isRegisterWord(word) && (spelling == noOperation || op == End)
}

func (l *line) readWordAndRegister() {
	s := &l.operands
	word := s.takeWhile(unicode.IsLetter)
	op, spelling := operationNamed(word.Text)
	wordEnds := s.afterSpace() || s.done() || s.nextIs(",;([") || op == End && strings.TrimSpace(cutComment(s.rest)) == "."
	if spelling == noOperation || !wordEnds {
		return
	}
	l.operation = word
	l.op, l.spelling = op, spelling
	if op == End {
		s.skip(".")
		return
	}
	l.bracketed = s.nextIs("([")
	l.register = s.takeOperand(nil)
	if name, ok := strings.CutPrefix(l.register.Text, "["); ok && strings.HasSuffix(name, "]") {
		l.register.Text = strings.TrimSuffix(name, "]")
	}
}

func (l *line) readSignAndRegister() {
	s := &l.operands
	register := s.takeRegisterName()
	apart := s.afterSpace()
	operation, op := s.takeSign()
	switch {
	case op == End:
		return
	case register.Text == "":
		register = s.takeRegisterName()
	case strings.EqualFold(register.Text, "R") && !apart: // "R^-_4"
		register.Text += s.takeRegisterName().Text
	case apart && !s.afterSpace() && text.IsDigits(register.Text) && text.StartsWithDigit(s.rest):
		return // in "0 -4 1 2", the 0 is a label
	}
	if numberIn(register.Text, 'R') != "" && !s.nextIs(":") { // in "-1: halt", the -1 is a label
		l.operation = operation
		l.op, l.spelling = op, sign
		l.register = register
	}
}

func (l line) hasLabel() bool { return l.label.Text != "" }

func (l line) hasRegister() bool { return regtext.IsName(l.registerName()) }

// registerName returns the register as regtext reads it.
func (l line) registerName() string { return cmp.Or(numberIn(l.register.Text, 'R'), l.register.Text) }

// hasArrow reports whether the line is written as in the Cambridge course, with a sign and then an arrow.
func (l line) hasArrow() bool { return l.spelling == sign && arrowLength(l.operands.rest) > 0 }

// targetCount returns how many labels the instruction names when it is written in full.
func (l line) targetCount() int {
	if l.spelling == decjzWord {
		return 1
	}
	return int(l.op) // an Op's value is its number of targets
}

// The jumps of a line are what follows its register.
type jumps struct {
	targets [2]text.Field
	count   int        // of targets
	surplus text.Field // the first operand too many, if any
	rest    scanner    // after the last target
}

// jumps reads the operands after the register.
func (l line) jumps(odd oddLabels) jumps {
	j := jumps{rest: l.operands}
	s := l.operands
	for j.count < l.targetCount() {
		target := s.takeOperand(odd)
		if target.Text == "" {
			return j
		}
		j.targets[j.count] = target
		j.count++
		j.rest = s
	}
	padding := 0 // a table in Dennett's style fills the unused ones of its three columns with 0
	if l.spelling == dennettWord {
		padding = [...]int{End: 3, Inc: 1, Deb: 0}[l.op]
	}
	j.surplus = s.takeOperand(nil)
	for ; padding > 0 && j.surplus.Text == "0"; padding-- {
		j.surplus = s.takeOperand(nil)
	}
	return j
}

// isBareInc reports whether the line is "inc r", which names no label.
func (l line) isBareInc() bool {
	return l.spelling == dennettWord && l.op == Inc && l.hasRegister() && l.jumps(nil).count == 0
}

// isComplete reports whether the line is an instruction with no operand missing and none too many.
func (l line) isComplete() bool {
	if l.spelling == noOperation || l.op != End && !l.hasRegister() {
		return false
	}
	j := l.jumps(nil)
	return j.count == l.targetCount() && j.surplus.Text == "" || l.isBareInc()
}

// code returns the text of the line without its comment.
func (l line) code() string { return strings.TrimRightFunc(cutComment(l.source.rest), text.IsSpace) }

// loneLabel returns the label if the line holds one word that is no instruction, with or without a colon.
func (l line) loneLabel() (text.Field, bool) {
	if l.spelling != noOperation {
		return text.Field{}, false
	}
	s := l.source
	s.rest = l.code()
	label := s.take(len(s.field()))
	if s.rest == ":" {
		label.Text += ":"
	}
	return label, s.rest == "" || s.rest == ":"
}
