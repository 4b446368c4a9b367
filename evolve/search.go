package evolve

import (
	"context"
	"errors"
	"reflect"
	"time"

	"github.com/tarpit/tarpit/internal/search"
)

// A Selection is a way to choose the programs to breed from.
type Selection string

// The selections. The last two are there for comparison.
const (
	Lexicase   Selection = "lexicase"   // the best on one case, then on another, in random order
	Tournament Selection = "tournament" // the lowest sum of errors among a few
	Random     Selection = "random"     // no breeding: every program is new
)

// Options steer a search. With the zero value it uses all cores, and goes on
// until the problem is solved or the context ends.
type Options struct {
	Seed    uint64
	Budget  uint64        // the most programs to try, those before a checkpoint included
	Time    time.Duration // the longest to search; unlike a deadline, this leaves time to shorten the program
	Threads int           // has no effect on the result

	Islands    int       // 16 if 0; no more threads than this are used
	Population int       // the most programs on an island; 200 if 0
	Selection  Selection // Lexicase if empty
	MaxLength  int       // the most words, cells, lines or genes in a program; if 0, by the problem

	// SingleInstructions keeps the search from using any gene that is larger than one instruction.
	SingleInstructions bool

	// Holdout is the share of the cases, below 1, that the search does not see.
	Holdout float64

	// Checkpoint names a file in which the search is saved every second and at its
	// end, and from which it resumes. A file that is damaged, or was made for another
	// problem or with other options than Budget, Time and Threads, is an error.
	Checkpoint string

	// Watch is called after each generation, in order, on the goroutine of Search.
	Watch func(Generation)
}

// A Program is one that the search has found.
type Program struct {
	// Source is for the Parse of the program's machine, and carries its rank or
	// geometry. It is empty for a Custom problem.
	Source string
	// Genes are Reustmann's words, Wentel's cells or the genes of a Custom problem. RodRego has none.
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
	// the number that are 0, over Total cases: all that the search sees, or a sample of 256.
	Best          Program
	Error         uint64
	Passed, Total int

	// Island is the one that had the turn, from 0. MeanError is that of its
	// programs, over the cases that it is working on.
	Island    int
	MeanError float64
}

// A Tally is how a program did on some cases, on its machine's plain stepper. A case that repeats another counts once.
type Tally struct {
	Passed, Total int
	Failed        []int // the indexes of the first 1,000 cases or goals that it fails
}

// A Result is the end of a search.
type Result struct {
	Solved  bool    // the program passes every case, held out or not
	Program Program // the best that was found, shortened

	Training, Holdout Tally

	MaxSteps    uint64 // the limit within which the program passes its cases
	Evaluations uint64 // programs tried, not counting those tried in shortening the best
	Elapsed     time.Duration

	// Extends says whether the program passed the largest cases although they had no part in breeding
	// it. If not, it may only cover the sizes of the cases. It is nil where they do not differ in size.
	Extends    *bool
	Executions uint64 // runs of one program on one case
}

// Method changes whenever a seed may give another result.
func Method() int { return search.Version }

// Search looks for a program that solves the problem. Running out of budget or
// time is no error: the Result then holds the best program so far. So it does
// when ctx ends, along with the error of ctx.
//
// Cases that contradict each other, or that the machine cannot pass, are refused before any search.
func Search(ctx context.Context, problem Problem, opts Options) (Result, error) {
	if value := reflect.ValueOf(problem); problem == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return Result{}, errors.New("there is no problem to solve")
	}
	p, open, err := problem.open()
	if err != nil {
		return Result{}, err
	}
	p.MaxLength = opts.MaxLength
	s, err := search.New(open, p, opts.internal())
	if err != nil {
		return Result{}, err
	}
	r, err := s.Run(ctx)
	return Result{
		Solved: r.Solved, Program: program(r.Program), Training: tally(r.Training), Holdout: tally(r.Holdout),
		MaxSteps: r.Problem.MaxSteps, Evaluations: r.Evaluations, Elapsed: r.Elapsed,
		Extends: r.Extends, Executions: r.Executions,
	}, err
}

func (o Options) internal() search.Options {
	opts := search.Options{
		Seed: o.Seed, Budget: o.Budget, Time: o.Time, Threads: o.Threads, Islands: o.Islands, Population: o.Population,
		Selection: search.Selection(o.Selection), Holdout: o.Holdout, Checkpoint: o.Checkpoint, SingleOnly: o.SingleInstructions,
	}
	if o.Watch != nil {
		opts.Watch = func(g search.Generation) {
			o.Watch(Generation{
				Number: g.Number, Evaluations: g.Evaluations, Elapsed: g.Elapsed,
				Best: program(g.Best), Error: g.Error, Passed: g.Passed, Total: g.Total,
				Island: g.Island, MeanError: g.Census.MeanError,
			})
		}
	}
	return opts
}

func program(p search.Program) Program { return Program{p.Source, p.Genes, p.Outline} }

func tally(t search.Tally) Tally {
	out := Tally{Passed: t.Passed, Total: t.Total}
	for _, trial := range t.Failures {
		out.Failed = append(out.Failed, trial.Index)
	}
	return out
}
