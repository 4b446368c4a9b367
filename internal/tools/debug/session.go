// Package debug runs a program of any machine forwards and backwards. It has no
// user interface: package console puts it in a terminal, and the playground in a page.
//
// A run is a function of its program, its input and the user's edits. So going
// back is replaying from an earlier snapshot with the fast engine, and only a
// bounded set of snapshots is kept, dense near the present and sparse far from it.
package debug

import (
	"context"
	"math/big"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// Options set up a Session. The zero value gives no input and no limit.
type Options struct {
	Input    []byte   // all that the program can read
	MaxSteps *big.Int // the step that no move goes beyond, or nil
}

// A Session is one program under the debugger. It is not safe for concurrent use.
//
// A move ends early when its context is cancelled: going forwards it stays at
// the step that it has reached, and going backwards where it was. [Session.Frame]
// tells how the last move ended.
type Session struct {
	timeline
	maxSteps *big.Int
	stops    []Stop
	lastID   int

	now     *cursor
	outcome outcome
}

// An outcome is why a move ended, beyond what the machine itself says.
type outcome struct {
	hit         *Stop
	loop        *machine.Result
	interrupted bool
	edit        *vm.Change // the change, if the last action was Set and not a move
}

// New returns a session at step 0.
func New(p vm.Program, opts Options) (*Session, error) {
	if _, err := p.Start(vm.Setup{}); err != nil {
		return nil, err
	}
	if _, err := vm.InputWords(p, opts.Input); err != nil {
		return nil, err
	}
	s := &Session{timeline: timeline{program: p, input: opts.Input}, maxSteps: opts.MaxSteps}
	s.Reset()
	return s, nil
}

// Program returns the program that is being debugged.
func (s *Session) Program() vm.Program { return s.program }

// Steps returns the number of the current step.
func (s *Session) Steps() *big.Int { return s.now.steps() }

// Reset goes to step 0 and forgets all edits. Breakpoints and watchpoints stay.
func (s *Session) Reset() {
	s.timeline = timeline{program: s.program, input: s.input}
	s.now = s.newCursor()
	s.outcome = outcome{}
}

// SetInput is Reset with other input. It refuses one that a program with types cannot read.
func (s *Session) SetInput(input []byte) error {
	if _, err := vm.InputWords(s.program, input); err != nil {
		return err
	}
	s.input = input
	s.Reset()
	return nil
}

// Step goes n steps forwards, past any breakpoint.
func (s *Session) Step(ctx context.Context, n *big.Int) { s.Goto(ctx, sum(s.Steps(), n)) }

// Back goes n steps backwards, or to step 0.
func (s *Session) Back(ctx context.Context, n *big.Int) { s.Goto(ctx, difference(s.Steps(), n)) }

// Goto goes to a step, or to the program's end if that comes first.
func (s *Session) Goto(ctx context.Context, step *big.Int) {
	step = earliest(step, s.maxSteps)
	if step.Cmp(s.Steps()) >= 0 {
		s.now = s.seek(ctx, s.now, step)
	} else if c := s.seek(ctx, nil, step); c.steps().Cmp(step) == 0 {
		s.now = c
	}
	s.outcome = outcome{interrupted: ctx.Err() != nil && s.Steps().Cmp(step) != 0}
}

// Continue goes forwards to the next breakpoint or watchpoint, the program's
// end, or the proof that neither will come. If most is not nil, it limits the number of steps.
func (s *Session) Continue(ctx context.Context, most *big.Int) {
	until := s.maxSteps
	if most != nil {
		until = earliest(until, sum(s.Steps(), most))
	}
	// As in `run`, a step limit is reached exactly, and is never cut short by a proof.
	s.outcome = s.runToStop(ctx, s.now, until, s.maxSteps == nil)
}

// ReverseContinue goes backwards to the latest step at which Continue would have stopped, or to step 0.
func (s *Session) ReverseContinue(ctx context.Context) {
	step, hit := s.lastHit(ctx, difference(s.Steps(), big.NewInt(1)))
	if ctx.Err() != nil {
		s.outcome = outcome{interrupted: true}
		return
	}
	s.Goto(ctx, step)
	if !s.outcome.interrupted {
		s.outcome.hit = hit
	}
}

// Get returns the value of the cell that a user means by name.
func (s *Session) Get(name string) (vm.Value, error) {
	cell, err := s.program.Cell(name)
	if err != nil {
		return vm.Value{}, err
	}
	return vm.Value{Cell: cell, Value: s.show(cell)}, nil
}

func (s *Session) show(cell vm.Cell) string {
	return vm.ShowValue(s.program, cell, s.now.process.Get(cell, new(big.Int)))
}

// Set changes a cell. The edit becomes part of the current
// step: going back before it undoes it, and coming forwards again redoes it.
// Edits that were made at later steps are forgotten.
func (s *Session) Set(name, value string) error {
	cell, err := s.program.Cell(name)
	if err != nil {
		return err
	}
	n, err := parseValue(s.program, cell, value)
	if err != nil {
		return err
	}
	from := s.show(cell)
	if err := s.now.process.Set(cell, n); err != nil {
		return err
	}
	s.addEdit(s.now, edit{s.Steps(), cell, n})
	s.outcome = outcome{edit: &vm.Change{Cell: cell, From: from, To: s.show(cell)}}
	return nil
}

// Result returns the status at the current step, as `run` would give it, or else Paused.
func (s *Session) Result() machine.Result {
	result := s.now.process.Result()
	switch {
	case result.Status != machine.Paused:
	case s.outcome.loop != nil:
		return *s.outcome.loop
	case reached(result.Steps, s.maxSteps):
		result.Status = machine.StepLimit
	}
	return result
}

func sum(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }

// difference returns a − b, or 0 if that is negative.
func difference(a, b *big.Int) *big.Int {
	if a.Cmp(b) <= 0 {
		return new(big.Int)
	}
	return new(big.Int).Sub(a, b)
}

// earliest returns the lesser of two steps, where nil stands for never.
func earliest(a, b *big.Int) *big.Int {
	if a == nil || reached(a, b) {
		return b
	}
	return a
}

// reached reports whether step is at or past goal, which is nil for never.
func reached(step, goal *big.Int) bool { return goal != nil && step.Cmp(goal) >= 0 }
