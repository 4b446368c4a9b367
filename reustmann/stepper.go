package reustmann

import (
	"bytes"
	"context"
	"math/big"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/trial"
)

// A stepper is a trial.Engine on a Machine. It serves the engine Plain, and the
// memories that are too long to copy for each case.
type stepper struct {
	rules trial.Rules
	plain bool
	cases []trial.Case

	machine Machine
	input   bytes.Reader
	judge   trial.Judge
	tally   *trial.Tally
}

func (s *stepper) SetCases(cases []trial.Case) { s.cases = cases }

func (s *stepper) Run(ctx context.Context, words []uint32, t *trial.Tally) error {
	m, p := &s.machine, &Program{words: words, rank: Rank{s.rules.Length, s.rules.Width}}
	m.in.from, m.out.To, s.tally = &s.input, s, t
	for i, c := range s.cases {
		m.load(p)
		m.out.Pending = m.out.Pending[:0]
		s.input.Reset(c.Input)
		s.judge = trial.Judge{Wanted: c.Output, Run: trial.Run{At: len(t.Output)}}
		if err := s.finish(ctx); err != nil {
			return err
		}
		t.Executed += uint64(s.judge.Steps)
		s.judge.Report(i, m.halted, t)
	}
	return nil
}

// finish runs the loaded case to its end.
func (s *stepper) finish(ctx context.Context) error {
	m, j := &s.machine, &s.judge
	if !s.plain && s.rules.GiveUp == 0 {
		result, err := m.Run(ctx, machine.Limit{Steps: big.NewInt(s.rules.Limit)})
		j.Steps = result.Steps.Int64()
		return err
	}
	for ; j.Steps < s.rules.Limit && !m.halted && j.Status != trial.GivenUp; j.Steps++ {
		if j.Steps%4096 == 0 && ctx.Err() != nil {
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
	s.judge.See(output, &s.rules, s.tally)
	return len(output), s.tally.Err()
}
