package reustmann

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// Screen runs many programs on one of the evaluator's cases, the one with index c, and
// reports each program's run. It suits a search that tries each child on one case before
// it tries the others. What it returns is valid until the next call of Screen or Outcomes.
// More than 64 MiB of output in all is an error, and so is a program that does not fit the rank.
func (e *Evaluator) Screen(ctx context.Context, programs [][]uint32, c int) ([]Outcome, error) {
	runs, err := e.screen(ctx, programs, c)
	if err != nil {
		return nil, err
	}
	return e.outcomesOf(runs), nil
}

// screen returns the run of each program on one case, and keeps their output in e.tally.
func (e *Evaluator) screen(ctx context.Context, programs [][]uint32, c int) ([]batch.Run, error) {
	if c < 0 || c >= len(e.cases) {
		return nil, fmt.Errorf("there is no case with the index %d among %d", c, len(e.cases))
	}
	e.runs = slices.Grow(e.runs[:0], len(programs))[:len(programs)]
	t := &e.tally
	t.Runs = e.runs
	err := batch.ErrUnsupported
	if e.vector != nil {
		t.Reset()
		err = e.vector.RunEach(ctx, programs, c, t)
		e.executed += t.Executed
	}
	if errors.Is(err, batch.ErrUnsupported) {
		t.Reset()
		err = e.screenInGo(ctx, programs, c)
		e.executed += t.Executed
	}
	return e.runs, err
}

// screenInGo is screen on the scalar engine.
func (e *Evaluator) screenInGo(ctx context.Context, programs [][]uint32, c int) error {
	if err := e.checkPrograms(programs); err != nil {
		return err
	}
	engine := e.scalarEngine()
	engine.SetCases(e.cases[c : c+1])
	defer engine.SetCases(e.cases)
	for i, words := range programs {
		e.tally.Runs = e.runs[i : i+1]
		if err := engine.Run(ctx, words, &e.tally); err != nil {
			return err
		}
	}
	return nil
}
