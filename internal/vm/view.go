package vm

import (
	"cmp"
	"iter"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/machine"
)

// A Window says how much a View should hold. A zero field takes its default.
type Window struct {
	Lines     int `json:"lines"`     // of the listing, and of the stack: 11
	Rows      int `json:"rows"`      // of memory, each of RowLength cells: 16
	Registers int `json:"registers"` // of a machine that has any number of them: 32
}

func (w Window) filled() Window {
	or := func(n, usual int) int { return cmp.Or(min(max(n, 0), 1<<16), usual) }
	return Window{or(w.Lines, 11), or(w.Rows, 16), cmp.Or(max(w.Registers, 0), 32)}
}

// A View is a machine's state laid out for drawing, in a terminal or as JSON in
// a page. A machine leaves out the parts that it does not have. All its text is printable.
type View struct {
	Machine   string  `json:"machine"`             // its title and size, such as "Reustmann, L = 256, W = 8"
	Pointers  []Value `json:"pointers"`            // the pointers and flags, the one to the next instruction first
	Listing   []Line  `json:"listing"`             // the instructions round the next one
	Registers []Value `json:"registers,omitempty"` // by rising number
	Hidden    int     `json:"hidden,omitempty"`    // registers that the window had no room for
	Stack     []Value `json:"stack,omitzero"`      // from the top; not nil if the machine has one
	Memory    *Grid   `json:"memory,omitempty"`
	Bits      string  `json:"bits,omitempty"` // output that is not yet a whole byte
}

// A Value is a cell with what it holds. The number is text, since it may be of any size.
type Value struct {
	Cell  Cell   `json:"cell"`
	Value string `json:"value"`
}

// A Line is one instruction of a listing.
type Line struct {
	Place uint64           `json:"place"`
	Name  string           `json:"name"`            // of the place
	Label string           `json:"label,omitempty"` // that the source gives to an address
	Text  string           `json:"text"`
	Short string           `json:"short,omitempty"` // the instruction as one character, if it has one
	At    machine.Position `json:"at,omitzero"`
	Next  bool             `json:"next,omitempty"` // it is the one to run next
}

// RowLength is the number of cells in a Row.
const RowLength = 16

// A Grid is a memory in rows: all of them if the window has room, and otherwise those round the pointers.
type Grid struct {
	Size  uint64 `json:"size"`
	Marks []Mark `json:"marks"`
	Rows  []Row  `json:"rows"`
}

// A Mark is a pointer into a Grid.
type Mark struct {
	Name    string `json:"name"`
	Address uint64 `json:"address"`
}

// A Row is the cells from an address on. Only the last of a memory can be short.
type Row struct {
	Address uint64   `json:"address"`
	Values  []uint32 `json:"values"`
}

// Cell returns the cell that holds the row's i-th value.
func (r Row) Cell(i int) Cell { return memoryCell(r.Address + uint64(i)) }

func valuesOf(p Program, process Process, cells ...Cell) []Value {
	values := make([]Value, len(cells))
	for i, cell := range cells {
		values[i] = Value{cell, ShowValue(p, cell, process.Get(cell, new(big.Int)))}
	}
	return values
}

// around returns the first of n numbers below size that have centre as near their middle as can be.
func around(centre, n, size uint64) uint64 {
	return min(centre-min(centre, n/2), size-min(size, n))
}

// listingOf lists a program in which every place below size holds an instruction.
func listingOf(process Process, centre, size uint64, lines int) []Line {
	first := around(centre, uint64(lines), size)
	var listing []Line
	for place := first; place < min(size, first+uint64(lines)); place++ {
		listing = append(listing, process.Line(place))
	}
	return listing
}

func gridOf(size uint64, rows int, read func(address uint64) uint32, marks ...Mark) *Grid {
	total, each := (size+RowLength-1)/RowLength, uint64(max(1, rows/len(marks)))
	if total <= uint64(rows) {
		each = total
	}
	var starts []uint64
	for _, mark := range marks {
		first := around(mark.Address/RowLength, each, total)
		for row := first; row < first+each; row++ {
			starts = append(starts, row*RowLength)
		}
	}
	slices.Sort(starts)
	grid := &Grid{Size: size, Marks: marks}
	for _, start := range slices.Compact(starts) {
		row := Row{Address: start}
		for address := start; address < min(size, start+RowLength); address++ {
			row.Values = append(row.Values, read(address))
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}

// Character returns a value as a quoted letter if it is a visible ASCII one, and otherwise "".
func Character(value uint64) string {
	if value < ' ' || value > '~' {
		return ""
	}
	return "'" + string(rune(value)) + "'"
}

// span yields n places from first on.
func span(first, n int) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for i := 0; i < n && yield(uint64(first+i)); i++ {
		}
	}
}
