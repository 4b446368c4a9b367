package reustmann

import (
	"bytes"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// The views of a failed run. Each makes a slope of what is flat in another.
const (
	viewTidy   search.View = iota + 1 // words missing after the right start; then halting beats going wrong
	viewPrefix                        // words missing after the right start, and nothing else
	viewNear                          // the same; then how near in value the wrong word is
	viewPlaces                        // words that are wrong, missing or extra, wherever they are
)

// placesGiveUp is how many wrong words viewPlaces looks past.
const placesGiveUp = 4

// quickLimit is the step limit of a view for cases of up to so many words. Half of
// the default limit is kept in hand for longer inputs than the search has seen.
func quickLimit(size int) uint64 { return 100 + 16*uint64(size) }

func (s *singleSpace) Grader(chosen []int, view search.View) search.Grader {
	longest := 0
	for _, c := range chosen {
		longest = max(longest, len(s.cases[c].Input)+len(s.cases[c].Output))
	}
	limit := space.ViewLimit(view, quickLimit(longest), s.problem.MaxSteps, s.usualSteps)
	opts := reustmann.EvalOptions{Rank: s.rank, Limit: machine.Steps(limit), GiveUp: 1, Engine: s.engine}
	if view == viewPlaces {
		opts.GiveUp = placesGiveUp
	}
	// The rank, the limit and the cases have been checked, so the evaluators can be made.
	if s.problem.Types.IsZero() {
		var list []reustmann.Case
		var wanted [][]byte
		for _, c := range chosen {
			list = append(list, reustmann.Case{Input: s.problem.Cases[c].Input, Output: s.problem.Cases[c].Output})
			wanted = append(wanted, s.problem.Cases[c].Output)
		}
		e, _ := reustmann.NewEvaluator(list, opts)
		return grader(e, view, wanted, func(o *reustmann.Outcome) outcome[byte] { return outcome[byte](*o) })
	}
	var list []reustmann.WordCase
	var wanted [][]uint32
	for _, c := range chosen {
		list = append(list, s.cases[c])
		wanted = append(wanted, s.cases[c].Output)
	}
	e, _ := reustmann.NewWordEvaluator(list, opts)
	return grader(e, view, wanted, func(o *reustmann.WordOutcome) outcome[uint32] { return outcome[uint32](*o) })
}

// An evaluator is one for bytes or one for words.
type evaluator[O any] interface {
	Outcomes(ctx context.Context, words []uint32) ([]O, error)
	Screen(ctx context.Context, programs [][]uint32, c int) ([]O, error)
}

// An outcome is what either gives for a run.
type outcome[W byte | uint32] struct {
	Status machine.Status
	Passed bool
	Steps  uint64
	Output []W
}

func grader[O any, W byte | uint32](e evaluator[O], view search.View, wanted [][]W, convert func(*O) outcome[W]) search.Grader {
	// Most steps of a long run are repeats, which are not run, and cases in lock step share theirs.
	const stepsPerWork, workToScreen, workPerCase = 4, 100, 40
	store := func(outcomes []O, err error, errors []uint32) (work search.Work) {
		for i := range errors {
			if err != nil {
				errors[i] = math.MaxUint32
				continue
			}
			o := convert(&outcomes[i])
			errors[i] = failure(view, o, wanted[min(i, len(wanted)-1)])
			work += search.Work(workPerCase + o.Steps/stepsPerWork)
		}
		return work
	}
	if len(wanted) == 1 {
		return func(ctx context.Context, programs [][]uint32, errors []uint32) search.Work {
			outcomes, err := e.Screen(ctx, programs, 0)
			return workToScreen*search.Work(len(programs)) + 2*store(outcomes, err, errors)
		}
	}
	return space.EachProgram(func(ctx context.Context, genes, errors []uint32) search.Work {
		outcomes, err := e.Outcomes(ctx, genes)
		return store(outcomes, err, errors)
	})
}

// failure returns the error of a run, which is at least 1 unless it passed.
func failure[W byte | uint32](view search.View, o outcome[W], want []W) uint32 {
	got := o.Output
	if o.Passed {
		return 0
	}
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
	if o.Status == machine.Paused { // given up at its last word
		right--
	}
	missing := uint32(len(want)-right) + 1
	const far = 33 // more than the bits of any distance
	switch {
	case view == viewPrefix:
		return missing
	case view == viewNear && right < min(len(got), len(want)):
		return (far+1)*missing + uint32(bits.Len64(space.Distance(uint64(got[right]), uint64(want[right]))))
	case view == viewNear:
		return (far+1)*missing + far
	case o.Status == machine.Halted:
		return 2*missing - 1
	}
	return 2 * missing
}

// blame appends the places that most likely need a change for a program to pass a case: the words that
// ran between the last right output and the failure, and the top of the stack if that is in the program.
func (s *singleSpace) blame(blamed []int, genes []uint32, c int) []int {
	const mostBlamed = 32
	start, input, printed := reustmann.New, s.problem.Cases[c].Input, uint32(math.MaxUint8)
	if !s.problem.Types.IsZero() {
		start, input, printed = reustmann.NewPacked, cases.Pack(s.cases[c].Input), math.MaxUint32
	}
	m, _ := start(s.program(genes), reustmann.Options{Input: bytes.NewReader(input)})
	want := s.cases[c].Output
	var sp uint32
	for range quickLimit(len(s.cases[c].Input) + len(want)) {
		if pc := m.PC(); pc < uint32(len(genes)) && len(blamed) < mostBlamed && !slices.Contains(blamed, int(pc)) {
			blamed = append(blamed, int(pc))
		}
		sp = m.SP()
		op, _ := m.Step()
		if op == reustmann.Out && len(want) > 0 && m.Word(sp)&printed == want[0] {
			blamed = blamed[:0]
			want = want[1:]
		} else if op == reustmann.Out || op == reustmann.Halt {
			break
		}
	}
	if sp > 0 && sp < uint32(len(genes)) {
		blamed = append(blamed, int(sp))
	}
	return blamed
}
