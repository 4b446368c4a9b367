package reustmann_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

func ExampleRun() {
	opts := reustmann.Options{Input: strings.NewReader("\nstressed"), Output: os.Stdout}
	result, err := reustmann.Run(context.Background(), []byte("0LIZ]pLDpzHO]"), opts, machine.Steps(1000))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "after", result.Steps, "steps")
	// Output:
	// desserts
	// halted after 82 steps
}

func ExampleMachine_Step() {
	p, err := reustmann.Parse([]byte("0.D+H"), reustmann.ParseOptions{Rank: reustmann.Rank{Length: 16}})
	if err != nil {
		log.Fatal(err)
	}
	m, err := reustmann.New(p, reustmann.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for m.Status() == machine.Paused {
		op, err := m.Step()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%-5v SP %d, top %d\n", op, m.SP(), m.Word(m.SP()))
	}
	// Output:
	// PUSH0 SP 15, top 0
	// INC   SP 15, top 1
	// DUP   SP 14, top 1
	// ADD   SP 13, top 2
	// HALT  SP 13, top 2
}

func ExampleProgram_Format() {
	p, err := reustmann.NewProgram([]uint32{uint32(reustmann.In), 1000, uint32(reustmann.Halt)}, reustmann.Rank{Width: 12})
	if err != nil {
		log.Fatal(err)
	}
	src, err := p.Format(reustmann.Long)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", src)
	// Output:
	// .version 1
	// .length 256
	// .width 12
	// IN
	// .word 1000
	// HALT
}

func ExampleEvaluator() {
	cases := []reustmann.Case{
		{Input: []byte{2, 2}, Output: []byte{4}},
		{Input: []byte{3, 5}, Output: []byte{8}},
	}
	e, err := reustmann.NewEvaluator(cases, reustmann.EvalOptions{Limit: machine.Steps(100)})
	if err != nil {
		log.Fatal(err)
	}
	var population [][]uint32
	for _, src := range []string{"II+OH", "II*OH", "LI]"} {
		p, err := reustmann.Parse([]byte(src), reustmann.ParseOptions{})
		if err != nil {
			log.Fatal(err)
		}
		population = append(population, p.Words())
	}
	scores, err := e.ScoreAll(context.Background(), population)
	if err != nil {
		log.Fatal(err)
	}
	for _, score := range scores {
		fmt.Printf("%+v\n", score)
	}
	// Output:
	// {Passed:2 Halted:2 Steps:10 OutputBytes:2}
	// {Passed:1 Halted:2 Steps:10 OutputBytes:2}
	// {Passed:0 Halted:0 Steps:200 OutputBytes:0}
}

// Lexicase selection needs to know which cases each program passes.
func ExampleEvaluator_OutcomesAll() {
	cases := []reustmann.Case{
		{Input: []byte("aa"), Output: []byte("a")},
		{Input: []byte("ab"), Output: []byte("b")},
	}
	e, err := reustmann.NewEvaluator(cases, reustmann.EvalOptions{})
	if err != nil {
		log.Fatal(err)
	}
	in, out, halt := uint32(reustmann.In), uint32(reustmann.Out), uint32(reustmann.Halt)
	all, err := e.OutcomesAll(context.Background(), [][]uint32{{in, out, halt}, {in, in, out, halt}})
	if err != nil {
		log.Fatal(err)
	}
	for program, outcomes := range all {
		for c, outcome := range outcomes {
			fmt.Printf("program %d, case %d: %q %v\n", program, c, outcome.Output, outcome.Passed)
		}
	}
	// Output:
	// program 0, case 0: "a" true
	// program 0, case 1: "a" false
	// program 1, case 0: "a" true
	// program 1, case 1: "b" true
}
