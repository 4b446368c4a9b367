package reustmann

import (
	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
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
	case reustmann.EndL, reustmann.Dec, reustmann.PopSP:
		return 6
	case reustmann.SPTgt, reustmann.Push0, reustmann.Inc, reustmann.Halt, reustmann.Loop, reustmann.Target, reustmann.Bran, reustmann.Brap:
		return 4
	case reustmann.Add, reustmann.Sub, reustmann.BEQ:
		return 3
	case reustmann.Reset, reustmann.Not, reustmann.Skip1, reustmann.PushPC, reustmann.Div:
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
func (s *searchSpace) Random(r *search.Rand, child []uint32) []uint32 {
	return s.halting(s.Row.Random(r, child))
}

func (s *searchSpace) halting(genes []uint32) []uint32 {
	return append(genes[:min(len(genes), s.Most-1)], uint32(reustmann.Halt))
}

func (s *searchSpace) Mutate(r *search.Rand, child []uint32, from search.Parents) []uint32 {
	child = append(child, from.Genes...)
	if n := len(child); n > 0 && child[n-1] == uint32(reustmann.Halt) {
		child = child[:n-1]
	}
	e := reustmannEditor{s.Editor(r, child, from)}
	for more := true; more; more = e.Again() {
		switch r.Below(40) {
		case 0, 1:
			e.addLoop()
		case 2, 3:
			e.addExit()
		case 4:
			e.addTarget()
		case 5, 6, 7:
			e.addOutput()
		default:
			e.Edit()
		}
	}
	return s.halting(e.Genes)
}

// A reustmannEditor also adds instructions that mean something only together.
type reustmannEditor struct{ space.Editor }

// insertBranch inserts an instruction that skips the next on some condition.
func (e *reustmannEditor) insertBranch(at int) {
	if e.Rand.OneIn(4) {
		e.Insert(at, uint32(reustmann.BEQ)+uint32(e.Rand.Below(4)))
	} else {
		e.Insert(at, uint32(reustmann.BZ)+uint32(e.Rand.Below(2)))
	}
}

// insertJump inserts a jump, mostly with a branch over it.
func (e *reustmannEditor) insertJump(at int, jump reustmann.Op) {
	if e.Insert(at, uint32(jump)); !e.Rand.OneIn(4) {
		e.insertBranch(at)
	}
}

// addLoop puts a marker before a span, a jump back after it, and by chance new genes inside.
func (e *reustmannEditor) addLoop() {
	marker, jump := reustmann.Loop, reustmann.EndL
	if e.Rand.OneIn(3) {
		marker, jump = reustmann.Target, reustmann.Brap
	}
	i, j := e.Span(e.Rand.Below(9))
	for e.insertJump(j, jump); e.Rand.OneIn(2); j++ {
		e.Insert(i+e.Rand.Below(j-i+1), e.Draw())
	}
	e.Insert(i, uint32(marker))
}

// addExit adds a branch, and a halt or jump for it to skip.
func (e *reustmannEditor) addExit() {
	exits := [...]reustmann.Op{reustmann.Halt, reustmann.Halt, reustmann.EndL, reustmann.Bran, reustmann.Brap}
	e.Insert(e.At, uint32(exits[e.Rand.Below(len(exits))]))
	e.insertBranch(e.At)
}

// addTarget adds a TARGET, and before it an instruction that looks ahead for one.
func (e *reustmannEditor) addTarget() {
	e.Insert(e.At+e.Rand.Below(len(e.Genes)-e.At+1), uint32(reustmann.Target))
	if e.Rand.OneIn(3) {
		e.Insert(e.At, uint32(reustmann.SPTgt))
	} else {
		e.insertJump(e.At, reustmann.Bran)
	}
}

// addOutput adds a few genes and then OUT, without which nothing that they compute could be seen.
func (e *reustmannEditor) addOutput() {
	e.Insert(e.At, uint32(reustmann.Out))
	for range e.Rand.Below(5) {
		e.Insert(e.At, e.Draw())
	}
}
