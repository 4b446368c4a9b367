package engine

import (
	"context"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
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

// A failure is a sample that failed, with the inputs that reproduce it.
type failure struct {
	sample
	Number    int               `json:"number"` // counted from 1
	Input     string            `json:"input,omitempty"`
	Registers map[string]string `json:"registers,omitempty"`
}

// mark runs an answer on its exercise's cases, starting at the index from, for one slice of
// time. It skips the cases after one that reaches the step limit, as they would be as slow.
func (e *Engine) mark(ctx context.Context, proj project, from int) (*marks, error) {
	exercises := e.contents().Exercises
	i := slices.IndexFunc(exercises, func(x exercise) bool { return x.ID == proj.Exercise && x.Project.Machine == proj.Machine })
	if i < 0 {
		return nil, errorf(invalid, "there is no exercise %s for this machine", text.Quote(proj.Exercise))
	}
	all := exercises[i].cases
	if from < 0 || from >= len(all) {
		return nil, errorf(invalid, "the exercise has no case %d", from)
	}
	p, _, err := proj.withoutInputs().parse()
	if err != nil {
		return nil, err
	}
	m := &marks{Total: len(all), Tried: from}
	slice := clock.WithTimeout(ctx, sliceTime)
	for !m.Done && (m.Tried == from || slice.Err() == nil) {
		c := all[m.Tried]
		s, status := runCase(ctx, p, c, mark.DefaultMaxSteps)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.Tried++
		m.Done = m.Tried == m.Total || status == machine.StepLimit
		if s.Passed {
			m.Passed++
		} else if m.Failure == nil {
			again := proj.withCase(c)
			m.Failure = &failure{s, m.Tried, again.Input, again.Registers}
		}
	}
	return m, nil
}

// runCase runs a program on one case, as `tarpit test` does. After ctx has ended, the sample means nothing.
func runCase(ctx context.Context, p vm.Program, c cases.Case, maxSteps uint64) (sample, machine.Status) {
	v, err := judge.Run(ctx, p, c, new(big.Int).SetUint64(maxSteps))
	if err != nil {
		return sample{}, machine.Interrupted
	}
	s := sample{Given: v.Given().String(), Wanted: v.Wanted().String(), Got: v.Got().String(), Passed: v.Passed}
	if v.Status != machine.Halted {
		s.Got = v.Explain()
	}
	return s, v.Status
}
