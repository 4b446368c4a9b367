package search_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

func TestAGeneralAnswerExtendsAndCanBeRead(t *testing.T) {
	twice := func(s []byte) []byte { return slices.Concat(s, []byte{0}, s) }
	r := run(t, byRule(100, twice), search.Options{Seed: 1, Islands: 4, Budget: 1e6})
	if !r.Solved || r.Extends == nil || !*r.Extends || r.Executions < r.Evaluations {
		t.Fatalf("solved is %v and extends is %v, by %s", r.Solved, r.Extends, r.Program.Brief)
	}
	long := []byte("thrice as long as any")[:18]
	requirePass(t, r, cases.Case{Input: long, Output: twice(long)})
	if !strings.Contains(r.Program.Source, "// for i, x in input1") {
		t.Errorf("the loop has no comment:\n%s", r.Program.Source)
	}
}

func TestAnAnswerBredOnTheLargestCasesDoesNotExtend(t *testing.T) {
	onlyLongestDiffer := func(s []byte) []byte { return bytes.Repeat([]byte{7}, len(s)/6) }
	r := run(t, byRule(100, onlyLongestDiffer), search.Options{Seed: 1, Islands: 4, Budget: 200_000})
	if !r.Solved || r.Extends == nil || *r.Extends {
		t.Errorf("solved is %v and extends is %v, by %s", r.Solved, r.Extends, r.Program.Brief)
	}
}

func TestExtendsIsUnknownWhereCasesAreOfOneSize(t *testing.T) {
	if r := run(t, target("reustmann", "a"), search.Options{Seed: 1}); !r.Solved || r.Extends != nil {
		t.Errorf("solved is %v and extends is %v", r.Solved, r.Extends)
	}
}

// In each file, 12 of 30 cases have the same output, and the others follow no rule.
func TestNoAnswerIsWorseThanTheBestConstant(t *testing.T) {
	for _, test := range []struct{ header, common string }{
		{"input,output", "a text"},
		{"input1,input2,output1", "-70000"},
		{"input1,input2,output1", "2000000000"},
		{"in1,out2", "9"},
	} {
		table := test.header + "\n"
		for i := range 30 {
			output := fmt.Sprint(20 + i*i*i%41)
			if i%5 < 2 {
				output = test.common
			}
			table += strings.Repeat(fmt.Sprint(i, ","), strings.Count(test.header, ",")) + output + "\n"
		}
		file, err := cases.Parse([]byte(table))
		if err != nil {
			t.Fatal(err)
		}
		p, err := machines.All().SearchProblem(file, vm.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, singleOnly := range []bool{false, true} {
			if r := run(t, p, search.Options{Seed: 1, Budget: 1, SingleOnly: singleOnly}); r.Training.Passed < 12 {
				t.Errorf("for %s, with single instructions %v, %s passes %d cases", test.common, singleOnly, r.Program.Brief, r.Training.Passed)
			}
		}
	}
}

// Large genes find this at once, in 16 words. The islands then turn to single instructions, and a checkpoint must keep track of that.
func TestWhereInputsCannotGrowTheShorterAnswerWins(t *testing.T) {
	p := search.Problem{Machine: "reustmann"}
	for i := range 40 {
		a, b := byte(7*i), byte(i*i)
		p.Cases = append(p.Cases, cases.Case{Input: []byte{a, b}, Output: []byte{a + b}})
	}
	opts := search.Options{Seed: 1, Islands: 8}
	want := run(t, p, opts)
	if !want.Solved || want.Program.Length != 5 {
		t.Fatalf("solved is %v, by %s", want.Solved, want.Program.Brief)
	}
	opts.Checkpoint = filepath.Join(t.TempDir(), "c")
	broken := opts
	broken.Budget = want.Evaluations / 2
	run(t, p, broken)
	requireSame(t, run(t, p, opts), want)
}
