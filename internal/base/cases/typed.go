package cases

import (
	"cmp"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A typedRow is the cells of one case, in the order of their columns.
type typedRow struct {
	inputs, outputs []cell
}

func (r *typedRow) side(of role) *[]cell {
	if of == input {
		return &r.inputs
	}
	return &r.outputs
}

// has reports whether the row has a cell from a JSON file for an input or output.
func (r *typedRow) has(f field) bool {
	cells := *r.side(f.role)
	return f.number < uint64(len(cells)) && cells[f.number].isJSON
}

func (r *typedRow) set(f field, c cell) {
	cells := r.side(f.role)
	for uint64(len(*cells)) <= f.number {
		*cells = append(*cells, cell{})
	}
	(*cells)[f.number] = c
}

func (r *typedRow) isBlank() bool {
	filled := func(c cell) bool { return c.trimmed() != "" }
	return !slices.ContainsFunc(r.inputs, filled) && !slices.ContainsFunc(r.outputs, filled)
}

// A rowTaker is what a table or a JSON file hands its rows to when it is read with types.
// To find the types, a file is read twice: by a guesser, and then by a converter.
type rowTaker interface {
	// begin is told the number of columns, before any row.
	begin(c *collector, at machine.Position, inputs, outputs int)
	take(c *collector, one Case, row *typedRow)
}

// A guesser finds the types of a file.
type guesser struct {
	inputs, outputs []guess
	rows            int
	reader          valueReader
}

func (g *guesser) begin(_ *collector, _ machine.Position, inputs, outputs int) {
	g.inputs = make([]guess, inputs)
	g.outputs = make([]guess, outputs)
}

func (g *guesser) take(_ *collector, _ Case, row *typedRow) {
	g.rows++
	if row.isBlank() {
		return // whether it is a case depends on the types
	}
	for i, c := range row.inputs {
		g.inputs[i].add(c, &g.reader)
	}
	for i, c := range row.outputs {
		g.outputs[i].add(c, &g.reader)
	}
}

// types returns the types, and warns of each column that is text but may not be meant so.
func (g *guesser) types(c *collector) Types {
	best := func(side role, guesses []guess) (types []Type) {
		for i := range guesses {
			t := guesses[i].best()
			types = append(types, t)
			if one, doubt := guesses[i].doubtOfText(); doubt != "" && t == Text {
				c.report(machine.Warning, one.at, "%s", inColumn(columnName(side, i), one.row, doubt+"; correct it, or name the types with --types"))
			}
		}
		return types
	}
	return NewTypes(best(input, g.inputs), best(output, g.outputs))
}

// A converter turns rows into cases.
type converter struct {
	encoding Encoding
	types    *Types // those of the encoding, for the cases to share
	guessed  bool
	reader   valueReader
	store    []int64 // the cases take their words from its spare room, which saves an allocation for each

	warnedOfSign bool
}

func (v *converter) begin(c *collector, at machine.Position, inputs, outputs int) {
	t := v.encoding.Types
	if inputs != len(t.inputs) || outputs != len(t.outputs) {
		c.giveUp(at, "this file has %s and %s, but the types %v are for %d and %d",
			text.Count(inputs, "input"), text.Count(outputs, "output"), t, len(t.inputs), len(t.outputs))
	}
}

func (v *converter) take(c *collector, one Case, row *typedRow) {
	t := v.encoding.Types
	lacksEmptyValue := func(t Type) bool { return t == Int || t == Bool }
	if row.isBlank() && slices.ContainsFunc([]Type(t.inputs+t.outputs), lacksEmptyValue) {
		return
	}
	one.Words = Words{v.words(c, t.inputWalker(), row.inputs), v.words(c, t.outputWalker(), row.outputs)}
	one.Types = v.types
	c.add(one)
}

// words returns the words of the cells of one side, and reports their mistakes.
func (v *converter) words(c *collector, w walker, cells []cell) []int64 {
	r := &v.reader
	r.words = r.words[:0]
	for i, one := range cells {
		w.column = i
		start := len(r.words)
		if m := r.read(w.currentType(), one); m.exists() {
			v.refuse(c, w, one, m.String(), m.numeric)
			continue
		}
		if w.inLastOutput() && w.currentType().isList() {
			r.words = slices.Delete(r.words, start, start+1)
		} else if w.inLastOutput() && w.currentType() == Text {
			r.words = r.words[:len(r.words)-1]
		}
		if _, problem := v.encoding.firstMisfit(w, r.words[start:]); problem != "" {
			v.refuse(c, w, one, problem, v.encoding.Width == MaxWidth)
		} else if w.role == output {
			v.checkSign(c, w, one, r.words[start:])
		}
	}
	return v.keep(r.words)
}

func (v *converter) refuse(c *collector, w walker, one cell, problem string, mayBeText bool) {
	if v.guessed && mayBeText && !one.isJSON && c.errors == 0 {
		problem += " (if the column is text, say so with --types)"
	}
	c.errorf(one.at, "%s", inColumn(columnName(w.role, w.column), one.row, problem))
}

// checkSign notes the first wanted number that a program would print as another, with the same word.
func (v *converter) checkSign(c *collector, w walker, one cell, words []int64) {
	e, index := v.encoding, w.column
	for _, word := range words {
		if p, _ := w.take(word); p != numberPart || v.warnedOfSign {
			continue
		}
		if printed := e.number(uint32(word+e.Offset) & (1<<e.Width - 1)); printed != word {
			v.warnedOfSign = true
			c.report(machine.Note, one.at, "%s%d is the same word of %d bits as %d, and a program prints it as that",
				inColumn(columnName(output, index), one.row, ""), word, e.Width, printed)
		}
	}
}

// keep returns a lasting copy of words.
func (v *converter) keep(words []int64) []int64 {
	const mostSpare = 1 << 16
	if v.store == nil || len(words) > cap(v.store)-len(v.store) {
		v.store = make([]int64, 0, max(len(words), min(2*cap(v.store), mostSpare)))
	}
	start := len(v.store)
	v.store = append(v.store, words...)
	return slices.Clip(v.store[start:])
}

// readTyped reads a file with the types in opts, or with those that it finds.
func readTyped(s *source, opts Options) (*File, error) {
	c := s.collector()
	v := &converter{encoding: Encoding{opts.Types, cmp.Or(opts.Width, MaxWidth), opts.Offset}, guessed: opts.Types.IsZero()}
	if v.guessed {
		g, first := &guesser{}, s.collector()
		first.typed = g
		s.read(first)
		if first.errors > 0 || g.rows == 0 { // as in a file of registers
			return s.finish(first)
		}
		v.encoding.Types = g.types(c)
		c.cases = make([]Case, 0, min(g.rows, maxCases))
	}
	v.types = new(v.encoding.Types)
	c.typed = v
	s.read(c)
	if c.kind == Registers {
		return nil, text.Errorf(machine.Position{Line: 1, Column: 1}, "these cases give registers, which have no types")
	}
	c.kind = Values
	file, err := s.finish(c)
	if err != nil {
		return nil, err
	}
	file.Types = v.encoding.Types
	file.Guessed = v.guessed
	return file, nil
}
