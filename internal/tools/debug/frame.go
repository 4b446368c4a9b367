package debug

import (
	"cmp"
	"context"
	"io"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A Frame is all that a front end draws at one step. It marshals as JSON.
type Frame struct {
	Status  machine.Status `json:"status"`
	Steps   string         `json:"steps"`             // in decimal, since it may be of any size
	Reason  string         `json:"reason,omitempty"`  // for a fault or a loop
	Places  []uint64       `json:"places,omitempty"`  // of the fault or the loop
	Caution string         `json:"caution,omitempty"` // a warning about how the run ended

	Hit         *Stop `json:"hit,omitempty"`         // what ended the last move
	Interrupted bool  `json:"interrupted,omitempty"` // the last move was cancelled

	Last *vm.Move   `json:"last,omitempty"` // the step that led here
	Edit *vm.Change `json:"edit,omitempty"` // what Set has just done; Last is then nil
	View vm.View    `json:"view"`

	Redone []vm.Value `json:"redone,omitempty"` // earlier edits at this step, applied again on arriving

	Takes   string `json:"takes,omitempty"` // for a program with types, says what input it takes; its input and output are then values
	Input   []byte `json:"input"`
	Read    int    `json:"read"`    // how much of Input the program has read
	Output  []byte `json:"output"`  // the last 2 KiB that it has printed
	Printed uint64 `json:"printed"` // how many bytes it has printed in all
}

// Changes returns the cells that were changed last, by a step or by Set.
func (f Frame) Changes() []vm.Change {
	switch {
	case f.Edit != nil:
		return []vm.Change{*f.Edit}
	case f.Last != nil:
		return f.Last.Changes
	}
	return nil
}

// View returns the machine's state. It is cheaper than Frame, which replays the last step.
func (s *Session) View(window vm.Window) vm.View { return s.now.process.View(window) }

// Frame returns the current step, with as much of the machine as the window asks for.
func (s *Session) Frame(window vm.Window) Frame {
	result := s.Result()
	f := Frame{
		Status: result.Status, Steps: result.Steps.String(), Reason: result.Reason, Places: result.Places,
		Hit: s.outcome.hit, Interrupted: s.outcome.interrupted, Edit: s.outcome.edit,
		View:  s.View(window),
		Input: s.input, Read: len(s.input) - s.now.input.Len(),
		Output: slices.Clone(last(s.now.tail, tailSize)), Printed: s.now.printed,
	}
	if e, typed := vm.EncodingOf(s.program); typed {
		f.Takes = e.Types.Takes()
	}
	if cautioner, ok := s.now.process.(vm.HasWarning); ok {
		f.Caution = cautioner.Warning()
	}
	if f.Edit == nil {
		for _, e := range s.editsAt(result.Steps) {
			f.Redone = append(f.Redone, vm.Value{Cell: e.cell, Value: vm.ShowValue(s.program, e.cell, e.value)})
		}
	}
	if f.Edit == nil && result.Steps.Sign() > 0 {
		before := s.seek(context.Background(), nil, difference(result.Steps, big.NewInt(1)))
		move, _, _ := vm.Observe(before.process)
		move.Line.Next = false
		f.Last = &move
	}
	return f
}

// WriteState writes one line: the JSON of `run --json` for the current step.
func (s *Session) WriteState(ctx context.Context, w io.Writer) error {
	line := vm.NewJSONLine(w, s.program)
	write := s.WriteOutput
	if _, typed := vm.EncodingOf(s.program); typed {
		write = s.writeWords
	}
	if err := write(ctx, line); err != nil {
		return err
	}
	return line.Finish(s.program, s.now.process, s.Result())
}

// WriteOutput writes all that the program has printed up to the current step.
// If that is more than is kept, it runs the program again.
func (s *Session) WriteOutput(ctx context.Context, w io.Writer) error {
	if s.now.printed <= uint64(len(s.head)) {
		_, err := w.Write(s.head[:s.now.printed])
		return err
	}
	return s.replay(ctx, w, s.Steps())
}

// writeWords writes the output of a program with types as packed words. Only its values are kept, so it runs the program again.
func (s *Session) writeWords(ctx context.Context, w io.Writer) error {
	words, _ := vm.InputWords(s.program, s.input) // it has been accepted
	packed := timeline{program: s.program.(vm.HasTypes).Packed(), input: cases.Pack(words), edits: s.edits}
	return packed.replay(ctx, w, s.Steps())
}

// replay runs from the start up to a step, and writes the output.
func (t *timeline) replay(ctx context.Context, w io.Writer, until *big.Int) error {
	out := &ErrWriter{To: w}
	c := t.newCursor()
	c.copyTo = out
	t.run(ctx, c, until, false)
	return cmp.Or(out.Err, ctx.Err())
}

// An ErrWriter remembers the first error of its writer, and writes no more after it.
type ErrWriter struct {
	To  io.Writer
	Err error
}

func (w *ErrWriter) Write(p []byte) (n int, err error) {
	if w.Err == nil {
		n, w.Err = w.To.Write(p)
	}
	return n, w.Err
}
