package debug

import (
	"context"
	"math/big"
	"slices"
	"sort"
	"time"

	"github.com/tarpit/tarpit/internal/base/clock"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// snapshotLead is how many steps before its goal a seek leaves a snapshot, so that the
// steps back that usually follow have next to nothing to replay.
const snapshotLead = 2048

// maxReplayedEdits is how many edits a seek may replay without leaving a snapshot.
// Each costs far more than a step, and a script may make one at every step.
const maxReplayedEdits = 32

// snapshotInterval returns the time to the next snapshot, in a move that began at start.
// It is not a number of steps, since an engine may take 10^30 in one moment and 10^6 in
// the next. It grows with the move, so that snapshots cost only a small share of it.
func snapshotInterval(start time.Time) time.Duration {
	return max(30*time.Millisecond, time.Since(start)/32)
}

// A timeline is the one run that a program, its input and some edits make.
type timeline struct {
	program vm.Program
	input   []byte
	edits   []edit // by step
	history history
	head    []byte // the start of the output
}

// An edit is a cell that the user set on arriving at a step.
type edit struct {
	step  *big.Int
	cell  vm.Cell
	value *big.Int
}

// newCursor returns a cursor at step 0.
func (t *timeline) newCursor() *cursor {
	c := &cursor{head: &t.head}
	c.input.Reset(t.input)
	c.process, _ = t.program.Start(c.setup()) // New has seen that it starts
	t.applyEdits(c, new(big.Int))
	return c
}

// editsAfter returns the index of the first edit after a step.
func (t *timeline) editsAfter(step *big.Int) int {
	return sort.Search(len(t.edits), func(i int) bool { return t.edits[i].step.Cmp(step) > 0 })
}

// nextEditStep returns the step of the first edit after the given one, or nil.
func (t *timeline) nextEditStep(step *big.Int) *big.Int {
	if i := t.editsAfter(step); i < len(t.edits) {
		return t.edits[i].step
	}
	return nil
}

func (t *timeline) editsAt(step *big.Int) []edit {
	i, _ := slices.BinarySearchFunc(t.edits, step, func(e edit, step *big.Int) int { return e.step.Cmp(step) })
	return t.edits[i:t.editsAfter(step)]
}

// applyEdits makes the edits of the step at which c has just arrived.
func (t *timeline) applyEdits(c *cursor, step *big.Int) {
	for _, e := range t.editsAt(step) {
		_ = c.process.Set(e.cell, e.value) // it was accepted once, in this very state
	}
}

// addEdit records an edit that was made at c, and drops the later edits, snapshots and output.
func (t *timeline) addEdit(c *cursor, e edit) {
	t.edits = append(t.edits[:t.editsAfter(e.step)], e)
	t.history.dropFrom(e.step)
	t.head = t.head[:min(uint64(len(t.head)), c.printed)]
}

// seek returns a cursor at a step, or as far as it got before the program ended
// or ctx was cancelled. It moves c, unless that is nil or a snapshot is nearer.
func (t *timeline) seek(ctx context.Context, c *cursor, step *big.Int) *cursor {
	kept := t.history.latest(step)
	switch {
	case kept.cursor != nil && (c == nil || kept.step.Cmp(c.steps()) > 0):
		c = kept.cursor.fork()
	case c == nil:
		c = t.newCursor()
	}
	if difference(step, kept.step).Cmp(big.NewInt(2*snapshotLead)) > 0 {
		t.run(ctx, c, difference(step, big.NewInt(snapshotLead)), false)
		if ctx.Err() == nil {
			t.history.add(c)
		}
	}
	t.run(ctx, c, step, false)
	if t.editsAfter(step)-t.editsAfter(kept.step) > maxReplayedEdits && ctx.Err() == nil {
		t.history.add(c)
	}
	return c
}

// run moves c with the fast engine up to a step, or without end if until is nil,
// and leaves snapshots on the way. If prove is set and the program is proved
// never to halt, it stops there and returns the proof.
func (t *timeline) run(ctx context.Context, c *cursor, until *big.Int, prove bool) *machine.Result {
	start := time.Now()
	for ctx.Err() == nil && !c.stopped() && !reached(c.steps(), until) {
		from := c.steps()
		slice := clock.WithTimeout(ctx, snapshotInterval(start))
		result, err := c.process.Run(slice, t.limit(from, until, prove))
		if result.Steps.Cmp(from) > 0 {
			t.applyEdits(c, result.Steps)
		}
		switch {
		case result.Status == machine.Loops:
			return &result
		case result.Status == machine.Interrupted && ctx.Err() == nil:
			t.history.add(c)
		case err != nil:
			return nil
		}
	}
	return nil
}

// limit returns the limit of a run from a step, which must pause for the next
// edit. No loop is endless while an edit lies ahead.
func (t *timeline) limit(from, until *big.Int, prove bool) machine.Limit {
	edited := t.nextEditStep(from)
	limit := machine.Limit{StopAtLoop: prove && edited == nil}
	if goal := earliest(until, edited); goal != nil {
		limit.Steps = difference(goal, from)
	}
	return limit
}
