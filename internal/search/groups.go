package search

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// An island grades on a sample of its cases, in groups of like ones, and a
// program's error on a group is its worst there. Among millions of tries some
// guess a byte of any one case, and selection by single cases breeds those. A
// guess seldom holds for a whole group, while a real step forward does.
const (
	firstActive = 56  // cases in a new sample, which leaves room for 8 counterexamples in a vector of 64
	maxActive   = 128 // cases, counterexamples included
)

// drawGroups returns groups that are spread evenly over all sizes of case.
func drawGroups(r *Rand, space Space, t temper) (groups [][]int) {
	all := space.Problem().Cases
	order := r.shuffled(len(all))
	if space.Traits().Joint {
		return slices.Collect(slices.Chunk(order, 1))
	}
	slices.SortStableFunc(order, func(a, b int) int { return compareCases(all[a], all[b], t.likeness) })
	width := max(1, min(t.group, len(all)/12))
	n := min(firstActive, len(all)) / width
	for k := range n {
		stratum := order[k*len(order)/n : (k+1)*len(order)/n]
		var best []int
		for range 3 {
			group := stratum[r.Below(len(stratum)-width+1):][:width]
			if best == nil || spread(all, group) < spread(all, best) {
				best = group
			}
		}
		groups = append(groups, best)
	}
	return groups
}

// A likeness is what the cases of a group have in common, besides the length of their output.
type likeness int

const (
	alikeInSize   likeness = iota // suits a task in which the length of the input decides what to do
	alikeInInput                  // one in which its first bytes do
	alikeInOutput                 // one that counts or classifies
)

func compareCases(a, b cases.Case, by likeness) int {
	order := cmp.Compare(len(a.Output), len(b.Output))
	switch by {
	case alikeInInput:
		order = cmp.Or(order, bytes.Compare(a.Input, b.Input))
	case alikeInOutput:
		order = cmp.Or(order, bytes.Compare(a.Output, b.Output))
	}
	if order != 0 {
		return order
	}
	return cmp.Compare(size(a), size(b))
}

// spread is how much the first and last case of a group differ in size.
func spread(all []cases.Case, group []int) int {
	d := size(all[group[0]]) - size(all[group[len(group)-1]])
	return max(d, -d)
}

// An exam grades programs on an island's groups.
type exam struct {
	space  Space
	groups [][]int
	view   View
	grade  Grader
	probes map[int]Grader // on single cases, made when first needed
	errors []uint32
}

func newExam(space Space, groups [][]int, view View) *exam {
	active := slices.Concat(groups...)
	return &exam{space, groups, view, space.Grader(active, view), map[int]Grader{}, make([]uint32, len(active))}
}

// score stores a program's error on each group.
func (e *exam) score(ctx context.Context, genes, scores []uint32) {
	e.grade(ctx, genes, e.errors)
	errors := e.errors
	for i, group := range e.groups {
		scores[i], errors = slices.Max(errors[:len(group)]), errors[len(group):]
	}
}

// probe returns a function that gives a program's error on one case.
func (e *exam) probe(ctx context.Context, c int) func(genes []uint32) uint32 {
	grade := e.probes[c]
	if grade == nil {
		grade = e.space.Grader([]int{c}, e.view)
		e.probes[c] = grade
	}
	return func(genes []uint32) uint32 {
		grade(ctx, genes, e.errors[:1])
		return e.errors[0]
	}
}
