package lanes

// This file skips the passes of a loop, once one pass has shown what the others will do.
//
// A cycle comes back to the very same state. A drift comes back to the same PC with a
// longer stack, whose top is as before. Each pass then does the same again, further
// down, until the stack reaches the code. Random programs spend much of their time so.

import (
	"math"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// forgetSnapshot starts the search for cycles anew.
func (e *Engine) forgetSnapshot() {
	saved := &e.state.snapshot
	saved.pc = -1
	saved.due = firstGap
	saved.gap = firstGap
}

// skipCycles counts the passes of a cycle without running them, and turns off the search for cycles.
func (e *Engine) skipCycles(t *batch.Tally) {
	g, saved := &e.state.group, &e.state.snapshot
	e.countSkipped(t.SkipCycles(&e.rules, g.left+g.reserve, saved.left-g.left, g.written-saved.written))
	saved.pc = -1
	saved.due = math.MaxInt64
}

// countSkipped counts steps and output that the running group has not run.
func (e *Engine) countSkipped(steps, written int64) {
	g := &e.state.group
	e.state.snapshot.left += steps - g.left
	g.reserve += g.left - steps
	g.left = 0
	g.written += written
}

// A pass is what the running group has done since the snapshot.
type pass struct {
	steps, written int64
	shift          int64 // words by which the stack has grown
	bottom, top    int64 // no word outside these addresses has been pushed, changed or used as an operand
}

// skipDrift skips the passes of a drift, if the running group is in one. No lane of the group wants more output than longestWanted.
func (e *Engine) skipDrift(m memory, longestWanted int64, t *batch.Tally) {
	g, saved := &e.state.group, &e.state.snapshot
	p := pass{steps: saved.left - g.left, written: g.written - saved.written, shift: saved.sp - g.sp, top: saved.highestSP + 1}
	p.bottom = saved.sp - (p.steps+p.shift)/2 // a step moves SP by one word at most, down or back up
	saved.highestSP = noDrift

	safe := (p.bottom - saved.furthestPC - 1) / p.shift // further passes that leave the code alone
	allowed := (g.left + g.reserve) / p.steps
	if safe < 2 || !e.repeats(p, m) {
		return
	}
	if safe > allowed && t.States == nil { // the limit comes first, so it does not matter where the stack is
		e.skipCycles(t)
		return
	}

	// The last pass is left to run. It writes the words below SP, and finds the output too long.
	passes := min(safe, allowed) - 1
	steps, written := t.SkipCycles(&e.rules, passes*p.steps, p.steps, p.written)
	if steps <= 0 || written > 0 && g.written+written < longestWanted {
		return
	}
	e.growStack(p, passes, m)
	e.countSkipped(steps, written) // the snapshot stays, since the drift may be part of a longer cycle
}

// repeats reports whether the next pass will find on the stack what this one did.
// A marker there rules that out, since a search could come upon it.
func (e *Engine) repeats(p pass, m memory) bool {
	if p.top > e.state.last || p.steps > e.state.snapshot.sp { // SP may have gone round an end of the memory
		return false
	}
	for then := e.state.snapshot.sp; then <= p.top; then++ {
		if !m.isAsSaved(then-p.shift, then) {
			return false
		}
	}
	return !m.hasMarker(p.bottom, p.top)
}

// growStack makes the stack as it will be after more passes. Each leaves behind the same words, which are now at p.top.
func (e *Engine) growStack(p pass, passes int64, m memory) {
	g := &e.state.group
	distance := passes * p.shift
	m.copyDown(g.sp-distance, g.sp, p.top+1-g.sp)
	for filled := p.shift; filled < distance; filled *= 2 {
		n := min(filled, distance-filled)
		from := p.top + 1 - n
		m.copyDown(from-filled, from, n)
	}
	g.sp -= distance
}
