package text

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/machine"
)

// Lines yields each line of s with its number, counted from 1, and without its
// end: LF, CRLF or a lone CR. A final line end starts no further line.
func Lines(s string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		rest := s
		for number := 1; rest != ""; number++ {
			line := rest
			if end := strings.IndexAny(rest, "\r\n"); end >= 0 {
				line = rest[:end]
			}
			rest = strings.TrimPrefix(strings.TrimPrefix(rest[len(line):], "\r"), "\n")
			if !yield(number, line) {
				return
			}
		}
	}
}

// PositionAt returns the position of the byte at offset in src.
func PositionAt(src []byte, offset int) machine.Position {
	line, start := 1, 0
	for i, b := range src[:offset] {
		if b == '\n' || b == '\r' && (i+1 == len(src) || src[i+1] != '\n') {
			line = line + 1
			start = i + 1
		}
	}
	return machine.Position{Line: line, Column: utf8.RuneCount(src[start:offset]) + 1}
}

// A Field is a run of characters with no white space in it.
type Field struct {
	Text string
	At   machine.Position
}

// IsSpace reports whether r separates fields: white space, no-break spaces, and
// the spaces of no width that come with text pasted from a web page.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff'
}

// Fields splits the line with the given number at white space.
func Fields(number int, line string) []Field {
	var fields []Field
	start, column := -1, 0
	for i, r := range line {
		column++
		switch space := IsSpace(r); {
		case !space && start < 0:
			start = i
			fields = append(fields, Field{line[i:], machine.Position{Line: number, Column: column}})
		case space && start >= 0:
			fields[len(fields)-1].Text = line[start:i]
			start = -1
		}
	}
	return fields
}
