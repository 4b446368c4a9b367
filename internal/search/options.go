package search

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/tarpit/tarpit/internal/base/text"
)

// Defaults and limits.
const (
	DefaultIslands    = 16
	DefaultPopulation = 200

	MaxIslands    = 1024
	MaxPopulation = 20_000
	MaxLength     = 1 << 16     // words, cells or lines in a program
	MaxSteps      = 100_000_000 // in a run
	MaxCaseBytes  = 1 << 16     // bytes or words in the input or the output of a case
	MaxJointCases = 4096        // of a Space that is Joint
	MaxStart      = 1000        // programs to start from
	maxMembers    = 16 * 20_000 // on all islands together
)

// A Selection is a way to choose the programs to breed from.
type Selection string

// The selections.
const (
	Lexicase   Selection = "lexicase"
	Tournament Selection = "tournament"
	Random     Selection = "random" // no breeding: every program is new
)

// Options steer a search. The zero value works.
type Options struct {
	// These decide the result, together with the Problem and the Budget.
	Seed       uint64
	Islands    int
	Population int // the most programs on an island
	Selection  Selection
	Holdout    float64 // the share of the cases that the search does not see
	SingleOnly bool    // whether to use no large genes
	StartFrom  []StartProgram
	Operators  Operators

	Front bool // whether to fill in Result.Front

	Budget uint64        // the most evaluations, those before a checkpoint included
	Time   time.Duration // the longest that one call of Run searches

	Threads  int      // 0 for all cores
	Executor Executor // replaces the Threads

	Checkpoint string // the file to resume from, if it exists, and to save to
	AdoptSeed  bool   // whether the seed of that file replaces Seed

	// Watch is called after each generation, in order, on the goroutine of Run.
	// With one thread, no work goes on during the call.
	Watch func(Generation)
}

// Check returns the error that New would give for the options, whatever the problem.
func (o Options) Check() error {
	_, err := o.complete()
	return err
}

func (o Options) complete() (Options, error) {
	o.Islands = cmp.Or(o.Islands, DefaultIslands)
	o.Population = cmp.Or(o.Population, DefaultPopulation)
	o.Selection = cmp.Or(o.Selection, Lexicase)
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	switch {
	case o.Islands < 1 || o.Islands > MaxIslands:
		return o, fmt.Errorf("the number of islands must be from 1 to %d, not %d", MaxIslands, o.Islands)
	case o.Population < 2 || o.Population > MaxPopulation:
		return o, fmt.Errorf("the population must be from 2 to %d, not %d", MaxPopulation, o.Population)
	case o.Islands*o.Population > maxMembers:
		return o, fmt.Errorf("the islands may hold %d programs in all, not %d", maxMembers, o.Islands*o.Population)
	case !o.Selection.valid():
		return o, fmt.Errorf("there is no selection %s; use %s, %s or %s", text.Quote(string(o.Selection)), Lexicase, Tournament, Random)
	case !(o.Holdout >= 0 && o.Holdout < 1):
		return o, fmt.Errorf("the holdout is a share of the cases, at least 0 and below 1, such as 0.2; not %v", o.Holdout)
	case len(o.StartFrom) > MaxStart:
		return o, fmt.Errorf("a search can start from at most %d programs, not %d", MaxStart, len(o.StartFrom))
	case o.Operators.Mutate != nil && o.Selection == Random:
		return o, fmt.Errorf("the selection %s breeds nothing, so it would never call the mutation", Random)
	case o.Threads < 0:
		return o, fmt.Errorf("the number of threads must be at least 1, not %d", o.Threads)
	case o.Time < 0:
		return o, fmt.Errorf("the time must not be negative, as %v is", o.Time)
	}
	return o, nil
}

func (s Selection) valid() bool { return s == Lexicase || s == Tournament || s == Random }
