package evolve_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"os"
	"strings"

	"github.com/tarpit/tarpit/evolve"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
	"github.com/tarpit/tarpit/rodrego"
	"github.com/tarpit/tarpit/wentel"
)

// Find a program that doubles each letter, and run it on a word that it has not seen.
func Example() {
	var problem evolve.Reustmann
	for _, word := range strings.Fields("a to the quick brown fox jumps over my lazy dog sleeping") {
		c := reustmann.Case{Input: []byte(word)}
		for _, letter := range c.Input {
			c.Output = append(c.Output, letter, letter)
		}
		problem.Cases = append(problem.Cases, c)
	}
	ctx := context.Background()
	result, err := evolve.Search(ctx, problem, evolve.Options{Seed: 1, Islands: 4, Budget: 10_000_000})
	if err != nil || !result.Solved {
		log.Fatal("not solved: ", err)
	}

	streams := reustmann.Options{Input: strings.NewReader("tarpit"), Output: os.Stdout}
	if _, err := reustmann.Run(ctx, []byte(result.Program.Source), streams, machine.Steps(result.MaxSteps)); err != nil {
		log.Fatal(err)
	}
	// Output: ttaarrppiitt
}

// Learn 2·R1 + R2 from small numbers, and try it on large ones.
func ExampleRodRego() {
	var problem evolve.RodRego
	for a := range uint64(5) {
		for b := range uint64(5) {
			problem.Cases = append(problem.Cases, evolve.RegisterCase{
				Input:  map[uint64]uint64{1: a, 2: b},
				Output: map[uint64]uint64{3: 2*a + b},
			})
		}
	}
	ctx := context.Background()
	result, err := evolve.Search(ctx, problem, evolve.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}

	large := rodrego.Options{Registers: map[uint64]*big.Int{1: big.NewInt(1e15), 2: big.NewInt(7)}}
	run, err := rodrego.Run(ctx, []byte(result.Program.Source), large, machine.Limit{})
	fmt.Println(run.State.Registers[3], err)
	// Output: 2000000000000007 <nil>
}

// Watch each generation, and stop at will.
func ExampleOptions_watch() {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	problem := evolve.Wentel{Target: []byte("Hello World!"), Geometry: wentel.Geometry{Cells: 128}}
	_, err := evolve.Search(ctx, problem, evolve.Options{Watch: func(g evolve.Generation) {
		fmt.Printf("generation %d, on island %d: %d programs tried\n", g.Number, g.Island, g.Evaluations)
		if g.Number == 2 {
			stop()
		}
	}})
	fmt.Println(err)
	// Output:
	// generation 1, on island 0: 1000 programs tried
	// generation 2, on island 1: 2000 programs tried
	// context canceled
}

// Ask for what no case can say: a Reustmann program that halts with 100 on top of its stack.
func ExampleCustom() {
	ctx := context.Background()
	run := func(words []uint32) (top int, halted bool) {
		program, _ := reustmann.NewProgram(words, reustmann.Rank{})
		m, _ := reustmann.New(program, reustmann.Options{})
		result, _ := m.Run(ctx, machine.Steps(100))
		return int(m.Word(m.SP())), result.Status == machine.Halted
	}
	problem := evolve.Custom{Goals: 2, Fitness: func(words, errors []uint32) {
		top, halted := run(words)
		errors[0] = uint32(max(top-100, 100-top))
		if !halted {
			errors[1] = 1
		}
	}}
	result, err := evolve.Search(ctx, problem, evolve.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(run(result.Program.Genes))
	// Output: 100 true
}
