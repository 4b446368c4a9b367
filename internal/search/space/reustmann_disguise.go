package space

import (
	"bytes"
	"slices"

	"github.com/tarpit/tarpit/internal/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

// Disguised swaps bytes that run as NOP for opcodes, or for each other, in input
// and output alike. A program that only moves those bytes about still passes. One
// that runs its data, finds a marker in it, or counts on neighbours being
// different does not, and would fail on unseen input.
func (s *reustmannSpace) Disguised(r *search.Rand) search.Space {
	const most, mostBytes = 192, 16 << 10
	d := *s
	d.problem.Cases = nil
	for i, total := 0, 0; i < most && total < mostBytes; i++ {
		if c, changed := disguise(r, s.problem.Cases[r.Below(len(s.problem.Cases))]); changed {
			d.problem.Cases, total = append(d.problem.Cases, c), total+len(c.Input)+len(c.Output)
		}
	}
	return &d
}

func disguise(r *search.Rand, c cases.Case) (_ cases.Case, changed bool) {
	both := slices.Concat(c.Input, c.Output)
	for range min(len(c.Input), 3) {
		old, other := both[r.Below(len(c.Input))], both[r.Below(len(c.Input))]
		if !r.OneIn(4) {
			other = byte(1 + r.Below(reustmann.NumOps-1))
		}
		if old >= reustmann.NumOps && old != other {
			both, changed = bytes.ReplaceAll(both, []byte{old}, []byte{other}), true
		}
	}
	return cases.Case{Input: both[:len(c.Input)], Output: both[len(c.Input):]}, changed
}
