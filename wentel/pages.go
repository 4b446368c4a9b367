package wentel

import (
	"bytes"
	"slices"
)

const (
	// smallWord is the most cells in a word of a machine whose whole memory is restored in a moment.
	smallWord = 4

	pageCells = 1 << 12
)

// pageMarks holds a 1 for each page of a large memory that may differ from the program as it was loaded.
// It is empty for a small memory, which spares the fast loop the marking.
type pageMarks []byte

// resized returns the marks for a memory of which nothing is known.
func (marks pageMarks) resized(g Geometry) pageMarks {
	if g.wordCells() <= smallWord {
		return marks[:0]
	}
	pages := (g.Cells + pageCells - 1) / pageCells
	marks = slices.Grow(marks[:0], pages)[:pages]
	for i := range marks {
		marks[i] = 1
	}
	return marks
}

func (marks pageMarks) mark(address int) {
	if len(marks) > 0 {
		marks[address/pageCells] = 1
	}
}

// restoreMemory makes the memory what it is at step 0.
func (m *Machine) restoreMemory() {
	if len(m.touched) == 0 {
		m.restoreCells(0, len(m.memory))
		return
	}
	for page := 0; ; page++ {
		untouched := bytes.IndexByte(m.touched[page:], 1)
		if untouched < 0 {
			return
		}
		page += untouched
		m.touched[page] = 0
		m.restoreCells(page*pageCells, min((page+1)*pageCells, len(m.memory)))
	}
}

func (m *Machine) restoreCells(first, end int) {
	origin := m.program.Origin()
	clear(m.memory[first:end])
	if start := max(first, origin); start < end {
		copy(m.memory[start:end], m.program.cells[start-origin:])
	}
}
