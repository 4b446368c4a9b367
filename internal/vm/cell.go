package vm

import (
	"math/big"
	"strconv"
)

// A Cell is anything in a machine that holds a number: a pointer, a flag, a
// register or a word of memory. Cells can be compared with ==.
type Cell struct {
	Name string // as people read it, and as Program.Cell reads it back: "sp", "R3", "[17]"

	// IsPlace marks the cell that says which instruction is next. People write
	// and read its values as Program.Place and Program.PlaceName do.
	IsPlace bool

	Numbered bool   // it is a word of memory or a numbered register, and not a pointer or a flag
	Number   uint64 // its address or number
}

// MarshalText returns the cell's name.
func (c Cell) MarshalText() ([]byte, error) { return []byte(c.Name), nil }

// MemoryCell returns the cell at an address.
func MemoryCell(address uint64) Cell {
	return Cell{Name: "[" + strconv.FormatUint(address, 10) + "]", Numbered: true, Number: address}
}

// ShowValue returns the value of a cell as people read it.
func ShowValue(p Program, cell Cell, value *big.Int) string {
	if cell.IsPlace {
		return p.PlaceName(value.Uint64())
	}
	return value.String()
}
