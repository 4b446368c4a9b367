package cases

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// maxColumns is the most cells in a row: more than a spreadsheet has.
const maxColumns = 20_000

// A cell is one entry of a table, without its quotes.
type cell struct {
	text   string
	at     machine.Position
	row    int // as Case.Row
	quoted bool
	isJSON bool // it is a value in a JSON file, and text is its source
}

func (c cell) trimmed() string { return strings.TrimFunc(c.text, text.IsSpace) }

// A rowScanner splits text whose lines end in LF into rows of cells. It is not
// encoding/csv because that cannot say whether a cell was quoted, and allows a
// quote inside a cell only at the price of missing one that is never closed.
type rowScanner struct {
	rest      string
	at        machine.Position
	separator string
	inner     int // the line ends inside cells so far, which start no row
}

func (s *rowScanner) take(n int) string {
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	s.at = advance(s.at, taken)
	return taken
}

// row returns the next row. If that is malformed, it returns the reason, and leaves s.at at the mistake.
func (s *rowScanner) row() (cells []cell, problem string) {
	for len(cells) < maxColumns {
		c := cell{at: s.at, row: s.at.Line - s.inner}
		if unpadded := strings.TrimLeft(s.rest, " "); strings.HasPrefix(unpadded, `"`) {
			s.take(len(s.rest) - len(unpadded))
			c.text, c.quoted = s.quoted()
			if !c.quoted {
				return nil, `this cell starts with a quote, so it must end with one; a quote inside it is written twice ("")`
			}
		} else if end := strings.IndexAny(s.rest, s.separator+"\n"); end >= 0 {
			c.text = s.take(end)
		} else {
			c.text = s.take(len(s.rest))
		}
		cells = append(cells, c)
		if end := s.take(min(1, len(s.rest))); end == "" || end == "\n" {
			return cells, ""
		}
	}
	return nil, "this row has more cells than a spreadsheet can hold"
}

// quoted reads a cell from its opening quote. It reads nothing unless the closing quote ends the cell.
func (s *rowScanner) quoted() (content string, ok bool) {
	for end := 1; ; end++ {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			return "", false
		}
		end += next + 1
		if strings.HasPrefix(s.rest[end:], `"`) {
			continue
		}
		after := strings.TrimLeft(s.rest[end:], " ")
		if after != "" && after[0] != '\n' && after[:1] != s.separator {
			return "", false
		}
		taken := s.take(len(s.rest) - len(after))
		s.inner += strings.Count(taken, "\n")
		return strings.ReplaceAll(taken[1:end-1], `""`, `"`), true
	}
}
