package engine

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/course"
	"github.com/tarpit/tarpit/internal/vm"
)

// A project is a program with its inputs and settings. In the protocol, a field that holds one is called "work".
type project link.Project

// check returns the project's machine and options, unless it is beyond the limits. It does not read the source.
func (proj project) check() (vm.Machine, vm.Options, error) {
	m, err := machines.All().Lookup(proj.Machine)
	if err != nil {
		return nil, vm.Options{}, err
	}
	task := cmp.Or(proj.Task, &link.Task{})
	for _, limit := range []struct {
		n, most int
		what    string
	}{
		{len(proj.Source), maxSource, "bytes in a program"},
		{len(proj.Input), maxInput, "bytes of input"},
		{len(proj.Name) + len(proj.Exercise), maxName, "bytes in a name"},
		{len(proj.Author), maxName, "bytes in a name"},
		{len(task.Title), maxName, "bytes in a title"},
		{max(len(task.Text), len(task.Start), len(task.Cases)), course.MaxFile, "bytes in a part of an exercise"},
		{len(proj.Registers), maxRegisters, "starting values"},
		{len(proj.Breaks), maxBreaks, "breakpoints"},
	} {
		if limit.n > limit.most {
			return nil, vm.Options{}, overLimit(limit.most, limit.what)
		}
	}
	opts, err := proj.options()
	return m, opts, err
}

func overLimit(most int, what string) error {
	return errorf(tooLarge, "the playground takes at most %s %s; the tarpit command has room for more", number.Grouped(big.NewInt(int64(most))), what)
}

func (proj project) options() (vm.Options, error) {
	declared := machines.All().Options()
	opts := vm.Options{Input: link.Unescape(proj.Input), Numbers: map[string]uint64{}}
	for _, option := range declared {
		opts.Numbers[option.Name] = min(proj.Sizes[option.Name], option.Most)
	}
	for _, name := range slices.Sorted(maps.Keys(proj.Registers)) {
		value := proj.Registers[name]
		if len(value) > maxDigits {
			return opts, overLimit(maxDigits, "digits in a starting value")
		}
		registers, err := declared.OfKind(vm.Register).ReadRegisters([]byte(text.Clip(name, 40) + "=" + value))
		if err != nil {
			return opts, err
		}
		opts.Registers = append(opts.Registers, registers...)
	}
	return opts, nil
}

// parse returns the project's program and input. Whatever is wrong is reported as mistakes.
func (proj project) parse() (vm.Program, []byte, error) { return proj.parseFor(cases.Types{}) }

// parseFor is parse for a program that is to run on cases with some types.
func (proj project) parseFor(types cases.Types) (vm.Program, []byte, error) {
	m, opts, err := proj.check()
	if err != nil {
		return nil, nil, asMistakes(err)
	}
	opts.CaseTypes = types
	p, err := machines.All().Parse(m, []byte(proj.Source), opts)
	if err == nil && p.Len() > maxLength {
		err = overLimit(maxLength, "words or cells in a program")
	}
	if _, typed := vm.EncodingOf(p); err == nil && typed {
		opts.Input = []byte(proj.Input) // values have the escapes of JSON
		_, err = vm.InputWords(p, opts.Input)
	}
	if err != nil {
		return nil, nil, asMistakes(err)
	}
	return p, opts.Input, nil
}

// withCase returns the project with the inputs of a case.
func (proj project) withCase(c cases.Case) project {
	return project(link.Project(proj).WithCase(c))
}

// withoutInputs returns the project without its inputs, for cases to give their own.
func (proj project) withoutInputs() project {
	proj.Input, proj.Registers = "", nil
	return proj
}
