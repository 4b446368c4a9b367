package cases

import "strings"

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
}

// A candidate counts the cells of a column that are not of one type.
type candidate struct {
	misfits int
	first   cell
}

// patience is how many cells may speak against a type before no more are tried with it.
const patience = 100

func (g *guess) add(c cell, r *valueReader) {
	g.cells++
	written := c.trimmed()
	g.brackets = g.brackets || strings.HasPrefix(written, "[")
	g.unbracketed = g.unbracketed || c.isJSON || !strings.HasPrefix(written, "[") || !strings.HasSuffix(written, "]")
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
		if c.misfits > 0 && c.misfits < patience && 3*c.misfits <= g.cells && g.plausible(t) {
			return c.first, "this cell makes the whole column text, though most cells are of the type " + t.String()
		}
	}
	if g.brackets && !g.unbracketed {
		return g.candidates[Texts].first, "this column is read as text, brackets too, since a list holds only whole numbers or only texts in double quotes"
	}
	return cell{}, ""
}
