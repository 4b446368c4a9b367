package cli

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/vm"
)

// A flagGroup is a set of the machine options.
type flagGroup int

const (
	machineFlag   flagGroup = 1 << iota // -m
	formFlags                           // --from, --raw, --start
	rankFlags                           // -L, -W
	geometryFlags                       // --cells, --word-size
	inputFlags                          // --input, --values, --set

	sourceFlags = machineFlag | formFlags | rankFlags | geometryFlags // all that it takes to parse a program
)

// machineFlags hold the machine options of one command. [app.options] reads them.
type machineFlags struct {
	machine, form, start           string
	raw                            bool
	length, width, cells, wordSize numberFlag
	input, values                  string
	set                            []string
}

// addMachineFlags gives a command the options of the groups.
func addMachineFlags(cmd *cobra.Command, groups flagGroup) *machineFlags {
	f, flags := &machineFlags{}, cmd.Flags()
	flags.SortFlags = false
	if groups&machineFlag != 0 {
		flags.StringVarP(&f.machine, "machine", "m", "", "the machine's `NAME`: "+strings.Join(vm.Names(), ", "))
		completeWith(cmd, "machine", vm.Names())
	}
	if groups&formFlags != 0 {
		flags.StringVar(&f.form, "from", "", "the `FORM` of the source, if its content does not tell")
		completeWith(cmd, "from", allForms())
		flags.BoolVar(&f.raw, "raw", false, "Reustmann: read the source as short form, byte for byte")
	}
	if groups&rankFlags != 0 {
		f.length, f.width = numberFlag{least: 1, most: 1 << 32}, numberFlag{least: 1, most: math.MaxInt32}
		flags.VarP(&f.length, "length", "L", "Reustmann: words of memory (default 256)")
		flags.VarP(&f.width, "width", "W", "Reustmann: bits in a word (default 8)")
	}
	if groups&geometryFlags != 0 {
		f.cells, f.wordSize = numberFlag{least: 1, most: math.MaxInt32}, numberFlag{least: 1, most: math.MaxInt32}
		flags.Var(&f.cells, "cells", "Wentel: cells of memory (default 2^word-size)")
		flags.Var(&f.wordSize, "word-size", "Wentel: bits in an address (default 8)")
	}
	if groups&formFlags != 0 {
		flags.StringVar(&f.start, "start", "", "RodRego: the `LABEL` to start on")
	}
	if groups&inputFlags != 0 {
		flags.StringArrayVar(&f.set, "set", nil, "RodRego: start register R at N, as `R=N` (repeatable)")
		flags.StringVar(&f.values, "values", "", "RodRego: a `FILE` of starting values")
		flags.StringVar(&f.input, "input", "", "Reustmann: the `TEXT` that the program reads")
	}
	return f
}

func allForms() (forms []string) {
	for _, m := range vm.All() {
		forms = append(forms, m.Info().Forms...)
	}
	return forms
}

// completeWith offers the shell some words for a flag.
func completeWith(cmd *cobra.Command, flag string, words []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // fails only for an unknown flag
}

// addMaxSteps gives a command --max-steps. With a default of 0, the flag's value is nil until it is given.
func addMaxSteps(cmd *cobra.Command, byDefault int64) *numberFlag {
	f, usage := &numberFlag{}, "stop after N steps (default: no limit)"
	if byDefault > 0 {
		f.value, usage = big.NewInt(byDefault), "stop a run after N steps"
	}
	cmd.Flags().Var(f, "max-steps", usage)
	return f
}

// A numberFlag is a whole number, written as number.Parse reads it: 1000000, 1_000_000, 1e6 or 10^6.
type numberFlag struct {
	value       *big.Int // nil if it has no default and was not given
	least, most uint64   // a most of 0 sets no bound
}

func (f *numberFlag) Type() string { return "N" }

func (f *numberFlag) String() string {
	if f.value == nil {
		return ""
	}
	return f.value.String()
}

func (f *numberFlag) Set(s string) error {
	n, err := number.Parse(s)
	switch {
	case err != nil:
		return err
	case n.IsUint64() && n.Uint64() < f.least:
		return fmt.Errorf("it must be at least %d", f.least)
	case f.most > 0 && (!n.IsUint64() || n.Uint64() > f.most):
		return fmt.Errorf("it must be at most %d", f.most)
	}
	f.value = n
	return nil
}

// uint64 returns the value of a flag that has a bound, or 0 if it has no value.
func (f *numberFlag) uint64() uint64 {
	if f.value == nil {
		return 0
	}
	return f.value.Uint64()
}
