package rodrego

import (
	"context"
	"fmt"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego/internal/fold"
)

// A Result says how a run ended, and in what state.
type Result struct {
	machine.Result
	State State `json:"state"`
}

// Run parses src and runs it up to limit. If ctx ends the run, the Result says
// how far it got, and the error is that of ctx.
func Run(ctx context.Context, src []byte, opts Options, limit machine.Limit) (Result, error) {
	p, err := Parse(src, ParseOptions{})
	if err != nil {
		return Result{}, err
	}
	m, err := New(p, opts)
	if err != nil {
		return Result{}, err
	}
	result, err := m.Run(ctx, limit)
	return Result{result, m.State()}, err
}

// Run goes on until the program ends, limit is reached or ctx is cancelled. It
// folds loops, and may be called again to go on.
//
// If ctx ends the run, the status is Interrupted and the error is that of ctx. The
// one other error comes with the status Paused, before a loop whose step count
// would have more than about 2,500,000 digits.
func (m *Machine) Run(ctx context.Context, limit machine.Limit) (machine.Result, error) {
	if m.Status() != machine.Paused {
		return m.Result(), nil
	}
	end, err := fold.Run(ctx, m.program.lines, &m.state, limit)
	if err == nil && end.Endless == nil && !end.AtLimit {
		m.Step() // the END
	}
	result := m.Result()
	switch {
	case result.Status != machine.Paused:
		return result, nil
	case err != nil && err == ctx.Err():
		result.Status = machine.Interrupted
	case err != nil:
	case end.Endless != nil:
		result.Status, result.Reason = machine.Loops, m.program.explainLoop(end.Endless)
		for _, i := range end.Endless {
			result.Places = append(result.Places, uint64(i))
		}
	default:
		result.Status = machine.StepLimit
	}
	return result, err
}

// explainLoop names the first few of the lines that a run never leaves.
func (p *Program) explainLoop(lines []int) string {
	const shown = 20
	var names []string
	for _, i := range lines[:min(len(lines), shown)] {
		names = append(names, p.showLabel(i))
	}
	if len(lines) > shown {
		names = append(names, fmt.Sprintf("%d more", len(lines)-shown))
	}
	noun := "lines"
	if len(names) == 1 {
		noun = "line"
	}
	return fmt.Sprintf("the program never halts: it goes round %s %s for ever", noun, text.List(names, "and"))
}

// Advance runs at most n steps, and returns how many it ran. It folds no loops,
// cannot be cancelled and allocates nothing, which suits a search that runs
// millions of small programs for a few thousand steps each.
func (m *Machine) Advance(n uint64) uint64 {
	taken := fold.RunSteps(m.program.lines, &m.state, n)
	if taken < n && m.Status() == machine.Paused {
		m.Step() // the END
		taken++
	}
	return taken
}
