package lanes

// This file runs many programs on one case. Most such runs take a dozen steps,
// so the single kernel goes from one to the next by itself.

import (
	"context"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

const (
	maxQueue   = 128     // programs
	queueSteps = 1 << 18 // the most that the programs of a queue may take together
)

// queueBuffers are what the kernel needs for a queue.
type queueBuffers struct {
	endings [maxQueue]ending
	record  [maxRecord + 1]uint32 // one more, so that the kernel's pointer stays inside
}

// RunEach runs each program on the i-th case. It puts the runs in t.Runs, in the order of the programs,
// and leaves t's totals undefined. It returns batch.ErrUnsupported if a program does not fit the
// rank, if one writes much, or if the step limit is so high that set-up does not matter.
func (e *Engine) RunEach(ctx context.Context, programs [][]uint32, i int, t *batch.Tally) error {
	if e.rules.Limit == 0 || e.rules.Limit > queueSteps {
		return batch.ErrUnsupported
	}
	for _, words := range programs {
		if len(words) > int(e.rules.Length) {
			return batch.ErrUnsupported
		}
	}
	if e.queue == nil {
		e.queue = new(queueBuffers)
	}
	e.chooseCase(i)
	most := int(min(queueSteps/e.rules.Limit, maxQueue))
	for first := 0; first < len(programs); {
		if err := ctx.Err(); err != nil {
			return err
		}
		endings := e.runQueue(programs[first:min(first+most, len(programs))], t)
		if len(endings) == 0 || slices.Max(e.state.queue.seen[:]) > e.state.mask {
			return batch.ErrUnsupported
		}
		e.reportQueue(endings, t.Runs[first:], t)
		if err := t.Err(); err != nil {
			return err
		}
		first += len(endings)
	}
	return nil
}

// runQueue runs programs up to the first for whose output there is no room, and returns their endings.
func (e *Engine) runQueue(programs [][]uint32, t *batch.Tally) []ending {
	s := &e.state
	s.shadow = s.single.shadow
	s.single.record = &e.queue.record[0]
	capacity := s.capacity
	s.capacity = maxRecord
	s.queue = queue{programs: programs, endings: &e.queue.endings[0], steps: e.rules.Limit}
	s.group = group{lanes: 1}
	e.single.runQueue(s)
	for s.stop == stopDrift {
		e.skipQueuedDrift(t)
		e.single.run(s) // which goes on with the queue
	}
	s.queue.programs = nil
	s.capacity = capacity
	return e.queue.endings[:s.queue.done]
}

// skipQueuedDrift is skipDrift for a run of the queue, which keeps no steps in reserve.
func (e *Engine) skipQueuedDrift(t *batch.Tally) {
	g := &e.state.group
	before := g.left
	e.skipDrift(singleMemory{e}, int64(len(e.state.single.wanted)), t)
	e.allowSteps(queueSteps)
	t.Executed -= uint64(before - g.left) // reportQueue takes every step that is gone for one that was run
}

// reportQueue turns endings into runs, and adds their output to t. How a run ended is hard to predict, so it is looked up, not tested.
func (e *Engine) reportQueue(endings []ending, runs []batch.Run, t *batch.Tally) {
	statuses := [...]batch.Status{stopLimit: batch.StepLimit, stopRepeat: batch.StepLimit, stopHalt: batch.Halted, stopWrong: batch.GivenUp}
	notRun := [len(statuses)]int64{stopHalt: 1, stopWrong: 1} // whether the steps left are missing from the count
	limit, wanted := e.rules.Limit, int64(len(e.state.single.wanted))
	start, at := t.Kept(), t.Kept()
	for i := range endings {
		end, run := &endings[i], &runs[i]
		run.Status = statuses[end.stop]
		if end.wrong|(end.written^wanted)|(end.stop^stopHalt) == 0 {
			run.Status = batch.Passed
		}
		run.Steps = limit - end.left*notRun[end.stop]
		run.Written = end.written
		run.At = at
		at += int(end.written)
		t.Executed += uint64(limit - end.left)
	}
	e.keep(e.queue.record[:at-start], t)
}

// keep adds output of the single kernel to t.
func (e *Engine) keep(output []uint32, t *batch.Tally) {
	if e.rules.Words {
		t.Words = append(t.Words, output...)
		return
	}
	at := len(t.Output)
	t.Output = slices.Grow(t.Output, len(output))[:at+len(output)]
	bytes := t.Output[at:]
	for i, word := range output {
		bytes[i] = byte(word)
	}
}
