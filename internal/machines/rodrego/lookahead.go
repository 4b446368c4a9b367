package rodrego

import (
	"context"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

// A probe is a copy of a program with an END in place of each line at which
// StepsBefore must stop. So the fast engine, which knows nothing of breakpoints,
// finds the distance to one by running the copy. The last probe is kept for reuse.
type probe struct {
	places  []uint64
	cells   []vm.Cell
	program *rodrego.Program
}

func (p *process) StepsBefore(ctx context.Context, limit machine.Limit, places []uint64, cells []vm.Cell) (*big.Int, bool) {
	if p.probe.program == nil || !slices.Equal(p.probe.places, places) || !slices.Equal(p.probe.cells, cells) {
		p.probe = probe{places, cells, withEnds(p.program.Program, places, cells)}
	}
	if p.probe.program == nil {
		return new(big.Int), false
	}
	ahead, err := rodrego.New(p.probe.program, rodrego.Options{Registers: p.Machine.State().Registers})
	if err == nil {
		err = ahead.SetLine(p.Machine.Line())
	}
	if err != nil {
		return new(big.Int), false
	}
	result, _ := ahead.Run(ctx, limit)
	// Leave out the step that may have arrived at an added END, and the END itself.
	result.Steps.Sub(result.Steps, big.NewInt(2))
	if result.Steps.Sign() < 0 {
		result.Steps.SetInt64(0)
	}
	return result.Steps, result.Status == machine.Loops
}

// withEnds returns the program of a probe, or nil if every step would have to stop.
func withEnds(p *rodrego.Program, places []uint64, cells []vm.Cell) *rodrego.Program {
	if slices.Contains(cells, lineCell()) {
		return nil
	}
	code := make([]rodrego.Instruction, p.Len()+1) // all END so far; the last stands for any missing label
	for i := range p.Len() {
		in := p.Instruction(i)
		if !slices.Contains(places, uint64(i)) && !slices.ContainsFunc(cells, func(c vm.Cell) bool { return c.Number == in.Register }) {
			in.Next, in.Else = min(in.Next, p.Len()), min(in.Else, p.Len())
			code[i] = in
		}
	}
	copied, _ := rodrego.NewProgram(code) // nil only for a program of the greatest length
	return copied
}
