package evolve_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"

	"github.com/tarpit/tarpit/cases"
	"github.com/tarpit/tarpit/evolve"
	"github.com/tarpit/tarpit/reustmann"
)

// sums returns the problem of adding two numbers, with larger ones as test cases.
func sums() evolve.File {
	training, errTraining := cases.Parse([]byte("input1,input2,output1\n1,2,3\n40,7,47\n-5,90,85\n300,300,600\n0,-8,-8\n"), cases.Options{})
	test, errTest := cases.Parse([]byte("input1,input2,output1\n100000,23456,123456\n"), cases.Options{})
	if err := cmp.Or(errTraining, errTest); err != nil {
		log.Fatal(err)
	}
	return evolve.File{Cases: training, TestCases: test}
}

// Measure how often a setting succeeds.
func ExampleRuns() {
	opts := evolve.Options{Seed: 1, Budget: 1_000_000, Selection: evolve.Tournament, SingleInstructions: true}
	summary, err := evolve.Runs(context.Background(), sums(), opts, 3)
	if err != nil {
		log.Fatal(err)
	}
	low, high := summary.Interval()
	fmt.Printf("right in %d of %d runs; the chance is from %.2f to %.2f\n", summary.Right, len(summary.Results), low, high)
	// Output: right in 3 of 3 runs; the chance is from 0.44 to 1.00
}

// Mend a program that is nearly right, with only some of the instructions.
func ExampleOptions_startFrom() {
	opts := evolve.Options{
		StartFrom:    []evolve.Program{{Source: "II-OH"}},
		Instructions: []string{"IN", "OUT", "ADD", "SUB", "HALT"},
	}
	result, err := evolve.Search(context.Background(), sums(), opts)
	fmt.Println(result.Solved, result.Test.Passed, err)

	opts.Without = []string{"SUB"}
	_, err = evolve.Search(context.Background(), sums(), opts)
	if refusal, ok := errors.AsType[*evolve.StartError](err); ok {
		fmt.Println(refusal.Err)
	}
	// Output:
	// true 1 <nil>
	// 1:3: error: SUB is not among the instructions of this search
}

// Breed by inserting or removing one instruction, from the better of two members.
func ExampleOperators() {
	mutate := func(_ context.Context, r *rand.Rand, parent, _ []uint32) ([]uint32, error) {
		at := r.IntN(len(parent) + 1)
		if at < len(parent) && r.IntN(2) == 0 {
			return slices.Delete(parent, at, at+1), nil
		}
		return slices.Insert(parent, at, r.Uint32N(reustmann.NumOps)), nil
	}
	total := func(m evolve.Member) (sum uint64) {
		for _, e := range m.Errors {
			sum += uint64(e)
		}
		return sum
	}
	betterOfTwo := func(_ context.Context, r *rand.Rand, members []evolve.Member) (int, error) {
		a, b := r.IntN(len(members)), r.IntN(len(members))
		if total(members[b]) < total(members[a]) {
			return b, nil
		}
		return a, nil
	}
	opts := evolve.Options{Seed: 1, Operators: evolve.Operators{Mutate: mutate, Select: betterOfTwo}}
	result, err := evolve.Search(context.Background(), sums(), opts)
	fmt.Println(result.Solved, err)
	// Output: true <nil>
}

// Give each thread an evaluator of its own, and ask for any program that prints three bytes and halts.
func ExampleCustom_newFitness() {
	shared, err := reustmann.NewEvaluator([]reustmann.Case{{}}, reustmann.EvalOptions{})
	if err != nil {
		log.Fatal(err)
	}
	newFitness := func(context.Context) (evolve.Fitness, error) {
		own := shared.Clone()
		return func(ctx context.Context, words, errors []uint32) error {
			score, err := own.Score(ctx, words)
			printed := int(score.OutputBytes)
			errors[0] = uint32(max(printed-3, 3-printed))
			errors[1] = uint32(1 - score.Halted)
			return err
		}, nil
	}
	result, err := evolve.Search(context.Background(), evolve.Custom{Goals: 2, NewFitness: newFitness}, evolve.Options{Seed: 1})
	fmt.Println(result.Solved, err)
	// Output: true <nil>
}
