package report

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Width returns the number of terminal columns that printable text fills. The
// colours of a Style count for nothing.
func Width(s string) int {
	columns, inColour := 0, false
	for _, r := range s {
		switch {
		case r == '\x1b' || inColour:
			inColour = r != 'm'
		case r < 0x300: // below the combining marks
			columns++
		case unicode.In(r, unicode.Mn, unicode.Me):
		case isWide(r):
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// PadRight appends spaces to s until it fills the given columns.
func PadRight(s string, columns int) string {
	return s + strings.Repeat(" ", max(0, columns-Width(s)))
}

// PadLeft puts spaces before s until it fills the given columns.
func PadLeft(s string, columns int) string {
	return strings.Repeat(" ", max(0, columns-Width(s))) + s
}

// Wrap breaks s at spaces into lines of at most the given columns. A longer word has a line to itself.
func Wrap(s string, columns int) (lines []string) {
	for word := range strings.SplitSeq(s, " ") {
		if last := len(lines) - 1; last >= 0 && Width(lines[last])+1+Width(word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
