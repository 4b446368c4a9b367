package vm

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A Cell is anything in a machine that holds a number: a pointer, a flag, a
// register or a word of memory. Cells can be compared with ==.
type Cell struct {
	Name string // as people read it, and as Program.Cell reads it back: "sp", "R3", "[17]"

	// IsPlace marks the cell that says which instruction is next. People write
	// and read its values as Program.Place and Program.PlaceName do.
	IsPlace bool

	numbered bool // one of a row of cells, and not a register with a name of its own
	number   uint64
}

// MarshalText returns the cell's name.
func (c Cell) MarshalText() ([]byte, error) { return []byte(c.Name), nil }

func memoryCell(address uint64) Cell {
	return Cell{Name: "[" + strconv.FormatUint(address, 10) + "]", numbered: true, number: address}
}

// addressedCell finds a cell among some named ones and a memory of the given
// size. A memory cell is written as a place of p, bare or as [17], mem[17] or @17.
func addressedCell(p Program, name string, named ...Cell) (Cell, error) {
	var names []string
	for _, cell := range named {
		if strings.EqualFold(name, cell.Name) {
			return cell, nil
		}
		names = append(names, cell.Name)
	}
	inner := strings.TrimPrefix(name, "@")
	if before, rest, ok := strings.Cut(name, "["); ok && strings.HasPrefix("memory", strings.ToLower(before)) {
		inner = strings.TrimSuffix(rest, "]")
	}
	address, err := p.Place(inner)
	if err != nil && !text.IsDigits(inner) {
		err = fmt.Errorf("there is no cell %s; use %s", text.Quote(name), text.List(append(names, "an address such as [17]"), "or"))
	}
	return memoryCell(address), err
}

// parseAddress reads an address below size, in decimal or after 0x.
func parseAddress(name string, size uint64) (uint64, error) {
	number, base := name, 10
	if hex, ok := strings.CutPrefix(strings.ToLower(name), "0x"); ok {
		number, base = hex, 16
	}
	address, err := strconv.ParseUint(number, base, 64)
	if err != nil || address >= size {
		return 0, fmt.Errorf("there is no address %s; they go from 0 to %d", text.Quote(name), size-1)
	}
	return address, nil
}

// within returns value if it is one that a cell can hold.
func within(cell Cell, value *big.Int, highest uint64) (uint64, error) {
	if !value.IsUint64() || value.Uint64() > highest {
		return 0, fmt.Errorf("%s can hold only 0 to %d", cell.Name, highest)
	}
	return value.Uint64(), nil
}

// ShowValue returns the value of a cell as people read it.
func ShowValue(p Program, cell Cell, value *big.Int) string {
	if cell.IsPlace {
		return p.PlaceName(value.Uint64())
	}
	return value.String()
}
