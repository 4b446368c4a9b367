package adapter

import (
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A Watchable is a public machine with a memory.
type Watchable interface {
	RunUntil(n uint64, watch *machine.Watch) (uint64, error)
	Status() machine.Status
}

// Watching implements vm.HasWatch for the cells of a memory, which read returns.
// A pointer changes at nearly every step, so watching one would gain nothing.
func Watching(m Watchable, read func(address uint32) uint32, places []uint64, cells []vm.Cell) vm.Stride {
	watch := new(machine.Watch)
	for _, place := range places {
		watch.Places = append(watch.Places, uint32(place))
	}
	for _, cell := range cells {
		if !cell.Numbered {
			return nil
		}
		watch.Cells = append(watch.Cells, machine.WatchedCell{Address: uint32(cell.Number)})
	}
	return func(n uint64) (uint64, bool) {
		for i, cell := range watch.Cells {
			watch.Cells[i].Value = read(cell.Address)
		}
		steps, err := m.RunUntil(n, watch)
		return steps, err == nil && m.Status() == machine.Paused
	}
}
