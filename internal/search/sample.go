package search

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// An island grades on a sample of its cases. The sample is divided into groups,
// and a program's error on a group is its worst there.
const (
	firstSample = 56  // cases in a new sample, which leaves room for 8 counterexamples in a vector of 64
	maxSample   = 128 // cases, counterexamples included
)

func drawSample(r *Rand, space Space, s settings) (groups [][]int) {
	all, traits := space.Problem().Cases, space.Traits()
	switch {
	case traits.Joint:
		return slices.Collect(slices.Chunk(r.shuffled(len(all)), 1))
	case traits.inBlocks():
		return slices.Collect(slices.Chunk(drawBySize(r, all, 3*traits.Block), 1))
	}
	return drawGroups(r, all, s)
}

// drawBySize draws up to n cases, the small ones more often, and sorts them by size. So the first block is quick to run.
func drawBySize(r *Rand, all []cases.Case, n int) (chosen []int) {
	order := upTo(len(all))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(size(all[a])-size(all[b]), cmp.Compare(magnitude(all[a]), magnitude(all[b])))
	})
	isChosen := make([]bool, len(all))
	for left := min(n, len(all)); left > 0; {
		i := r.Below(len(all))
		if r.OneIn(2) {
			i = r.Below(i + 1)
		}
		if !isChosen[i] {
			isChosen[i] = true
			left--
		}
	}
	for i, c := range order {
		if isChosen[i] {
			chosen = append(chosen, c)
		}
	}
	return chosen
}

// drawGroups returns groups of like cases, spread evenly over all sizes. Among
// millions of tries some guess a byte of any one case, and selection by single cases
// breeds those. A guess seldom holds for a whole group, while a real step forward does.
func drawGroups(r *Rand, all []cases.Case, s settings) (groups [][]int) {
	order := r.shuffled(len(all))
	slices.SortStableFunc(order, func(a, b int) int { return compareCases(all[a], all[b], s.likeness) })
	width := max(1, min(s.groupSize, len(all)/12))
	n := min(firstSample, len(all)) / width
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
	order := cmp.Compare(outputLength(a), outputLength(b))
	switch by {
	case alikeInInput:
		order = cmp.Or(order, bytes.Compare(a.Input, b.Input), slices.Compare(a.Words.Input, b.Words.Input))
	case alikeInOutput:
		order = cmp.Or(order, bytes.Compare(a.Output, b.Output), slices.Compare(a.Words.Output, b.Words.Output))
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

// An effort is what grading has cost.
type effort struct {
	work       Work
	executions uint64 // runs of one program on one case
}

// A meter makes graders whose effort it adds up.
type meter struct {
	ctx   context.Context
	space Space
	effort
}

// A grader returns the errors of some programs. They are valid until its next call.
type grader func(programs ...[]uint32) []uint32

func (m *meter) grader(cases []int, view View) grader {
	const workToBreed = 250 // making a program, and looking at its errors
	grade := m.space.Grader(cases, view)
	pause := pauseOf(m.ctx)
	var errors []uint32
	var batch [][]uint32 // a copy, so that the caller's list can stay on its stack
	return func(programs ...[]uint32) []uint32 {
		pause()
		batch = append(batch[:0], programs...)
		errors = slices.Grow(errors[:0], len(batch)*len(cases))[:len(batch)*len(cases)]
		m.work += grade(m.ctx, batch, errors) + workToBreed*Work(len(batch))
		m.executions += uint64(len(errors))
		return errors
	}
}

// A sample grades programs on an island's groups.
type sample struct {
	meter  *meter
	groups [][]int
	cases  []int // those of the groups, in order
	view   View
	all    grader
	blocks map[int]grader // by the index of their first case, made when first needed
}

func newSample(m *meter, groups [][]int, view View) *sample {
	cases := slices.Concat(groups...)
	return &sample{m, groups, cases, view, m.grader(cases, view), map[int]grader{}}
}

// grade stores a program's error on each group.
func (s *sample) grade(genes, scores []uint32) {
	errors := s.all(genes)
	if len(errors) == len(scores) {
		copy(scores, errors)
		return
	}
	for i, group := range s.groups {
		scores[i] = slices.Max(errors[:len(group)])
		errors = errors[len(group):]
	}
}

// blockWith returns a grader for the block of so many cases that has a case.
func (s *sample) blockWith(c, size int) grader {
	first := slices.Index(s.cases, c) / size * size
	if s.blocks[first] == nil {
		s.blocks[first] = s.meter.grader(s.cases[first:min(first+size, len(s.cases))], s.view)
	}
	return s.blocks[first]
}
