package lanes

import (
	"cmp"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// A block is as many cases as fit in a vector.
type block struct {
	cases         []int // the index of each lane's case
	input, wanted span
}

// A span locates a stream in a layout: it starts at row first, and its longest lane has last bytes.
type span struct{ first, last int }

// A layout holds all the cases, transposed so that a row has one byte of each case in a block.
type layout struct {
	order   []int
	blocks  []block
	rows    []byte
	present []uint64 // for each row, the lanes that have a byte there
}

// arrange lays out the cases, and reports false if their lengths are so uneven
// that the padding would cost far more memory than they do.
func (l *layout) arrange(cases []batch.Case, width int) bool {
	l.order, l.blocks = l.order[:0], l.blocks[:0]
	for i := range cases {
		l.order = append(l.order, i)
	}
	if len(cases) > width {
		// Inputs of one length tend to take one path, and so belong in one block.
		slices.SortFunc(l.order, func(i, j int) int { return cmp.Compare(len(cases[i].Input), len(cases[j].Input)) })
	}

	rows, bytes := 0, 0
	for indexes := range slices.Chunk(l.order, width) {
		in, out := 0, 0
		for _, i := range indexes {
			in, out = max(in, len(cases[i].Input)), max(out, len(cases[i].Output))
			bytes += len(cases[i].Input) + len(cases[i].Output) + 1
		}
		l.blocks = append(l.blocks, block{indexes, span{rows, in}, span{rows + in + 1, out}})
		rows += in + out + 2
	}
	if rows*width > 1<<20+8*bytes {
		return false
	}

	l.rows = append(l.rows[:0], make([]byte, rows*width)...)
	l.present = append(l.present[:0], make([]uint64, rows)...)
	for _, b := range l.blocks {
		for lane, i := range b.cases {
			l.put(cases[i].Input, b.input.first, lane, width)
			l.put(cases[i].Output, b.wanted.first, lane, width)
		}
	}
	return true
}

func (l *layout) put(data []byte, first, lane, width int) {
	for i, c := range data {
		l.rows[(first+i)*width+lane] = c
		l.present[first+i] |= 1 << lane
	}
}

func (l *layout) stream(s span, width int) stream {
	return stream{&l.rows[s.first*width], &l.present[s.first], int64(s.last)}
}
