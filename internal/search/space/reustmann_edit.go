package space

import (
	"github.com/tarpit/tarpit/internal/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

// weight says how often an instruction is drawn, whatever the problem. Any
// program moves data and branches, while most need few kinds of arithmetic.
func weight(op reustmann.Op) int {
	switch op {
	case reustmann.In, reustmann.Out:
		return 16
	case reustmann.Pop, reustmann.Dup, reustmann.Swap, reustmann.BZ, reustmann.BNZ:
		return 8
	case reustmann.EndL, reustmann.Dec:
		return 6
	case reustmann.Push0, reustmann.Inc, reustmann.Halt, reustmann.Loop, reustmann.Target, reustmann.Bran, reustmann.Brap:
		return 4
	case reustmann.Add, reustmann.Sub, reustmann.BEQ, reustmann.SPTgt, reustmann.PopSP:
		return 3
	case reustmann.Reset, reustmann.Not, reustmann.Skip1:
		return 2
	}
	return 1
}

// reustmannGenes returns the instructions by their weights, and as single genes
// the constants of the cases: bytes that many of them print without having read.
func reustmannGenes(all []cases.Case) (genes []uint32) {
	for op := range reustmann.Op(reustmann.NumOps) {
		for range weight(op) {
			genes = append(genes, uint32(op))
		}
	}
	var unread [256]int // in how many cases
	for _, c := range all {
		var known [256]bool
		for _, b := range c.Input {
			known[b] = true
		}
		for _, b := range c.Output {
			if !known[b] {
				known[b] = true
				unread[b]++
			}
		}
	}
	var constants []uint32
	for b, n := range unread {
		if 3*n >= len(all) {
			constants = append(constants, uint32(b))
		}
	}
	for range min(4, max(1, len(genes)/max(1, len(constants)))) {
		genes = append(genes, constants...)
	}
	return genes
}

// Random ends a program in HALT, as Mutate does, so that it does not run on into its own stack.
func (s *reustmannSpace) Random(r *search.Rand, child []uint32) []uint32 {
	return s.halting(s.row.Random(r, child))
}

func (s *reustmannSpace) halting(genes []uint32) []uint32 {
	return append(genes[:min(len(genes), s.most-1)], uint32(reustmann.Halt))
}

func (s *reustmannSpace) Mutate(r *search.Rand, child, parent, mate []uint32) []uint32 {
	child = append(child, parent...)
	if n := len(child); n > 0 && child[n-1] == uint32(reustmann.Halt) {
		child = child[:n-1]
	}
	for more := true; more; more = r.OneIn(2) {
		switch r.Below(37) {
		case 0, 1:
			child = s.addLoop(r, child)
		case 2, 3:
			child = addExit(r, child)
		case 4:
			child = addTarget(r, child)
		default:
			child = s.edit(r, child, mate)
		}
	}
	return s.halting(child)
}

// The edits below add instructions that mean something only together.

// branch returns an instruction that skips the next on some condition.
func branch(r *search.Rand) uint32 {
	if r.OneIn(4) {
		return uint32(reustmann.BEQ) + uint32(r.Below(4))
	}
	return uint32(reustmann.BZ) + uint32(r.Below(2))
}

// insertJump inserts a jump, mostly with a branch over it.
func insertJump(r *search.Rand, genes []uint32, at int, jump reustmann.Op) []uint32 {
	if genes = insert(genes, at, uint32(jump)); !r.OneIn(4) {
		genes = insert(genes, at, branch(r))
	}
	return genes
}

// addLoop puts a marker before a span, a jump back after it, and by chance new genes inside.
func (s *reustmannSpace) addLoop(r *search.Rand, genes []uint32) []uint32 {
	marker, jump := reustmann.Loop, reustmann.EndL
	if r.OneIn(3) {
		marker, jump = reustmann.Target, reustmann.Brap
	}
	i := r.Below(len(genes) + 1)
	j := min(len(genes), i+r.Below(8))
	for genes = insertJump(r, genes, j, jump); r.OneIn(2); j++ {
		genes = insert(genes, i+r.Below(j-i+1), s.draw(r))
	}
	return insert(genes, i, uint32(marker))
}

// addExit adds a branch, and a halt or jump for it to skip.
func addExit(r *search.Rand, genes []uint32) []uint32 {
	exits := [...]reustmann.Op{reustmann.Halt, reustmann.Halt, reustmann.EndL, reustmann.Bran, reustmann.Brap}
	at := r.Below(len(genes) + 1)
	return insert(insert(genes, at, uint32(exits[r.Below(len(exits))])), at, branch(r))
}

// addTarget adds a TARGET, and before it an instruction that looks ahead for one.
func addTarget(r *search.Rand, genes []uint32) []uint32 {
	at := r.Below(len(genes) + 1)
	genes = insert(genes, at+r.Below(len(genes)-at+1), uint32(reustmann.Target))
	if r.OneIn(3) {
		return insert(genes, at, uint32(reustmann.SPTgt))
	}
	return insertJump(r, genes, at, reustmann.Bran)
}
