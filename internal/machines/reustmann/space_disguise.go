package reustmann

import (
	"bytes"
	"context"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

// Disguised swaps bytes that run as NOP for opcodes, in input and output alike.
// A program that only moves those bytes about still passes. One that runs its
// data or finds a marker in it does not, and would fail on unseen input.
//
// If the task computes with the bytes, such cases are wrong and would reward a
// flaw. So the program must first pass nearly all with other inputs' bytes swapped in.
// Opcodes that many inputs have are left out, since the task may give them a meaning.
func (s *singleSpace) Disguised(ctx context.Context, r *search.Rand, genes []uint32) search.Space {
	var inputs [256]int // that have each byte
	for _, c := range s.problem.Cases {
		for _, b := range slices.Compact(slices.Sorted(slices.Values(c.Input))) {
			inputs[b]++
		}
	}
	var harmless, opcodes []byte
	for b, n := range inputs {
		switch {
		case b >= reustmann.NumOps && n > 0:
			harmless = append(harmless, byte(b))
		case b > 0 && b < reustmann.NumOps && 12*n <= len(s.problem.Cases):
			opcodes = append(opcodes, byte(b))
		}
	}
	twin, failed := s.swapping(r, harmless), 0
	for _, c := range twin.problem.Cases {
		if !judge.Step(ctx, program{Program: s.program(genes)}, c, s.problem.MaxSteps).Passed {
			failed++
		}
	}
	if 20*failed > len(twin.problem.Cases) {
		opcodes = nil
	}
	return s.swapping(r, opcodes)
}

// swapping returns a space of random cases of s, in each of which a few bytes that run as NOP have become some of others.
func (s *singleSpace) swapping(r *search.Rand, others []byte) *singleSpace {
	const most, mostBytes = 192, 16 << 10
	d := *s
	d.problem.Cases = nil
	for i, total := 0, 0; i < most && total < mostBytes && len(others) > 0; i++ {
		c := s.problem.Cases[r.Below(len(s.problem.Cases))]
		both, n := slices.Concat(c.Input, c.Output), len(c.Input)
		for range min(n, 3) {
			old, other := both[r.Below(n)], others[r.Below(len(others))]
			if old >= reustmann.NumOps && bytes.IndexByte(both, other) < 0 {
				both = bytes.ReplaceAll(both, []byte{old}, []byte{other})
			}
		}
		if !bytes.Equal(both[:n], c.Input) {
			d.problem.Cases = append(d.problem.Cases, cases.Case{Input: both[:n], Output: both[n:]})
			total += len(both)
		}
	}
	d.cases = wordCases(d.problem)
	return &d
}
