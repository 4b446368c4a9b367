package machines

import (
	"math/big"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
)

// TestWalk follows a chain of mutants through each space. They must stay
// programs, and have no error exactly where the plain stepper passes them.
func TestWalk(t *testing.T) {
	bytesCases := []cases.Case{{Input: []byte{7}}, {Input: []byte{9, 3}, Output: []byte{9}}}
	one := []cases.Register{{Number: 1, Value: big.NewInt(1)}}
	for name, problem := range map[string]search.Problem{
		"reustmann": {Machine: "reustmann", Cases: bytesCases, MaxLength: 12},
		"narrow":    {Machine: "reustmann", Cases: bytesCases, Memory: 9, WordSize: 6},
		"wide":      {Machine: "reustmann", Cases: bytesCases, Memory: 1 << 32, WordSize: 32, MaxLength: 12},
		"wentel":    {Machine: "wentel", Cases: []cases.Case{{}}, WordSize: 4},
		"rodrego":   {Machine: "rodrego", Cases: []cases.Case{{Wanted: one}, {Given: one, Wanted: one}}, MaxLength: 6},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := All().SearchSpace(problem)
			if err != nil {
				t.Fatal(err)
			}
			all := []int{0, 1}[:len(problem.Cases)]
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
