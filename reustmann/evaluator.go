package reustmann

import (
	"bytes"
	"context"

	"github.com/tarpit/tarpit/machine"
)

// A Case is an input, and the output that is wanted for it.
type Case struct {
	Input, Output []byte
}

// EvalOptions say how programs are run against cases. The zero value works.
type EvalOptions struct {
	Rank Rank

	// Limit bounds each run; with no Steps, it is 1,000 steps.
	Limit machine.Limit

	// GiveUp, if positive, abandons a run as soon as it has written that many
	// wrong bytes, which saves a search much time. A byte is wrong if the
	// wanted output has another in its place, or is shorter.
	GiveUp int
}

// A Score sums a program's runs over all cases.
type Score struct {
	Passed      int    `json:"passed"` // runs that halted with exactly the wanted output
	Halted      int    `json:"halted"`
	Steps       uint64 `json:"steps"`
	OutputBytes uint64 `json:"output_bytes"`
}

// An Outcome is a program's run on one case.
type Outcome struct {
	Status machine.Status // Halted, StepLimit, or Paused for a run that was given up
	Passed bool
	Steps  uint64
	Output []byte
}

// An Evaluator runs one program after another against a set of cases. It is
// not safe for concurrent use: make one for each goroutine.
type Evaluator struct {
	opts     EvalOptions
	cases    []Case
	outcomes []Outcome
	m        Machine
	in       bytes.Reader
}

// NewEvaluator returns an evaluator for the cases, which must not change while it uses them.
func NewEvaluator(cases []Case, opts EvalOptions) (*Evaluator, error) {
	var err error
	if opts.Rank, err = opts.Rank.complete(); err != nil {
		return nil, err
	}
	if opts.Limit.Steps == nil {
		opts.Limit = machine.Steps(1000)
	}
	e := &Evaluator{opts: opts}
	return e, e.SetCases(cases)
}

// SetCases replaces the cases, at about the cost of a few evaluations.
func (e *Evaluator) SetCases(cases []Case) error {
	e.cases, e.outcomes = cases, make([]Outcome, len(cases))
	return nil
}

// Score runs a program, given as its words, on every case.
func (e *Evaluator) Score(ctx context.Context, words []uint32) (Score, error) {
	outcomes, err := e.Outcomes(ctx, words)
	var s Score
	for _, o := range outcomes {
		s.Passed += int(bit(o.Passed))
		s.Halted += int(bit(o.Status == machine.Halted))
		s.Steps += o.Steps
		s.OutputBytes += uint64(len(o.Output))
	}
	return s, err
}

// Outcomes is like Score, but reports each run. What it returns is valid until the next call.
func (e *Evaluator) Outcomes(ctx context.Context, words []uint32) ([]Outcome, error) {
	if err := e.opts.Rank.admits(words); err != nil {
		return nil, err
	}
	p := Program{words: words, rank: e.opts.Rank}
	limit := e.opts.Limit.Steps.Uint64()
	for i, c := range e.cases {
		m, o := &e.m, &e.outcomes[i]
		e.in.Reset(c.Input)
		m.in.from, m.out.Pending = &e.in, o.Output[:0]
		m.Load(&p)
		*o = Outcome{Status: machine.StepLimit}
		for wrong := 0; o.Steps < limit && o.Status == machine.StepLimit; o.Steps++ {
			switch op, _ := m.step(ctx); op {
			case Halt:
				o.Status, o.Passed = machine.Halted, bytes.Equal(m.out.Pending, c.Output)
			case Out:
				if n := len(m.out.Pending) - 1; n >= len(c.Output) || c.Output[n] != m.out.Pending[n] {
					if wrong++; wrong == e.opts.GiveUp {
						o.Status = machine.Paused
					}
				}
			}
		}
		o.Output = m.out.Pending
	}
	return e.outcomes, ctx.Err()
}
