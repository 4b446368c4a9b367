package evolve_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/evolve"
	"github.com/tarpit/tarpit/wentel"
)

func TestCustomJudgesNoProgramTwice(t *testing.T) {
	calls := map[string]int{}
	problem := evolve.Custom{Goals: 3, Genes: []uint32{5, 1 << 31}, Fitness: func(genes, errors []uint32) {
		calls[fmt.Sprint(genes)]++
		errors[0] = uint32(max(len(genes)-4, 4-len(genes)))
		errors[2] = 1
	}}
	r, err := evolve.Search(t.Context(), problem, evolve.Options{Budget: 20_000, Threads: 1, Islands: 4})
	if err != nil || r.Solved || len(r.Program.Genes) != 4 || !slices.Equal(r.Training.Failed, []int{2}) {
		t.Errorf("got %+v, %v", r, err)
	}
	for genes, n := range calls {
		if n > 1 {
			t.Fatalf("%s was judged %d times", genes, n)
		}
	}
}

func TestCheckpointIsTiedToTheName(t *testing.T) {
	opts := evolve.Options{Checkpoint: filepath.Join(t.TempDir(), "c")}
	problem := evolve.Custom{Name: "first", Fitness: func(_, _ []uint32) {}}
	if r, err := evolve.Search(t.Context(), problem, opts); err != nil || !r.Solved || len(r.Program.Genes) != 0 {
		t.Fatalf("got %+v, %v", r, err)
	}
	problem.Name = "second"
	if _, err := evolve.Search(t.Context(), problem, opts); err == nil || !strings.Contains(err.Error(), "cannot resume") {
		t.Errorf("got the error %v", err)
	}
}

func TestRefusals(t *testing.T) {
	for want, problem := range map[string]evolve.Problem{
		"no problem":          nil,
		"no cases":            evolve.Reustmann{},
		"wants nothing":       evolve.RodRego{Cases: make([]evolve.RegisterCase, 1)},
		"-1":                  evolve.Wentel{Geometry: wentel.Geometry{Cells: -1}},
		"no fitness function": evolve.Custom{},
		"number of goals":     evolve.Custom{Goals: -1, Fitness: func(_, _ []uint32) {}},
	} {
		if _, err := evolve.Search(t.Context(), problem, evolve.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
