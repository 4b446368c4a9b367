package reustmann

import (
	"bytes"
	"context"
	"math/big"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// A stepper is a batch.Engine that runs each case on a Machine. It is used for the
// engine Plain, and for memories that are too long to copy for each case.
type stepper struct {
	rules batch.Rules
	plain bool
	cases []batch.Case

	machine Machine
	input   bytes.Reader
	checker batch.Checker
	tally   *batch.Tally
}

func (s *stepper) SetCases(cases []batch.Case) { s.cases = cases }

func (s *stepper) Run(ctx context.Context, words []uint32, t *batch.Tally) error {
	p := &Program{words: words, rank: Rank{s.rules.Length, s.rules.Width}}
	m := &s.machine
	m.in.from, m.out.To = &s.input, s
	s.tally = t
	for i, c := range s.cases {
		m.load(p)
		m.out.Pending = m.out.Pending[:0]
		s.input.Reset(c.Input)
		s.checker = batch.Checker{Wanted: c.Output, Run: batch.Run{At: len(t.Output)}}
		if err := s.finish(ctx); err != nil {
			return err
		}
		t.Executed += uint64(s.checker.Steps)
		s.checker.Report(i, m.halted, t)
	}
	return nil
}

// finish runs the loaded case to its end.
func (s *stepper) finish(ctx context.Context) error {
	m, c := &s.machine, &s.checker
	if !s.plain && s.rules.GiveUp == 0 {
		result, err := m.Run(ctx, machine.Limit{Steps: big.NewInt(s.rules.Limit)})
		c.Steps = result.Steps.Int64()
		return err
	}
	for ; c.Steps < s.rules.Limit && !m.halted && c.Status != batch.GivenUp; c.Steps++ {
		if c.Steps%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if _, err := m.Step(); err != nil {
			return err
		}
	}
	return nil
}

// Write takes the machine's output.
func (s *stepper) Write(output []byte) (int, error) {
	s.checker.Check(output, &s.rules, s.tally)
	return len(output), s.tally.Err()
}
