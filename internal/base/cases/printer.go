package cases

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// A Printer turns the words that a program writes into values, one a line and
// each as JSON, as the words come. Any words can be printed: a bool that is
// neither 0 nor 1 appears as its number, words after a last int or bool are
// further values, and what is no character in a text appears as \ufffd.
// A copy of a Printer is independent of it.
type Printer struct {
	encoding Encoding
	walker   walker
	finished bool

	inList, hasItems, inText bool

	letter      [utf8.UTFMax]byte // the first bytes of a character
	letterBytes int
}

// Printer returns a Printer for the output of a program.
func (e Encoding) Printer() Printer { return Printer{encoding: e, walker: e.Types.outputWalker()} }

// Append appends what can be printed once a further word is known.
func (p *Printer) Append(to []byte, word uint32) []byte {
	ahead := p.walker
	if next, _ := ahead.take(int64(word)); next == numberPart {
		return p.append(to, p.encoding.number(word))
	}
	return p.append(to, int64(word))
}

func (p *Printer) append(to []byte, word int64) []byte {
	p.finished = false
	t := p.walker.currentType()
	part, ends := p.walker.take(word)
	to = p.open(to, t, part)
	switch {
	case part == truthPart && (word == 0 || word == 1):
		to = strconv.AppendBool(to, word == 1)
	case part == truthPart, part == numberPart:
		to = strconv.AppendInt(to, word, 10)
	case part == letterPart:
		to = p.appendByte(to, word)
	case part == endPart:
		to = p.closeText(to)
	}
	if ends {
		to = p.closeValue(to)
	}
	return to
}

// open appends the bracket, comma and quote that must come before a word.
func (p *Printer) open(to []byte, t Type, next part) []byte {
	if t.isList() && !p.inList {
		to = append(to, '[')
		p.inList = true
	}
	if next == countPart || p.inText {
		return to
	}
	if p.hasItems {
		to = append(to, ", "...)
	}
	p.hasItems = p.inList
	if next == letterPart || next == endPart {
		to = append(to, '"')
		p.inText = true
	}
	return to
}

func (p *Printer) closeText(to []byte) []byte {
	if !p.inText {
		return to
	}
	p.inText = false
	return append(p.dropLetter(to), '"')
}

func (p *Printer) closeValue(to []byte) []byte {
	to = p.closeText(to)
	if p.inList {
		to = append(to, ']')
	}
	p.inList = false
	p.hasItems = false
	return append(to, '\n')
}

// Finish appends what the end of the output completes.
func (p *Printer) Finish(to []byte) []byte {
	awaitsLast := p.walker.inLastOutput() && !p.finished
	p.finished = true
	switch {
	case p.inList || p.inText:
		return p.closeValue(to)
	case awaitsLast && p.walker.currentType().isList():
		return append(to, "[]\n"...)
	case awaitsLast && p.walker.currentType() == Text:
		return append(to, "\"\"\n"...)
	}
	return to
}

const noCharacter = `\ufffd`

// dropLetter gives up on a character that was begun.
func (p *Printer) dropLetter(to []byte) []byte {
	if p.letterBytes > 0 {
		to = append(to, noCharacter...)
	}
	p.letterBytes = 0
	return to
}

func (p *Printer) appendByte(to []byte, word int64) []byte {
	if word > 0xff {
		return append(p.dropLetter(to), noCharacter...)
	}
	if utf8.RuneStart(byte(word)) {
		to = p.dropLetter(to)
	}
	p.letter[p.letterBytes] = byte(word)
	p.letterBytes++
	if !utf8.FullRune(p.letter[:p.letterBytes]) {
		return to
	}
	r, _ := utf8.DecodeRune(p.letter[:p.letterBytes])
	p.letterBytes = 0
	return appendCharacter(to, r)
}

// appendCharacter appends a character as it stands in a JSON string, and so that it cannot steer a terminal.
func appendCharacter(to []byte, r rune) []byte {
	if i := strings.IndexRune("\"\\\n\r\t", r); i >= 0 {
		return append(to, '\\', `"\nrt`[i])
	}
	if unicode.IsGraphic(r) && r != utf8.RuneError {
		return utf8.AppendRune(to, r)
	}
	for _, unit := range utf16.AppendRune(nil, r) {
		to = fmt.Appendf(to, `\u%04x`, unit)
	}
	return to
}

// A ValueList is an input or an output, with each of its values as JSON.
type ValueList []string

// InputValues returns the values in a case's input.
func (t Types) InputValues(w Words) ValueList { return printAll(t.inputWalker(), w.Input) }

// OutputValues returns the values in a case's output.
func (t Types) OutputValues(w Words) ValueList { return printAll(t.outputWalker(), w.Output) }

func printAll(w walker, words []int64) ValueList {
	p := Printer{walker: w}
	var lines []byte
	for _, word := range words {
		lines = p.append(lines, word)
	}
	return splitValues(p.Finish(lines))
}

// WrittenValues returns the values in what a program has written.
func (e Encoding) WrittenValues(words []uint32) ValueList {
	p := e.Printer()
	var lines []byte
	for _, word := range words {
		lines = p.Append(lines, word)
	}
	return splitValues(p.Finish(lines))
}

func splitValues(lines []byte) ValueList {
	return strings.FieldsFunc(string(lines), func(r rune) bool { return r == '\n' })
}
