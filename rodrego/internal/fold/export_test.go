package fold

import (
	"context"
	"math"

	"github.com/tarpit/tarpit/machine"
)

// RunEagerly is Run, but watches from the first step to the last whatever that
// costs, so that short runs put all of folding to the test.
func RunEagerly(ctx context.Context, lines []Line, s *State, limit machine.Limit) (Ending, error) {
	f := newFolder(ctx, lines, s, limit)
	f.credit = math.MaxInt64 / 2
	f.watch()
	return f.finish()
}

// MaxBits is the bound on the step count of one loop.
const MaxBits = maxBits
