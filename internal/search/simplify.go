package search

import (
	"context"
	"slices"
)

// A simplifier shortens a program without making it worse on any case.
type simplifier struct {
	ctx    context.Context
	space  Space
	genes  []uint32
	stages []stage
	child  []uint32
	tries  int // that are left
}

// A stage is some of the cases, with the errors that must not rise. The stages
// grow, so that most bad programs cost one run.
type stage struct {
	grade          Grader
	allowed, found []uint32
}

// simplify returns a program that is no longer than genes, and no worse on any
// case. It works for 2 to 10 turns, in keeping with the evaluations that it took
// to find the program, or until ctx ends.
func simplify(ctx context.Context, space Space, genes []uint32, r *Rand, evaluations uint64) []uint32 {
	turn := space.Traits().Turn
	s := &simplifier{ctx: ctx, space: space, genes: slices.Clone(genes), tries: max(2*turn, int(min(evaluations/4, uint64(10*turn))))}
	all, right := upTo(len(space.Problem().Cases)), true
	for n := 1; len(all) > 0; n *= 16 {
		if n = min(n, len(all)); space.Traits().Joint {
			n = len(all)
		}
		st := stage{space.Grader(all[:n], Exact), make([]uint32, n), make([]uint32, n)}
		st.grade(ctx, genes, st.allowed)
		s.stages, all, right = append(s.stages, st), all[n:], right && sum(st.allowed) == 0
	}
	s.trim()
	if right {
		s.wander(r)
		s.tries = turn
		s.trim()
	}
	return s.genes
}

func (s *simplifier) going() bool { return s.tries > 0 && s.ctx.Err() == nil }

// try makes the child the program, if it is as good.
func (s *simplifier) try() bool {
	s.tries--
	for _, st := range s.stages {
		s.tries -= len(st.found) / 32
		if st.grade(s.ctx, s.child, st.found); beats(st.allowed, st.found) {
			return false
		}
	}
	if s.ctx.Err() != nil {
		return false
	}
	s.genes, s.child = s.child, s.genes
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

// wander drifts among right programs that are hardly longer than the shortest
// so far. It finds the savings that take two changes or more. Half of its tries
// first cut out a long span, so that a loop can take the place of repeated code:
// such a program is shorter, and also right for longer inputs than the cases have.
func (s *simplifier) wander(r *Rand) {
	const slack = 2
	shortest, cut := slices.Clone(s.genes), []uint32(nil)
	for s.going() {
		from := Parents{Genes: s.genes, Mate: shortest}
		if r.OneIn(2) {
			i := r.Below(len(s.genes))
			cut = s.space.Cut(cut[:0], s.genes, i, i+r.Below(len(s.genes)-i+1))
			from.Genes, from.Blamed = cut, []int{i}
		}
		s.child = s.space.Mutate(r, s.child[:0], from)
		if len(s.child) > len(shortest)+slack || slices.Equal(s.child, s.genes) {
			s.tries--
		} else if s.try() && len(s.genes) < len(shortest) {
			shortest = append(shortest[:0], s.genes...)
		}
	}
	s.genes = shortest
}
