// Package lanes runs one program on many cases at once, in lock step.
//
// A word of memory is a row, with a lane of one, two or four bytes for each case.
// The cases that have run the same instructions so far form a group, which has one
// PC and one SP, so that a step costs the same for two cases as for 64. When the
// lanes of a group disagree on what to do, the kernel stops before the step, and
// the group splits in two. Both halves keep their columns of the same rows.
//
// Beside the rows, each group has a shadow: one byte a word, which holds the
// word if all its lanes agree on it. Instructions are fetched from the shadow,
// and one vector of it is enough to skip 64 NOPs, to search 64 words for a
// marker, or to compare 64 words with a snapshot.
//
// Most steps are taken by cases that have gone a way of their own. Such a case
// leaves the rows for the single kernel, which has a shadow too, but computes in
// general registers. That kernel also runs many programs on one case.
//
// Neither kernel runs the passes of a loop that it can foresee: see cycles.go.
//
// Lock step would gain nothing without the shadow. Most of the remaining time goes
// to mispredicted branches. docs/performance.md has the figures.
//
// The kernels are written by ./gen. This package is the Go around them.
package lanes

//go:generate go run ./gen .

import (
	"context"
	"math"
	"unsafe"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

const (
	maxLength = 4096    // beyond this, clearing the rows costs more than lock step gains
	maxRecord = 4096    // words of output that are kept for a case
	margin    = 64      // bytes on each side of a shadow: a vector, and more than any skip
	pollSteps = 1 << 14 // steps between returns to Go, since assembly cannot be pre-empted
)

// An Engine is a batch.Engine on the kernels of one instruction set.
type Engine struct {
	state state
	rules batch.Rules
	cases caseWords

	single        singleKernel
	words, record []uint32 // the single kernel's
	shadow        []byte   // the single kernel's, with its margins

	queue *queueBuffers // made when first needed

	kernels     []lockStepKernel
	lockStep    lockStep
	useLockStep bool
}

// Supports reports whether the kernels can follow the rules.
func Supports(rules batch.Rules) bool {
	return rules.Length >= 2 && rules.Length <= maxLength && rules.GiveUp <= math.MaxUint8
}

// New returns an engine on one of the Kernels, for rules that suit it.
func New(name string, rules batch.Rules) *Engine {
	e := &Engine{rules: rules}
	var wide singleKernel
	e.single, wide, e.kernels = kernelsNamed(name)
	if e.isWide() {
		e.single = wide
	}
	padded := (int(rules.Length) + 63) &^ 63 // the kernels copy whole windows
	e.words = newWords(padded)
	e.shadow = newShadow(padded)

	s := &e.state
	s.length = int64(rules.Length)
	s.last = s.length - 1
	s.reciprocal = math.MaxUint64/rules.Length + 1
	s.mask = 1<<rules.Width - 1
	s.outputMask = math.MaxUint8
	if rules.Words {
		s.outputMask = s.mask
	}
	s.capacity = max(min(rules.Limit, maxRecord), 1)
	s.snapshot.words = &aligned[uint32](padded)[0]
	s.single.words = &e.words[0]
	s.single.shadow = &e.shadow[margin]
	s.single.giveUp = math.MaxInt64
	if rules.GiveUp > 0 {
		s.single.giveUp = int64(rules.GiveUp)
		s.giveUpMask = math.MaxUint64
	}
	return e
}

// isWide reports whether a word needs more than the byte that it has in a shadow.
func (e *Engine) isWide() bool { return e.rules.Width > 8 }

// newWords returns a memory for the single kernel. The indexes of LOOP and TARGET lie in front of it.
func newWords(n int) []uint32 {
	const indexes = 2 * indexSize / 4
	return aligned[uint32](indexes + n)[indexes:]
}

// newShadow returns a shadow for n words, with its margins.
func newShadow(n int) []byte {
	shadow := aligned[byte](margin + n + margin)
	for i := range shadow {
		shadow[i] = varies
	}
	return shadow
}

// aligned returns n elements that start on a cache line. A guard line lies behind
// them, within their capacity, for tests to check.
func aligned[T byte | uint32](n int) []T {
	size := unsafe.Sizeof(T(0))
	line := int(64 / size)
	all := make([]T, n+2*line)
	skip := -uintptr(unsafe.Pointer(&all[0])) % 64 / size
	return all[skip:][: n : n+line]
}

// SetCases implements batch.Engine.
func (e *Engine) SetCases(cases []batch.Case) {
	e.cases.set(cases, e.state.mask)
	e.useLockStep = len(cases) > 1 && e.prepareLockStep()
}

// Run implements batch.Engine. It does not support keeping long output.
func (e *Engine) Run(ctx context.Context, words []uint32, t *batch.Tally) error {
	e.state.program = words
	e.prepareRecord(t)
	if e.useLockStep {
		return e.runInLockStep(ctx, t)
	}
	for i := range e.cases.input {
		e.chooseCase(i)
		e.beginSingle()
		err := e.finishSingle(ctx, i, t.Kept(), t)
		if err != nil {
			return err
		}
	}
	return nil
}

// prepareRecord tells the single kernel whether to look at each word written.
func (e *Engine) prepareRecord(t *batch.Tally) {
	s := &e.state
	s.single.record = nil
	if t.Runs == nil && e.rules.GiveUp == 0 {
		return
	}
	if e.record == nil {
		e.record = aligned[uint32](int(s.capacity))
	}
	s.single.record = &e.record[0]
}

// allowSteps moves steps from the running group's reserve to those that the kernel may take.
func (e *Engine) allowSteps(most int64) {
	s := &e.state
	steps := min(s.group.reserve, most)
	s.group.reserve -= steps
	s.group.left += steps
	s.snapshot.left += steps
}

// result returns the result of the running group's cases, if they end here.
func (e *Engine) result(status batch.Status) batch.Result {
	g := &e.state.group
	return batch.Result{Status: status, Steps: e.rules.Limit - g.left - g.reserve, Written: g.written}
}

// finalState returns the state of one lane of the running group, given its memory.
func (e *Engine) finalState(lane int, words []uint32) batch.State {
	g := &e.state.group
	return batch.State{PC: uint32(g.pc % e.state.length), SP: uint32(g.sp), NZ: g.nz>>lane&1 != 0, Words: words}
}
