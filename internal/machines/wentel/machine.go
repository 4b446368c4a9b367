// Package wentel adapts the public package of that name to the contracts of
// package vm and to the search.
package wentel

import (
	"math"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/wentel"
)

// Machine is Wentel as a vm.Machine.
type Machine struct{}

func (Machine) Info() vm.Info {
	return vm.Info{
		Name:       "wentel",
		Title:      "Wentel",
		Extensions: []string{".wentel"},
		Forms:      []string{string(wentel.Bits), string(wentel.Asm)},
		Options: vm.OptionList{
			{
				Name: "cells", Kind: vm.Number, Scope: vm.MachineScope, Most: math.MaxInt32,
				Usage: "cells of memory (default 2^word-size)", Label: "Cells", Hint: "in memory",
			},
			{
				Name: "word-size", Kind: vm.Number, Scope: vm.MachineScope, Most: math.MaxInt32,
				Usage: "bits in an address (default 8)", Label: "Word", Hint: "bits in an address",
			},
		},
		Cases:     cases.Bytes,
		Place:     "address",
		Places:    "addresses",
		HasOutput: true,
		Keywords:  `[A-Z]{2,}\d?|\.[a-z-]+`,
		Comments:  []string{"#", ";", "//"},
		Primer:    primer,
		Guide:     guide(),
	}
}

func (Machine) Resembles(s vm.Sample) vm.Likeness {
	bits := 0
	degree := s.ByLines(func(words []string) vm.Likeness {
		if line := strings.Join(words, ""); text.MadeOf(line, "01") {
			bits += len(line)
			return vm.Possibly
		}
		return resemblesAssembly(words)
	})
	// A few digits may as well be another machine's program, or a number.
	const plainBits = 24
	if degree == vm.Possibly && bits >= plainBits {
		return vm.Plainly
	}
	return degree
}

func resemblesAssembly(words []string) vm.Likeness {
	if strings.HasSuffix(words[0], ":") {
		words = words[1:]
		if len(words) == 0 {
			return vm.Possibly
		}
	}
	switch words[0] {
	case "JEQ", "POINT", "HERE", "LEFT", "RIGHT", "OUT0", "OUT1",
		".DATA", ".ADDRESS", ".ZERO", ".PRINT", ".CELLS", ".WORD-SIZE", ".WENTEL":
		return vm.Plainly
	case "NOP", "INC", "DEC":
		if len(words) <= 2 {
			return vm.Possibly
		}
	}
	return vm.Unlike
}

// geometry returns the size of machine that the options ask for.
func geometry(opts vm.Options) wentel.Geometry {
	return wentel.Geometry{Cells: int(opts.Numbers["cells"]), WordSize: int(opts.Numbers["word-size"])}
}

func (Machine) Parse(src []byte, opts vm.Options) (vm.Program, error) {
	p, err := wentel.Parse(src, wentel.ParseOptions{
		Form:     wentel.Form(opts.Form),
		Geometry: geometry(opts),
	})
	if err != nil {
		return nil, err
	}
	return newProgram(p), nil
}
