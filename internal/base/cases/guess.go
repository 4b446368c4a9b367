package cases

import (
	"strings"

	"github.com/tarpit/tarpit/machine"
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
	notString    bool // a cell is a JSON value other than a string
}

// A candidate counts the cells of a column that are not of one type.
type candidate struct {
	misfits int
	first   machine.Position
}

// patience is how many cells may speak against a type before no more are tried with it.
const patience = 100

func (g *guess) add(c cell, r *valueReader) {
	g.cells++
	written := c.trimmed()
	g.brackets = g.brackets || strings.HasPrefix(written, "[")
	g.notString = g.notString || c.isJSON && !strings.HasPrefix(written, `"`)
	for t := range Texts + 1 {
		candidate := &g.candidates[t]
		if candidate.misfits == patience || t == Text && !c.isJSON {
			continue
		}
		r.words = r.words[:0]
		m := r.read(t, c)
		if m.exists() && !m.numeric || r.leadingZero {
			if candidate.misfits == 0 {
				candidate.first = c.at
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

// nearly returns the type that a column of text would have but for a few cells, and the first of those.
func (g *guess) nearly() (t Type, spoiler machine.Position, ok bool) {
	for _, t := range []Type{Int, Bool, Ints, Texts} {
		c := g.candidates[t]
		if c.misfits > 0 && c.misfits < patience && 3*c.misfits <= g.cells && g.plausible(t) {
			return t, c.first, true
		}
	}
	return Text, machine.Position{}, false
}
