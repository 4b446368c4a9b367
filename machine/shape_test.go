package machine_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math/big"
	"testing"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
	"github.com/tarpit/tarpit/rodrego"
	"github.com/tarpit/tarpit/wentel"
)

// A limit decides what becomes of a program that never halts.
func ExampleLimit() {
	for _, limit := range []machine.Limit{machine.Steps(1e18), {}} {
		result, err := rodrego.Run(context.Background(), []byte("1 INC 1 1"), rodrego.Options{}, limit)
		if err != nil {
			log.Fatal(err)
		}
		if result.Status == machine.Loops {
			fmt.Println(result.Reason)
		} else {
			fmt.Println(result.Status, "with", result.State.Registers[1], "in register 1")
		}
	}
	// Output:
	// step-limit with 1000000000000000000 in register 1
	// the program never halts: it goes round line 1 for ever
}

// Code that only runs a machine can take any of the three.
func ExampleMachine() {
	stack, err1 := reustmann.Parse([]byte("0.D+H"), reustmann.ParseOptions{})
	registers, err2 := rodrego.Parse([]byte("1 INC 1 2\n2 END"), rodrego.ParseOptions{})
	cells, err3 := wentel.Parse([]byte("INC\nDEV10"), wentel.ParseOptions{})
	first, err4 := reustmann.New(stack, reustmann.Options{})
	second, err5 := rodrego.New(registers, rodrego.Options{})
	third, err6 := wentel.New(cells, wentel.Options{})
	if err := errors.Join(err1, err2, err3, err4, err5, err6); err != nil {
		log.Fatal(err)
	}
	for _, m := range []machine.Machine{first, second, third} {
		result, err := m.Run(context.Background(), machine.Steps(3))
		fmt.Println(result.Status, result.Steps, err)
	}
	// Output:
	// step-limit 3 <nil>
	// halted 2 <nil>
	// fault 1 <nil>
}

func ExampleResult() {
	result, err := wentel.Run(context.Background(), []byte("INC\nDEV10"), wentel.Options{}, machine.Limit{})
	if err != nil {
		log.Fatal(err)
	}
	line, err := json.Marshal(result)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", line)
	// Output:
	// {"status":"fault","steps":1,"reason":"the code 1010 at address 255 is not an instruction: no device is attached to it","places":[255],"state":{"ep":255,"mp":0,"memory":{"0":1,"254":4,"255":10}}}
}

type program[P any] interface {
	*P
	Len() int
	Position(int) machine.Position
	Warnings() machine.Diagnostics
}

type running[P any] interface {
	Load(P) error
	Program() P
	Reset()
	Result() machine.Result
	Run(context.Context, machine.Limit) (machine.Result, error)
	Status() machine.Status
}

func TestZeroProgramsCannotBeWritten(t *testing.T) {
	_, a := new(reustmann.Program).Format(reustmann.Long)
	_, b := new(rodrego.Program).Format(rodrego.Cambridge)
	_, c := new(wentel.Program).Format(wentel.Asm)
	if a == nil || b == nil || c == nil {
		t.Error(a, b, c)
	}
}

func TestMachinesHaveOneShape(t *testing.T) {
	t.Run("reustmann", func(t *testing.T) { testShape(t, reustmann.Parse, reustmann.New, "0H", "0.DH") })
	t.Run("wentel", func(t *testing.T) {
		testShape(t, wentel.Parse, wentel.New, "INC\nINC", ".cells 8\nINC\nRIGHT\nDEC\nNOP")
	})
	t.Run("rodrego", func(t *testing.T) {
		testShape(t, rodrego.Parse, rodrego.New, "1 INC 1 2\n2 END", "1 DEB 1 1 2\n2 INC 2 3\n3 INC 3 4\n4 END")
	})
}

// testShape takes programs that halt after two steps and after four.
func testShape[T, PO, O any, P program[T], M running[P]](t *testing.T,
	parse func([]byte, PO) (P, error), start func(P, O) (M, error), two, four string,
) {
	var parseOptions PO
	var options O
	short, errShort := parse([]byte(two), parseOptions)
	long, errLong := parse([]byte(four), parseOptions)
	m, err := start(short, options)
	if errShort != nil || errLong != nil || err != nil {
		t.Fatal(errShort, errLong, err)
	}
	run := func(limit machine.Limit, status machine.Status, steps int64) {
		t.Helper()
		got, err := m.Run(t.Context(), limit)
		if err != nil || got.Status != status || got.Steps.Int64() != steps || m.Result().Steps.Int64() != steps {
			t.Errorf("got %+v, %v; want %s after %d steps", got, err, status, steps)
		}
		if status == machine.StepLimit {
			status = machine.Paused
		}
		if m.Status() != status {
			t.Errorf("the machine is %s, not %s", m.Status(), status)
		}
	}
	run(machine.Limit{Steps: big.NewInt(-1)}, machine.StepLimit, 0)
	run(machine.Steps(1), machine.StepLimit, 1)

	for _, bad := range []P{nil, new(T)} {
		if _, err := start(bad, options); err == nil || m.Load(bad) == nil || m.Program() != short {
			t.Errorf("%v was taken for a program", bad)
		}
	}
	run(machine.Limit{}, machine.Halted, 2)
	run(machine.Limit{}, machine.Halted, 2)

	if err := m.Load(long); err != nil || m.Program() != long {
		t.Fatal("Load:", err)
	}
	run(machine.Steps(4), machine.Halted, 4)
	m.Reset()
	run(machine.Steps(3), machine.StepLimit, 3)

	for _, i := range []int{-1, long.Len()} {
		if at := long.Position(i); at != (machine.Position{}) {
			t.Errorf("Position(%d) = %v", i, at)
		}
	}
}
