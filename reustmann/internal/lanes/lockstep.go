package lanes

// This file drives the lock-step kernels, which run a group of cases.

import (
	"context"
	"math"
	"math/bits"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// A lockStep is what an Engine needs to run groups.
type lockStep struct {
	lockStepKernel
	layout       layout
	rows, record []byte

	savedRows, savedShadow []byte // the snapshot's

	// A stack of the groups that have yet to run. Group i owns the i-th stride
	// bytes of shadows, and the running group owns the stride after the last of them.
	waiting []group
	shadows []byte
	stride  int
}

// chooseKernel returns the kernel with the narrowest lanes that hold a word, and no more of them than the cases need.
func (e *Engine) chooseKernel() (chosen lockStepKernel) {
	for _, k := range e.kernels {
		first := chosen.lanes == 0 && 8*k.laneSize >= e.rules.Width
		better := k.laneSize == chosen.laneSize && chosen.lanes < len(e.cases.input)
		if first || better {
			chosen = k
		}
	}
	return chosen
}

// prepareLockStep makes ready for the cases, and reports whether they can run in lock step.
func (e *Engine) prepareLockStep() bool {
	l, s := &e.lockStep, &e.state
	if kernel := e.chooseKernel(); kernel.shape != l.shape {
		*l = lockStep{lockStepKernel: kernel, stride: len(e.shadow)}
		l.rows = aligned[byte](len(e.words) * l.rowSize())
		l.waiting = make([]group, 0, l.lanes)
		l.shadows = aligned[byte](l.lanes * l.stride)
		copy(l.shadows, e.shadow) // for the margins
		s.rows = &l.rows[0]
		l.savedShadow = aligned[byte](l.stride)
		l.savedRows = aligned[byte](len(l.rows))
		s.snapshot.shadow = &l.savedShadow[0]
		s.snapshot.rows = &l.savedRows[0]
	}
	return l.layout.arrange(&e.cases, l.shape)
}

func (e *Engine) runInLockStep(ctx context.Context, t *batch.Tally) error {
	l, s := &e.lockStep, &e.state
	s.record = nil
	if s.single.record != nil {
		if l.record == nil {
			l.record = aligned[byte](int(s.capacity) * l.rowSize())
		}
		s.record = &l.record[0]
	}
	for i := range l.layout.blocks {
		b := &l.layout.blocks[i]
		e.begin(b)
		for len(l.waiting) > 0 {
			e.resume()
			if err := e.runGroup(ctx, b, t); err != nil {
				return err
			}
		}
	}
	return nil
}

// begin loads the program, and makes one waiting group of all the block's cases.
func (e *Engine) begin(b *block) {
	l, s := &e.lockStep, &e.state
	s.shadow = &l.shadows[margin]
	s.wrong = 0
	s.input = l.layout.stream(b.input)
	s.wanted = l.layout.stream(b.wanted)
	if e.rules.GiveUp > 0 {
		for lane := range b.cases {
			s.wrongLeft[lane] = byte(e.rules.GiveUp)
		}
	}
	e.single.load(s) // for the shadow, and for the rows to copy
	l.load(s)
	l.waiting = append(l.waiting[:0], group{lanes: math.MaxUint64 >> (64 - len(b.cases)), reserve: e.rules.Limit})
}

// resume pops a waiting group, and makes it the running one.
func (e *Engine) resume() {
	l, s := &e.lockStep, &e.state
	n := len(l.waiting) - 1
	s.group.set(&l.waiting[n])
	s.shadow = &l.shadows[n*l.stride+margin]
	l.waiting = l.waiting[:n]
	e.forgetSnapshot()
}

// split lets the lanes of part go on, and makes the rest wait.
func (e *Engine) split(part uint64) {
	l, s := &e.lockStep, &e.state
	at := len(l.waiting) * l.stride
	s.group.lanes &^= part
	l.waiting = l.waiting[:len(l.waiting)+1]
	l.waiting[len(l.waiting)-1].set(&s.group)
	s.group.lanes = part
	if isLone(part) {
		return // the single kernel makes its own copy of the shadow
	}
	copy(l.shadows[at+l.stride:], l.shadows[at:at+l.stride])
	s.shadow = &l.shadows[at+l.stride+margin]
}

func isLone(lanes uint64) bool { return lanes&(lanes-1) == 0 }

// runGroup runs the current group to its end. Lanes that split off are left waiting.
func (e *Engine) runGroup(ctx context.Context, b *block, t *batch.Tally) error {
	l, s := &e.lockStep, &e.state
	g := &s.group
	for g.lanes != 0 {
		if isLone(g.lanes) {
			return e.runLastLane(ctx, b, t)
		}
		if g.left == 0 {
			if g.reserve == 0 {
				return e.report(g.lanes, batch.StepLimit, b, t)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			e.allowSteps(pollSteps)
		}
		before := g.left
		l.run(s)
		t.Executed += uint64(before - g.left)

		switch s.stop {
		case stopSplit:
			e.split(s.part)
		case stopRepeat:
			e.skipCycles(t)
		case stopDrift:
			e.skipDrift(rowMemory{e}, s.wanted.last, t)
		case stopHalt:
			tooShort := l.layout.present[b.wanted.first+int(min(g.written, s.wanted.last))]
			passed := g.lanes &^ s.wrong &^ tooShort
			if err := e.report(passed, batch.Passed, b, t); err != nil {
				return err
			}
			return e.report(g.lanes&^passed, batch.Halted, b, t)
		case stopWrong:
			g.lanes &^= s.part
			if err := e.report(s.part, batch.GivenUp, b, t); err != nil {
				return err
			}
		case stopFull:
			return batch.ErrUnsupported
		}
	}
	return nil
}

// runLastLane hands a group of one lane to the single kernel, and runs it to its end.
func (e *Engine) runLastLane(ctx context.Context, b *block, t *batch.Tally) error {
	l, s := &e.lockStep, &e.state
	g := &s.group
	lane := bits.TrailingZeros64(g.lanes)
	l.extract(s)
	s.shadow = s.single.shadow
	e.chooseCase(b.cases[lane])
	g.read = min(g.read, int64(len(s.single.input)))
	s.single.wrong = int64(s.wrong >> lane & 1) // unless runs are given up, it only matters whether there is any
	if e.rules.GiveUp > 0 {
		s.single.wrong = int64(e.rules.GiveUp - int(s.wrongLeft[lane]))
	}
	e.forgetSnapshot()
	at := t.Kept()
	if t.Runs != nil {
		e.keepOutput(lane, t)
	}
	return e.finishSingle(ctx, b.cases[lane], at, t)
}

// report adds to t the results of those lanes of the current group that have ended.
func (e *Engine) report(lanes uint64, status batch.Status, b *block, t *batch.Tally) error {
	l := &e.lockStep
	result := e.result(status)
	t.Add(result, bits.OnesCount64(lanes))
	if t.Runs == nil && t.States == nil {
		return nil
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		if t.Runs != nil {
			t.Runs[b.cases[lane]] = batch.Run{Result: result, At: t.Kept()}
			e.keepOutput(lane, t)
		}
		if t.States != nil {
			words := appendColumn[uint32](nil, l.rows, l.shape, lane, int(e.state.length))
			t.States[b.cases[lane]] = e.finalState(lane, words)
		}
	}
	return t.Err()
}

// keepOutput adds to t what one lane of the current group has written.
func (e *Engine) keepOutput(lane int, t *batch.Tally) {
	l, written := &e.lockStep, int(e.state.group.written)
	if e.rules.Words {
		t.Words = appendColumn(t.Words, l.record, l.shape, lane, written)
	} else {
		t.Output = appendColumn(t.Output, l.record, l.shape, lane, written)
	}
}
