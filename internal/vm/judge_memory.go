package vm

import (
	"context"
	"math/big"

	"github.com/tarpit/tarpit/machine"
)

// maxJudgedSize is about the most memory that a program may fill while it is judged.
const maxJudgedSize = 128 << 20

// A grower is a Process that takes memory as it goes.
type grower interface {
	// mayOutgrow reports whether it could ever take more than so many bytes.
	mayOutgrow(size uint64) bool
}

func (p *reustmannProcess) mayOutgrow(size uint64) bool { return 5*p.program.Rank().Length > size }

// runWithinMemory is Process.Run from step 0, but stops with the status StepLimit once the process takes more than most bytes.
func runWithinMemory(ctx context.Context, p Process, limit machine.Limit, most int) (result machine.Result, bloated bool, err error) {
	if g, ok := p.(grower); !ok || !g.mayOutgrow(uint64(most)) {
		result, err = p.Run(ctx, limit)
		return result, false, err
	}
	const leastSlice, bytesPerStep = 1 << 19, 32 // Size reads all that is filled, so a larger process is asked less often
	for done, size := new(big.Int), 0; ; done = result.Steps {
		slice := machine.Limit{Steps: big.NewInt(int64(leastSlice + size/bytesPerStep)), StopAtLoop: limit.StopAtLoop || limit.Steps == nil}
		last := false
		if limit.Steps != nil {
			if left := new(big.Int).Sub(limit.Steps, done); left.Cmp(slice.Steps) <= 0 {
				slice.Steps, last = left, true
			}
		}
		if result, err = p.Run(ctx, slice); err != nil || last || result.Status != machine.StepLimit {
			return result, false, err
		}
		if size = p.Size(); size > most {
			return result, true, nil
		}
	}
}
