package judge

import (
	"context"
	"math/big"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// maxProcessSize is about the most memory that a program may fill while it is judged.
const maxProcessSize = 128 << 20

// runWithinMemory is Process.Run from step 0, but stops with the status StepLimit once the process takes more than most bytes.
func runWithinMemory(ctx context.Context, p vm.Process, limit machine.Limit, most int) (result machine.Result, tooLarge bool, err error) {
	growable, ok := p.(vm.Growable)
	if !ok || !growable.MayExceed(uint64(most)) {
		result, err = p.Run(ctx, limit)
		return result, false, err
	}
	// The run goes in slices, and is measured after each. Measuring takes time
	// in line with the size, so a larger process gets longer slices.
	const leastSlice, bytesPerStep = 1 << 19, 32
	done := new(big.Int)
	for size := 0; size <= most; size = p.Size() {
		slice := limit
		slice.Steps = big.NewInt(int64(leastSlice + size/bytesPerStep))
		last := false
		if limit.Steps != nil {
			left := new(big.Int).Sub(limit.Steps, done)
			last = left.Cmp(slice.Steps) <= 0
			if last {
				slice.Steps = left
			}
		}
		result, err = p.Run(ctx, slice)
		if err != nil || last || result.Status != machine.StepLimit {
			return result, false, err
		}
		done = result.Steps
	}
	return result, true, nil
}
