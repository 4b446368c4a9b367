package evolve

import (
	"context"
	"fmt"
	"time"

	"github.com/tarpit/tarpit/internal/search"
)

// A Program is one that the search has found.
type Program struct {
	// Source is for the Parse of the program's machine, and carries its rank or
	// geometry. It is empty for a Custom problem.
	Source string
	// Genes are Reustmann's words (compiled, if it was bred from large genes), Wentel's
	// cells or the genes of a Custom problem. RodRego has none.
	Genes []uint32
	// Outline says what a Reustmann program of large genes does, a statement a line. Otherwise it is empty.
	Outline string
}

// A Generation is the state of a search after one island has had a turn, which
// takes up to about a tenth of a second.
type Generation struct {
	Number      uint64 // from 1
	Evaluations uint64 // programs tried so far
	Elapsed     time.Duration

	// Best is the best program so far. Error is the sum of its errors, and Passed
	// the number that are 0, over Total cases: all that the search sees, or a sample of a few hundred.
	Best          Program
	Error         uint64
	Passed, Total int

	// Island is the one that had the turn, from 0. MeanError is that of its
	// programs, over the cases that it is working on.
	Island    int
	MeanError float64

	Seed uint64 // tells the runs of Runs apart
}

// A Tally is how a program did on some cases, on its machine. A case that repeats another counts once, unless it is a test case.
type Tally struct {
	Passed, Total int
	Failed        []int // the indexes of the first 1,000 cases or goals that it fails
}

// A Result is the end of a search.
type Result struct {
	Solved  bool    // the machine's plain stepper passed the program on every case, held out or not
	Program Program // the best that was found, shortened

	Training, Holdout Tally

	MaxSteps    uint64 // the limit within which the program passes its cases
	Evaluations uint64 // programs tried, not counting those tried in shortening the best
	Elapsed     time.Duration

	// Extends says whether the program passed the largest cases although they had no part in breeding
	// it. If not, it may only cover the sizes of the cases. It is nil where they do not differ in size.
	Extends    *bool
	Executions uint64 // runs of one program on one case
	Seed       uint64

	// Test is how the program did on the problem's test cases, within its MaxSteps, or else 100,000,000
	// steps. Solved does not depend on them. It is zero if there are none, or if the context has ended.
	Test Tally

	// Front, with Options.Front, has the best program that the search kept of each size, if that
	// has a lower error than all smaller ones and passes no fewer cases. The sizes rise.
	Front []FrontPoint

	// Warnings say why the problem may well have no solution, and which programs to start from have lost their large genes.
	Warnings []string
}

// A FrontPoint is a program with how it does on the cases that the search saw.
type FrontPoint struct {
	Program Program
	Size    int // in words, cells, lines or genes
	Passed  int
	Error   uint64 // the sum over the cases
}

// result runs the answer of a search on the test cases. The error is that of ctx, if it cut them short.
func (t task) result(ctx context.Context, s *search.Search, r search.Result) (Result, error) {
	result := Result{
		Solved: r.Solved, Program: program(r.Program), Training: tally(r.Training), Holdout: tally(r.Holdout),
		MaxSteps: r.Problem.MaxSteps, Evaluations: r.Evaluations, Elapsed: r.Elapsed,
		Extends: r.Extends, Executions: r.Executions, Seed: r.Seed, Warnings: warnings(s),
	}
	for _, p := range r.Front {
		result.Front = append(result.Front, FrontPoint{program(p.Program), p.Program.Length, p.Passed, p.Error})
	}
	if len(t.test) == 0 {
		return result, nil
	}
	tested := r.Test(ctx, t.test, t.problem.MaxSteps)
	if err := ctx.Err(); err != nil {
		return result, err
	}
	result.Test = tally(tested)
	return result, nil
}

func warnings(s *search.Search) (all []string) {
	if caution := s.Caution(); caution != "" {
		all = append(all, caution)
	}
	for _, i := range s.StaleStart() {
		all = append(all, fmt.Sprintf("StartFrom[%d]: %s", i, search.StaleGenes))
	}
	return all
}

func generation(g search.Generation) Generation {
	return Generation{
		Number: g.Number, Evaluations: g.Evaluations, Elapsed: g.Elapsed,
		Best: program(g.Best), Error: g.Error, Passed: g.Passed, Total: g.Total,
		Island: g.Island, MeanError: g.Census.MeanError, Seed: g.Seed,
	}
}

func program(p search.Program) Program { return Program{p.Source, p.Genes, p.Outline} }

func tally(t search.Tally) Tally {
	out := Tally{Passed: t.Passed, Total: t.Total}
	for _, trial := range t.Failures {
		out.Failed = append(out.Failed, trial.Index)
	}
	return out
}
