package space

import (
	"math/big"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// TestWalk follows a chain of mutants through each space. They must stay
// programs, and have no error exactly where the plain stepper passes them.
func TestWalk(t *testing.T) {
	bytesCases := []cases.Case{{Input: []byte{7}}, {Input: []byte{9, 3}, Output: []byte{9}}}
	one := []cases.Register{{Number: 1, Value: big.NewInt(1)}}
	for name, test := range map[string]struct {
		open    search.Opener
		problem search.Problem
	}{
		"reustmann": {Reustmann, search.Problem{Cases: bytesCases, MaxLength: 12}},
		"narrow":    {Reustmann, search.Problem{Cases: bytesCases, Memory: 9, WordSize: 6}},
		"wide":      {Reustmann, search.Problem{Cases: bytesCases, Memory: 1 << 32, WordSize: 32, MaxLength: 12}},
		"wentel":    {Wentel, search.Problem{Cases: []cases.Case{{}}, WordSize: 4}},
		"rodrego":   {RodRego, search.Problem{Cases: []cases.Case{{Wanted: one}, {Given: one, Wanted: one}}, MaxLength: 6}},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := test.open(test.problem)
			if err != nil {
				t.Fatal(err)
			}
			all := []int{0, 1}[:len(test.problem.Cases)]
			r, grade, errors, passes := search.NewRand(1, 1), s.Grader(all, search.Exact), make([]uint32, len(all)), 0
			for genes, i := s.Random(r, nil), 0; i < 1500; i++ {
				genes = s.Mutate(r, nil, search.Parents{Genes: genes, Mate: s.Random(r, nil), Blamed: s.Blame(genes, 0)})
				if len(genes) > s.Problem().MaxLength || slices.Max(append(genes, 0)) > s.Traits().MaxGene {
					t.Fatalf("%v is no program", genes)
				}
				grade(t.Context(), genes, errors)
				for c, e := range errors {
					if trial := s.Check(t.Context(), genes, c); trial.Passed != (e == 0) {
						t.Fatalf("%v has the error %d on case %d, but gives %+v", genes, e, c, trial)
					} else if trial.Passed {
						passes++
					}
				}
			}
			if passes == 0 {
				t.Error("no program passed a case")
			}
		})
	}
}

func TestBitError(t *testing.T) {
	for _, test := range []struct {
		got, leftover string
		status        machine.Status
		want          uint32
	}{
		{"AB", "", machine.Halted, 0},
		{"AB", "1", machine.Halted, 0}, // bits that make no byte are lost
		{"AB", "", machine.Fault, 1},
		{"ABC", "", machine.Halted, 2},
		{"AC", "", machine.Halted, 4 + 2},
		{"A", "010", machine.Halted, 4 * 5},
		{"A", "011", machine.StepLimit, 4*6 + 2 + 1},
	} {
		if got := bitError([]byte(test.got), test.leftover, []byte("AB"), test.status); got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}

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
		s, err := Reustmann(p)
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
