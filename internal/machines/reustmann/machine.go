// Package reustmann adapts the public package of that name to the contracts of
// package vm and to the search.
package reustmann

import (
	"errors"
	"math"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// Machine is Reustmann as a vm.Machine.
type Machine struct{}

func (Machine) Info() vm.Info {
	return vm.Info{
		Name:       "reustmann",
		Title:      "Reustmann",
		Extensions: []string{".rm", ".iota"},
		Forms:      []string{string(reustmann.Short), string(reustmann.Long)},
		Options: vm.OptionList{
			{Name: "input", Kind: vm.Input, Scope: vm.RunScope, Usage: "the `TEXT` that the program reads"},
			{Name: "raw", Kind: vm.Switch, Scope: vm.SourceScope, Verbatim: true, Usage: "read the source as short form, byte for byte"},
			{
				Name: "length", Short: "L", Kind: vm.Number, Scope: vm.MachineScope, Most: 1 << 32,
				Usage: "words of memory (default 256)", Label: "L", Hint: "words of memory",
			},
			{
				Name: vm.WidthOption, Short: "W", Kind: vm.Number, Scope: vm.MachineScope, Most: math.MaxInt32,
				Usage: "bits in a word (default 8; with types, 16 or 32)", Label: "W", Hint: "bits in a word",
			},
			{
				Name: vm.TypesOption, Kind: vm.Text, Scope: vm.MachineScope,
				Usage: "the `TYPES` of the inputs and outputs, such as ints,int:bool, or auto",
			},
			{Name: vm.OffsetOption, Kind: vm.Text, Scope: vm.MachineScope, Usage: "add `N` to each typed number"},
		},
		Cases:     cases.Bytes,
		Place:     "address",
		Places:    "addresses",
		HasOutput: true,
		Keywords:  `[A-Z]{2,}\d?|\.[a-z-]+`,
		Comments:  []string{"//"},
		Primer:    primer,
		Guide:     guide(),
		Presets: []vm.Preset{
			{Title: "Print a greeting", Target: "Hello!"},
			{Title: "Reverse a word", Cases: "input,output\na,a\nno,on\ntar,rat\npit,tip\nbean,naeb\namber,rebma\nfossil,lissof\nmammoth,htommam\n"},
		},
	}
}

// Resembles knows long form by its words. Any text is a short-form program, so
// that form is only ever possible: as one line that starts with mostly mnemonics.
func (Machine) Resembles(s vm.Sample) vm.Likeness {
	if len(s.Lines) == 1 {
		first := s.Lines[0][0].Text
		mnemonics := 0
		for i := range len(first) {
			if _, ok := reustmann.LookupShort(first[i]); ok {
				mnemonics++
			}
		}
		if 3*mnemonics >= 2*len(first) && !text.IsDigits(first) && (len(s.Lines[0]) == 1 || len(first) >= 8) {
			return vm.Possibly
		}
	}
	return s.ByLines(func(words []string) vm.Likeness {
		op, known := reustmann.LookupLong(words[0])
		switch {
		case slices.Contains([]string{".WORD", ".LENGTH", ".WIDTH", ".VERSION", ".TYPES", ".OFFSET"}, words[0]):
			return vm.Plainly
		case !known || len(words) > 1:
			return vm.Unlike
		case op == reustmann.Nop, op == reustmann.Inc, op == reustmann.Dec, op == reustmann.Halt:
			return vm.Possibly // other machines have these words too
		}
		return vm.Plainly
	})
}

// Rank returns the size of machine that the options ask for.
func Rank(opts vm.Options) reustmann.Rank {
	return reustmann.Rank{Length: opts.Numbers["length"], Width: int(opts.Numbers[vm.WidthOption])}
}

func (Machine) Parse(src []byte, opts vm.Options) (vm.Program, error) {
	asked, err := opts.ForCases()
	if err != nil {
		return nil, err
	}
	parsing := reustmann.TypedOptions{
		ParseOptions: reustmann.ParseOptions{Form: reustmann.Form(opts.Form), Rank: Rank(opts), Raw: opts.Switches["raw"]},
		Types:        asked.Types.String(),
	}
	if opts.Texts[vm.OffsetOption] != "" {
		parsing.Offset = &asked.Offset
	}
	if asked.Types.IsZero() && !opts.CaseTypes.IsZero() && !namesTypes(src, parsing.ParseOptions) {
		parsing.Types = opts.CaseTypes.String()
	}
	p, err := reustmann.ParseTyped(src, parsing)
	if err != nil {
		return nil, err
	}
	if asked.Auto && p.Types() == "" {
		return nil, errors.New("--types auto finds the types from a file of cases; here, name them, as in --types int,int:int")
	}
	return program{Program: p}, nil
}

// namesTypes reports whether a source is a program with types of its own.
func namesTypes(src []byte, opts reustmann.ParseOptions) bool {
	p, err := reustmann.Parse(src, opts)
	return err == nil && p.Types() != ""
}
