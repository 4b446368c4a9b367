package sprint

import (
	"context"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/trial"
)

// MaxLength is the longest memory for an Engine, which copies it for each case.
const MaxLength = 1 << 14

// slice is the most steps between two looks at the context.
const slice = 1 << 16

// An Engine is a trial.Engine that runs one case after another. It runs the
// steps before the first IN once for all of them, and cuts a run short when its
// state repeats.
type Engine struct {
	rules trial.Rules
	cases []trial.Case

	runner   Runner
	prefix   Runner // at the first IN
	snapshot snapshot
	buffer   [256]byte
}

// A snapshot is an earlier moment of a run. The gap between snapshots grows,
// as in Brent's algorithm, so a cycle of any length is found in time.
type snapshot struct {
	words  []uint32
	nz     bool
	unread int
	at     trial.Ending
	gap    int
}

// NewEngine returns an engine for rules with a length of at most MaxLength.
func NewEngine(rules trial.Rules) *Engine {
	length := int(rules.Length)
	return &Engine{
		rules:    rules,
		runner:   Runner{Memory: NewMemory(length), Mask: 1<<rules.Width - 1},
		prefix:   Runner{Memory: NewMemory(length)},
		snapshot: snapshot{words: make([]uint32, length)},
	}
}

// SetCases is that of trial.Engine.
func (e *Engine) SetCases(cases []trial.Case) { e.cases = cases }

// Run is that of trial.Engine.
func (e *Engine) Run(ctx context.Context, words []uint32, t *trial.Tally) error {
	r := &e.runner
	r.Load(words)
	r.PC, r.SP, r.NZ, r.Input, r.Ended = 0, 0, false, nil, false

	// The shared run ends at the first IN, or at an OUT once its output fills the
	// buffer: each case has its own opinion of those bytes.
	shared := run{Engine: e, tally: t, shared: true}
	r.Output = e.buffer[:0:e.roomFor(0)]
	stop, err := shared.finish(ctx)
	if err != nil {
		return err
	}
	var kept [len(e.buffer)]byte
	early := append(kept[:0], r.Output...)
	open := stop == Hungry || stop == Full
	if open && len(e.cases) > 1 {
		e.prefix.copyMachine(r)
	}

	for i := range e.cases {
		c := run{Engine: e, tally: t}
		c.Wanted, c.At = e.cases[i].Output, len(t.Output)
		c.See(early, &e.rules, t)
		c.Steps, c.Written = shared.Steps, shared.Written // which may count bytes that were skipped
		ended := stop
		if open && c.Status != trial.GivenUp {
			if i > 0 {
				r.copyMachine(&e.prefix)
			}
			r.Input, r.Ended = e.cases[i].Input, true
			r.Output = e.buffer[:0:e.roomFor(c.Wrong)]
			if ended, err = c.finish(ctx); err != nil {
				return err
			}
		} else if open && i > 0 && t.States != nil {
			r.copyMachine(&e.prefix)
		}
		c.Report(i, ended == Halted, t)
		if t.States != nil {
			t.States[i] = trial.State{PC: uint32(r.PC), SP: uint32(r.SP), NZ: r.NZ, Words: slices.Clone(r.Words)}
		}
	}
	return t.Err()
}

func (r *Runner) copyMachine(from *Runner) {
	r.CopyFrom(from.Memory)
	r.PC, r.SP, r.NZ = from.PC, from.SP, from.NZ
}

// roomFor returns how many bytes a run that has so many wrong may write before
// they are looked at, so that it is given up at the very step.
func (e *Engine) roomFor(wrong int) int {
	if e.rules.GiveUp > 0 {
		return min(len(e.buffer), e.rules.GiveUp-wrong)
	}
	return len(e.buffer)
}

// A run is the run of one case, or the start that all cases share.
type run struct {
	*Engine
	trial.Judge
	tally  *trial.Tally
	shared bool
}

// finish goes on until the run has ended, or can be shared no longer.
func (c *run) finish(ctx context.Context) (Stop, error) {
	r := &c.runner
	r.watch, c.snapshot.gap = watch{due: 1}, 0
	for c.Steps < c.rules.Limit {
		if err := ctx.Err(); err != nil {
			return Spent, err
		}
		allowed, held := int(min(c.rules.Limit-c.Steps, slice)), len(r.Output)
		r.Left = allowed
		stop := r.Run()
		c.Steps += int64(allowed - r.Left)
		c.tally.Executed += uint64(allowed - r.Left)
		if c.shared {
			c.Written += int64(len(r.Output) - held)
		} else if len(r.Output) > 0 {
			if c.See(r.Output, &c.rules, c.tally); c.Status == trial.GivenUp || c.tally.Err() != nil {
				return stop, c.tally.Err()
			}
			r.Output = c.buffer[:0:c.roomFor(c.Wrong)]
		}
		switch {
		case stop == turned:
			c.turn()
		case stop == Halted, stop == Hungry, stop == Full && c.shared:
			return stop, nil
		}
	}
	return Spent, nil
}

// turn compares the state with the snapshot, and takes a new one when that is due.
func (c *run) turn() {
	r, was := &c.runner, &c.snapshot
	if r.watch.place == r.PC+1 && r.watch.sp == r.SP && was.nz == r.NZ && was.unread == len(r.Input) &&
		was.words[r.SP] == r.Words[r.SP] && sameWords(was.words, r.Words) {
		steps, written := c.tally.Skip(&c.rules, c.rules.Limit-c.Steps, c.Steps-was.at.Steps, c.Written-was.at.Written)
		c.Steps, c.Written, r.watch = c.Steps+steps, c.Written+written, watch{}
	} else if r.watch.due == 0 {
		copy(was.words, r.Words)
		was.nz, was.unread, was.at, was.gap = r.NZ, len(r.Input), c.Ending, 2*was.gap+1
		r.watch = watch{place: r.PC + 1, sp: r.SP, due: was.gap}
	}
}
