package reustmann

import (
	"bytes"
	"context"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// A stepper is a batch.Engine that runs each case on a Machine. It is used for the
// engine Plain, and for memories that are too long to copy for each case.
type stepper[T batch.Unit] struct {
	rules batch.Rules
	plain bool
	cases []batch.Case

	machine Machine
	input   bytes.Reader
	checker batch.Checker[T]
	tally   *batch.Tally
}

func newStepper(rules batch.Rules, plain bool) batch.Engine {
	if rules.Words {
		return &stepper[uint32]{rules: rules, plain: plain, machine: Machine{words: &wordStreams{packed: true}}}
	}
	return &stepper[byte]{rules: rules, plain: plain}
}

func (s *stepper[T]) SetCases(all []batch.Case) { s.cases = all }

func (s *stepper[T]) Run(ctx context.Context, words []uint32, t *batch.Tally) error {
	p := &Program{words: words, rank: Rank{s.rules.Length, s.rules.Width}}
	m := &s.machine
	m.in.from, m.out.To = &s.input, s
	s.tally = t
	for i := range s.cases {
		c := &s.cases[i]
		m.load(p)
		m.out.Pending = m.out.Pending[:0]
		s.input.Reset(c.Input)
		if s.rules.Words {
			s.input.Reset(cases.Pack(c.InputWords))
		}
		s.checker.Begin(c, t)
		if err := s.finish(ctx); err != nil {
			return err
		}
		t.Executed += uint64(s.checker.Steps)
		s.checker.Report(i, m.halted, t)
	}
	return nil
}

// finish runs the loaded case to its end.
func (s *stepper[T]) finish(ctx context.Context) error {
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
func (s *stepper[T]) Write(output []byte) (int, error) {
	var words []uint32
	if s.rules.Words {
		words = cases.Unpack(output)
	}
	s.checker.Check(*batch.Choose[T](&output, &words), &s.rules, s.tally)
	return len(output), s.tally.Err()
}
