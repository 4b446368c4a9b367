package judge

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// CasesFor returns the cases of a file as p takes them, or says in one line why it cannot.
// For a program with types of its own, the file is read with those, and the notes say so.
// A program with none must have been parsed with the file's as vm.Options.CaseTypes.
func CasesFor(p vm.Program, file *cases.File) (all []cases.Case, notes machine.Diagnostics, err error) {
	if found, ok := errors.AsType[machine.Diagnostics](CheckCases(p.Machine(), file)); ok {
		return nil, nil, errors.New(found[0].Message)
	}
	e, typed := vm.EncodingOf(p)
	if !typed && file.Kind == cases.Values {
		return nil, nil, fmt.Errorf("these cases have the types %v, but the program has none", file.Types)
	}
	if !typed {
		return file.Cases, nil, nil
	}
	suited, err := file.As(e)
	if found, ok := errors.AsType[machine.Diagnostics](err); ok {
		return nil, nil, fmt.Errorf("the cases do not suit a program of the types %v: %s", e.Types, text.FirstError(found).Message)
	}
	if file.Kind == cases.Bytes {
		notes.Add(machine.Note, machine.Position{}, "the cases are read with this program's types, %v", e.Types)
	} else if file.Types != e.Types {
		notes.Add(machine.Warning, machine.Position{}, "the cases are read with this program's types, %v, though they look like %v", e.Types, file.Types)
	}
	return suited.Cases, notes, nil
}

// pack turns a program with types and its case into ones that work on bytes, which hold whole words.
func pack(p vm.Program, c cases.Case) (vm.Program, cases.Case) {
	e, typed := vm.EncodingOf(p)
	if !typed {
		return p, c
	}
	input, output := e.Cut(c.Words)
	c.Input = cases.Pack(input)
	c.Output = cases.Pack(output)
	return p.(vm.HasTypes).Packed(), c
}

// encoding returns that of the program, and whether it has types.
func (v Verdict) encoding() (cases.Encoding, bool) { return vm.EncodingOf(v.program) }

// wordDifference points out the first word that is wrong, where the values as they are shown do not.
func (v Verdict) wordDifference() string {
	wanted, got := v.Wanted(), v.Got()
	if len(wanted.String()) <= glance && !slices.Equal(wanted.typed, got.typed) {
		return ""
	}
	return fmt.Sprintf("; they differ from word %d on", text.CommonPrefix(v.Case.Output, v.Output)/cases.PackedSize+1)
}
