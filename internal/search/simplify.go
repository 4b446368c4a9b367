package search

import (
	"context"
	"slices"
)

// A Disguiser is a Space in which a program can pass its cases by an accident of their values.
type Disguiser interface {
	// Disguised returns a space whose cases are like this one's, but with values
	// that expose such accidents. It has none unless genes, a right program,
	// shows that their outputs can be guessed.
	Disguised(ctx context.Context, r *Rand, genes []uint32) Space
}

// A simplifier makes a program shorter and sturdier, and no worse on any case.
type simplifier struct {
	ctx    context.Context
	space  Space
	stages []stage
	stress stage // on disguised cases, if any
	tries  int   // that are left

	genes, child []uint32
	frail        int // how many disguised cases genes fails
}

// A stage is some of the cases, with the errors that must not rise. The stages
// grow, so that most bad programs cost one run.
type stage struct {
	grade          Grader
	allowed, found []uint32
}

func newStage(ctx context.Context, space Space, cases []int, genes []uint32) stage {
	st := stage{space.Grader(cases, Exact), make([]uint32, len(cases)), make([]uint32, len(cases))}
	st.grade(ctx, genes, st.allowed)
	return st
}

// simplify works for 2 to 10 turns, in keeping with the evaluations that it took
// to find the program, or until ctx ends.
func simplify(ctx context.Context, space Space, genes []uint32, r *Rand, evaluations uint64) []uint32 {
	turn := space.Traits().Turn
	s := &simplifier{ctx: ctx, space: space, genes: slices.Clone(genes), tries: max(2*turn, int(min(evaluations/4, uint64(10*turn))))}
	all, right := upTo(len(space.Problem().Cases)), true
	for n := 1; len(all) > 0; n *= 16 {
		if n = min(n, len(all)); space.Traits().Joint {
			n = len(all)
		}
		st := newStage(ctx, space, all[:n], genes)
		s.stages, all, right = append(s.stages, st), all[n:], right && sum(st.allowed) == 0
	}
	if d, ok := space.(Disguiser); ok && right {
		disguised := d.Disguised(ctx, r, genes)
		s.stress = newStage(ctx, disguised, upTo(len(disguised.Problem().Cases)), genes)
		s.frail = failures(s.stress.allowed)
	}
	s.trim()
	if right {
		s.wander(r)
		s.tries = turn
		s.trim()
	}
	return s.genes
}

func failures(errors []uint32) (n int) {
	for _, e := range errors {
		n += int(min(e, 1))
	}
	return n
}

func (s *simplifier) going() bool { return s.tries > 0 && s.ctx.Err() == nil }

// run grades the child on a stage, at the cost of a try for every 32 cases.
func (s *simplifier) run(st stage) []uint32 {
	if s.tries -= len(st.found) / 32; len(st.found) > 0 {
		st.grade(s.ctx, s.child, st.found)
	}
	return st.found
}

// try makes the child the program, if it is as good.
func (s *simplifier) try() bool {
	s.tries--
	for _, st := range s.stages {
		if beats(st.allowed, s.run(st)) {
			return false
		}
	}
	frail := failures(s.run(s.stress))
	if frail > s.frail || s.ctx.Err() != nil {
		return false
	}
	s.genes, s.child, s.frail = s.child, s.genes, frail
	return true
}

// trim cuts out spans of genes, the longest first, until none can go.
func (s *simplifier) trim() {
	for before := len(s.genes) + 1; len(s.genes) < before; {
		before = len(s.genes)
		for _, n := range []int{64, 16, 8, 6, 5, 4, 3, 2, 1} {
			for i := len(s.genes) - n; i >= 0 && s.going(); i-- {
				if i+n <= len(s.genes) {
					s.child = s.space.Cut(s.child[:0], s.genes, i, i+n)
					s.try()
				}
			}
		}
	}
}

// wander drifts among right programs that are hardly longer than the best so
// far, and finds the gains that take two changes or more. Half of its tries
// first cut out a long span, so that a loop can take the place of repeated code:
// such a program is shorter, and also right for longer inputs than the cases have.
func (s *simplifier) wander(r *Rand) {
	const slack = 3
	best, frail, cut := slices.Clone(s.genes), s.frail, []uint32(nil)
	for s.going() {
		from := Parents{Genes: s.genes, Mate: best}
		if r.OneIn(2) {
			i := r.Below(len(s.genes))
			cut = s.space.Cut(cut[:0], s.genes, i, i+r.Below(len(s.genes)-i+1))
			from.Genes, from.Blamed = cut, []int{i}
		}
		s.child = s.space.Mutate(r, s.child[:0], from)
		if len(s.child) > len(best)+slack || slices.Equal(s.child, s.genes) {
			s.tries--
		} else if s.try() && (s.frail < frail || len(s.genes) < len(best)) {
			best, frail = append(best[:0], s.genes...), s.frail
		}
	}
	s.genes = best
}
