package vm

import (
	"slices"

	"github.com/tarpit/tarpit/reustmann"
)

// Flow takes the markers to stand where the source puts them, and the stack to hold no code.
func (p reustmannProgram) Flow() Flow {
	r := &reustmannReader{reustmannProgram: p, words: p.Words(), dataFrom: p.Len()}
	for i, word := range r.words {
		switch reustmann.Decode(word) {
		case reustmann.Loop:
			r.loops = append(r.loops, i)
		case reustmann.Target:
			r.targets = append(r.targets, i)
		}
	}
	flow := chartOf(r, p.Len())
	flow.Ending, flow.Unless = "a HALT", "its stack grows into its code"
	if r.dataFrom < p.Len() {
		flow.Doubt = "the program moves its stack in among its own words"
	} else if slices.ContainsFunc(flow.Blocks, func(b Block) bool { return b.Shape == Blank }) {
		flow.Doubt = "past the program's last word, whatever is on the stack runs as code"
	}
	return flow
}

type reustmannReader struct {
	reustmannProgram
	words          []uint32
	loops, targets []int // the addresses of the markers
	dataFrom       int   // the lowest address to which an instruction seen so far may move SP
}

func (r *reustmannReader) name(cell int) (uint64, string) {
	return uint64(cell), r.PlaceName(uint64(cell))
}

func (r *reustmannReader) way(address uint64) int {
	if address = uint64(uint32(address)) % r.Rank().Length; address >= uint64(len(r.words)) {
		return toBlank
	}
	return int(address)
}

func (r *reustmannReader) text(cell, _ int) (string, int) {
	return reustmann.Decode(r.words[cell]).String(), 1
}

func (r *reustmannReader) purpose(cell int) purpose {
	switch op := reustmann.Decode(r.words[cell]); {
	case cell >= r.dataFrom:
		return datum
	case r.words[cell] >= reustmann.NumOps:
		return foreign
	case op == reustmann.Nop, op == reustmann.Loop, op == reustmann.Target:
		return filler
	}
	return meantToRun
}

func (r *reustmannReader) action(cell int) action {
	a := action{size: 1}
	after := func(address int) int { return r.way(uint64(address) + 1) }
	next := after(cell)
	switch op := reustmann.Decode(r.words[cell]); {
	case op == reustmann.Halt:
		return action{size: 1, stop: End}
	case op == reustmann.Reset:
		a.jumps = []Exit{{To: 0}}
	case op == reustmann.PopPC:
		a.jumps = []Exit{{To: toAnywhere}}
	case op == reustmann.PopSP:
		r.dataFrom = 0
	case op >= reustmann.BZ && op <= reustmann.BGE:
		when := [...]string{"zero", "not zero", "a = b", "a > b", "a < b", "a ≥ b"}[op-reustmann.BZ]
		a.jumps = []Exit{{To: next}, {To: after(cell + 1), When: when}}
	case op >= reustmann.Skip1:
		a.jumps = []Exit{{To: after(cell + int(op-reustmann.Skip1) + 1)}}
	case op == reustmann.SPTgt, op == reustmann.EndL, op == reustmann.Bran, op == reustmann.Brap:
		var marker int
		if marker, a.flaw = r.search(cell, op); a.flaw == nil && op == reustmann.SPTgt {
			r.dataFrom = min(r.dataFrom, marker)
		} else if a.flaw == nil {
			a.jumps = []Exit{{To: after(marker)}}
		}
	}
	if a.jumps == nil && next != cell+1 {
		a.jumps = []Exit{{To: next}}
	}
	return a
}

// search returns the address of the marker that the instruction at a cell finds.
func (r *reustmannReader) search(cell int, op reustmann.Op) (int, *Flaw) {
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
	return 0, flawAt(r.Position(uint64(cell)), "no-marker",
		"this %v has no %v %s it to find, so it does nothing, %s", op, marker, side, unless)
}
