package rodrego

import (
	"context"
	"math/big"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego/internal/fold"
)

// A Result says how a run ended, and in what state.
type Result struct {
	machine.Result
	State State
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

// Run goes on until the program ends, limit is reached or ctx is cancelled.
func (m *Machine) Run(ctx context.Context, limit machine.Limit) (machine.Result, error) {
	var left *big.Int
	if limit.Steps != nil {
		left = new(big.Int).Set(limit.Steps)
	}
	for m.Status() == machine.Paused {
		result, n := m.Result(), uint64(1<<20)
		if err := ctx.Err(); err != nil {
			result.Status = machine.Interrupted
			return result, err
		}
		if left != nil {
			if left.Sign() <= 0 {
				result.Status = machine.StepLimit
				return result, nil
			}
			if left.IsUint64() {
				n = min(n, left.Uint64())
			}
			left.Sub(left, new(big.Int).SetUint64(n))
		}
		m.Advance(n)
	}
	return m.Result(), nil
}

// Advance runs at most n steps, and returns how many it ran. It folds no loops,
// cannot be cancelled and allocates nothing, which suits a search that runs
// millions of small programs for a few thousand steps each.
func (m *Machine) Advance(n uint64) uint64 {
	taken := fold.Sprint(m.program.lines, &m.state, n)
	if taken < n && m.Status() == machine.Paused {
		m.Step() // the END
		taken++
	}
	return taken
}
