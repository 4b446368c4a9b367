package engine

import (
	"context"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// marks is the answer to "mark", for the cases that one slice of time had room for.
type marks struct {
	Total   int      `json:"total"`
	Tried   int      `json:"tried"` // the index to go on from
	Passed  int      `json:"passed"`
	Done    bool     `json:"done"`
	Failure *failure `json:"failure,omitempty"` // the first in this slice
}

// A sample is what a program gave for a case, in words.
type sample struct {
	Given  string `json:"given"`
	Wanted string `json:"wanted"`
	Got    string `json:"got"`
	Passed bool   `json:"passed"`
}

// A failure is a sample with what it takes to run it again.
type failure struct {
	sample
	Number    int               `json:"number"` // counted from 1
	Input     string            `json:"input,omitempty"`
	Registers map[string]string `json:"registers,omitempty"`
}

// mark tries an answer on its exercise's cases, from one of them on. It is done
// after a case that reaches the step limit, as the rest would be as slow.
func (e *Engine) mark(ctx context.Context, w work, from int) (*marks, error) {
	exercises := e.contents().Exercises
	i := slices.IndexFunc(exercises, func(x exercise) bool { return x.ID == w.Exercise && x.Work.Machine == w.Machine })
	if i < 0 {
		return nil, refusal(invalid, "there is no exercise %s for this machine", text.Quote(w.Exercise))
	}
	all := exercises[i].cases
	if from < 0 || from >= len(all) {
		return nil, refusal(invalid, "the exercise has no case %d", from)
	}
	p, _, err := w.bare().parse()
	if err != nil {
		return nil, err
	}
	m := &marks{Total: len(all), Tried: from}
	for slice := withDeadline(ctx, sliceTime); !m.Done && (m.Tried == from || slice.Err() == nil); {
		c := all[m.Tried]
		s, status := try(ctx, p, c, mark.DefaultMaxSteps)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.Tried++
		m.Done = m.Tried == m.Total || status == machine.StepLimit
		if s.Passed {
			m.Passed++
		} else if m.Failure == nil {
			again := w.given(c)
			m.Failure = &failure{s, m.Tried, again.Input, again.Registers}
		}
	}
	return m, nil
}

// try runs a program on one case, as `tarpit test` does.
func try(ctx context.Context, p vm.Program, c cases.Case, maxSteps uint64) (sample, machine.Status) {
	s := sample{Given: cases.ShowBytes(c.Input), Wanted: cases.ShowBytes(c.Output)}
	if p.Machine().Info().Cases == cases.Registers {
		s = sample{Given: cases.ShowRegisters(c.Given), Wanted: cases.ShowRegisters(c.Wanted)}
	}
	score := mark.Program(ctx, p, []cases.Case{c}, new(big.Int).SetUint64(maxSteps))
	f := score.Failure
	switch {
	case f == nil:
		s.Got, s.Passed = s.Wanted, score.Passed == 1
		return s, machine.Halted
	case f.Status == machine.Halted:
		s.Got = f.Got.String()
	default:
		s.Got = f.Reason
	}
	return s, f.Status
}
