package cases

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/machine"
)

// A lookout watches the cells of a file that is read as bytes, for signs that they are meant as values.
type lookout struct {
	numbered bool // a column is called input1 or output1, as in the benchmark suites
	sides    [output + 1]struct{ values, others int }
	reader   valueReader
}

func (l *lookout) see(side role, c cell) {
	counts := &l.sides[side]
	if counts.others > 0 || c.trimmed() == "" || c.isJSON && c.text == `""` {
		return
	}
	isValue := slices.ContainsFunc([]Type{Ints, Bool, Texts}, func(t Type) bool {
		l.reader.words = l.reader.words[:0]
		m := l.reader.read(t, c)
		return !m.exists() || m.numeric
	})
	if isValue {
		counts.values++
	} else {
		counts.others++
	}
}

func (l *lookout) seeHeader(header string) {
	l.numbered = l.numbered || strings.HasSuffix(strings.TrimSpace(header), "1")
}

// advise adds a note that names --types if all cells look like values, or under
// numbered headers, all those of one column.
func (c *collector) advise() {
	in, out := c.lookout.sides[input], c.lookout.sides[output]
	all := in.others+out.others == 0 && in.values+out.values > 0
	oneColumn := in.others == 0 && in.values > 0 || out.others == 0 && out.values > 0
	if c.kind == Bytes && len(c.cases) > 0 && (all || oneColumn && c.lookout.numbered) {
		c.report(machine.Note, c.cases[0].At, "without types, these numbers or lists are text, read a byte at a time; to read them as values, add --types auto")
	}
}

// noteOnce adds a note unless the file has it already.
func (c *collector) noteOnce(at machine.Position, message string) {
	if !slices.Contains(c.noted, message) {
		c.noted = append(c.noted, message)
		c.report(machine.Note, at, "%s", message)
	}
}
