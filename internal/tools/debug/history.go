package debug

import (
	"math"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/number"
)

// The bounds of a history. The bytes leave room, within 200 MB, for the running
// machine, one more that is being replayed, and the garbage collector.
const (
	maxSnapshots = 256
	maxBytes     = 40 << 20
)

// A snapshot is a cursor that is never moved, but only forked.
type snapshot struct {
	cursor *cursor
	step   *big.Int
	bytes  int
}

// A history is a bounded set of snapshots, by rising step. Step 0 needs none.
type history struct {
	snapshots []snapshot
	bytes     int
}

// find returns the index of the first snapshot at or after a step, and whether it is at it.
func (h *history) find(step *big.Int) (int, bool) {
	return slices.BinarySearchFunc(h.snapshots, step, func(s snapshot, step *big.Int) int { return s.step.Cmp(step) })
}

// latest returns the last snapshot at or before a step. If there is none, its cursor is nil and its step 0.
func (h *history) latest(step *big.Int) snapshot {
	i, exact := h.find(step)
	switch {
	case exact:
		return h.snapshots[i]
	case i > 0:
		return h.snapshots[i-1]
	}
	return snapshot{step: new(big.Int)}
}

// add takes a snapshot of c, after dropping others to make room. The new one is
// kept even if it is over the bound by itself, since a step back would
// otherwise replay the whole run.
func (h *history) add(c *cursor) {
	step := c.steps()
	if _, have := h.find(step); have || c.stopped() {
		return
	}
	size := c.process.Size() + 2*tailSize
	for len(h.snapshots) >= maxSnapshots || len(h.snapshots) > 0 && h.bytes+size > maxBytes {
		i := h.leastUseful(step)
		h.drop(i, i+1)
	}
	i, _ := h.find(step)
	h.snapshots = slices.Insert(h.snapshots, i, snapshot{c.fork(), step, size})
	h.bytes += size
}

// leastUseful returns the index of the snapshot to drop: the one with the lowest
// ratio of the gap that it would leave to its distance from the current step.
// So snapshots thin out with distance, and a jump costs time in proportion to its length.
func (h *history) leastUseful(now *big.Int) int {
	choice, least := 0, math.Inf(1)
	before := new(big.Int)
	for i, s := range h.snapshots {
		after := now
		if i+1 < len(h.snapshots) {
			after = h.snapshots[i+1].step
		} else if s.step.Cmp(now) > 0 {
			after = s.step
		}
		distance := new(big.Int).Sub(s.step, now)
		logRatio := number.Log2(difference(after, before)) - number.Log2(distance.Abs(distance))
		if logRatio < least {
			choice, least = i, logRatio
		}
		before = s.step
	}
	return choice
}

func (h *history) dropFrom(step *big.Int) {
	i, _ := h.find(step)
	h.drop(i, len(h.snapshots))
}

func (h *history) drop(from, to int) {
	for _, s := range h.snapshots[from:to] {
		h.bytes -= s.bytes
	}
	h.snapshots = slices.Delete(h.snapshots, from, to)
}
