package course

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// maxName is the most bytes in an exercise's title, and in its ID.
const maxName = 200

// startSteps is how long the starting program is tried on a case. It is often meant to be wrong, and may never end.
const startSteps = 100_000

// A Review is what [Exercise.Check] finds.
type Review struct {
	Problems map[Part]machine.Diagnostics `json:"problems"`
	Open     int                          `json:"open"`   // how many cases students see
	Hidden   int                          `json:"hidden"` // how many they do not
	Solved   bool                         `json:"solved"` // there is a solution, and it passes them all

	// Cases are the open ones and then the hidden, or nil if the exercise has an error and cannot be set.
	Cases *cases.File `json:"-"`
}

// Check reads the cases, and tries both programs on them. What is wrong with a program is only a
// warning, since a solution is optional and a task may be to mend the start. The only error is that of ctx.
func (e Exercise) Check(ctx context.Context, m vm.Machine, maxSteps *big.Int) (Review, error) {
	r := Review{Problems: map[Part]machine.Diagnostics{}}
	r.checkTexts(e)
	open := r.readCases(m, Cases, e.Cases)
	hidden := r.readCases(m, Hidden, e.Hidden)
	r.Open = len(open.Cases)
	r.Hidden = len(hidden.Cases)
	if r.Open > 0 && r.Hidden > 0 && open.Kind != hidden.Kind {
		r.add(Hidden, machine.Error, hidden.Cases[0].At, "these cases give %s, but the open ones give %s; write both in the same way", hidden.Kind, open.Kind)
	}
	if !r.hasError(parts()...) {
		r.Cases = open
	}
	if r.Cases != nil && r.Hidden > 0 {
		r.Cases = cases.Join(open, hidden)
	}

	r.checkStart(ctx, m, e.Start, open)
	if solution := r.readProgram(m, Solution, e.Solution, open.Types); solution != nil {
		r.Solved = r.Open > 0
		for part, file := range map[Part]*cases.File{Cases: open, Hidden: hidden} {
			if at, why := firstFailure(ctx, solution, file, maxSteps); why != "" {
				r.add(part, machine.Warning, at, "the solution fails this case: %s", why)
				r.Solved = false
			}
		}
	}
	return r, ctx.Err()
}

func (r *Review) checkStart(ctx context.Context, m vm.Machine, source string, open *cases.File) {
	start := r.readProgram(m, Start, source, cases.Types{})
	hasTypes := false
	if start != nil {
		_, hasTypes = vm.EncodingOf(start)
	}
	if open.Kind == cases.Values && !hasTypes {
		r.add(Start, machine.Warning, machine.Position{}, "the program to start from should name the cases' types, %v, so that students can step through them", open.Types)
	}
	if start == nil || r.Open == 0 {
		return
	}
	if _, why := firstFailure(ctx, start, open, big.NewInt(startSteps)); why == "" {
		r.add(Start, machine.Warning, machine.Position{}, "the program to start from passes every open case already")
	}
}

// Vet is Check for a terminal. It writes the problems with their files and lines, and returns all the cases unless one is an error.
func (e Exercise) Vet(ctx context.Context, m vm.Machine, maxSteps *big.Int, messages io.Writer) (*cases.File, error) {
	review, err := e.Check(ctx, m, maxSteps)
	if err != nil {
		return nil, err
	}
	for _, part := range parts() {
		report.Diagnostics(messages, e.paths[part], []byte(*e.field(part)), review.Problems[part])
	}
	if review.Cases == nil {
		return nil, fmt.Errorf("the exercise %s cannot be used until its errors are mended", text.Quote(e.ID))
	}
	return review.Cases, nil
}

func (r *Review) checkTexts(e Exercise) {
	var nowhere machine.Position
	switch {
	case strings.TrimSpace(e.Title) == "":
		r.add(Task, machine.Error, nowhere, "the exercise needs a title")
	case len(e.Title) > maxName || len(e.ID) > maxName:
		r.add(Task, machine.Error, nowhere, "the title or the folder's name is longer than %d bytes", maxName)
	case strings.TrimSpace(e.Task) == "":
		r.add(Task, machine.Warning, nowhere, "the task does not say what to do")
	}
	if strings.TrimSpace(e.Cases) == "" {
		r.add(Cases, machine.Error, nowhere, "the exercise needs at least one case that students can check their answers with")
	}
	for _, part := range parts() {
		if len(*e.field(part)) > MaxFile {
			r.add(part, machine.Error, nowhere, "this is larger than the limit of %d KiB", MaxFile>>10)
		}
	}
}

// readCases returns a file with no cases if the text is blank or has an error.
func (r *Review) readCases(m vm.Machine, part Part, source string) *cases.File {
	if strings.TrimSpace(source) == "" || r.hasError(part) {
		return &cases.File{}
	}
	file, err := cases.Parse([]byte(source))
	if err == nil {
		err = judge.CheckCases(m, file)
	}
	if err != nil {
		r.Problems[part] = diagnosticsOf(err)
		return &cases.File{}
	}
	r.Problems[part] = file.Warnings
	return file
}

// readProgram returns nil if the source is blank or is no program.
func (r *Review) readProgram(m vm.Machine, part Part, source string, types cases.Types) vm.Program {
	if strings.TrimSpace(source) == "" || r.hasError(part) {
		return nil
	}
	p, err := m.Parse([]byte(source), vm.Options{CaseTypes: types})
	if err != nil {
		first := text.FirstError(diagnosticsOf(err))
		r.add(part, machine.Warning, first.Position, "%s", first.Message)
		return nil
	}
	return p
}

// firstFailure returns where the first case that p fails stands, and why it does. That is "" if there is none, or if ctx ends first.
func firstFailure(ctx context.Context, p vm.Program, file *cases.File, maxSteps *big.Int) (at machine.Position, why string) {
	if len(file.Cases) == 0 {
		return at, ""
	}
	all, _, err := judge.CasesFor(p, file)
	if err != nil {
		return file.Cases[0].At, err.Error()
	}
	for _, c := range all {
		verdict, err := judge.Run(ctx, p, c, maxSteps)
		if err != nil {
			break
		}
		if !verdict.Passed {
			return c.At, verdict.Explain()
		}
	}
	return at, ""
}

func (r *Review) add(part Part, severity machine.Severity, at machine.Position, format string, args ...any) {
	problems := r.Problems[part]
	problems.Add(severity, at, format, args...)
	r.Problems[part] = problems
}

func (r *Review) hasError(in ...Part) bool {
	return slices.ContainsFunc(in, func(part Part) bool { return r.Problems[part].Err() != nil })
}

func diagnosticsOf(err error) machine.Diagnostics {
	all, ok := errors.AsType[machine.Diagnostics](err)
	if !ok {
		all.Add(machine.Error, machine.Position{}, "%v", err)
	}
	return all
}
