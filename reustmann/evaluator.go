package reustmann

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/trial"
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

	// Threads is the number that ScoreAll uses, or 0 for one on each core.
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
// it is warm. It is not safe for concurrent use: make one for each goroutine,
// or call ScoreAll.
type Evaluator struct {
	opts  EvalOptions // with the rank filled in
	rules trial.Rules
	cases []trial.Case

	vector, scalar trial.Engine // each made when first needed
	vectorKind     Engine
	useVector      bool

	tally    trial.Tally
	runs     []trial.Run
	outcomes []Outcome
	executed uint64
	helpers  []*Evaluator // for ScoreAll
}

// NewEvaluator returns an evaluator for the cases, whose bytes must not change while it uses them.
func NewEvaluator(cases []Case, opts EvalOptions) (*Evaluator, error) {
	var err error
	if opts.Rank, err = opts.Rank.complete(); err != nil {
		return nil, err
	}
	if err := opts.Engine.check(); err != nil {
		return nil, err
	}
	rules := trial.Rules{Length: opts.Rank.Length, Width: opts.Rank.Width, Limit: 1000, GiveUp: max(opts.GiveUp, 0)}
	switch steps := opts.Limit.Steps; {
	case steps == nil:
	case steps.Sign() < 0:
		rules.Limit = 0
	case steps.IsInt64():
		rules.Limit = steps.Int64()
	default:
		return nil, limitTooLarge(len(cases))
	}
	e := &Evaluator{opts: opts, rules: rules}
	if err := e.SetCases(cases); err != nil {
		return nil, err
	}
	return e, nil
}

func limitTooLarge(cases int) error {
	return fmt.Errorf("the step limit is too large: for these cases it can be at most %d", math.MaxInt64/int64(cmp.Or(cases, 1)))
}

// SetCases replaces the cases, at about the cost of a few evaluations.
func (e *Evaluator) SetCases(cases []Case) error {
	if e.rules.Limit > math.MaxInt64/int64(cmp.Or(len(cases), 1)) {
		return limitTooLarge(len(cases))
	}
	e.cases, e.helpers = e.cases[:0], nil
	for _, c := range cases {
		e.cases = append(e.cases, trial.Case(c))
	}
	e.chooseEngine()
	return nil
}

// Score runs a program, given as its words, on every case. The error is that of
// ctx, or says why the words are no program of the evaluator's rank.
func (e *Evaluator) Score(ctx context.Context, words []uint32) (Score, error) {
	t := &e.tally
	t.Runs = nil
	if err := e.run(ctx, words); err != nil {
		return Score{}, err
	}
	return Score{t.Passed, t.Halted, t.Steps, t.Written}, nil
}

// Outcomes is like Score, but reports each run. What it returns is valid until
// the next call. More than 64 MiB of output in all is an error.
func (e *Evaluator) Outcomes(ctx context.Context, words []uint32) ([]Outcome, error) {
	if len(e.runs) != len(e.cases) {
		e.runs = append(e.runs[:0], make([]trial.Run, len(e.cases))...)
		e.outcomes = append(e.outcomes[:0], make([]Outcome, len(e.cases))...)
	}
	t := &e.tally
	t.Runs = e.runs
	if err := e.run(ctx, words); err != nil {
		return nil, err
	}
	for i := range e.runs {
		run, o := &e.runs[i], &e.outcomes[i]
		switch run.Status {
		case trial.Spent:
			o.Status = machine.StepLimit
		case trial.GivenUp:
			o.Status = machine.Paused
		default:
			o.Status = machine.Halted
		}
		o.Passed, o.Steps, o.Output = run.Status == trial.Passed, uint64(run.Steps), t.Output[run.At:][:run.Written:run.Written]
	}
	return e.outcomes, nil
}

// Executed returns how many steps the evaluator has gone through since it was
// made. It is less than the sum of the scores' Steps by those that cases shared
// and those that were proved to be repeats, so it depends on the engine.
func (e *Evaluator) Executed() uint64 { return e.executed }

// run fills the tally.
func (e *Evaluator) run(ctx context.Context, words []uint32) error {
	err := e.opts.Rank.admits(words)
	if err != nil {
		return err
	}
	if e.useVector {
		err = e.try(ctx, e.vector, words)
	}
	if !e.useVector || errors.Is(err, trial.ErrDeclined) {
		err = e.try(ctx, e.scalarEngine(), words)
	}
	return err
}

func (e *Evaluator) try(ctx context.Context, engine trial.Engine, words []uint32) error {
	e.tally.Restart()
	err := engine.Run(ctx, words, &e.tally)
	e.executed += e.tally.Executed
	return err
}
