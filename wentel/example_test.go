package wentel_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

func ExampleRun() {
	src := `
again:  .print "ho "
        INC
        JEQ three, done
        JEQ 0, again
three:  .data 3
done:   .print "ho!\n"`
	result, err := wentel.Run(context.Background(), []byte(src), wentel.Options{Output: os.Stdout}, machine.Steps(1000))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "after", result.Steps, "steps")
	// Output:
	// ho ho ho ho!
	// halted after 112 steps
}

func ExampleMachine_Step() {
	p, err := wentel.Parse([]byte("0111 0100 0100"), wentel.ParseOptions{Geometry: wentel.Geometry{Cells: 8}})
	if err != nil {
		log.Fatal(err)
	}
	m, err := wentel.New(p, wentel.Options{})
	for err == nil && m.Status() == machine.Paused {
		var op wentel.Op
		op, err = m.Step()
		fmt.Printf("%-5v EP=%d MP=%d cell=%d\n", op, m.EP(), m.MP(), m.Cell(m.MP()))
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// RIGHT EP=6 MP=1 cell=0
	// INC   EP=7 MP=1 cell=1
	// INC   EP=8 MP=1 cell=2
}

// This device prints the cell at MP as a number.
func ExampleDevice() {
	show := func(m *wentel.Machine) error {
		_, err := fmt.Println(m.Cell(m.MP()))
		return err
	}
	opts := wentel.Options{Devices: map[wentel.Op]wentel.Device{0b1010: show}}
	if _, err := wentel.Run(context.Background(), []byte("DEC\nDEV10\nDEC\nDEV10"), opts, machine.Limit{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 15
	// 14
}

func ExampleProgram_Format() {
	p, err := wentel.Parse([]byte("0100 0001 0000 0001 1111 1010"), wentel.ParseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	src, err := p.Format(wentel.Asm)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", src)
	// Output:
	// .wentel 1
	//
	// L1:     INC
	//         JEQ 1, L1
}

func ExampleParse_mistakes() {
	_, err := wentel.Parse([]byte("RIHGT\nagain: JEQ 0, agian"), wentel.ParseOptions{})
	if found, ok := errors.AsType[machine.Diagnostics](err); ok {
		for _, d := range found {
			fmt.Println(d)
		}
	}
	// Output:
	// 1:1: error: "RIHGT" is not an instruction; did you mean RIGHT?
	// 2:15: error: there is no label "agian"; did you mean "again"?
}
