// Package space tells the search about each machine: what a gene is, how a
// program mutates, and how far its run is from what a case wants.
//
// Nothing here knows a task or an idiom. The search starts from single genes,
// and from the machine's own grammar, such as that a jump needs a marker.
package space

import (
	"cmp"

	"github.com/tarpit/tarpit/internal/search"
)

// base holds what all spaces have.
type base struct {
	problem search.Problem
	traits  search.Traits
	usual   uint64 // the default step limit for the cases
}

func (b *base) Problem() search.Problem { return b.problem }
func (b *base) Traits() search.Traits   { return b.traits }

// Blame blames nothing, where a machine knows no better.
func (*base) Blame([]uint32, int) []int { return nil }

// limit returns the step limit of a view. All but the exact one are hasty: they
// allow what suits the size of their cases, or as many times more as the user has asked for.
func (b *base) limit(view search.View, hasty uint64) uint64 {
	if view == search.Exact {
		return b.problem.MaxSteps
	}
	return min(b.problem.MaxSteps, hasty*max(1, b.problem.MaxSteps/b.usual))
}

// floodMargin is how many bytes more than are wanted a checked program may print before it is stopped.
const floodMargin = 64

// stepLimit returns the limit that was given, or else one that leaves ample room for so much work.
func stepLimit(given, work uint64) uint64 {
	return cmp.Or(given, min(max(1000, work), search.MaxSteps))
}

// turn returns the evaluations in a turn, given how many suit runs of up to 1,000 steps.
func turn(usual int, steps uint64) int {
	return int(max(500, uint64(usual)*1000/max(steps, 1000)))
}
