package rodrego_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

// multiply puts register 1 times register 2 into register 3.
const multiply = `
1 DEB 1 2 7
2 DEB 2 3 5
3 INC 3 4
4 INC 4 2
5 DEB 4 6 1
6 INC 2 5
7 END`

// Loops are folded, so this run of 5·10^30 steps takes microseconds.
func ExampleRun() {
	opts := rodrego.Options{Registers: map[uint64]*big.Int{1: big.NewInt(1e15), 2: big.NewInt(1e15)}}
	result, err := rodrego.Run(context.Background(), []byte(multiply), opts, machine.Limit{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "after", result.Steps, "steps")
	fmt.Println(result.State.Registers[3])
	// Output:
	// halted after 5000000000000003000000000000002 steps
	// 1000000000000000000000000000000
}

func ExampleRun_endless() {
	result, err := rodrego.Run(context.Background(), []byte("up INC 1 down\ndown DEB 2 up up"), rodrego.Options{}, machine.Limit{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Places)
	fmt.Println(result.Reason)
	// Output:
	// loops [0 1]
	// the program never halts: it goes round lines up and down for ever
}

// A limit is met exactly, even in the middle of a folded loop, and the run can go on from there.
func ExampleMachine_Run() {
	p, err := rodrego.Parse([]byte(multiply), rodrego.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	values, err := rodrego.ParseValues([]byte("1 1000000000\n2 1000000000"))
	if err != nil {
		log.Fatal(err)
	}
	m, err := rodrego.New(p, rodrego.Options{Registers: values})
	if err != nil {
		log.Fatal(err)
	}
	for _, limit := range []machine.Limit{machine.Steps(1e15), {}} {
		result, err := m.Run(context.Background(), limit)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Status, "on line", m.State().Line, "with", m.Register(3))
	}
	// Output:
	// step-limit on line 6 with 200000000000000
	// halted on line 7 with 1000000000000000000
}

func ExampleMachine_Step() {
	p, err := rodrego.NewProgram([]rodrego.Instruction{
		{Op: rodrego.Deb, Register: 1, Next: 0, Else: 1},
		{Op: rodrego.End},
	})
	if err != nil {
		log.Fatal(err)
	}
	m, err := rodrego.New(p, rodrego.Options{Registers: map[uint64]*big.Int{1: big.NewInt(1)}})
	if err != nil {
		log.Fatal(err)
	}
	for m.Status() == machine.Paused {
		fmt.Println(m.Register(1), p.Text(m.Line()))
		m.Step()
	}
	// Output:
	// 1 DEB 1 1 2
	// 0 DEB 1 1 2
	// 0 END
}

func ExampleParse_mistake() {
	_, err := rodrego.Parse([]byte("1 DEP 1 1 2\n2 END"), rodrego.ParseOptions{})
	fmt.Println(err)
	// Output: 1:3: error: "DEP" is not an instruction; did you mean DEB?
}

func ExampleProgram_Format() {
	p, err := rodrego.Parse([]byte("786432"), rodrego.ParseOptions{Form: rodrego.Godel})
	if err != nil {
		log.Fatal(err)
	}
	for _, form := range []rodrego.Form{rodrego.Cambridge, rodrego.Compact} {
		source, err := p.Format(form)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s", source)
	}
	// Output:
	// L0: R0- -> L0, L2
	// L1: HALT
	// 0-A*
}
