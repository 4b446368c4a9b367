// Package like makes cases from a solution that works on registers, and finds
// the smallest input on which another program differs from it.
package like

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// MaxInputs is the most registers that can be inputs.
const MaxInputs = 8

// Work is counted in the polls of clock.Polls, each of which is worth some 260,000 plain steps.
const (
	solutionWork = 16                // for the solution on one input
	FullWork     = 16 * solutionWork // for another program on a large case
	ShortWork    = 4                 // for one that has used up FullWork before
)

// A Suite is the cases that a solution gives. Goroutines may share it.
type Suite struct {
	Cases []Case   // the small ones by the sum of their inputs, and then the large ones
	Notes []string // which inputs were left out, and why

	solution        vm.Program
	inputs, outputs []uint64
	maxSteps        *big.Int
	strict          bool
	answers         sync.Map // the result of answer, by input
}

// A Case is an input with what the solution makes of it.
type Case struct {
	cases.Case

	// Large marks a case that only folding gets through. Its limit on steps grows
	// with the solution's, and a run of it is also held to an amount of work.
	Large    bool
	MaxSteps *big.Int
}

// Make runs a solution on all small inputs and some large ones. If strict is
// set, maxSteps holds for the large ones too, so that few of them can be used.
func Make(ctx context.Context, solution vm.Program, inputs, outputs []uint64, maxSteps *big.Int, strict bool) (*Suite, error) {
	if info := solution.Machine().Info(); info.Cases != cases.Registers {
		return nil, fmt.Errorf("cases can be made only from a program that works on registers, and this is a %s program", info.Title)
	}
	if len(inputs) > MaxInputs {
		return nil, fmt.Errorf("there may be at most %d inputs", MaxInputs)
	}
	s := &Suite{solution: solution, inputs: sortedSet(inputs), outputs: sortedSet(outputs), maxSteps: maxSteps, strict: strict}
	var stuck, slow []input
	for _, in := range slices.Concat(smallInputs(len(s.inputs)), largeInputs(len(s.inputs))) {
		c, status := s.answer(ctx, in)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case status == machine.Halted:
			s.Cases = append(s.Cases, c)
		case status == machine.StepLimit:
			slow = append(slow, in)
		default:
			stuck = append(stuck, in)
		}
	}
	s.noteLeftOut(stuck, "the solution never halts, or faults, on")
	s.noteLeftOut(slow, "the solution takes too long on")
	if len(s.Cases) == 0 {
		return nil, errors.New("the solution halts on none of the inputs, so no case can be made from it")
	}
	s.noteConstantOutputs()
	return s, nil
}

func sortedSet(numbers []uint64) []uint64 {
	return slices.Compact(slices.Sorted(slices.Values(numbers)))
}

func (s *Suite) noteLeftOut(inputs []input, why string) {
	if len(inputs) > 0 {
		first := cases.ShowRegisters(s.registers(inputs[0]))
		s.Notes = append(s.Notes, fmt.Sprintf("left out: %s %s, such as %s", why, text.Count(len(inputs), "input"), first))
	}
}

// noteConstantOutputs points out a likely slip in the numbers of the registers.
func (s *Suite) noteConstantOutputs() {
	differs := func(c Case) bool {
		return !slices.EqualFunc(c.Wanted, s.Cases[0].Wanted, func(a, b cases.Register) bool { return a.Value.Cmp(b.Value) == 0 })
	}
	if !slices.ContainsFunc(s.Cases, differs) {
		s.Notes = append(s.Notes, fmt.Sprintf("the solution gives %s on every input; check the numbers of the inputs and outputs", cases.ShowRegisters(s.Cases[0].Wanted)))
	}
}

func (s *Suite) registers(in input) []cases.Register {
	given := make([]cases.Register, len(in))
	for i, value := range in {
		given[i] = cases.Register{Number: s.inputs[i], Value: value}
	}
	return given
}

// answer returns the case for an input, which is of use only if the solution has halted on it.
func (s *Suite) answer(ctx context.Context, in input) (Case, machine.Status) {
	type result struct {
		Case
		status machine.Status
	}
	key := fmt.Sprint(in)
	if known, ok := s.answers.Load(key); ok {
		return known.(result).Case, known.(result).status
	}
	c, status := s.runSolution(ctx, in)
	if ctx.Err() == nil {
		s.answers.Store(key, result{c, status})
	}
	return c, status
}

func (s *Suite) runSolution(ctx context.Context, in input) (Case, machine.Status) {
	const mostDigits = 200 // in the solution's steps, and so in its result
	c := Case{Case: cases.Case{Given: s.registers(in)}, MaxSteps: s.maxSteps}
	for _, number := range s.outputs {
		c.Wanted = append(c.Wanted, cases.Register{Number: number, Value: new(big.Int)})
	}
	limit := powerOfTen(mostDigits)
	if s.strict {
		limit = s.maxSteps
	}
	v, err := judge.Run(&clock.Polls{Context: ctx, Most: solutionWork}, s.solution, c.Case, limit)
	if err != nil {
		return c, machine.StepLimit
	}
	c.Wanted = v.Registers
	if v.Status != machine.Halted {
		return c, v.Status
	}
	// Another method may empty a register that the solution only looks into, or be slower by a power or two, and still be right.
	size := new(big.Int).Add(v.Steps, in.sum())
	const ampleMargin = 10_000
	switch {
	case s.strict && in.sum().Cmp(s.maxSteps) > 0:
		return c, machine.StepLimit
	case !s.strict && new(big.Int).Mul(size, big.NewInt(ampleMargin)).Cmp(s.maxSteps) > 0:
		c.Large = true
		c.MaxSteps = size.Exp(size, big.NewInt(3), nil)
		c.MaxSteps.Add(c.MaxSteps, s.maxSteps)
	}
	return c, machine.Halted
}

// Judge runs a program on a case. A large one may take so much work, and decided
// is false if that ran out: the verdict is then that of a short run. The only error is that of ctx.
func (c Case) Judge(ctx context.Context, program *judge.Runner, work int) (v judge.Verdict, decided bool, err error) {
	const shortRun = 10_000
	if !c.Large {
		work = 0
	}
	v, err = program.Run(&clock.Polls{Context: ctx, Most: work}, c.Case, c.MaxSteps)
	if err == nil || ctx.Err() != nil {
		return v, true, err
	}
	v, err = program.Run(ctx, c.Case, big.NewInt(shortRun))
	return v, v.Status != machine.StepLimit, err
}
