package reustmann

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
)

func (p *process) Watching(places []uint64, cells []vm.Cell) vm.Stride {
	if stride := adapter.Watching(p.Machine, p.Word, places, cells); stride != nil {
		return stride
	}
	if slices.ContainsFunc(cells, func(c vm.Cell) bool { return c.IsPlace }) {
		return nil
	}
	return p.skippingZeros(adapter.Watching(p.Machine, p.Word, places, nil))
}

// skippingZeros returns a stride for watching SP or NZ. It takes plain steps, except that
// fast crosses the long runs of zeros in a large memory, in which nothing changes.
func (p *process) skippingZeros(fast vm.Stride) vm.Stride {
	const long = 1 << 10 // it waits for so many, since finding their end takes time in line with the words in use
	zeros := 0
	return func(n uint64) (uint64, bool) {
		switch {
		case p.Word(p.PC()) != 0:
			zeros = 0
		case zeros < long:
			zeros++
		default:
			zeros = 0
			return fast(min(n, p.zerosAhead()))
		}
		more, err := p.Step()
		return 1, more && err == nil
	}
}

// zerosAhead counts the words from PC, which holds 0, to the next that does not or to the end of memory.
func (p *process) zerosAhead() uint64 {
	for address := range p.Memory() {
		if address > p.PC() {
			return uint64(address - p.PC())
		}
	}
	return p.program.Rank().Length - p.Next()
}
