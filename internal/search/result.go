package search

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/machine"
)

// A Generation is the state of a search after one island's turn.
type Generation struct {
	Seed        uint64
	Number      uint64 // from 1
	Evaluations uint64
	Executions  uint64
	Elapsed     time.Duration // in this call of Run

	// Best is the program with the lowest error so far, on any island. Error and Passed
	// are over Total cases: all that the search may see, or a sample of a few hundred.
	Best          Program
	Error         uint64
	Passed, Total int
	Example       Trial // its smallest failure, or a pass if it has none
	Solved        bool  // whether the search has a solution, and is only looking for a better one

	Island int // whose turn it was, from 0
	Census Census
}

// A Tally is how a program did on a set of cases.
type Tally struct {
	Passed, Total int
	Failures      []Trial // in the order of the Problem, at most MaxFailures
}

// MaxFailures is how many failures a Tally keeps.
const MaxFailures = 1000

// A Result is the end of a search.
type Result struct {
	// Solved says that the plain stepper passed the program on every case, held out or not.
	Solved bool
	// Extends says whether the program passed the largest cases although they had no part in
	// breeding it. It is nil where the cases do not differ in size, and nothing gave cause for doubt.
	Extends *bool

	Program Program
	Problem Problem // with the defaults of the program's gene set

	Training, Holdout Tally // a case that repeats another counts once

	Seed        uint64
	Evaluations uint64 // programs tried
	Executions  uint64 // runs of one program on one case
	Generations uint64
	Elapsed     time.Duration

	History []Record // from the start of the search, before any checkpoint
	Sampled int      // the number of cases that History is about

	Front []FrontPoint // with Options.Front; see JoinFronts
}

// program writes down a genome that is known to fit.
func (s *Search) program(g Genome) Program { return withGenes(s.spaces[g.Set].Program(g.Genes), g) }

func (s *Search) describe(ctx context.Context, island int, census Census, elapsed time.Duration) Generation {
	best := s.best()
	if best == nil {
		best = s.measure(ctx, Genome{Single, nil})
	}
	if best.program == nil {
		example := s.training[s.measured[0]]
		hasFailure := false
		for i, e := range best.errors {
			c := s.training[s.measured[i]]
			if e > 0 && (!hasFailure || size(s.problem.Cases[c]) < size(s.problem.Cases[example])) {
				example, hasFailure = c, true
			}
		}
		best.program = new(s.program(best.Genome))
		best.example = new(s.judgeOf(best.Genome, false)(ctx, example))
	}
	return Generation{
		Seed: s.opts.Seed, Number: s.generation, Evaluations: s.evaluations, Executions: s.executions, Elapsed: elapsed,
		Best: *best.program, Error: best.total, Passed: best.passed, Total: len(s.measured),
		Example: *best.example, Solved: s.solution != nil,
		Island: island, Census: census,
	}
}

// A caseJudge runs one program on any case of the whole problem.
type caseJudge func(ctx context.Context, c int) Trial

// judgeOf uses the plain stepper if it is told to, and for single instructions. Compiled genes take many more steps.
func (s *Search) judgeOf(g Genome, plainly bool) caseJudge {
	runnable := s.program(g).Runnable
	if runnable == nil {
		return s.fitnessJudgeOf(g)
	}
	maxSteps := s.spaces[g.Set].Problem().MaxSteps
	return func(ctx context.Context, c int) Trial {
		pauseOf(ctx)()
		wanted := s.problem.Cases[c]
		if plainly || g.Set == Single {
			return Trial{c, judge.Step(ctx, runnable, wanted, maxSteps)}
		}
		verdict, _ := judge.Run(ctx, runnable, wanted, new(big.Int).SetUint64(maxSteps))
		return Trial{c, verdict}
	}
}

// fitnessJudgeOf is judgeOf where there is only a fitness function. That may be slow,
// or have stopped with the search, so it is not asked again about a finding.
func (s *Search) fitnessJudgeOf(g Genome) caseJudge {
	known := map[int]uint32{}
	learn := func(goals []int, errors []uint32) {
		for i, c := range goals {
			known[c] = errors[i]
		}
	}
	return func(ctx context.Context, c int) Trial {
		_, isKnown := known[c]
		switch {
		case isKnown:
		case slices.Contains(s.training, c):
			learn(s.training, s.trainingErrors(ctx, g))
		default:
			errors := make([]uint32, len(s.held))
			s.whole.Grader(s.held, Exact)(ctx, [][]uint32{g.Genes}, errors)
			learn(s.held, errors)
		}
		return Trial{c, judge.Verdict{Case: s.problem.Cases[c], Passed: known[c] == 0, Result: machine.Result{Status: machine.Halted}}}
	}
}

// passesPlainly reports whether a program fits the machine, and the plain stepper passes it on all training cases.
func (s *Search) passesPlainly(ctx context.Context, g Genome) bool {
	if !s.spaces[g.Set].Fits(g.Genes) {
		return false
	}
	try := s.judgeOf(g, true)
	return !slices.ContainsFunc(s.training, func(c int) bool { return ctx.Err() != nil || !try(ctx, c).Passed })
}

func tally(ctx context.Context, try caseJudge, cases []int) Tally {
	t := Tally{Total: len(cases)}
	for _, c := range slices.Sorted(slices.Values(cases)) {
		if trial := try(ctx, c); trial.Passed {
			t.Passed++
		} else if len(t.Failures) < MaxFailures {
			t.Failures = append(t.Failures, trial)
		}
	}
	return t
}

// conclude chooses the answer. When ctx ends it stops simplifying, but still judges.
func (s *Search) conclude(ctx context.Context) Result {
	judging := context.WithoutCancel(ctx)
	answer, training := s.chooseAnswer(ctx)
	holdout := tally(judging, s.judgeOf(answer, true), s.held)
	problem := s.spaces[answer.Set].Problem()
	problem.Cases = s.problem.Cases
	var front []FrontPoint
	if s.opts.Front {
		front = s.front(judging, answer)
	}
	return Result{
		Solved:  training.Passed == training.Total && holdout.Passed == holdout.Total,
		Extends: s.extends(), Program: s.program(answer), Problem: problem, Training: training, Holdout: holdout,
		Seed: s.opts.Seed, Evaluations: s.evaluations, Executions: s.executions, Generations: s.generation,
		History: s.history, Sampled: len(s.measured), Front: front,
	}
}

func (s *Search) extends() *bool {
	extends := s.solution != nil && !s.solution.sawLargest
	hasDoubt := s.solution != nil && s.solution.sawLargest
	if s.startPasses || !s.hasReserve() || !differInSize(s.problem.Cases, s.training) && !hasDoubt {
		return nil
	}
	return &extends
}

// chooseAnswer is bestEffort, unless a Series has kept the answer.
func (s *Search) chooseAnswer(ctx context.Context) (answer Genome, training Tally) {
	if s.answer != nil {
		return *s.answer, tally(context.WithoutCancel(ctx), s.judgeOf(*s.answer, false), s.training)
	}
	answer, training = s.bestEffort(ctx)
	s.answer = &answer
	return answer, training
}

// bestEffort returns the solution, simplified. Without one it returns the program that
// passes the most cases, which may be one that gives the commonest output for every input.
func (s *Search) bestEffort(ctx context.Context) (answer Genome, training Tally) {
	judging := context.WithoutCancel(ctx)
	if s.solution != nil {
		answer = s.simplified(ctx, s.solution.Genome)
		if !slices.Equal(answer.Genes, s.solution.Genes) && !s.passesPlainly(judging, answer) {
			answer = s.solution.Genome
		}
		s.consider(judging, answer)
		return answer, Tally{Passed: len(s.training), Total: len(s.training)}
	}
	var candidates []Genome
	if s.mostPassing != nil {
		candidates = append(candidates, s.simplified(ctx, s.mostPassing.Genome))
	}
	commonest := commonestOutput(s.spaces[Single].Problem().Cases)
	for set, space := range s.spaces {
		if space == nil {
			continue
		}
		if genes := space.Constant(commonest); genes != nil && space.Fits(genes) {
			candidates = append(candidates, Genome{GeneSet(set), genes})
		}
	}
	if len(candidates) == 0 {
		candidates = []Genome{{Single, nil}}
	}
	for i, g := range candidates {
		t := tally(judging, s.judgeOf(g, false), s.training)
		if t.Passed == t.Total {
			t = tally(judging, s.judgeOf(g, true), s.training)
		}
		if i == 0 || t.Passed > training.Passed {
			answer, training = g, t
		}
	}
	s.consider(judging, answer)
	return answer, training
}

const leastSimplifying = 4 * turnWork

// simplified works in keeping with what it took to find the program.
func (s *Search) simplified(ctx context.Context, g Genome) Genome {
	allowance := min(max(s.work/4, leastSimplifying), 3*leastSimplifying)
	m := &meter{ctx: ctx, space: s.spaces[g.Set]}
	return Genome{g.Set, simplify(m, g.Genes, NewRand(s.opts.Seed, simplifyStream), allowance)}
}

// Test runs the program of a result on cases that the search has not seen. Those
// may be larger than its own, so a maxSteps of 0 stands for the largest limit, MaxSteps.
func (r Result) Test(ctx context.Context, all []cases.Case, maxSteps uint64) Tally {
	limit := new(big.Int).SetUint64(cmp.Or(maxSteps, MaxSteps))
	return tally(ctx, func(ctx context.Context, c int) Trial {
		verdict, _ := judge.Run(ctx, r.Program.Runnable, all[c], limit)
		return Trial{c, verdict}
	}, upTo(len(all)))
}
