package cli

import (
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/number"
)

// completeWith offers the shell some words for a flag.
func completeWith(cmd *cobra.Command, flag string, words []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // fails only for an unknown flag
}

// addMaxSteps gives a command --max-steps. With a default of 0, the flag's value is nil until it is given.
func addMaxSteps(cmd *cobra.Command, byDefault int64) *numberFlag {
	f := &numberFlag{}
	usage := "stop after N steps (default: no limit)"
	if byDefault > 0 {
		f.value = big.NewInt(byDefault)
		usage = "stop a run after N steps"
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
