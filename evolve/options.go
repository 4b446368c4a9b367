package evolve

import (
	"errors"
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

	Islands    int       // 16 if 0; one run uses no more threads than this
	Population int       // the most programs on an island; 200 if 0
	Selection  Selection // Lexicase if empty
	MaxLength  int       // the most words, cells, lines or genes in a program; if 0, by the problem

	// SingleInstructions keeps the search from using any gene that is larger than one instruction.
	SingleInstructions bool

	// StartFrom lists up to 1,000 programs to begin with, each by its Source, or if that is empty, by
	// its Genes. The Source of an earlier result brings back its large genes. A program that does
	// not fit the machine, MaxLength or the instructions is refused with a [StartError]. If one
	// passes all cases, the search only shortens it.
	StartFrom []Program

	// Instructions, if not empty, are the only ones that a program may have, and Without are those that it
	// may not. Both hold long mnemonics, such as "HALT". Reustmann's words from 46 up count as data.
	Instructions, Without []string

	// Operators may replace the mutation and the selection.
	Operators Operators

	// Front asks for Result.Front.
	Front bool

	// Holdout is the share of the cases, below 1, that the search does not see.
	Holdout float64

	// Checkpoint names a file in which the search is saved every second and at its
	// end, and from which it resumes. A file that is damaged, or was made for another
	// problem or with other options than Budget, Time, Threads and Front, is an [ErrCheckpoint].
	Checkpoint string

	// Watch is called after each generation, in order, on the goroutine of Search.
	// Runs calls it from other goroutines, one call at a time.
	Watch func(Generation)
}

func (o Options) internal(fail func(error)) (search.Options, error) {
	opts := search.Options{
		Seed: o.Seed, Budget: o.Budget, Time: o.Time, Threads: o.Threads, Islands: o.Islands, Population: o.Population,
		Selection: search.Selection(o.Selection), Holdout: o.Holdout, Checkpoint: o.Checkpoint, Front: o.Front,
		SingleOnly: o.SingleInstructions || o.Operators.Mutate != nil, Operators: o.Operators.internal(fail),
	}
	for _, p := range o.StartFrom {
		start := search.StartProgram{Genes: p.Genes}
		if p.Source != "" {
			start = search.StartProgram{Source: []byte(p.Source)}
		}
		opts.StartFrom = append(opts.StartFrom, start)
	}
	if o.Watch != nil {
		opts.Watch = func(g search.Generation) { o.Watch(generation(g)) }
	}
	if o.Operators.Select != nil && o.Selection != "" {
		return opts, errors.New("there are two selections: set only one of Selection and Operators.Select")
	}
	return opts, opts.Check()
}
