package lanes

// This file drives the single kernel, which runs one case.

import (
	"context"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// chooseCase gives the i-th case to the single kernel.
func (e *Engine) chooseCase(i int) {
	e.state.single.input = e.cases.input[i]
	e.state.single.wanted = e.cases.wanted[i]
}

// beginSingle loads the program for the single kernel.
func (e *Engine) beginSingle() {
	s := &e.state
	s.shadow = s.single.shadow
	e.single.load(s)
	s.group = group{lanes: 1, reserve: e.rules.Limit}
	s.single.wrong = 0
	e.forgetSnapshot()
}

// finishSingle runs the single kernel to the end, and enters the run in t as the n-th.
// If output is kept, what the run has written so far is in t, from index at on.
func (e *Engine) finishSingle(ctx context.Context, n, at int, t *batch.Tally) error {
	g := &e.state.group
	writtenBefore := g.written
	status, err := e.runSingle(ctx, t)
	if err != nil {
		return err
	}
	result := e.result(status)
	t.Add(result, 1)
	if t.States != nil {
		t.States[n] = e.finalState(0, singleMemory{e}.clone())
	}
	if t.Runs == nil {
		return nil
	}
	t.Runs[n] = batch.Run{Result: result, At: at}
	e.keep(e.record[writtenBefore:g.written], t)
	return t.Err()
}

// runSingle runs the single kernel until the run ends, and says how it did.
func (e *Engine) runSingle(ctx context.Context, t *batch.Tally) (batch.Status, error) {
	s := &e.state
	g := &s.group
	for g.left > 0 || g.reserve > 0 {
		if g.left == 0 {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			e.allowSteps(pollSteps)
		}
		before := g.left
		e.single.run(s)
		t.Executed += uint64(before - g.left)

		switch s.stop {
		case stopRepeat:
			e.skipCycles(t)
		case stopDrift:
			e.skipDrift(singleMemory{e}, int64(len(s.single.wanted)), t)
		case stopHalt:
			if s.single.wrong == 0 && g.written == int64(len(s.single.wanted)) {
				return batch.Passed, nil
			}
			return batch.Halted, nil
		case stopWrong:
			return batch.GivenUp, nil
		case stopFull:
			return 0, batch.ErrUnsupported
		}
	}
	return batch.StepLimit, nil
}
