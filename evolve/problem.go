package evolve

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/reustmann"
	"github.com/tarpit/tarpit/wentel"
)

// A Problem is a [Reustmann], a [RodRego], a [Wentel] or a [Custom].
type Problem interface {
	open() (search.Problem, search.Opener, error)
}

// Reustmann asks for a Reustmann program that passes every case: it halts, and
// has printed exactly the output. For a text, give one case with no input.
type Reustmann struct {
	Cases    []reustmann.Case
	Rank     reustmann.Rank
	MaxSteps uint64 // in a run; if 0, then 1,000, or more for long cases
}

func (r Reustmann) open() (search.Problem, search.Opener, error) {
	p := search.Problem{Machine: "reustmann", MaxSteps: r.MaxSteps}
	p.Memory = cmp.Or(r.Rank.Length, reustmann.DefaultLength) // so that the search chooses no other, and Genes suit the Rank
	p.WordSize = cmp.Or(r.Rank.Width, reustmann.DefaultWidth)
	for _, c := range r.Cases {
		p.Cases = append(p.Cases, cases.Case{Input: c.Input, Output: c.Output})
	}
	return p, machines.All().SearchSpace, nil
}

// RodRego asks for a RodRego program that passes every case. It may use two
// registers that no case names.
type RodRego struct {
	Cases    []RegisterCase
	MaxSteps uint64 // in a run; if 0, then 1,000, or more for large numbers
}

// A RegisterCase gives the values of some registers before a run, and those
// wanted after it. The search counts step by step, so small values serve best.
type RegisterCase struct {
	Input, Output map[uint64]uint64
}

func (r RodRego) open() (search.Problem, search.Opener, error) {
	p := search.Problem{Machine: "rodrego", MaxSteps: r.MaxSteps}
	for _, c := range r.Cases {
		p.Cases = append(p.Cases, cases.Case{Given: registers(c.Input), Wanted: registers(c.Output)})
	}
	return p, machines.All().SearchSpace, nil
}

func registers(values map[uint64]uint64) (list []cases.Register) {
	for _, number := range slices.Sorted(maps.Keys(values)) {
		list = append(list, cases.Register{Number: number, Value: new(big.Int).SetUint64(values[number])})
	}
	return list
}

// Wentel asks for a Wentel program that prints the target and halts.
type Wentel struct {
	Target   []byte
	Geometry wentel.Geometry
	MaxSteps uint64 // in a run; if 0, then 1,000, or more for a long target
}

func (w Wentel) open() (search.Problem, search.Opener, error) {
	_, err := wentel.NewProgram(nil, w.Geometry)
	return search.Problem{
		Machine: "wentel", Cases: []cases.Case{{Output: w.Target}},
		Memory: uint64(w.Geometry.Cells), WordSize: w.Geometry.WordSize, MaxSteps: w.MaxSteps,
	}, machines.All().SearchSpace, err
}

// Custom asks for a row of genes in which a function of your own finds no error.
// Its goals take the place of cases.
type Custom struct {
	// Fitness stores a program's error for each goal in errors, which starts as
	// zeros. Lower is better, and 0 meets the goal. Errors that say how far off a
	// program is, and many goals, guide the search best.
	//
	// It must always give a program the same errors, and must neither change nor
	// keep genes. Unless Options.Threads is 1, it is called from several
	// goroutines at once.
	Fitness func(genes, errors []uint32)

	// Goals is the number of errors, up to 4,096. If 0, it is 1.
	Goals int

	// Genes are those to draw from; one that is listed twice comes up twice as
	// often. If empty, they are Reustmann's instructions, so that a row of them
	// suits reustmann.NewProgram and a reustmann.Evaluator.
	Genes []uint32

	// Name ties a checkpoint to the fitness function. Change it when that changes.
	Name string
}

func (c Custom) open() (search.Problem, search.Opener, error) {
	genes := slices.Clone(c.Genes)
	if len(genes) == 0 {
		for op := range uint32(reustmann.NumOps) {
			genes = append(genes, op)
		}
	}
	return space.Custom(c.Name, genes, cmp.Or(c.Goals, 1), c.Fitness)
}
