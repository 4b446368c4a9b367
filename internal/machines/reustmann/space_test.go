package reustmann

import (
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

// Swapping the bytes of a sum gives wrong cases, which would reward a program that is wrong on rare input.
func TestDisguisedOnlyWhereBytesAreMoved(t *testing.T) {
	in, out, halt := uint32(reustmann.In), uint32(reustmann.Out), uint32(reustmann.Halt)
	var sums, seconds search.Problem
	for i := range byte(40) {
		input := []byte{50 + i, 200 - 3*i}
		sums.Cases = append(sums.Cases, cases.Case{Input: input, Output: []byte{input[0] + input[1]}})
		seconds.Cases = append(seconds.Cases, cases.Case{Input: input, Output: input[1:]})
	}
	disguised := func(p search.Problem, genes ...uint32) int {
		s, err := Machine{}.Space(p)
		if err != nil {
			t.Fatal(err)
		}
		return len(s.(search.Disguiser).Disguised(t.Context(), search.NewRand(1, 1), genes).Problem().Cases)
	}
	if n := disguised(sums, in, in, uint32(reustmann.Add), out, halt); n != 0 {
		t.Errorf("a sum has %d disguised cases", n)
	}
	if n := disguised(seconds, in, in, out, halt); n < 100 {
		t.Errorf("picking a byte has %d disguised cases", n)
	}
}
