package vm

import (
	"cmp"

	"github.com/tarpit/tarpit/machine"
)

// A Window says how much a View should hold. A zero field takes its default.
type Window struct {
	Lines     int `json:"lines"`     // of the listing, and of the stack: 11
	Rows      int `json:"rows"`      // of memory, each of RowLength cells: 16
	Registers int `json:"registers"` // of a machine that has any number of them: 32
}

// WithDefaults returns the window with each zero field filled in.
func (w Window) WithDefaults() Window {
	const most = 1 << 16
	return Window{
		Lines:     cmp.Or(min(max(w.Lines, 0), most), 11),
		Rows:      cmp.Or(min(max(w.Rows, 0), most), 16),
		Registers: cmp.Or(max(w.Registers, 0), 32),
	}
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
func (r Row) Cell(i int) Cell { return MemoryCell(r.Address + uint64(i)) }

// Character returns a value as a quoted letter if it is a visible ASCII one, and otherwise "".
func Character(value uint64) string {
	if value < ' ' || value > '~' {
		return ""
	}
	return "'" + string(rune(value)) + "'"
}
