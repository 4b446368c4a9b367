package engine

import (
	"context"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/tools/course"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// marks is the answer to "mark", for the cases that one slice of time had room for.
type marks struct {
	Total   int       `json:"total"`
	Tried   int       `json:"tried"` // the index to go on from
	Passed  int       `json:"passed"`
	Done    bool      `json:"done"`
	Size    int       `json:"size"` // of the program, in instructions, words or cells
	Cases   []attempt `json:"cases"`
	Failure *attempt  `json:"failure,omitempty"` // the first in this slice
}

// A sample is what a program gave for a case, in words.
type sample struct {
	Given  string `json:"given"`
	Wanted string `json:"wanted"`
	Got    string `json:"got"`
	Passed bool   `json:"passed"`
}

// An attempt is a sample with the inputs that reproduce it.
type attempt struct {
	sample
	Number    int               `json:"number"`          // counted from 1
	Steps     string            `json:"steps,omitempty"` // if the run halted
	Input     string            `json:"input,omitempty"`
	Registers map[string]string `json:"registers,omitempty"`
}

// mark runs an answer on its exercise's open cases, starting at the index from, for one slice of
// time. It skips the cases after one that reaches the step limit, as they would be as slow.
func (e *Engine) mark(ctx context.Context, proj project, from int) (*marks, error) {
	file, err := e.openCases(proj)
	if err != nil {
		return nil, err
	}
	p, _, err := proj.withoutInputs().parseFor(file.Types)
	if err != nil {
		return nil, err
	}
	all, _, err := judge.CasesFor(p, file)
	if err != nil {
		return nil, err
	}
	if from < 0 || from >= len(all) {
		return nil, errorf(invalid, "the exercise has no case %d", from)
	}
	m := &marks{Total: len(all), Tried: from, Size: p.Len()}
	slice := clock.WithTimeout(ctx, sliceTime)
	for !m.Done && (m.Tried == from || slice.Err() == nil) {
		c := all[m.Tried]
		s, result := runCase(ctx, p, c, mark.DefaultMaxSteps)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.Tried++
		m.Done = m.Tried == m.Total || result.Status == machine.StepLimit
		again := proj.withCase(c)
		tried := attempt{sample: s, Number: m.Tried, Input: again.Input, Registers: again.Registers}
		if result.Status == machine.Halted {
			tried.Steps = result.Steps.String()
		}
		m.Cases = append(m.Cases, tried)
		if s.Passed {
			m.Passed++
		} else if m.Failure == nil {
			m.Failure = &tried
		}
	}
	return m, nil
}

// openCases returns the cases of the task that an answer brings along, or else of the course's exercise that it names.
func (e *Engine) openCases(proj project) (*cases.File, error) {
	exercises := e.contents().Exercises
	i := slices.IndexFunc(exercises, func(x exercise) bool { return x.ID == proj.Exercise && x.Project.Machine == proj.Machine })
	var source string
	switch {
	case proj.Task != nil:
		source = proj.Task.Cases
	case i >= 0:
		source = exercises[i].Cases
	default:
		return nil, errorf(invalid, "there is no exercise %s for this machine", text.Quote(proj.Exercise))
	}
	if len(source) > course.MaxFile {
		return nil, overLimit(course.MaxFile, "bytes of cases")
	}
	file, err := cases.Parse([]byte(source))
	if err != nil {
		return nil, errorf(invalid, "this exercise's cases cannot be read: %v", asMistakes(err))
	}
	return file, nil
}

// runCase runs a program on one case, as `tarpit test` does. After ctx has ended, the sample means nothing.
func runCase(ctx context.Context, p vm.Program, c cases.Case, maxSteps uint64) (sample, machine.Result) {
	v, err := judge.Run(ctx, p, c, new(big.Int).SetUint64(maxSteps))
	if err != nil {
		return sample{}, machine.Result{Status: machine.Interrupted}
	}
	s := sample{Given: v.Given().String(), Wanted: v.Wanted().String(), Got: v.Got().String(), Passed: v.Passed}
	if v.Status != machine.Halted {
		s.Got = v.Explain()
	}
	return s, v.Result
}
