package adapter

import (
	"bufio"
	"iter"
	"math/big"
	"slices"
	"strconv"

	"github.com/tarpit/tarpit/internal/vm"
)

// ValuesOf returns cells with what they hold.
func ValuesOf(p vm.Program, process vm.Process, cells ...vm.Cell) []vm.Value {
	values := make([]vm.Value, len(cells))
	for i, cell := range cells {
		values[i] = vm.Value{Cell: cell, Value: vm.ShowValue(p, cell, process.Get(cell, new(big.Int)))}
	}
	return values
}

// Around returns the start of a window of n items among size, with centre as near its middle as can be.
func Around(centre, n, size uint64) uint64 {
	return min(centre-min(centre, n/2), size-min(size, n))
}

// LineAt returns the line at a place, still without its text.
func LineAt(p vm.Program, process vm.Process, place uint64) vm.Line {
	return vm.Line{Place: place, Name: p.PlaceName(place), At: p.Position(place), Next: place == process.Next()}
}

// ListingOf lists a program in which every place below size holds an instruction.
func ListingOf(process vm.Process, centre, size uint64, lines int) []vm.Line {
	first := Around(centre, uint64(lines), size)
	var listing []vm.Line
	for place := first; place < min(size, first+uint64(lines)); place++ {
		listing = append(listing, process.Line(place))
	}
	return listing
}

// GridOf lays out a memory in about so many rows: all of it if it fits, and otherwise the rows round each mark.
func GridOf(size uint64, rows int, read func(address uint64) uint32, marks ...vm.Mark) *vm.Grid {
	total := (size + vm.RowLength - 1) / vm.RowLength
	each := uint64(max(1, rows/len(marks))) // rows for a mark
	if total <= uint64(rows) {
		each = total
	}
	var starts []uint64
	for _, mark := range marks {
		first := Around(mark.Address/vm.RowLength, each, total)
		for row := first; row < first+each; row++ {
			starts = append(starts, row*vm.RowLength)
		}
	}
	slices.Sort(starts)
	grid := &vm.Grid{Size: size, Marks: marks}
	for _, start := range slices.Compact(starts) {
		row := vm.Row{Address: start}
		for address := start; address < min(size, start+vm.RowLength); address++ {
			row.Values = append(row.Values, read(address))
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}

// Span yields n places from first on.
func Span(first, n int) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for i := range n {
			if !yield(uint64(first + i)) {
				return
			}
		}
	}
}

// WriteMemory ends a state with its memory, by rising address. A map for
// encoding/json would take twenty times the space of the memory itself.
func WriteMemory[A int | uint32, V byte | uint32](w *bufio.Writer, memory iter.Seq2[A, V]) {
	w.WriteString(`"memory":{`)
	opening := `"`
	for address, value := range memory {
		entry := append(w.AvailableBuffer(), opening...)
		entry = strconv.AppendInt(entry, int64(address), 10)
		entry = append(entry, `":`...)
		w.Write(strconv.AppendInt(entry, int64(value), 10))
		opening = `,"`
	}
	w.WriteString("}}")
}
