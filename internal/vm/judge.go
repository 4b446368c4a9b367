package vm

import (
	"bytes"
	"context"
	"errors"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A Verdict is how a program did on one case.
type Verdict struct {
	machine.Result
	Passed bool

	Output    []byte           // what it printed
	Registers []cases.Register // what it left in the registers that the case names

	// Flooded says that the run was stopped, with the status StepLimit, because it
	// had printed far more than the case wants. Output is then the start of that.
	Flooded bool
	// Bloated says that it was stopped likewise because it had filled too much memory.
	Bloated bool
}

// floodMargin is how many bytes more than are wanted a program may print before it is stopped.
const floodMargin = 1 << 16

// CheckCases returns a machine.Diagnostics unless the cases are of the kind that m's programs take.
func CheckCases(m Machine, file *cases.File) error {
	info := m.Info()
	if file.Kind == info.Cases {
		return nil
	}
	hint := `as in {"input":"ab","output":"ba"} or the columns input and output`
	if info.Cases == cases.Registers {
		hint = `as in {"input":{"1":3},"output":{"2":6}} or the columns in1 and out2`
	}
	return text.Errorf(file.Cases[0].At, "these cases give %s, but a %s program works on %s, %s", file.Kind, info.Title, info.Cases, hint)
}

// SetupFor returns the Setup that gives a program the input of a case.
func SetupFor(c cases.Case) Setup {
	return Setup{Input: bytes.NewReader(c.Input), Registers: c.Given}
}

// Judge runs p on one case, which must have passed CheckCases. The case passes
// if the program halts within the limit with exactly the wanted result. Set
// limit.StopAtLoop to learn of an endless loop. The error is that of ctx.
func Judge(ctx context.Context, p Program, c cases.Case, limit machine.Limit) (Verdict, error) {
	printed := capture{room: len(c.Output) + floodMargin}
	setup := SetupFor(c)
	setup.Output = &printed
	process, err := p.Start(setup)
	if err != nil {
		return Verdict{}, err
	}
	result, bloated, err := runWithinMemory(ctx, process, limit, maxJudgedSize)
	v := Verdict{Result: result, Output: printed.data, Flooded: errors.Is(err, errFlood{}), Bloated: bloated}
	if v.Flooded {
		v.Status, err = machine.StepLimit, nil
	}
	v.Passed = v.Status == machine.Halted && bytes.Equal(v.Output, c.Output)
	for _, wanted := range c.Wanted {
		got := process.Get(registerCell(wanted.Number), new(big.Int))
		v.Registers = append(v.Registers, cases.Register{Number: wanted.Number, Value: got})
		v.Passed = v.Passed && got.Cmp(wanted.Value) == 0
	}
	return v, err
}

// A capture keeps output until it has no more room.
type capture struct {
	data []byte
	room int
}

func (c *capture) Write(p []byte) (int, error) {
	n := min(len(p), c.room-len(c.data))
	if c.data = append(c.data, p[:n]...); n < len(p) {
		return n, errFlood{}
	}
	return n, nil
}

type errFlood struct{}

func (errFlood) Error() string { return "the program printed far more than was wanted" }
