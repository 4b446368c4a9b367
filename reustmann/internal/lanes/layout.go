package lanes

// This file lays out the cases in memory: one after another for the single kernel, and as rows for lock step.

import (
	"cmp"
	"math"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// caseWords holds each case's input and wanted output as words, with a 0 behind the end of each.
type caseWords struct {
	input, wanted [][]uint32
	all           []uint32 // which those are parts of
}

// set replaces the cases, and cuts their inputs to the bits of mask.
func (c *caseWords) set(cases []batch.Case, mask uint32) {
	size := 0
	for _, one := range cases {
		size += len(one.Input) + len(one.Output) + len(one.InputWords) + len(one.OutputWords) + 2
	}
	c.all = slices.Grow(c.all[:0], size)
	c.input = c.input[:0]
	c.wanted = c.wanted[:0]
	for _, one := range cases {
		c.input = append(c.input, c.add(one.Input, one.InputWords, mask))
		c.wanted = append(c.wanted, c.add(one.Output, one.OutputWords, math.MaxUint32))
	}
}

// add stores a stream, which is given either as bytes or as words.
func (c *caseWords) add(bytes []byte, words []uint32, mask uint32) []uint32 {
	first := len(c.all)
	for _, b := range bytes {
		c.all = append(c.all, uint32(b)&mask)
	}
	c.all = append(c.all, words...)
	c.all = append(c.all, 0)
	return c.all[first : len(c.all)-1]
}

// A block is as many cases as fit in a row.
type block struct {
	cases         []int // the index of each lane's case
	input, wanted span
}

// A span locates a stream in a layout: it starts at row first, and its longest lane has last words.
type span struct{ first, last int }

// A layout holds all the cases, transposed so that a row has one word of each case in a block.
type layout struct {
	shape
	order   []int
	blocks  []block
	rows    []byte
	present []uint64 // for each row, the lanes that have a word there
}

// arrange lays out the cases. It reports false if their lengths are so uneven
// that the padding would cost far more memory than they do.
func (l *layout) arrange(cases *caseWords, shape shape) bool {
	l.shape = shape
	l.order = l.order[:0]
	for i := range cases.input {
		l.order = append(l.order, i)
	}
	if len(l.order) > l.lanes {
		// Inputs of one length tend to take one path, and so belong in one block.
		slices.SortFunc(l.order, func(i, j int) int { return cmp.Compare(len(cases.input[i]), len(cases.input[j])) })
	}

	l.blocks = l.blocks[:0]
	rows := 0
	for indexes := range slices.Chunk(l.order, l.lanes) {
		in, out := 0, 0
		for _, i := range indexes {
			in = max(in, len(cases.input[i]))
			out = max(out, len(cases.wanted[i]))
		}
		l.blocks = append(l.blocks, block{indexes, span{rows, in}, span{rows + in + 1, out}})
		rows += in + out + 2
	}
	if rows*l.lanes > 1<<20+8*len(cases.all) {
		return false
	}

	l.rows = append(l.rows[:0], make([]byte, rows*l.rowSize())...)
	l.present = append(l.present[:0], make([]uint64, rows)...)
	for _, b := range l.blocks {
		for lane, i := range b.cases {
			l.put(cases.input[i], b.input.first, lane)
			l.put(cases.wanted[i], b.wanted.first, lane)
		}
	}
	return true
}

// put writes words into one lane of the rows from first on.
func (l *layout) put(words []uint32, first, lane int) {
	for i, word := range words {
		at := (first+i)*l.rowSize() + lane*l.laneSize
		for b := range l.laneSize {
			l.rows[at+b] = byte(word >> (8 * b))
		}
		l.present[first+i] |= 1 << lane
	}
}

func (l *layout) stream(s span) stream {
	return stream{&l.rows[s.first*l.rowSize()], &l.present[s.first], int64(s.last)}
}

// appendColumn appends one lane of each of the first n rows, which must come from aligned.
func appendColumn[T batch.Unit](to []T, rows []byte, shape shape, lane, n int) []T {
	to = slices.Grow(to, n)
	column := to[len(to) : len(to)+n]
	at, step := lane*shape.laneSize, shape.rowSize()
	for i := range column {
		column[i] = T(shape.wordAt(rows, at))
		at += step
	}
	return to[:len(to)+n]
}
