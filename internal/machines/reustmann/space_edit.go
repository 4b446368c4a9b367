package reustmann

import (
	"maps"
	"slices"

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

// alphabet returns the instructions by their weights, and as single genes
// the constants of the cases: words that many of them print without having read.
func alphabet(all []reustmann.WordCase, without opSet) (genes []uint32) {
	const mostConstants = 256
	for op := range reustmann.Op(reustmann.NumOps) {
		genes = append(genes, slices.Repeat([]uint32{uint32(op)}, weight(op))...)
	}
	unread := map[uint32]int{} // in how many cases
	for _, c := range all {
		known := map[uint32]bool{}
		for _, word := range c.Input {
			known[word] = true
		}
		for _, word := range c.Output {
			if !known[word] {
				known[word] = true
				unread[word]++
			}
		}
	}
	maps.DeleteFunc(unread, func(_ uint32, cases int) bool { return 3*cases < len(all) })
	constants := slices.Sorted(maps.Keys(unread))
	constants = constants[:min(len(constants), mostConstants)]
	for range min(4, max(1, len(genes)/max(1, len(constants)))) {
		genes = append(genes, constants...)
	}
	return slices.DeleteFunc(genes, without.has)
}

// A breeder also adds instructions that mean something only together.
type breeder struct {
	*space.Editor
	space *singleSpace
}

func (s *singleSpace) Breeder(r *search.Rand) search.Breeder { return &breeder{s.Editor(r), s} }

func (e *breeder) New() []uint32 { return e.finish(e.Editor.New()) }

func (e *breeder) Choose(parent, mate []uint32, c int) {
	e.Blamed = e.space.blame(e.Blamed[:0], parent, c)
	if n := len(parent); n > 0 && parent[n-1] == uint32(reustmann.Halt) {
		parent = parent[:n-1]
	}
	e.Editor.Choose(parent, mate, c)
}

func (e *breeder) Child() []uint32 {
	e.Begin()
	for more := true; more; more = e.Again() {
		switch e.Rand.Below(40) {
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
	return e.finish(e.Genes)
}

// finish ends a program in HALT, so that it does not run on into its own stack.
func (e *breeder) finish(genes []uint32) []uint32 {
	e.Genes = append(genes[:min(len(genes), e.space.Most-1)], uint32(reustmann.Halt))
	if e.space.without != 0 {
		e.Genes = slices.DeleteFunc(e.Genes, e.space.without.has)
	}
	return e.Genes
}

// insertBranch inserts an instruction that skips the next on some condition.
func (e *breeder) insertBranch(at int) {
	if e.Rand.OneIn(4) {
		e.Insert(at, uint32(reustmann.BEQ)+uint32(e.Rand.Below(4)))
	} else {
		e.Insert(at, uint32(reustmann.BZ)+uint32(e.Rand.Below(2)))
	}
}

// insertJump inserts a jump, mostly with a branch over it.
func (e *breeder) insertJump(at int, jump reustmann.Op) {
	e.Insert(at, uint32(jump))
	if !e.Rand.OneIn(4) {
		e.insertBranch(at)
	}
}

// addLoop puts a marker before a span, a jump back after it, and by chance new genes inside.
func (e *breeder) addLoop() {
	marker, jump := reustmann.Loop, reustmann.EndL
	if e.Rand.OneIn(3) {
		marker, jump = reustmann.Target, reustmann.Brap
	}
	i, j := e.Span(e.Rand.Below(9))
	e.insertJump(j, jump)
	for e.Rand.OneIn(2) {
		e.Insert(i+e.Rand.Below(j-i+1), e.Draw())
		j++
	}
	e.Insert(i, uint32(marker))
}

// addExit adds a branch, and a halt or jump for it to skip.
func (e *breeder) addExit() {
	exits := [...]reustmann.Op{reustmann.Halt, reustmann.Halt, reustmann.EndL, reustmann.Bran, reustmann.Brap}
	e.Insert(e.At, uint32(exits[e.Rand.Below(len(exits))]))
	e.insertBranch(e.At)
}

// addTarget adds a TARGET, and before it an instruction that looks ahead for one.
func (e *breeder) addTarget() {
	e.Insert(e.At+e.Rand.Below(len(e.Genes)-e.At+1), uint32(reustmann.Target))
	if e.Rand.OneIn(3) {
		e.Insert(e.At, uint32(reustmann.SPTgt))
	} else {
		e.insertJump(e.At, reustmann.Bran)
	}
}

// addOutput adds a few genes and then OUT, without which nothing that they compute could be seen.
func (e *breeder) addOutput() {
	e.Insert(e.At, uint32(reustmann.Out))
	for range e.Rand.Below(5) {
		e.Insert(e.At, e.Draw())
	}
}
