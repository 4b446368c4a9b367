package reustmann

import (
	"context"
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// A WordCase is a Case of whole words, such as typed values become.
type WordCase struct {
	Input, Output []uint32
}

// A WordOutcome is an Outcome of whole words.
type WordOutcome struct {
	Status machine.Status // Halted, StepLimit, or Paused for a run that was given up
	Passed bool
	Steps  uint64
	Output []uint32
}

// A WordEvaluator is an Evaluator whose IN and OUT move whole words, as in a
// program with types. EvalOptions.GiveUp and Score.OutputBytes count words.
type WordEvaluator struct {
	inner    *Evaluator
	outcomes []WordOutcome
}

// NewWordEvaluator returns an evaluator for the cases, whose words must fit the
// width, and must not change while it uses them.
func NewWordEvaluator(cases []WordCase, opts EvalOptions) (*WordEvaluator, error) {
	inner, err := newEvaluator(opts, len(cases))
	if err != nil {
		return nil, err
	}
	inner.rules.Words = true
	e := &WordEvaluator{inner: inner}
	if err := e.SetCases(cases); err != nil {
		return nil, err
	}
	return e, nil
}

// SetCases replaces the cases, at about the cost of a few evaluations.
func (e *WordEvaluator) SetCases(cases []WordCase) error {
	inner := e.inner
	for i, c := range cases {
		for _, words := range [][]uint32{c.Input, c.Output} {
			if err := inner.opts.Rank.checkWords(words); err != nil {
				return fmt.Errorf("case %d: %w", i, err)
			}
		}
	}
	if err := inner.dropCases(len(cases)); err != nil {
		return err
	}
	for _, c := range cases {
		inner.cases = append(inner.cases, batch.Case{InputWords: c.Input, OutputWords: c.Output})
	}
	inner.passCases()
	return nil
}

// Score is as [Evaluator.Score].
func (e *WordEvaluator) Score(ctx context.Context, words []uint32) (Score, error) {
	return e.inner.Score(ctx, words)
}

// ScoreAll is as [Evaluator.ScoreAll].
func (e *WordEvaluator) ScoreAll(ctx context.Context, programs [][]uint32) ([]Score, error) {
	return e.inner.ScoreAll(ctx, programs)
}

// Outcomes is as [Evaluator.Outcomes]. A word of output counts as four bytes.
func (e *WordEvaluator) Outcomes(ctx context.Context, words []uint32) ([]WordOutcome, error) {
	runs, err := e.inner.runEach(ctx, words)
	if err != nil {
		return nil, err
	}
	return e.outcomesOf(runs), nil
}

// OutcomesAll is as [Evaluator.OutcomesAll].
func (e *WordEvaluator) OutcomesAll(ctx context.Context, programs [][]uint32) ([][]WordOutcome, error) {
	all := make([][]WordOutcome, len(programs))
	err := e.inner.inParallel(programs, func(worker *Evaluator, i int) error {
		runs, err := worker.runEach(ctx, programs[i])
		if err == nil {
			all[i] = describeWordRuns(nil, runs, slices.Clone(worker.tally.Words))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// Clone is as [Evaluator.Clone].
func (e *WordEvaluator) Clone() *WordEvaluator { return &WordEvaluator{inner: e.inner.Clone()} }

// Screen is as [Evaluator.Screen].
func (e *WordEvaluator) Screen(ctx context.Context, programs [][]uint32, c int) ([]WordOutcome, error) {
	runs, err := e.inner.screen(ctx, programs, c)
	if err != nil {
		return nil, err
	}
	return e.outcomesOf(runs), nil
}

// outcomesOf describes runs whose output is in the inner evaluator's tally.
func (e *WordEvaluator) outcomesOf(runs []batch.Run) []WordOutcome {
	e.outcomes = describeWordRuns(e.outcomes, runs, e.inner.tally.Words)
	return e.outcomes
}

// describeWordRuns is describeRuns for words.
func describeWordRuns(outcomes []WordOutcome, runs []batch.Run, output []uint32) []WordOutcome {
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

// Executed is as [Evaluator.Executed].
func (e *WordEvaluator) Executed() uint64 { return e.inner.executed }
