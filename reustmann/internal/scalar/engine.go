package scalar

import (
	"context"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// MaxLength is the longest memory for an Engine, which copies it for each case.
const MaxLength = 1 << 14

// pollSteps is the most steps between two checks for cancellation.
const pollSteps = 1 << 16

// bufferSize is the most output that a run writes before it is checked.
const bufferSize = 256

// An Engine is a batch.Engine that runs one case after another. It runs the
// steps before the first IN once for all of them, and cuts a run short when its
// state repeats.
type Engine[T batch.Unit] struct {
	rules batch.Rules
	cases []batch.Case

	runner   Runner[T]
	prefix   Runner[T] // at the first IN
	snapshot snapshot
	buffer   [bufferSize]T
}

// A snapshot is an earlier state of a run. The gap between snapshots grows,
// as in Brent's algorithm, so a cycle of any length is found in time.
type snapshot struct {
	words  []uint32
	nz     bool
	unread int
	at     batch.Result
	gap    int
}

// NewEngine returns an engine for rules with a length of at most MaxLength.
func NewEngine(rules batch.Rules) batch.Engine {
	if rules.Words {
		return newEngine[uint32](rules)
	}
	return newEngine[byte](rules)
}

func newEngine[T batch.Unit](rules batch.Rules) *Engine[T] {
	length := int(rules.Length)
	return &Engine[T]{
		rules:    rules,
		runner:   Runner[T]{Memory: NewMemory(length), Mask: 1<<rules.Width - 1},
		prefix:   Runner[T]{Memory: NewMemory(length)},
		snapshot: snapshot{words: make([]uint32, length)},
	}
}

// SetCases implements batch.Engine.
func (e *Engine[T]) SetCases(cases []batch.Case) { e.cases = cases }

// Run implements batch.Engine.
func (e *Engine[T]) Run(ctx context.Context, words []uint32, t *batch.Tally) error {
	r := &e.runner
	r.Load(words)
	r.PC, r.SP, r.NZ = 0, 0, false
	r.Input, r.Ended = nil, false

	// All cases run alike up to the first IN, so that part is run once. It also ends
	// when its output fills the buffer, since each case must check those bytes itself.
	shared := run[T]{Engine: e, tally: t, shared: true}
	r.Output = e.buffer[:0:e.outputRoom(0)]
	stop, err := shared.finish(ctx)
	if err != nil {
		return err
	}
	var kept [bufferSize]T
	sharedOutput := append(kept[:0], r.Output...)
	unfinished := stop == NeedsInput || stop == OutputFull
	if unfinished && len(e.cases) > 1 {
		e.prefix.copyMachine(r)
	}

	for i := range e.cases {
		c := run[T]{Engine: e, tally: t}
		c.Begin(&e.cases[i], t)
		c.Check(sharedOutput, &e.rules, t)
		c.Steps, c.Written = shared.Steps, shared.Written // Written includes the output of skipped cycles
		ended := stop
		if unfinished && c.Status != batch.GivenUp {
			if i > 0 {
				r.copyMachine(&e.prefix)
			}
			r.Input = *batch.Choose[T](&e.cases[i].Input, &e.cases[i].InputWords)
			r.Ended = true
			r.Output = e.buffer[:0:e.outputRoom(c.Wrong)]
			if ended, err = c.finish(ctx); err != nil {
				return err
			}
		} else if unfinished && i > 0 && t.States != nil {
			r.copyMachine(&e.prefix)
		}
		c.Report(i, ended == Halted, t)
		if t.States != nil {
			t.States[i] = batch.State{PC: uint32(r.PC), SP: uint32(r.SP), NZ: r.NZ, Words: slices.Clone(r.Words)}
		}
	}
	return t.Err()
}

func (r *Runner[T]) copyMachine(from *Runner[T]) {
	r.CopyFrom(from.Memory)
	r.PC, r.SP, r.NZ = from.PC, from.SP, from.NZ
}

// outputRoom returns how many bytes a run may write before they must be checked, given
// its wrong bytes so far. That makes it stop on the exact step that reaches GiveUp.
func (e *Engine[T]) outputRoom(wrong int) int {
	if e.rules.GiveUp > 0 {
		return min(len(e.buffer), e.rules.GiveUp-wrong)
	}
	return len(e.buffer)
}

// A run is the run of one case, or the start that all cases share.
type run[T batch.Unit] struct {
	*Engine[T]
	batch.Checker[T]
	tally  *batch.Tally
	shared bool
}

// finish runs to the end, or for the shared start to where the cases may differ.
func (c *run[T]) finish(ctx context.Context) (Stop, error) {
	r := &c.runner
	r.trigger = trigger{due: 1}
	c.snapshot.gap = 0
	for c.Steps < c.rules.Limit {
		if err := ctx.Err(); err != nil {
			return StepLimit, err
		}
		allowed := int(min(c.rules.Limit-c.Steps, pollSteps))
		buffered := len(r.Output)
		r.Left = allowed
		stop := r.Run()
		c.Steps += int64(allowed - r.Left)
		c.tally.Executed += uint64(allowed - r.Left)
		if c.shared {
			c.Written += int64(len(r.Output) - buffered)
		} else if len(r.Output) > 0 {
			c.Check(r.Output, &c.rules, c.tally)
			if c.Status == batch.GivenUp || c.tally.Err() != nil {
				return stop, c.tally.Err()
			}
			r.Output = c.buffer[:0:c.outputRoom(c.Wrong)]
		}
		switch {
		case stop == triggered:
			c.checkCycle()
		case stop == Halted, stop == NeedsInput, stop == OutputFull && c.shared:
			return stop, nil
		}
	}
	return StepLimit, nil
}

// checkCycle skips ahead if the state equals the snapshot, and otherwise takes a new one if it is due.
func (c *run[T]) checkCycle() {
	r, saved := &c.runner, &c.snapshot
	if r.trigger.place == r.PC+1 && r.trigger.sp == r.SP && saved.nz == r.NZ && saved.unread == len(r.Input) &&
		saved.words[r.SP] == r.Words[r.SP] && sameWords(saved.words, r.Words) {
		steps, written := c.tally.SkipCycles(&c.rules, c.rules.Limit-c.Steps, c.Steps-saved.at.Steps, c.Written-saved.at.Written)
		c.Steps += steps
		c.Written += written
		r.trigger = trigger{}
	} else if r.trigger.due == 0 {
		copy(saved.words, r.Words)
		*saved = snapshot{words: saved.words, nz: r.NZ, unread: len(r.Input), at: c.Result, gap: 2*saved.gap + 1}
		r.trigger = trigger{place: r.PC + 1, sp: r.SP, due: saved.gap}
	}
}
