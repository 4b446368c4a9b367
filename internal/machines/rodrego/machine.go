// Package rodrego adapts the public package of that name to the contracts of
// package vm and to the search.
package rodrego

import (
	"maps"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/rodrego"
)

// Machine is RodRego as a vm.Machine.
type Machine struct{}

func (Machine) Info() vm.Info {
	return vm.Info{
		Name:       "rodrego",
		Title:      "RodRego",
		Extensions: []string{".rgo", ".rap", ".rodrego"},
		Forms:      []string{string(rodrego.Strict), string(rodrego.Cambridge), string(rodrego.Compact), string(rodrego.Godel)},
		Options: vm.OptionList{
			{Name: "set", Kind: vm.Register, Scope: vm.RunScope, ReadRegisters: readAssignment, Usage: "start register R at N, as `R=N` (repeatable)"},
			{Name: "values", Kind: vm.RegisterFile, Scope: vm.RunScope, ReadRegisters: readValues, Usage: "a `FILE` of starting values"},
			{Name: "start", Kind: vm.Text, Scope: vm.SourceScope, Usage: "the `LABEL` to start on"},
			{Name: "count-from", Kind: vm.Text, Scope: vm.SourceScope, Usage: "count lines that have no labels from `N`: 0 or 1"},
		},
		Cases:          cases.Registers,
		Place:          "line",
		Places:         "lines",
		ListsRegisters: true,
		ShowsGraph:     true,
		Keywords:       `[A-Z]{2,}\d?|inc|deb|end`,
		Comments:       []string{"#", "//"},
		Primer:         primer,
		Labelled:       true,
		Guide:          guide(),
		Presets:        []vm.Preset{{Title: "Add two registers", Cases: "in1,in2,out3\n0,0,0\n1,0,1\n0,2,2\n1,1,2\n2,3,5\n4,1,5\n3,6,9\n7,5,12\n"}},
	}
}

const primer = `1 DEB 1 2 3   take a bean from box 1 and go to line 2,
              or to line 3 if the box is empty
2 INC 2 1     put a bean in box 2 and go to line 1
3 END         stop`

// Resembles is less sure of a single instruction with no white space or arrow in
// it, such as 0-A*, which could also be a program in Reustmann's short form.
func (Machine) Resembles(s vm.Sample) vm.Likeness {
	form, ok := rodrego.Detect(s.Source)
	if !ok {
		return vm.Unlike
	}
	if len(s.Lines) != 1 || len(s.Lines[0]) != 1 || form == rodrego.Strict {
		return vm.Plainly
	}
	word := s.Lines[0][0].Text
	if strings.ContainsAny(word, ">→") || form == rodrego.Compact && strings.Contains(word, "_") {
		return vm.Plainly
	}
	return vm.Probably
}

func (Machine) Parse(src []byte, opts vm.Options) (vm.Program, error) {
	p, err := rodrego.Parse(src, rodrego.ParseOptions{Form: rodrego.Form(opts.Form), Start: opts.Texts["start"], CountFrom: opts.Texts["count-from"]})
	if err != nil {
		return nil, err
	}
	return program{p, opts.Registers}, nil
}

// readValues reads a values file. The error is a machine.Diagnostics.
func readValues(src []byte) ([]cases.Register, error) {
	values, err := rodrego.ParseValues(src)
	registers := make([]cases.Register, 0, len(values))
	for _, number := range slices.Sorted(maps.Keys(values)) {
		registers = append(registers, cases.Register{Number: number, Value: values[number]})
	}
	return registers, err
}

// readAssignment reads one starting value, such as "2=10".
func readAssignment(src []byte) ([]cases.Register, error) {
	number, value, _, err := regtext.ParseEntry(string(src))
	return []cases.Register{{Number: number, Value: value}}, err
}
