package evolve

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/tarpit/tarpit/cases"
	base "github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// File asks for a program that passes the cases of a file, and gives the result that the
// tarpit command does. Registers are for RodRego, and bytes and typed values for Reustmann.
type File struct {
	Cases *cases.File

	// TestCases, if set, are kept from the search, and give Result.Test. They must
	// have the same kind and types: read them with the Types of Cases.
	TestCases *cases.File

	Rank     reustmann.Rank // what is left at 0 is chosen to suit the cases
	Offset   int64          // is added to each typed number; see cases.File.Words
	MaxSteps uint64         // as for [Reustmann] or [RodRego]
}

func (f File) open(*session) (task, error) {
	if f.Cases == nil {
		return task{}, errors.New("there are no cases to search for")
	}
	file, err := internalFile(f.Cases)
	if err != nil {
		return task{}, err
	}
	p, err := machines.All().SearchProblem(file, vm.Options{})
	if err != nil {
		return task{}, err
	}
	p.Memory = f.Rank.Length
	p.WordSize = cmp.Or(f.Rank.Width, p.WordSize)
	p.Offset = f.Offset
	p.MaxSteps = f.MaxSteps
	test, err := f.testCases(base.Encoding{Types: p.Types, Width: p.WordSize, Offset: p.Offset})
	return machineTask(p, test), cmp.Or(f.checkFields(), err)
}

func (f File) checkFields() error {
	switch {
	case f.Cases.Kind() == cases.Registers && f.Rank != reustmann.Rank{}:
		return errors.New("a rank is for Reustmann, but these cases give registers")
	case f.Cases.Kind() != cases.Values && f.Offset != 0:
		return errors.New("an offset is added to typed numbers, but these cases have no types")
	}
	_, err := base.ParseOffset(strconv.FormatInt(f.Offset, 10))
	return err
}

// testCases checks that the test cases suit the encoding of the others.
func (f File) testCases(e base.Encoding) ([]base.Case, error) {
	if f.TestCases == nil {
		return nil, nil
	}
	if describe(f.TestCases) != describe(f.Cases) {
		return nil, fmt.Errorf("the test cases give %s, but the others give %s", describe(f.TestCases), describe(f.Cases))
	}
	if f.Cases.Kind() == cases.Values {
		if _, err := f.TestCases.Words(e.Width, e.Offset); err != nil {
			return nil, fmt.Errorf("the test cases: %w", err)
		}
	}
	file, err := internalFile(f.TestCases)
	return file.Cases, err
}

func describe(f *cases.File) string {
	if f.Kind() == cases.Values {
		return "the types " + f.Types()
	}
	return string(f.Kind())
}

// internalFile undoes what cases.File.Cases does.
func internalFile(f *cases.File) (*base.File, error) {
	types, err := base.ParseTypes(f.Types())
	file := &base.File{Kind: base.Kind(f.Kind()), Types: types}
	for _, c := range f.Cases() {
		converted := base.Case{At: c.At, Name: c.Name}
		switch f.Kind() {
		case cases.Bytes:
			converted.Input = bytesOf(c.Input)
			converted.Output = bytesOf(c.Output)
		case cases.Registers:
			converted.Given = sortedRegisters(c.Given)
			converted.Wanted = sortedRegisters(c.Wanted)
		case cases.Values:
			converted.Words = base.Words{Input: c.Input, Output: c.Output}
			converted.Types = &file.Types
		}
		file.Cases = append(file.Cases, converted)
	}
	return file, err
}

func bytesOf(numbers []int64) []byte {
	bytes := make([]byte, len(numbers))
	for i, n := range numbers {
		bytes[i] = byte(n)
	}
	return bytes
}

func sortedRegisters(values map[uint64]*big.Int) (list []base.Register) {
	for _, number := range slices.Sorted(maps.Keys(values)) {
		list = append(list, base.Register{Number: number, Value: values[number]})
	}
	return list
}
