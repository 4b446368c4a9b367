package reustmann

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/batch"
	"github.com/tarpit/tarpit/reustmann/internal/lanes"
)

// A Case is an input, and the output that is wanted for it.
type Case struct {
	Input, Output []byte
}

// EvalOptions say how programs are run against cases. The zero value works.
type EvalOptions struct {
	Rank Rank

	// Limit bounds each run; with no Steps, it is 1,000 steps. The steps of all
	// cases together must stay below 2^63. StopAtLoop is ignored.
	Limit machine.Limit

	// GiveUp, if positive, abandons a run as soon as it has written that many
	// wrong bytes, which saves a search much time. A byte is wrong if the
	// wanted output has another in its place, or is shorter.
	GiveUp int

	// Threads is the number that ScoreAll and OutcomesAll use, or 0 for one on each core.
	Threads int

	// Engine is the engine to use where it can be, or "" for the best. It changes no result.
	Engine Engine
}

// A Score sums a program's runs over all cases.
type Score struct {
	Passed      int    `json:"passed"` // runs that halted with exactly the wanted output
	Halted      int    `json:"halted"`
	Steps       uint64 `json:"steps"`
	OutputBytes uint64 `json:"output_bytes"`
}

// An Outcome is a program's run on one case.
type Outcome struct {
	Status machine.Status // Halted, StepLimit, or Paused for a run that was given up
	Passed bool
	Steps  uint64
	Output []byte
}

// An Evaluator runs one program after another against a set of cases. Its
// results are those of Machine.Step. Up to L = 16,384 it allocates nothing once
// it is warm. It is not safe for concurrent use: Clone it for each goroutine,
// or call ScoreAll or OutcomesAll.
type Evaluator struct {
	opts  EvalOptions // with the rank filled in
	rules batch.Rules
	cases []batch.Case

	vector *lanes.Engine // nil if it cannot be used
	scalar batch.Engine  // made when first needed

	tally    batch.Tally
	runs     []batch.Run
	outcomes []Outcome
	executed uint64
	workers  []*Evaluator // for inParallel
}

// NewEvaluator returns an evaluator for the cases, whose bytes must not change while it uses them.
func NewEvaluator(cases []Case, opts EvalOptions) (*Evaluator, error) {
	e, err := newEvaluator(opts, len(cases))
	if err != nil {
		return nil, err
	}
	if err := e.SetCases(cases); err != nil {
		return nil, err
	}
	return e, nil
}

// newEvaluator returns an evaluator that has yet to be given so many cases.
func newEvaluator(opts EvalOptions, cases int) (*Evaluator, error) {
	var err error
	if opts.Rank, err = opts.Rank.resolve(); err != nil {
		return nil, err
	}
	if err := opts.Engine.check(); err != nil {
		return nil, err
	}
	rules := batch.Rules{Length: opts.Rank.Length, Width: opts.Rank.Width, Limit: 1000, GiveUp: max(opts.GiveUp, 0)}
	switch steps := opts.Limit.Steps; {
	case steps == nil:
	case steps.Sign() < 0:
		rules.Limit = 0
	case steps.IsInt64():
		rules.Limit = steps.Int64()
	default:
		return nil, limitTooLarge(cases)
	}
	return &Evaluator{opts: opts, rules: rules}, nil
}

func limitTooLarge(cases int) error {
	return errkind.Errorf(machine.ErrOptions, "the step limit is too large: for these cases it can be at most %d", math.MaxInt64/int64(cmp.Or(cases, 1)))
}

// SetCases replaces the cases, at about the cost of a few evaluations.
func (e *Evaluator) SetCases(cases []Case) error {
	if err := e.dropCases(len(cases)); err != nil {
		return err
	}
	for _, c := range cases {
		e.cases = append(e.cases, batch.Case{Input: c.Input, Output: c.Output})
	}
	e.passCases()
	return nil
}

// dropCases makes room for n new cases, unless they are too many for the step limit.
func (e *Evaluator) dropCases(n int) error {
	if e.rules.Limit > math.MaxInt64/int64(cmp.Or(n, 1)) {
		return limitTooLarge(n)
	}
	e.workers = nil // they hold the old cases
	e.cases = slices.Grow(e.cases[:0], n)
	return nil
}

// Score runs a program, given as its words, on every case. The error is that of
// ctx, or says why the words are no program of the evaluator's rank.
func (e *Evaluator) Score(ctx context.Context, words []uint32) (Score, error) {
	t := &e.tally
	t.Runs = nil // totals only
	if err := e.run(ctx, words); err != nil {
		return Score{}, err
	}
	return Score{t.Passed, t.Halted, t.Steps, t.Written}, nil
}

// Outcomes is like Score, but reports each run. What it returns is valid until
// the next call. More than 64 MiB of output in all is an error.
func (e *Evaluator) Outcomes(ctx context.Context, words []uint32) ([]Outcome, error) {
	runs, err := e.runEach(ctx, words)
	if err != nil {
		return nil, err
	}
	return e.outcomesOf(runs), nil
}

// outcomesOf describes runs whose output is in e.tally.
func (e *Evaluator) outcomesOf(runs []batch.Run) []Outcome {
	e.outcomes = describeRuns(e.outcomes, runs, e.tally.Output)
	return e.outcomes
}

// describeRuns returns the outcomes of runs that have written to output. It reuses the space of outcomes.
func describeRuns(outcomes []Outcome, runs []batch.Run, output []byte) []Outcome {
	names := statuses()
	outcomes = slices.Grow(outcomes[:0], len(runs))[:len(runs)]
	for i := range runs {
		run, o := &runs[i], &outcomes[i]
		o.Status = names[run.Status]
		o.Passed = run.Status == batch.Passed
		o.Steps = uint64(run.Steps)
		o.Output = output[run.At:][:run.Written:run.Written]
	}
	return outcomes
}

// runEach is run, but also returns the run of each case, and keeps its output in e.tally.
func (e *Evaluator) runEach(ctx context.Context, words []uint32) ([]batch.Run, error) {
	if len(e.runs) != len(e.cases) {
		e.runs = append(e.runs[:0], make([]batch.Run, len(e.cases))...)
	}
	e.tally.Runs = e.runs
	return e.runs, e.run(ctx, words)
}

// statuses returns the public name of each batch.Status. A table is quicker than a switch, whose way is hard to predict.
func statuses() [4]machine.Status {
	return [...]machine.Status{
		batch.StepLimit: machine.StepLimit, batch.Halted: machine.Halted, batch.Passed: machine.Halted, batch.GivenUp: machine.Paused,
	}
}

// Executed returns how many steps the evaluator has really run since it was made.
// Unlike Score.Steps it depends on the engine: a step that several cases share
// counts once, and the skipped passes of an endless loop do not count.
func (e *Evaluator) Executed() uint64 { return e.executed }

// run runs a program on every case, and leaves the results in e.tally.
func (e *Evaluator) run(ctx context.Context, words []uint32) error {
	err := e.opts.Rank.checkProgram(words)
	if err != nil {
		return err
	}
	if e.vector != nil {
		err = e.runOn(ctx, e.vector, words)
	}
	if e.vector == nil || errors.Is(err, batch.ErrUnsupported) {
		err = e.runOn(ctx, e.scalarEngine(), words)
	}
	return err
}

func (e *Evaluator) runOn(ctx context.Context, engine batch.Engine, words []uint32) error {
	e.tally.Reset()
	err := engine.Run(ctx, words, &e.tally)
	e.executed += e.tally.Executed
	return err
}
