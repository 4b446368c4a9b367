package cases

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A guess finds the type of one column from all of its cells.
type guess struct {
	cells      int
	candidates [Texts + 1]candidate
	first      Type // what the first cell that tells looks like, in JSON, where a column cannot fall back on text
	told       bool

	severalLines bool // a cell holds numbers on several lines
	bareNumber   bool // a cell holds one number and no brackets
	brackets     bool // a cell starts with a bracket
	unbracketed  bool // a cell is not between brackets, or is in a JSON file
	notString    bool // a cell is a JSON value other than a string
	filled       bool // a cell is not empty
	notNumeral   bool // a cell is anything but a JSON string of a number
}

// A candidate counts the cells of a column that are not of one type.
type candidate struct {
	misfits   int
	first     cell
	abandoned bool // later cells have not been tried
}

// isHopeless reports whether so many of the cells so far are misfits that no more need be tried.
func (c *candidate) isHopeless(cells int) bool {
	const patience = 100
	return c.abandoned || c.misfits >= patience && 2*c.misfits > cells
}

func (g *guess) add(c cell, r *valueReader) {
	g.cells++
	written := c.trimmed()
	g.filled = g.filled || written != ""
	g.notNumeral = g.notNumeral || !c.isJSON || !text.MadeOf(written, `"-`+text.Digits) || !strings.ContainsAny(written, text.Digits)
	g.brackets = g.brackets || strings.HasPrefix(written, "[")
	g.unbracketed = g.unbracketed || c.isJSON || !strings.HasPrefix(written, "[") || !strings.HasSuffix(written, "]")
	g.notString = g.notString || c.isJSON && !strings.HasPrefix(written, `"`)
	for t := range Texts + 1 {
		candidate := &g.candidates[t]
		candidate.abandoned = candidate.isHopeless(g.cells)
		if candidate.abandoned || t == Text && !c.isJSON {
			continue
		}
		r.words = r.words[:0]
		m := r.read(t, c)
		if m.exists() && !m.numeric || r.leadingZero {
			if candidate.misfits == 0 {
				candidate.first = c
			}
			candidate.misfits++
			continue
		}
		g.severalLines = g.severalLines || r.lines > 1
		g.bareNumber = g.bareNumber || r.lines == 1
		if !g.told && written != "[]" {
			g.first = t
			g.told = true
		}
	}
}

// plausible reports whether the cells give a reason to take the column for a type.
func (g *guess) plausible(t Type) bool {
	switch t {
	case Ints:
		return g.severalLines || g.brackets && !g.bareNumber
	case Texts:
		return g.brackets
	}
	return g.cells > 0
}

// best returns the type of the column.
func (g *guess) best() Type {
	for _, t := range []Type{Int, Bool, Ints, Texts} {
		if g.candidates[t].misfits == 0 && g.plausible(t) {
			return t
		}
	}
	switch {
	case !g.notString:
		return Text
	case g.told:
		return g.first // the cells that differ from it get a message
	}
	return Ints
}

// doubtOfText says why a column of text may not be meant as that, if it may, and returns a cell that shows it.
func (g *guess) doubtOfText() (one cell, doubt string) {
	for _, t := range []Type{Int, Bool, Ints, Texts} {
		c := g.candidates[t]
		if c.misfits > 0 && !c.abandoned && 2*c.misfits <= g.cells && g.plausible(t) {
			return c.first, "this cell makes the whole column text, though " + text.Count(g.cells-c.misfits, "cell") + " of it would fit the type " + t.String()
		}
	}
	switch {
	case g.cells == 0:
	case g.brackets && !g.unbracketed:
		return g.candidates[Texts].first, "this column is read as text, brackets too, since a list holds only whole numbers or only texts in double quotes"
	case !g.filled:
		return g.candidates[Int].first, "every cell of this column is empty, so each is read as the empty text"
	case !g.notNumeral:
		return g.candidates[Int].first, "the numbers of this column stand between quotes, so they are read as text"
	}
	return cell{}, ""
}
