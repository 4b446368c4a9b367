package rodrego

import (
	"context"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

// A fenced program is a copy that has an END wherever a leap must stop. Running
// it finds the length of the leap by folding, with no help from the engine.
type fenced struct {
	places  []uint64
	cells   []vm.Cell
	program *rodrego.Program
}

func (p *process) StepsBefore(ctx context.Context, limit machine.Limit, places []uint64, cells []vm.Cell) (*big.Int, bool) {
	if f := p.fenced; f.program == nil || !slices.Equal(f.places, places) || !slices.Equal(f.cells, cells) {
		p.fenced = fenced{places, cells, fence(p.program.Program, places, cells)}
	}
	if p.fenced.program == nil {
		return new(big.Int), false
	}
	scout, err := rodrego.New(p.fenced.program, rodrego.Options{Registers: p.Machine.State().Registers})
	if err != nil || scout.SetLine(p.Machine.Line()) != nil {
		return new(big.Int), false
	}
	result, _ := scout.Run(ctx, limit)
	// The scout's last step may have arrived at a fence, and one more has run it.
	if result.Steps.Sub(result.Steps, big.NewInt(2)).Sign() < 0 {
		result.Steps.SetInt64(0)
	}
	return result.Steps, result.Status == machine.Loops
}

// fence returns nil if every step would have to stop. One END more stands for all missing labels.
func fence(p *rodrego.Program, places []uint64, cells []vm.Cell) *rodrego.Program {
	if slices.Contains(cells, lineCell()) {
		return nil
	}
	code := make([]rodrego.Instruction, p.Len()+1)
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
