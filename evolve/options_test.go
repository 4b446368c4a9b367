package evolve_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/tarpit/tarpit/cases"
	"github.com/tarpit/tarpit/evolve"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// search returns a result without its time, so that two can be compared.
func search(t *testing.T, problem evolve.Problem, opts evolve.Options) evolve.Result {
	t.Helper()
	r, err := evolve.Search(t.Context(), problem, opts)
	if err != nil {
		t.Fatal(err)
	}
	r.Elapsed = 0
	return r
}

func requireSame(t *testing.T, got, want evolve.Result) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v,\nwant %+v", got, want)
	}
}

// noise is a problem that no test has the budget to solve.
func noise() (problem evolve.Reustmann) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range byte(12) {
		problem.Cases = append(problem.Cases, reustmann.Case{Input: []byte{100 + i}, Output: []byte{byte(r.Uint32())}})
	}
	return problem
}

func casesFile(t *testing.T, table string) *cases.File {
	t.Helper()
	file, err := cases.Parse([]byte(table), cases.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestStartFromASolution(t *testing.T) {
	for name, c := range map[string]struct {
		table string
		start evolve.Program
	}{
		"bytes":     {"input,output\nab,ba\nxy,yx\n", evolve.Program{Source: "IIOOH"}},
		"genes":     {"input,output\nab,ba\nxy,yx\n", evolve.Program{Genes: []uint32{3, 3, 4, 4, 2}}},
		"values":    {"input1,input2,output1\n700,-2,698\n5,4000,4005\n", evolve.Program{Source: "II+OH"}},
		"registers": {"in1,out2\n0,0\n3,3\n8,8\n", evolve.Program{Source: "1 DEB 1 2 3\n2 INC 2 1\n3 END"}},
	} {
		problem := evolve.File{Cases: casesFile(t, c.table), TestCases: casesFile(t, c.table)}
		r := search(t, problem, evolve.Options{Budget: 1, StartFrom: []evolve.Program{c.start}})
		if !r.Solved || r.Test.Passed != problem.Cases.Len() {
			t.Errorf("%s: got %+v", name, r)
		}
	}
}

func TestAStartThatDoesNotSuit(t *testing.T) {
	opts := evolve.Options{MaxLength: 5, Without: []string{"mul"}}
	for name, c := range map[string]struct {
		start    evolve.Program
		hasPlace bool
	}{
		"an excluded instruction": {evolve.Program{Source: "II*OH"}, true},
		"an excluded gene":        {evolve.Program{Genes: []uint32{uint32(reustmann.Mul)}}, false},
		"too long":                {evolve.Program{Source: "IIIIOH"}, false},
		"another rank":            {evolve.Program{Source: ".version 1\n.width 12\nHALT\n"}, false},
		"another machine":         {evolve.Program{Source: "1 DEB 1 2 3\n2 INC 2 1\n3 END"}, false},
	} {
		opts.StartFrom = []evolve.Program{{Source: "H"}, c.start}
		_, err := evolve.Search(t.Context(), noise(), opts)
		refusal, isRefused := errors.AsType[*evolve.StartError](err)
		_, hasPlace := errors.AsType[machine.Diagnostics](err)
		if !isRefused || refusal.Index != 1 || hasPlace != c.hasPlace {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
}

// A word of data counts too, since it may come to be run.
func TestNoAnswerHasAnExcludedInstruction(t *testing.T) {
	text := evolve.Reustmann{Cases: []reustmann.Case{{Output: []byte("a \x0e\x12 b")}}}
	values := evolve.File{Cases: casesFile(t, "input1,input2,output1\n1,2,18\n9,3,27\n4,4,32\n-5,7,18\n")}
	for _, problem := range []evolve.Problem{text, values} {
		for _, without := range [][]string{{"ADD", "MUL", "LOOP"}, {"SWAP", "INC", "NOP"}, {"DUP", "PUSH0"}} {
			r := search(t, problem, evolve.Options{Islands: 4, Budget: 4000, Without: without, Front: true})
			words := r.Program.Genes
			for _, point := range r.Front {
				words = slices.Concat(words, point.Program.Genes)
			}
			for _, word := range words {
				if word < reustmann.NumOps && slices.Contains(without, reustmann.Op(word).String()) {
					t.Fatalf("without %v, there is %v in\n%s", without, reustmann.Op(word), r.Program.Source)
				}
			}
		}
	}
}

func TestEachPointOfTheFrontIsTrueAndBeatsTheSmaller(t *testing.T) {
	problem := noise()
	opts := evolve.Options{Islands: 4, Budget: 12_000, SingleInstructions: true, Front: true}
	r := search(t, problem, opts)
	evaluator, err := reustmann.NewEvaluator(problem.Cases, reustmann.EvalOptions{Limit: machine.Steps(r.MaxSteps)})
	if err != nil || len(r.Front) < 2 {
		t.Fatalf("the front is %+v, and the error %v", r.Front, err)
	}
	for i, point := range r.Front {
		score, err := evaluator.Score(t.Context(), point.Program.Genes)
		if err != nil || score.Passed != point.Passed || point.Size != len(point.Program.Genes) {
			t.Errorf("%+v scores %+v, %v", point, score, err)
		}
		if i > 0 && (point.Size <= r.Front[i-1].Size || point.Error >= r.Front[i-1].Error) {
			t.Errorf("%+v follows %+v", point, r.Front[i-1])
		}
	}
	r.Front = nil
	opts.Front = false
	requireSame(t, search(t, problem, opts), r)
}

// With such a step limit, no island ends its first turn in time.
func TestSlowRunsAgainstTheClockGiveAProgram(t *testing.T) {
	file, err := cases.ReadFile("../examples/evolve/linear.csv", cases.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := search(t, evolve.File{Cases: file, MaxSteps: 1e8}, evolve.Options{Time: 2 * time.Second})
	if r.Evaluations == 0 || r.Training.Passed <= 1 { // the empty program passes one
		t.Errorf("got %+v", r)
	}
}

func TestKindsOfRefusal(t *testing.T) {
	registers := evolve.File{Cases: casesFile(t, "in1,out2\n1,1\n")}
	for name, c := range map[string]struct {
		problem evolve.Problem
		opts    evolve.Options
		want    error
	}{
		"a nil *Custom":          {(*evolve.Custom)(nil), evolve.Options{}, evolve.ErrProblem},
		"a nil *Reustmann":       {(*evolve.Reustmann)(nil), evolve.Options{}, evolve.ErrProblem},
		"no file":                {evolve.File{}, evolve.Options{}, evolve.ErrProblem},
		"unlike test cases":      {evolve.File{Cases: registers.Cases, TestCases: casesFile(t, "input,output\na,b\n")}, evolve.Options{}, evolve.ErrProblem},
		"no way to halt":         {noise(), evolve.Options{Without: []string{"HALT"}}, evolve.ErrProblem},
		"too few islands":        {noise(), evolve.Options{Islands: -1}, evolve.ErrOptions},
		"an unknown instruction": {noise(), evolve.Options{Instructions: []string{"JUMP"}}, evolve.ErrOptions},
		"two selections":         {noise(), evolve.Options{Selection: evolve.Random, Operators: evolve.Operators{Select: selectAny}}, evolve.ErrOptions},
		"a mutation for RodRego": {registers, evolve.Options{Operators: evolve.Operators{Mutate: appendAny}}, evolve.ErrOptions},
	} {
		if _, err := evolve.Search(t.Context(), c.problem, c.opts); !errors.Is(err, c.want) {
			t.Errorf("%s: Search gives the error %v", name, err)
		}
		if _, err := evolve.Runs(t.Context(), c.problem, c.opts, 2); !errors.Is(err, c.want) {
			t.Errorf("%s: Runs gives the error %v", name, err)
		}
	}
}
