// Package lanes runs one program on many cases at once, in lock step.
//
// A word of memory is a row: one vector, with a byte for each case. The cases
// that have run the same instructions so far form a group, which has one PC and
// one SP, so that a step costs the same for one case as for 64. When the lanes
// of a group disagree on what to do, the kernel stops before the step, and the
// group splits in two. Both halves keep their columns of the same rows.
//
// Beside the rows, each group has a shadow: one byte a word, which holds the
// word if all its lanes agree on it. Instructions are fetched from the shadow,
// and one vector of it is enough to skip 64 NOPs, to search 64 words for a
// marker, or to compare 64 words with a snapshot.
//
// Lock step is two to three times as fast as package scalar, and would gain
// nothing without the shadow. Most of the remaining time goes to mispredicted
// branches. So it does not pay to cache where a search ended, to run a single lane
// in scalar code, or to join groups again. docs/performance.md has each trick's gain.
//
// The kernels are written by ./gen. This package is the Go around them.
package lanes

//go:generate go run ./gen kernels_amd64.s

import (
	"bytes"
	"context"
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

const (
	maxLength = 4096    // beyond this, clearing the rows costs more than lock step gains
	maxRecord = 4096    // bytes of output that are kept for a lane
	margin    = 64      // bytes on each side of a shadow: a vector, and more than any skip
	pollSteps = 1 << 14 // steps between returns to Go, since assembly cannot be pre-empted
)

// An Engine is a batch.Engine on one kernel.
type Engine struct {
	state  state
	kernel kernel
	rules  batch.Rules
	layout layout
	fits   bool // whether the cases could be laid out

	rows, record []byte

	// A stack of the groups that have yet to run. Group i owns the i-th stride
	// bytes of shadows, and the running group owns the stride after the last of them.
	waiting []group
	shadows []byte
	stride  int
}

// Supports reports whether the kernels can follow the rules.
func Supports(rules batch.Rules) bool {
	return rules.Width == 8 && rules.Length >= 2 && rules.Length <= maxLength && rules.GiveUp <= math.MaxUint8
}

// New returns an engine on one of the Kernels, for rules that suit it.
func New(name string, rules batch.Rules) *Engine {
	e := &Engine{kernel: kernelNamed(name), rules: rules}
	length, width := int(rules.Length), e.kernel.width
	e.stride = margin + (length+63)&^63 + margin
	e.rows, e.shadows = aligned(length*width), aligned(width*e.stride)
	e.waiting = make([]group, 0, width)
	copy(e.shadows, bytes.Repeat([]byte{varies}, e.stride))

	s := &e.state
	s.length = int64(length)
	s.rows = &e.rows[0]
	s.snapshot.shadow, s.snapshot.rows = &aligned(e.stride)[0], &aligned(length * width)[0]
	for value := range s.wrapped {
		s.wrapped[value] = byte(value % length)
	}
	if rules.GiveUp > 0 {
		s.giveUpMask = math.MaxUint64
	}
	return e
}

// aligned returns n bytes that start on a cache line. A guard line lies behind
// them, within their capacity, for tests to check.
func aligned(n int) []byte {
	b := make([]byte, n+128)
	return b[-uintptr(unsafe.Pointer(&b[0]))%64:][: n : n+64]
}

// SetCases implements batch.Engine.
func (e *Engine) SetCases(cases []batch.Case) { e.fits = e.layout.arrange(cases, e.kernel.width) }

// Run implements batch.Engine. It does not support cases of very uneven lengths, or keeping long output.
func (e *Engine) Run(ctx context.Context, words []uint32, t *batch.Tally) error {
	if !e.fits {
		return batch.ErrUnsupported
	}
	s := &e.state
	s.words = words
	s.record = nil
	if t.Runs != nil || e.rules.GiveUp > 0 {
		if e.record == nil {
			s.capacity = max(min(e.rules.Limit, maxRecord), 1)
			e.record = aligned(int(s.capacity) * e.kernel.width)
		}
		s.record = &e.record[0]
	}
	for i := range e.layout.blocks {
		b := &e.layout.blocks[i]
		e.begin(b)
		for len(e.waiting) > 0 {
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
	s := &e.state
	s.shadow = &e.shadows[margin]
	s.wrong = 0
	s.input, s.wanted = e.layout.stream(b.input, e.kernel.width), e.layout.stream(b.wanted, e.kernel.width)
	if e.rules.GiveUp > 0 {
		for lane := range s.wrongLeft {
			s.wrongLeft[lane] = byte(e.rules.GiveUp)
		}
	}
	clear(e.shadows[margin:][:s.length])
	e.kernel.load(s)
	e.waiting = append(e.waiting[:0], group{lanes: math.MaxUint64 >> (64 - len(b.cases)), reserve: e.rules.Limit})
}

// resume pops a waiting group, and makes it the running one.
func (e *Engine) resume() {
	s, n := &e.state, len(e.waiting)-1
	s.group = e.waiting[n]
	s.shadow = &e.shadows[n*e.stride+margin]
	e.waiting = e.waiting[:n]
	s.snapshot.pc, s.snapshot.due, s.snapshot.gap = -1, 1, 0 // none yet; take one at the first backward jump
}

// split lets the lanes of part go on, and makes the rest wait.
func (e *Engine) split(part uint64) {
	s, at := &e.state, len(e.waiting)*e.stride
	s.group.lanes &^= part
	e.waiting = append(e.waiting, s.group)
	copy(e.shadows[at+e.stride:], e.shadows[at:at+e.stride])
	s.group.lanes = part
	s.shadow = &e.shadows[at+e.stride+margin]
}

// runGroup runs the current group to its end. Lanes that split off are left waiting.
func (e *Engine) runGroup(ctx context.Context, b *block, t *batch.Tally) error {
	s := &e.state
	g := &s.group
	for g.lanes != 0 {
		if g.left == 0 {
			if g.reserve == 0 {
				return e.report(g.lanes, batch.StepLimit, b, t)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			g.left = min(g.reserve, pollSteps)
			g.reserve -= g.left
			s.snapshot.left += g.left
		}
		before := g.left
		e.kernel.run(s)
		t.Executed += uint64(before - g.left)

		switch s.stop {
		case stopSplit:
			e.split(s.part)
		case stopRepeat:
			e.skipCycles(t)
		case stopHalt:
			tooShort := e.layout.present[b.wanted.first+int(min(g.written, s.wanted.last))]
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

// skipCycles counts the passes of a cycle without running them, and turns off the search for cycles.
func (e *Engine) skipCycles(t *batch.Tally) {
	g, saved := &e.state.group, &e.state.snapshot
	steps, written := t.SkipCycles(&e.rules, g.left+g.reserve, saved.left-g.left, g.written-saved.written)
	g.reserve += g.left - steps
	g.left = 0
	g.written += written
	saved.pc, saved.due = -1, math.MaxInt64
}

// report adds to t the results of those lanes of the current group that have ended.
func (e *Engine) report(lanes uint64, status batch.Status, b *block, t *batch.Tally) error {
	g := &e.state.group
	result := batch.Result{Status: status, Steps: e.rules.Limit - g.left - g.reserve, Written: g.written}
	t.Add(result, bits.OnesCount64(lanes))
	if t.Runs == nil && t.States == nil {
		return nil
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes)
		if t.Runs != nil {
			t.Runs[b.cases[lane]] = batch.Run{Result: result, At: len(t.Output)}
			t.Output = appendColumn(t.Output, e.record[lane:], int(g.written), e.kernel.width)
		}
		if t.States != nil {
			words := appendColumn[uint32](nil, e.rows[lane:], int(e.state.length), e.kernel.width)
			t.States[b.cases[lane]] = batch.State{PC: uint32(g.pc % e.state.length), SP: uint32(g.sp), NZ: g.nz>>lane&1 != 0, Words: words}
		}
	}
	return t.Err()
}

// appendColumn appends the first byte of each of n rows.
func appendColumn[T byte | uint32](to []T, rows []byte, n, width int) []T {
	to = slices.Grow(to, n)
	column := to[len(to) : len(to)+n]
	for i := range column {
		column[i] = T(rows[i*width])
	}
	return to[:len(to)+n]
}
