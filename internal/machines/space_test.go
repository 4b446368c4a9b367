package machines

import (
	"math/big"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/search"
)

// TestWalk follows a chain of mutants through each space. They must stay
// programs, and have no error exactly where the plain stepper passes them.
func TestWalk(t *testing.T) {
	bytesCases := []cases.Case{{Input: []byte{7}}, {Input: []byte{9, 3}, Output: []byte{9}}}
	types, _ := cases.ParseTypes("int:ints")
	typedCases := []cases.Case{{Words: cases.Words{Input: []int64{7}}}, {Words: cases.Words{Input: []int64{-900}, Output: []int64{-900}}}}
	one := []cases.Register{{Number: 1, Value: big.NewInt(1)}}
	for name, problem := range map[string]search.Problem{
		"reustmann": {Machine: "reustmann", Cases: bytesCases, MaxLength: 12},
		"narrow":    {Machine: "reustmann", Cases: bytesCases, Memory: 9, WordSize: 6},
		"wide":      {Machine: "reustmann", Cases: bytesCases, Memory: 1 << 32, WordSize: 32, MaxLength: 12},
		"wentel":    {Machine: "wentel", Cases: []cases.Case{{}}, WordSize: 4},
		"rodrego":   {Machine: "rodrego", Cases: []cases.Case{{Wanted: one}, {Given: one, Wanted: one}}, MaxLength: 6},

		"typed":            {Machine: "reustmann", Types: types, Cases: typedCases, Offset: 5, MaxLength: 12},
		"typed, large":     {Machine: "reustmann", Types: types, Cases: typedCases, GeneSet: search.Large},
		"reustmann, large": {Machine: "reustmann", Cases: bytesCases, GeneSet: search.Large},
		"rodrego, large":   {Machine: "rodrego", Cases: []cases.Case{{Wanted: one}, {Given: one, Wanted: one}}, GeneSet: search.Large},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := All().SearchSpace(problem)
			if err != nil {
				t.Fatal(err)
			}
			all := []int{0, 1}[:len(problem.Cases)]
			breeder, grade, errors, passes := s.Breeder(search.NewRand(1, 1)), s.Grader(all, search.Exact), make([]uint32, len(all)), 0
			var genes []uint32
			for i := range 1500 {
				mate := slices.Clone(breeder.New())
				if i%20 == 0 {
					genes = mate
				}
				breeder.Choose(genes, mate, 0)
				genes = slices.Clone(breeder.Child())
				if !s.IsProgram(genes) {
					t.Fatalf("%v is no program", genes)
				}
				if problem.GeneSet == search.Large && problem.Machine == "reustmann" && i%10 != 0 || !s.Fits(genes) {
					continue // compiling is slow
				}
				grade(t.Context(), [][]uint32{genes}, errors)
				program := s.Program(genes)
				for c, e := range errors {
					verdict := judge.Step(t.Context(), program.Runnable, problem.Cases[c], min(s.Problem().MaxSteps, 20_000))
					if verdict.Passed != (e == 0) && (e == 0 || problem.GeneSet == search.Single) { // large genes may run out of fuel
						t.Fatalf("%s has the error %d on case %d, but gives %+v", program.Brief, e, c, verdict)
					} else if e == 0 {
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
