package search

import (
	"cmp"
	"context"
	"slices"
)

// A FrontPoint is a program with how it does on the training cases.
type FrontPoint struct {
	Program       Program
	Passed, Total int
	Error         uint64
	Seed          uint64 // of the search that found it
}

// front returns the best of the findings and the answer for each length.
func (s *Search) front(ctx context.Context, answer Genome) []FrontPoint {
	points := []FrontPoint{s.frontPoint(ctx, answer)}
	for _, f := range slices.Concat(s.fronts[:]...) {
		points = append(points, s.frontPoint(ctx, f.Genome))
	}
	return JoinFronts(points)
}

func (s *Search) frontPoint(ctx context.Context, g Genome) FrontPoint {
	errors := s.trainingErrors(ctx, g)
	return FrontPoint{s.program(g), zeros(errors), len(errors), sum(errors), s.opts.Seed}
}

// trainingErrors returns a program's error on each training case. It grades no finding again that was measured on all.
func (s *Search) trainingErrors(ctx context.Context, g Genome) []uint32 {
	for _, list := range s.lists() {
		for _, f := range list {
			if len(f.errors) == len(s.training) && f.Set == g.Set && slices.Equal(f.Genes, g.Genes) {
				return f.errors
			}
		}
	}
	errors := make([]uint32, len(s.training))
	for some := range slices.Chunk(upTo(len(s.training)), MaxJointCases) {
		s.spaces[g.Set].Grader(some, Exact)(ctx, [][]uint32{g.Genes}, errors[some[0]:][:len(some)])
	}
	return errors
}

// JoinFronts returns programs by rising length, each of which has a lower error
// than all shorter ones and passes no fewer cases. Of equals it keeps the first.
func JoinFronts(fronts ...[]FrontPoint) (front []FrontPoint) {
	points := slices.Concat(fronts...)
	slices.SortStableFunc(points, func(a, b FrontPoint) int {
		return cmp.Or(a.Program.Length-b.Program.Length, cmp.Compare(a.Error, b.Error), b.Passed-a.Passed)
	})
	for _, p := range points {
		if n := len(front); n == 0 || p.Error < front[n-1].Error && p.Passed >= front[n-1].Passed {
			front = append(front, p)
		}
	}
	return front
}
