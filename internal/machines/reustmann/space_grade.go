package reustmann

import (
	"bytes"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// The views of a failed run. Each makes a slope of what is flat in another.
const (
	viewTidy   search.View = iota + 1 // bytes missing after the right start; then halting beats going wrong
	viewPrefix                        // bytes missing after the right start, and nothing else
	viewNear                          // the same; then how near in value the wrong byte is
	viewPlaces                        // bytes that are wrong, missing or extra, wherever they are
)

// placesGiveUp is how many wrong bytes viewPlaces looks past.
const placesGiveUp = 4

// haste is the step limit of a view for cases of up to so many bytes. Half of
// the default limit is kept in hand for longer inputs than the search has seen.
func haste(size int) uint64 { return 100 + 16*uint64(size) }

func (s *searchSpace) Grader(chosen []int, view search.View) search.Grader {
	list, longest := make([]reustmann.Case, len(chosen)), 0
	for i, c := range chosen {
		c := s.problem.Cases[c]
		list[i], longest = reustmann.Case{Input: c.Input, Output: c.Output}, max(longest, len(c.Input)+len(c.Output))
	}
	opts := reustmann.EvalOptions{Rank: s.rank, Limit: machine.Steps(space.ViewLimit(view, haste(longest), s.problem.MaxSteps, s.usual)), GiveUp: 1}
	if view == viewPlaces {
		opts.GiveUp = placesGiveUp
	}
	e, _ := reustmann.NewEvaluator(list, opts) // the rank and the limit have been checked
	return func(ctx context.Context, genes, errors []uint32) {
		outcomes, err := e.Outcomes(ctx, genes)
		for i := range errors {
			switch {
			case err != nil:
				errors[i] = math.MaxUint32
			case outcomes[i].Passed:
				errors[i] = 0
			default:
				errors[i] = failure(view, &outcomes[i], list[i].Output)
			}
		}
	}
}

// failure returns the error, at least 1, of a run that did not pass.
func failure(view search.View, o *reustmann.Outcome, want []byte) uint32 {
	got := o.Output
	if view == viewPlaces {
		wrong := max(len(got), len(want))
		for i := range min(len(got), len(want)) {
			if got[i] == want[i] {
				wrong--
			}
		}
		return uint32(wrong) + 1
	}
	right := len(got)
	if o.Status == machine.Paused { // given up at its last byte
		right--
	}
	missing := uint32(len(want)-right) + 1
	switch {
	case view == viewPrefix:
		return missing
	case view == viewNear && right < min(len(got), len(want)):
		return 10*missing + uint32(bits.Len64(space.Distance(uint64(got[right]), uint64(want[right]))))
	case view == viewNear:
		return 10*missing + 9
	case o.Status == machine.Halted:
		return 2*missing - 1
	}
	return 2 * missing
}

// Blame returns the words that ran between the last right byte and the failure,
// and the top of the stack if that is in the program.
func (s *searchSpace) Blame(genes []uint32, c int) []int {
	input, want := s.problem.Cases[c].Input, s.problem.Cases[c].Output
	m, _ := reustmann.New(s.program(genes), reustmann.Options{Input: bytes.NewReader(input)})
	blamed, sp := make([]int, 0, mostBlamed+1), uint32(0)
	for range haste(len(input) + len(want)) {
		if pc := m.PC(); pc < uint32(len(genes)) && len(blamed) < mostBlamed && !slices.Contains(blamed, int(pc)) {
			blamed = append(blamed, int(pc))
		}
		sp = m.SP()
		op, _ := m.Step()
		if op == reustmann.Out && len(want) > 0 && byte(m.Word(sp)) == want[0] {
			blamed, want = blamed[:0], want[1:]
		} else if op == reustmann.Out || op == reustmann.Halt {
			break
		}
	}
	if sp > 0 && sp < uint32(len(genes)) {
		blamed = append(blamed, int(sp))
	}
	return blamed
}

const mostBlamed = 32
