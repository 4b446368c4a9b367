// Package trial is what the evaluator's engines have in common: the job of
// running one program on many cases, and the tally in which they report.
package trial

import (
	"context"
	"errors"
)

// A Case is an input, and the output that is wanted for it.
type Case struct {
	Input, Output []byte
}

// Rules are the terms of every run.
type Rules struct {
	Length uint64
	Width  int
	Limit  int64 // steps
	GiveUp int   // wrong bytes after which a run is abandoned, or 0
}

// An Engine runs programs on a set of cases.
type Engine interface {
	// SetCases replaces the cases. It keeps them, and does not change them.
	SetCases([]Case)

	// Run runs a program that fits the rank on each case, and adds to t.
	Run(ctx context.Context, words []uint32, t *Tally) error
}

// ErrDeclined is an Engine's way to say that another should do the job from the start.
var ErrDeclined = errors.New("the engine declined the job")

// maxOutput is the most output that a Tally keeps, over all cases.
const maxOutput = 64 << 20

// A Status says how a run ended.
type Status uint8

// The ends of a run.
const (
	Spent   Status = iota // it reached the step limit
	Halted                // it halted with the wrong output
	Passed                // it halted with the right output
	GivenUp               // it wrote too many wrong bytes
)

// An Ending is the result of a run.
type Ending struct {
	Status  Status
	Steps   int64
	Written int64 // bytes
}

// A Run is the Ending of one case, whose output is Tally.Output[At:][:Written].
type Run struct {
	Ending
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

	// Executed counts the steps that an engine went through, as opposed to
	// those that it shared between cases or proved to be repeats.
	Executed uint64

	// Runs, if not nil, has a place for each case, and asks for the output to be kept.
	Runs   []Run
	Output []byte

	// States, if not nil, has a place for each case. It lets tests compare
	// whole machines, and makes an engine go on where only the state could change.
	States []State
}

// Add counts n runs that ended alike.
func (t *Tally) Add(e Ending, n int) {
	if e.Status == Passed {
		t.Passed += n
	}
	if e.Status == Passed || e.Status == Halted {
		t.Halted += n
	}
	t.Steps += uint64(e.Steps) * uint64(n)
	t.Written += uint64(e.Written) * uint64(n)
}

// Err returns an error once more output has been kept than is allowed.
func (t *Tally) Err() error {
	if len(t.Output) > maxOutput {
		return errTooMuchOutput
	}
	return nil
}

var errTooMuchOutput = errors.New("the program's output is larger than the limit of 64 MiB over all cases")

// Restart forgets all results, and keeps what was asked for.
func (t *Tally) Restart() {
	*t = Tally{Runs: t.Runs, Output: t.Output[:0], States: t.States}
}

// Skip is the cut at a repeated state. A run that has left steps to go is in
// the state that it was in period steps ago, and has written so many bytes
// since. Skip returns the steps and bytes that can be counted without being run.
func (t *Tally) Skip(rules *Rules, left, period, written int64) (steps, bytes int64) {
	switch {
	case written == 0 && t.States == nil:
		return left, 0
	case written > 0 && (t.Runs != nil || rules.GiveUp > 0):
		return 0, 0 // each byte has to be seen
	}
	turns := left / period
	return turns * period, turns * written
}
