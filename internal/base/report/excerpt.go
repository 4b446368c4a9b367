package report

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

const (
	excerptWidth = 100 // the most columns of a line that a message shows
	excerptLead  = 60  // the most of them before the caret, where the line is clipped
)

// excerpt returns the printable part of line around the character in column,
// and how many terminal columns lie before that character.
func excerpt(line string, column int) (clipped string, indent int) {
	first := max(0, column-1-excerptWidth)
	pieces, more := drawCharacters(line, first, 2*excerptWidth+1)
	at := min(max(0, column-1-first), len(pieces))

	lead := excerptLead
	if Width(strings.Join(pieces, "")) <= excerptWidth {
		lead = excerptWidth
	}
	start, end := at, at
	for start > 0 && indent+Width(pieces[start-1]) <= lead {
		start--
		indent += Width(pieces[start])
	}
	for used := indent; end < len(pieces) && used+Width(pieces[end]) <= excerptWidth; end++ {
		used += Width(pieces[end])
	}

	clipped = strings.Join(pieces[start:end], "")
	if first+start > 0 {
		clipped = "…" + clipped
		indent = indent + 1
	}
	if more || end < len(pieces) {
		clipped += "…"
	}
	return clipped, indent
}

// drawCharacters returns how each of count characters of line is shown, from
// the one with index first, and whether the line goes on after them.
func drawCharacters(line string, first, count int) (pieces []string, more bool) {
	index := 0
	for _, r := range line {
		if index >= first+count {
			return pieces, true
		}
		if index >= first {
			pieces = append(pieces, text.Printable(expandTabs(string(r))))
		}
		index++
	}
	return pieces, false
}

// expandTabs gives tabs a fixed width, so that a caret does not depend on the terminal's tab stops.
func expandTabs(s string) string { return strings.ReplaceAll(s, "\t", "    ") }
