// Package batch is the interface between the evaluator and its engines, which run
// one program on a batch of cases and add the results to a Tally.
package batch

import (
	"context"
	"errors"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// A Case is an input, and the output that is wanted for it.
type Case struct {
	Input, Output           []byte
	InputWords, OutputWords []uint32 // in their place if Rules.Words is set; each fits the width
}

// A Unit is what IN and OUT move: a byte, or a whole word.
type Unit interface{ byte | uint32 }

// Choose returns the one of two slices that holds units of the type T.
func Choose[T Unit](bytes *[]byte, words *[]uint32) *[]T {
	if chosen, ok := any(bytes).(*[]T); ok {
		return chosen
	}
	return any(words).(*[]T)
}

// Rules are the machine size and the limits that apply to every run.
type Rules struct {
	Length uint64
	Width  int
	Limit  int64 // steps
	GiveUp int   // wrong bytes after which a run is abandoned, or 0

	// Words has IN and OUT move whole words. Every count of bytes then counts words.
	Words bool
}

// An Engine runs programs on a set of cases.
type Engine interface {
	// SetCases replaces the cases. It keeps them, and does not change them.
	SetCases([]Case)

	// Run runs a program that fits the rank on each case, and adds to t.
	Run(ctx context.Context, words []uint32, t *Tally) error
}

// ErrUnsupported means that an Engine cannot run this batch, and another must start it again.
var ErrUnsupported = errors.New("the engine cannot run this batch")

// maxOutput is the most output that a Tally keeps, over all cases.
const maxOutput = 64 << 20

// A Status says how a run ended.
type Status uint8

// The ends of a run.
const (
	StepLimit Status = iota // it reached the step limit
	Halted                  // it halted with the wrong output
	Passed                  // it halted with the right output
	GivenUp                 // it wrote too many wrong bytes
)

// An Result says how and when a run ended.
type Result struct {
	Status  Status
	Steps   int64
	Written int64 // bytes
}

// A Run is the Ending of one case, whose output is Tally.Output[At:][:Written], or the same part of Tally.Words.
type Run struct {
	Result
	At int
}

// A State is a machine at the end of a run.
type State struct {
	PC, SP uint32
	NZ     bool
	Words  []uint32
}

// A Tally gathers the results of one program.
type Tally struct {
	Passed, Halted int
	Steps, Written uint64

	// Executed counts the steps that were really run. A step that several
	// cases share counts once, and a skipped cycle does not count.
	Executed uint64

	// Runs, if not nil, has a place for each case, and asks for the output to be kept.
	Runs   []Run
	Output []byte
	Words  []uint32 // in place of Output if Rules.Words is set

	// States, if not nil, receives each case's final state, for tests to compare.
	// An engine then skips only whole cycles, so that this state is exact.
	States []State
}

// Add counts n runs that ended alike.
func (t *Tally) Add(e Result, n int) {
	if e.Status == Passed {
		t.Passed += n
	}
	if e.Status == Passed || e.Status == Halted {
		t.Halted += n
	}
	t.Steps += uint64(e.Steps) * uint64(n)
	t.Written += uint64(e.Written) * uint64(n)
}

// Kept returns how much output has been kept, and so the At of a run that starts here.
func (t *Tally) Kept() int { return len(t.Output) + len(t.Words) }

// Err returns an error once more output has been kept than is allowed.
func (t *Tally) Err() error {
	if len(t.Output)+4*len(t.Words) > maxOutput {
		return errTooMuchOutput
	}
	return nil
}

var errTooMuchOutput = errkind.Mark(machine.ErrTooLarge, errors.New("the program's output is larger than the limit of 64 MiB over all cases"))

// Reset clears the results. It keeps Runs and States, which say what to record.
func (t *Tally) Reset() {
	*t = Tally{Runs: t.Runs, Output: t.Output[:0], Words: t.Words[:0], States: t.States}
}

// SkipCycles returns the steps and output bytes that can be counted without running them,
// once a run is found to be in a cycle. The run has left steps to go, and each pass
// of the cycle takes period steps and writes written bytes.
func (t *Tally) SkipCycles(rules *Rules, left, period, written int64) (steps, bytes int64) {
	switch {
	case written == 0 && t.States == nil:
		return left, 0
	case written > 0 && (t.Runs != nil || rules.GiveUp > 0):
		return 0, 0 // each byte has to be seen
	}
	passes := left / period
	return passes * period, passes * written
}
