// Package judge gives the verdict on one program and one case, and puts a
// failure into words. Marking, the playground and the search all go through it.
package judge

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A Verdict is how a program did on one case.
type Verdict struct {
	machine.Result
	Case   cases.Case
	Passed bool // it halted within the limit, with exactly the wanted result

	Output    []byte           // what it printed; of a flood, the start. With types, this and the bytes of Case are packed words
	Registers []cases.Register // what it left in the registers that the case names

	// Why a run with the status StepLimit was stopped before it reached the limit.
	Flooded     bool // it had printed far more than the case wants
	OutOfMemory bool // it had filled too much memory

	program vm.Program // nil if no machine ran
}

// These count the bytes that a program prints beyond the length of the wanted output.
const (
	floodMargin = 1 << 16 // Run stops a program here
	shownMargin = 64      // Run keeps so many of a flood, and Step stops past so many
)

// CheckCases returns a machine.Diagnostics unless the cases are of the kind that m's programs take.
func CheckCases(m vm.Machine, file *cases.File) error {
	info := m.Info()
	if info.Takes(file.Kind) {
		return nil
	}
	hint := `as in {"input":"ab","output":"ba"} or the columns input and output`
	if info.Cases == cases.Registers {
		hint = `as in {"input":{"1":3},"output":{"2":6}} or the columns in1 and out2`
	}
	return text.Errorf(file.Cases[0].At, "these cases give %s, but a %s program works on %s, %s", file.Kind, info.Title, info.Cases, hint)
}

// Run judges p with its fast engine on a case that CasesFor has given. A nil
// maxSteps sets no limit. The only error is that of ctx: a machine that fails has a Fault.
func Run(ctx context.Context, p vm.Program, c cases.Case, maxSteps *big.Int) (Verdict, error) {
	return NewRunner(p).Run(ctx, c, maxSteps)
}

// Run is the function Run for the runner's program.
func (r *Runner) Run(ctx context.Context, c cases.Case, maxSteps *big.Int) (Verdict, error) {
	p, c := pack(r.program, c)
	printed := &capture{room: len(c.Output) + floodMargin}
	v := Verdict{Case: c, program: p}
	process, err := r.start(p, setupFor(c, printed))
	if err == nil {
		defer r.keep(process)
		v.Result, v.OutOfMemory, err = runWithinMemory(ctx, process, machine.Limit{Steps: maxSteps, StopAtLoop: true}, maxProcessSize)
	}
	switch {
	case errors.Is(err, floodError{}):
		v.Status = machine.StepLimit
		v.Flooded = true
		printed.data = slices.Clone(printed.data[:len(c.Output)+shownMargin])
	case err != nil && ctx.Err() != nil:
		return Verdict{}, ctx.Err()
	case err != nil:
		return failed(p, c, err), nil
	}
	v.compare(process, printed.data)
	return v, nil
}

// Step judges p with its plain stepper, as a check on the fast engines. It
// proves no loop endless. After ctx has ended, the verdict means nothing.
func Step(ctx context.Context, p vm.Program, c cases.Case, maxSteps uint64) Verdict {
	const stepsPerPoll = 1024
	p, c = pack(p, c)
	var printed bytes.Buffer
	process, err := p.Start(setupFor(c, &printed))
	if err != nil {
		return failed(p, c, err)
	}
	v := Verdict{Case: c, program: p}
	more := true
	for n := uint64(0); more && err == nil && n < maxSteps && !v.Flooded; n++ {
		if n%stepsPerPoll == stepsPerPoll-1 && ctx.Err() != nil {
			break
		}
		more, err = process.Step()
		v.Flooded = more && printed.Len() > len(c.Output)+shownMargin
	}
	v.Result = process.Result()
	if v.Status == machine.Paused {
		v.Status = machine.StepLimit
	}
	v.compare(process, printed.Bytes())
	return v
}

func setupFor(c cases.Case, output io.Writer) vm.Setup {
	return vm.Setup{Input: bytes.NewReader(c.Input), Output: output, Registers: c.Given}
}

// failed returns the verdict on a machine that could not start or go on.
func failed(p vm.Program, c cases.Case, err error) Verdict {
	return Verdict{Case: c, program: p, Result: machine.Result{Status: machine.Fault, Steps: new(big.Int), Reason: err.Error()}}
}

// compare records what a run has left, and whether that passes the case.
func (v *Verdict) compare(process vm.Process, output []byte) {
	v.Output = output
	v.Passed = v.Status == machine.Halted && bytes.Equal(output, v.Case.Output)
	for _, wanted := range v.Case.Wanted {
		got := process.(vm.HasRegisters).Register(wanted.Number) // as a machine that takes such cases must have
		v.Registers = append(v.Registers, cases.Register{Number: wanted.Number, Value: got})
		v.Passed = v.Passed && got.Cmp(wanted.Value) == 0
	}
}

// A capture keeps output until it has no more room.
type capture struct {
	data []byte
	room int
}

func (c *capture) Write(p []byte) (int, error) {
	n := min(len(p), c.room-len(c.data))
	c.data = append(c.data, p[:n]...)
	if n < len(p) {
		return n, floodError{}
	}
	return n, nil
}

type floodError struct{}

func (floodError) Error() string { return "the program printed far more than was wanted" }
