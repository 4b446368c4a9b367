package like

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
)

func suiteOf(t *testing.T, source string, inputs []uint64, maxSteps int64, strict bool) (*Suite, error) {
	p, err := machines.All().Load("a.rgo", []byte(source), vm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Make(t.Context(), p, inputs, []uint64{3}, big.NewInt(maxSteps), strict)
}

const adder = "1 DEB 1 2 3\n2 INC 3 1\n3 DEB 2 4 5\n4 INC 3 3\n5 END"

func TestSmallInputsAreAllThereByTheirSums(t *testing.T) {
	for n, want := range map[int]int{1: 101, 2: 256, 3: 216, 4: 256, 5: 243, 8: 256} {
		all := smallInputs(n)
		if len(all) != want || !slices.IsSortedFunc(all, func(a, b input) int { return a.sum().Cmp(b.sum()) }) {
			t.Errorf("%d registers have %d inputs, want %d in order", n, len(all), want)
		}
	}
}

func TestCasesHoldTheSolutionsAnswers(t *testing.T) {
	s, _ := suiteOf(t, adder, []uint64{2, 1}, 1e8, false)
	for _, c := range s.Cases {
		if sum := new(big.Int).Add(c.Given[0].Value, c.Given[1].Value); sum.Cmp(c.Wanted[0].Value) != 0 {
			t.Fatalf("%v gives %v", c.Given, c.Wanted)
		}
	}
	if last := s.Cases[len(s.Cases)-1]; !last.Large || len(last.Wanted[0].Value.String()) < 30 || len(s.Notes) > 0 {
		t.Errorf("the last case is %+v, with the notes %v", last, s.Notes)
	}
}

func TestWhatIsLeftOutIsSaid(t *testing.T) {
	const loopsOnZero = "0 DEB 1 1 0\n" + adder
	const power = "1 INC 3 2\n2 DEB 1 3 8\n3 DEB 3 4 6\n4 INC 4 5\n5 INC 4 3\n6 DEB 4 7 2\n7 INC 3 6\n8 END"
	for _, test := range []struct {
		source string
		strict bool
		want   string
	}{
		{loopsOnZero, false, "never halts, or faults, on 1 input, such as R1=0"},
		{power, false, "takes too long on"},
		{adder, true, "takes too long on"},
		{"1 END", false, "gives R3=0 on every input"},
	} {
		s, err := suiteOf(t, test.source, []uint64{1}, 1e8, test.strict)
		if err != nil || !strings.Contains(strings.Join(s.Notes, "\n"), test.want) {
			t.Errorf("%q: got %v, %v; want %q", test.source, s.Notes, err, test.want)
		}
	}
	if _, err := suiteOf(t, "1 INC 1 1", []uint64{1}, 1e8, false); err == nil {
		t.Error("a solution that never halts was accepted")
	}
}
