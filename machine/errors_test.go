package machine_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
	"github.com/tarpit/tarpit/rodrego"
	"github.com/tarpit/tarpit/wentel"
)

func Example_kindsOfError() {
	_, err := reustmann.NewProgram([]uint32{1, 2, 3}, reustmann.Rank{Length: 2})
	fmt.Println(errors.Is(err, machine.ErrDoesNotFit))
	fmt.Println(err)
	// Output:
	// true
	// the program has 3 words, but the memory holds only 2; it needs a length L of at least 3
}

func errorOf[T any](_ T, err error) error { return err }

func TestEachErrorHasOneKind(t *testing.T) {
	negative := rodrego.Options{Registers: map[uint64]*big.Int{1: big.NewInt(-1)}}
	evaluator, _ := reustmann.NewEvaluator([]reustmann.Case{{}}, reustmann.EvalOptions{Limit: machine.Steps(1e9)})
	printsForEver := []uint32{uint32(reustmann.Out), uint32(reustmann.Out), uint32(reustmann.Out), uint32(reustmann.Reset)}
	byKind := map[error][]error{
		machine.ErrOptions: {
			errorOf(reustmann.NewProgram(nil, reustmann.Rank{Width: 99})),
			errorOf(reustmann.NewEvaluator(nil, reustmann.EvalOptions{Engine: "steam"})),
			errorOf(wentel.NewProgram(nil, wentel.Geometry{WordSize: 5})),
		},
		machine.ErrNoProgram: {
			errorOf(reustmann.New(nil, reustmann.Options{})),
			errorOf(rodrego.New(nil, rodrego.Options{})),
			errorOf(wentel.New(nil, wentel.Options{})),
		},
		machine.ErrDoesNotFit: {
			errorOf(reustmann.NewProgram([]uint32{256}, reustmann.Rank{})),
			errorOf(rodrego.Run(t.Context(), []byte("1 END"), negative, machine.Limit{})),
			errorOf(wentel.NewProgram([]byte{16}, wentel.Geometry{})),
		},
		machine.ErrTooLarge: {errorOf(evaluator.Outcomes(t.Context(), printsForEver))},
	}
	for want, errs := range byKind {
		for i, err := range errs {
			for kind := range byKind {
				if errors.Is(err, kind) != (kind == want) {
					t.Errorf("%q, error %d: %v is of the kind %q: %v", want, i, err, kind, kind != want)
				}
			}
		}
	}
}
