package reustmann

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// Flow assumes that the markers stay where the source puts them, and that the stack holds no code.
func (p program) Flow() vm.Flow {
	d := &decoder{program: p, words: p.Words(), dataFrom: p.Len()}
	for i, word := range d.words {
		switch reustmann.Decode(word) {
		case reustmann.Loop:
			d.loops = append(d.loops, i)
		case reustmann.Target:
			d.targets = append(d.targets, i)
		}
	}
	flow := adapter.FlowOf(d, p.Len())
	flow.Ending = "a HALT"
	flow.Unless = "its stack grows into its code"
	if d.dataFrom < p.Len() {
		flow.Doubt = "the program moves its stack in among its own words"
	} else if slices.ContainsFunc(flow.Blocks, func(b vm.Block) bool { return b.Shape == vm.Blank }) {
		flow.Doubt = "past the program's last word, whatever is on the stack runs as code"
	}
	return flow
}

// decoder is the adapter.Decoder for Reustmann.
type decoder struct {
	program
	words          []uint32
	loops, targets []int // the addresses of the markers
	dataFrom       int   // the lowest address to which an instruction seen so far may move SP
}

func (d *decoder) Name(cell int) (uint64, string) {
	return uint64(cell), d.PlaceName(uint64(cell))
}

func (d *decoder) CellAt(address uint64) int {
	address = uint64(uint32(address)) % d.Rank().Length
	if address >= uint64(len(d.words)) {
		return adapter.ToBlank
	}
	return int(address)
}

func (d *decoder) Text(cell, _ int) (string, int) {
	return reustmann.Decode(d.words[cell]).String(), 1
}

func (d *decoder) Purpose(cell int) adapter.Purpose {
	switch op := reustmann.Decode(d.words[cell]); {
	case cell >= d.dataFrom:
		return adapter.Data
	case d.words[cell] >= reustmann.NumOps:
		return adapter.NotCode
	case op == reustmann.Nop, op == reustmann.Loop, op == reustmann.Target:
		return adapter.Filler
	}
	return adapter.Code
}

func (d *decoder) Action(cell int) adapter.Action {
	a := adapter.Action{Size: 1}
	after := func(address int) int { return d.CellAt(uint64(address) + 1) }
	next := after(cell)
	switch op := reustmann.Decode(d.words[cell]); {
	case op == reustmann.Halt:
		return adapter.Action{Size: 1, Stop: vm.End}
	case op == reustmann.Reset:
		a.Jumps = []vm.Exit{{To: 0}}
	case op == reustmann.PopPC:
		a.Jumps = []vm.Exit{{To: adapter.ToAnywhere}}
	case op == reustmann.PopSP:
		d.dataFrom = 0
	case op >= reustmann.BZ && op <= reustmann.BGE:
		when := [...]string{"zero", "not zero", "a = b", "a > b", "a < b", "a ≥ b"}[op-reustmann.BZ]
		a.Jumps = []vm.Exit{{To: next}, {To: after(cell + 1), When: when}}
	case op >= reustmann.Skip1:
		a.Jumps = []vm.Exit{{To: after(cell + int(op-reustmann.Skip1) + 1)}}
	case op == reustmann.SPTgt, op == reustmann.EndL, op == reustmann.Bran, op == reustmann.Brap:
		marker, flaw := d.search(cell, op)
		if flaw != nil {
			a.Flaw = flaw
		} else if op == reustmann.SPTgt {
			d.dataFrom = min(d.dataFrom, marker)
		} else {
			a.Jumps = []vm.Exit{{To: after(marker)}}
		}
	}
	if a.Jumps == nil && next != cell+1 {
		a.Jumps = []vm.Exit{{To: next}}
	}
	return a
}

// search returns the address of the marker that the instruction at a cell finds.
func (d *decoder) search(cell int, op reustmann.Op) (int, *vm.Flaw) {
	markers, marker := d.targets, reustmann.Target
	if op == reustmann.EndL {
		markers, marker = d.loops, reustmann.Loop
	}
	i, _ := slices.BinarySearch(markers, cell)
	side, unless := "after", "unless the stack happens to hold one"
	if op == reustmann.EndL || op == reustmann.Brap {
		i--
		side, unless = "before", "unless the program writes one there"
	}
	if i >= 0 && i < len(markers) {
		return markers[i], nil
	}
	return 0, vm.FlawAt(d.Position(uint64(cell)), "no-marker",
		"this %v has no %v %s it to find, so it does nothing, %s", op, marker, side, unless)
}
