package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// machineFlags are a command's -m and --from, and a flag for each of the options that the machines declare.
type machineFlags struct {
	machine, form string
	declared      vm.OptionList
	set           *pflag.FlagSet // holds the values of the declared ones
}

// addSourceFlags gives a command all that it takes to parse a program, and the options of further scopes.
func (a *app) addSourceFlags(cmd *cobra.Command, further ...vm.Scope) *machineFlags {
	return a.addMachineFlags(cmd, true, a.machines.Options().In(append(further, vm.SourceScope, vm.MachineScope)...))
}

// addMachineFlags gives a command -m, --from if it is wanted, and a flag for each option.
func (a *app) addMachineFlags(cmd *cobra.Command, withForm bool, options vm.OptionList) *machineFlags {
	flags := cmd.Flags()
	flags.SortFlags = false
	f := &machineFlags{declared: options, set: flags}
	flags.StringVarP(&f.machine, "machine", "m", "", "the machine's `NAME`: "+strings.Join(a.machines.Names(), ", "))
	completeWith(cmd, "machine", a.machines.Names())
	if withForm {
		flags.StringVar(&f.form, "from", "", "the `FORM` of the source, if its content does not tell")
		completeWith(cmd, "from", a.allForms())
	}
	for _, option := range options {
		usage := a.owners(option.Name) + ": " + option.Usage
		switch option.Kind {
		case vm.Switch:
			flags.BoolP(option.Name, option.Short, false, usage)
		case vm.Number:
			flags.VarP(&numberFlag{least: 1, most: option.Most}, option.Name, option.Short, usage)
		case vm.Register:
			flags.StringArrayP(option.Name, option.Short, nil, usage)
		default:
			flags.StringP(option.Name, option.Short, "", usage)
		}
	}
	return f
}

// owners returns the titles of the machines that declare an option.
func (a *app) owners(option string) string {
	var titles []string
	for _, m := range a.machines.WithOption(option) {
		titles = append(titles, m.Info().Title)
	}
	return strings.Join(titles, ", ")
}

func (a *app) allForms() []string {
	var forms []string
	for _, m := range a.machines {
		forms = append(forms, m.Info().Forms...)
	}
	return forms
}

// given returns the value of the flag of a kind, and whether the user gave it.
func (f *machineFlags) given(kind vm.OptionKind) (value string, ok bool) {
	for _, option := range f.declared {
		if option.Kind == kind && f.set.Changed(option.Name) {
			return f.set.Lookup(option.Name).Value.String(), true
		}
	}
	return "", false
}

// options returns the values of the flags. It reads the file of starting values, if one is named.
func (a *app) options(ctx context.Context, f *machineFlags) (vm.Options, error) {
	opts := vm.Options{Machine: f.machine, Form: f.form}.Clone()
	// Going backwards reads a RegisterFile before any Register, so that those override the file.
	for _, option := range slices.Backward(f.declared) {
		if !f.set.Changed(option.Name) {
			continue
		}
		var err error
		switch value := f.set.Lookup(option.Name).Value; option.Kind {
		case vm.Switch:
			opts.Switches[option.Name] = value.String() == "true"
		case vm.Number:
			opts.Numbers[option.Name] = value.(*numberFlag).uint64()
		case vm.Text:
			opts.Texts[option.Name] = value.String()
		case vm.Input:
			opts.Input = []byte(value.String())
		case vm.RegisterFile:
			err = a.addRegisterFile(ctx, &opts, option, value.String())
		case vm.Register:
			err = addRegisters(&opts, option, value.(pflag.SliceValue).GetSlice())
		}
		if err != nil {
			return opts, err
		}
	}
	return opts, nil
}

func (a *app) addRegisterFile(ctx context.Context, opts *vm.Options, option vm.Option, path string) error {
	if path == "" {
		return nil
	}
	f, err := a.read(ctx, path)
	if err != nil {
		return err
	}
	opts.Registers, err = option.ReadRegisters(f.src)
	if err != nil {
		return f.locate(err)
	}
	if len(opts.Registers) == 0 {
		a.warn(f, warning("this file gives no register a value"))
	}
	return nil
}

func addRegisters(opts *vm.Options, option vm.Option, assignments []string) error {
	for _, assignment := range assignments {
		registers, err := option.ReadRegisters([]byte(assignment))
		if err != nil {
			return fmt.Errorf("--%s %s: %w", option.Name, text.Quote(assignment), err)
		}
		opts.Registers = append(opts.Registers, registers...)
	}
	return nil
}
