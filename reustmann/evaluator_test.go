package reustmann

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// workload returns a sample of programs from the benchmarks, and cases of the kind that they were bred on.
func workload(name string) (programs [][]uint32, cases []Case) {
	for line := range bytes.Lines(must(os.ReadFile("../bench/testdata/" + name + ".txt"))) {
		programs = append(programs, wordsOf(string(line[:len(line)-1])))
	}
	r := rand.New(rand.NewPCG(6, 6))
	for range 32 {
		input := make([]byte, 1+r.IntN(6))
		for i := range input {
			input[i] = byte(1 + r.IntN(255))
		}
		output := slices.Clone(input)
		slices.Reverse(output)
		cases = append(cases, Case{input, output})
	}
	return programs, cases
}

func TestScoreAll(t *testing.T) {
	programs, cases := workload("evolved")
	programs = programs[:300]
	var want []Score
	for _, threads := range []int{1, 2, 5} {
		e := must(NewEvaluator(cases[:3], EvalOptions{Threads: threads}))
		must(e.ScoreAll(t.Context(), programs))
		if err := e.SetCases(cases); err != nil {
			t.Fatal(err)
		}
		for _, words := range programs[len(want):] {
			want = append(want, must(e.Score(t.Context(), words)))
		}
		if !slices.Equal(must(e.ScoreAll(t.Context(), programs)), want) {
			t.Errorf("%d threads give other scores", threads)
		}
		if _, err := e.ScoreAll(t.Context(), [][]uint32{{1}, {256}}); err == nil || !strings.HasPrefix(err.Error(), "program 1: word 0: 256") {
			t.Errorf("a word too wide: got %v", err)
		}
		if got := must(e.ScoreAll(t.Context(), nil)); len(got) != 0 {
			t.Errorf("no programs: got %v", got)
		}
	}
}

// sameOutcomes compares outcomes of either kind. An empty output is the same as none.
func sameOutcomes(a, b any) bool { return fmt.Sprint(a) == fmt.Sprint(b) }

func TestOutcomesAllAreTheCallersToKeep(t *testing.T) {
	programs, cases := workload("evolved")
	programs = programs[:100]
	var wordCases []WordCase
	for _, c := range cases {
		wordCases = append(wordCases, WordCase{Input: []uint32{1000, uint32(c.Input[0])}, Output: []uint32{1000}})
	}
	e := must(NewEvaluator(cases, EvalOptions{Threads: 3}))
	w := must(NewWordEvaluator(wordCases, EvalOptions{Threads: 3, Rank: Rank{Width: 16}}))
	ofBytes := must(e.OutcomesAll(t.Context(), programs))
	ofWords := must(w.OutcomesAll(t.Context(), programs))
	must(e.OutcomesAll(t.Context(), programs[50:]))
	must(w.OutcomesAll(t.Context(), programs[50:]))
	wordClone := w.Clone()
	for i, words := range programs {
		if !sameOutcomes(ofBytes[i], must(e.Outcomes(t.Context(), words))) || !sameOutcomes(ofWords[i], must(wordClone.Outcomes(t.Context(), words))) {
			t.Fatalf("program %d has other outcomes alone", i)
		}
	}
	if _, err := e.OutcomesAll(t.Context(), [][]uint32{{1}, {256}}); !errors.Is(err, machine.ErrDoesNotFit) {
		t.Errorf("a word too wide: got %v", err)
	}
}

func TestClonesWorkAtOnceAndKeepTheirCases(t *testing.T) {
	programs, cases := workload("evolved")
	programs = programs[:100]
	e := must(NewEvaluator(cases, EvalOptions{Limit: machine.Steps(70), Threads: 1}))
	want := must(e.ScoreAll(t.Context(), programs))
	clones := []*Evaluator{e.Clone(), e.Clone(), e.Clone()}
	if err := e.SetCases(cases[5:7]); err != nil {
		t.Fatal(err)
	}
	var all sync.WaitGroup
	for _, clone := range clones {
		all.Go(func() {
			for i, words := range programs {
				if got := must(clone.Score(t.Context(), words)); got != want[i] {
					t.Errorf("program %d: got %+v, want %+v", i, got, want[i])
				}
			}
		})
	}
	all.Wait()
}

// AllocsPerRun counts the whole process, in which the runtime allocates now and then. What an
// evaluator allocates, a new one does again on the same programs, so the lower of two counts is its own.
func TestAWarmEvaluatorAllocatesNothing(t *testing.T) {
	programs, cases := workload("evolved")
	ctx := t.Context()
	count := func(engine Engine) float64 {
		e := must(NewEvaluator(cases, EvalOptions{Engine: engine}))
		return testing.AllocsPerRun(1, func() {
			for _, words := range programs[:100] {
				must(e.Score(ctx, words))
				must(e.Outcomes(ctx, words))
			}
		})
	}
	for _, engine := range Engines()[:len(Engines())-1] {
		if allocations := min(count(engine), count(engine)); allocations > 0 {
			t.Errorf("%s: %v allocations", engine, allocations)
		}
	}
}

// expiring is a context that is cancelled once it has been asked so many times.
type expiring struct {
	context.Context
	looks int
}

func (c *expiring) Err() error {
	c.looks--
	if c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnEndlessEvaluationCanBeCancelled(t *testing.T) {
	odometer := wordsOf("LGp.Z]p.Z]p.Z]p.Z]p.Z]p.Z]HT")
	for _, engine := range Engines() {
		e := must(NewEvaluator(make([]Case, 8), EvalOptions{Engine: engine, Limit: machine.Steps(1 << 50)}))
		if _, err := e.Score(&expiring{t.Context(), 5}, odometer); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", engine, err)
		}
		if got := must(e.Score(t.Context(), wordsOf("H"))); got != (Score{8, 8, 8, 0}) {
			t.Errorf("%s: afterwards got %+v", engine, got)
		}
	}
}

func TestEndlessOutputIsRefused(t *testing.T) {
	e := must(NewEvaluator(make([]Case, 2), EvalOptions{Limit: machine.Steps(1 << 50)}))
	if _, err := e.Outcomes(t.Context(), wordsOf("LGOOOOOOOOOOOOOOOOOOOOOOOOOOOOOO]T")); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, opts := range []EvalOptions{
		{Rank: Rank{Width: 33}},
		{Engine: "warp"},
		{Limit: machine.Steps(1 << 62)},
		{Limit: machine.Limit{Steps: new(big.Int).Lsh(big.NewInt(1), 64)}},
	} {
		if _, err := NewEvaluator(make([]Case, 2), opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
}

func BenchmarkScore(b *testing.B) {
	for _, name := range []string{"soup", "evolved"} {
		programs, cases := workload(name)
		for _, n := range []int{1, 2, 32} {
			for _, engine := range Engines() {
				b.Run(fmt.Sprintf("%s/cases=%d/%s", name, n, engine), func(b *testing.B) {
					e := must(NewEvaluator(cases[:n], EvalOptions{Engine: engine}))
					for i := 0; b.Loop(); i++ {
						must(e.Score(b.Context(), programs[i%len(programs)]))
					}
				})
			}
		}
	}
}
