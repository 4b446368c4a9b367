package evolve

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
	"github.com/tarpit/tarpit/wentel"
)

// A Problem is a [File], a [Reustmann], a [RodRego], a [Wentel] or a [Custom].
type Problem interface {
	open(*session) (task, error)
}

// A task is a Problem as package search takes it.
type task struct {
	problem search.Problem
	opener  search.Opener
	test    []cases.Case
	custom  bool
}

func machineTask(p search.Problem, test []cases.Case) task {
	return task{problem: p, opener: machines.All().SearchSpace, test: test}
}

// hidesGenes reports whether Program.Genes is empty for the task's programs.
func (t task) hidesGenes() bool { return t.problem.Machine == "rodrego" }

// Reustmann asks for a Reustmann program that passes every case: it halts, and
// has printed exactly the output. For a text, give one case with no input.
type Reustmann struct {
	Cases []reustmann.Case
	Rank  reustmann.Rank // what is left at 0 is the machine's default, L = 256 or W = 8

	// MaxSteps is the limit of a run. If 0, single instructions get 1,000 steps, or more for
	// long cases, and large genes 10,000,000. Result.MaxSteps is the limit that the answer had.
	MaxSteps uint64

	// TestCases are kept from the search, and give Result.Test.
	TestCases []reustmann.Case
}

func (r Reustmann) open(*session) (task, error) {
	p := search.Problem{Machine: "reustmann", Cases: byteCases(r.Cases), MaxSteps: r.MaxSteps}
	p.Memory = cmp.Or(r.Rank.Length, reustmann.DefaultLength) // so that the search chooses no other, and Genes suit the Rank
	p.WordSize = cmp.Or(r.Rank.Width, reustmann.DefaultWidth)
	return machineTask(p, byteCases(r.TestCases)), nil
}

func byteCases(all []reustmann.Case) (list []cases.Case) {
	for _, c := range all {
		list = append(list, cases.Case{Input: c.Input, Output: c.Output})
	}
	return list
}

// RodRego asks for a RodRego program that passes every case. It may use up to three
// registers that no case names.
type RodRego struct {
	Cases []RegisterCase

	// MaxSteps is the limit of a run. If 0, single instructions get 1,000 steps, or more for large
	// numbers, and large genes a hundred times as many. Result.MaxSteps is the limit that the answer had.
	MaxSteps uint64

	// TestCases are kept from the search, and give Result.Test.
	TestCases []RegisterCase
}

// A RegisterCase gives the values of some registers before a run, and those
// wanted after it. The search counts step by step, so small values serve best.
type RegisterCase struct {
	Input, Output map[uint64]uint64
}

func (r RodRego) open(*session) (task, error) {
	for i, c := range r.TestCases {
		if len(c.Output) == 0 {
			return task{}, fmt.Errorf("test case %d: this case wants nothing of any register", i+1)
		}
	}
	p := search.Problem{Machine: "rodrego", Cases: registerCases(r.Cases), MaxSteps: r.MaxSteps}
	return machineTask(p, registerCases(r.TestCases)), nil
}

func registerCases(all []RegisterCase) (list []cases.Case) {
	for _, c := range all {
		list = append(list, cases.Case{Given: registers(c.Input), Wanted: registers(c.Output)})
	}
	return list
}

func registers(values map[uint64]uint64) []cases.Register {
	exact := map[uint64]*big.Int{}
	for number, value := range values {
		exact[number] = new(big.Int).SetUint64(value)
	}
	return sortedRegisters(exact)
}

// Wentel asks for a Wentel program that prints the target and halts.
type Wentel struct {
	Target   []byte
	Geometry wentel.Geometry
	MaxSteps uint64 // in a run; if 0, then 1,000, or more for a long target
}

func (w Wentel) open(*session) (task, error) {
	_, err := wentel.NewProgram(nil, w.Geometry)
	return machineTask(search.Problem{
		Machine: "wentel", Cases: []cases.Case{{Output: w.Target}},
		Memory: uint64(w.Geometry.Cells), WordSize: w.Geometry.WordSize, MaxSteps: w.MaxSteps,
	}, nil), err
}
