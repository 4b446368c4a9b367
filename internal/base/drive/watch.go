package drive

import (
	"fmt"

	"github.com/tarpit/tarpit/machine"
)

// These array types pass a constant, as their length, to a generic fast loop. The
// compiler makes a copy of the loop for each, so a run with no watch pays nothing for it.
type (
	Unwatched = [0]byte
	Watched   = [1]byte
	WatchMode interface{ Unwatched | Watched }
)

// CheckWatch refuses a watch on a cell that a memory of the given size does not have.
func CheckWatch(w *machine.Watch, size uint64) error {
	for _, cell := range w.Cells {
		if uint64(cell.Address) >= size {
			return fmt.Errorf("there is no address %d to watch: the last is %d", cell.Address, size-1)
		}
	}
	return nil
}

// Fires reports whether w pauses a machine that is at a place, with this memory.
func Fires[V byte | uint32](w *machine.Watch, place uint32, memory []V) bool {
	for _, watched := range w.Places {
		if watched == place {
			return true
		}
	}
	for _, cell := range w.Cells {
		if uint32(memory[cell.Address]) != cell.Value {
			return true
		}
	}
	return false
}

// Unhindered returns how many of n steps, each to the next higher address, can be taken from a place
// without going past one that w watches.
func Unhindered(w *machine.Watch, place uint32, n uint64) uint64 {
	for _, watched := range w.Places {
		if watched >= place {
			n = min(n, uint64(watched-place))
		}
	}
	return n
}
