package reustmann

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// Flow takes the markers to stand where the source puts them, and the stack to hold no code.
func (p program) Flow() vm.Flow {
	r := &decoder{program: p, words: p.Words(), dataFrom: p.Len()}
	for i, word := range r.words {
		switch reustmann.Decode(word) {
		case reustmann.Loop:
			r.loops = append(r.loops, i)
		case reustmann.Target:
			r.targets = append(r.targets, i)
		}
	}
	flow := adapter.FlowOf(r, p.Len())
	flow.Ending, flow.Unless = "a HALT", "its stack grows into its code"
	if r.dataFrom < p.Len() {
		flow.Doubt = "the program moves its stack in among its own words"
	} else if slices.ContainsFunc(flow.Blocks, func(b vm.Block) bool { return b.Shape == vm.Blank }) {
		flow.Doubt = "past the program's last word, whatever is on the stack runs as code"
	}
	return flow
}

type decoder struct {
	program
	words          []uint32
	loops, targets []int // the addresses of the markers
	dataFrom       int   // the lowest address to which an instruction seen so far may move SP
}

func (r *decoder) Name(cell int) (uint64, string) {
	return uint64(cell), r.PlaceName(uint64(cell))
}

func (r *decoder) Target(address uint64) int {
	if address = uint64(uint32(address)) % r.Rank().Length; address >= uint64(len(r.words)) {
		return adapter.ToBlank
	}
	return int(address)
}

func (r *decoder) Text(cell, _ int) (string, int) {
	return reustmann.Decode(r.words[cell]).String(), 1
}

func (r *decoder) Purpose(cell int) adapter.Purpose {
	switch op := reustmann.Decode(r.words[cell]); {
	case cell >= r.dataFrom:
		return adapter.Data
	case r.words[cell] >= reustmann.NumOps:
		return adapter.NotCode
	case op == reustmann.Nop, op == reustmann.Loop, op == reustmann.Target:
		return adapter.Filler
	}
	return adapter.Code
}

func (r *decoder) Action(cell int) adapter.Action {
	a := adapter.Action{Size: 1}
	after := func(address int) int { return r.Target(uint64(address) + 1) }
	next := after(cell)
	switch op := reustmann.Decode(r.words[cell]); {
	case op == reustmann.Halt:
		return adapter.Action{Size: 1, Stop: vm.End}
	case op == reustmann.Reset:
		a.Jumps = []vm.Exit{{To: 0}}
	case op == reustmann.PopPC:
		a.Jumps = []vm.Exit{{To: adapter.ToAnywhere}}
	case op == reustmann.PopSP:
		r.dataFrom = 0
	case op >= reustmann.BZ && op <= reustmann.BGE:
		when := [...]string{"zero", "not zero", "a = b", "a > b", "a < b", "a ≥ b"}[op-reustmann.BZ]
		a.Jumps = []vm.Exit{{To: next}, {To: after(cell + 1), When: when}}
	case op >= reustmann.Skip1:
		a.Jumps = []vm.Exit{{To: after(cell + int(op-reustmann.Skip1) + 1)}}
	case op == reustmann.SPTgt, op == reustmann.EndL, op == reustmann.Bran, op == reustmann.Brap:
		var marker int
		if marker, a.Flaw = r.search(cell, op); a.Flaw == nil && op == reustmann.SPTgt {
			r.dataFrom = min(r.dataFrom, marker)
		} else if a.Flaw == nil {
			a.Jumps = []vm.Exit{{To: after(marker)}}
		}
	}
	if a.Jumps == nil && next != cell+1 {
		a.Jumps = []vm.Exit{{To: next}}
	}
	return a
}

// search returns the address of the marker that the instruction at a cell finds.
func (r *decoder) search(cell int, op reustmann.Op) (int, *vm.Flaw) {
	markers, marker := r.targets, reustmann.Target
	if op == reustmann.EndL {
		markers, marker = r.loops, reustmann.Loop
	}
	i, _ := slices.BinarySearch(markers, cell)
	side, unless := "after", "unless the stack happens to hold one"
	if op == reustmann.EndL || op == reustmann.Brap {
		i, side, unless = i-1, "before", "unless the program writes one there"
	}
	if i >= 0 && i < len(markers) {
		return markers[i], nil
	}
	return 0, vm.FlawAt(r.Position(uint64(cell)), "no-marker",
		"this %v has no %v %s it to find, so it does nothing, %s", op, marker, side, unless)
}
