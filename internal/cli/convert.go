package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/vm"
)

func (a *app) convertCommand() *cobra.Command {
	var to, out string
	cmd := &cobra.Command{
		Use:   "convert FILE --to FORM",
		Short: "Write a program in another of its machine's forms",
		Long:  "Write a program in another of its machine's forms, and warn of what that loses.\n\n" + a.formTable(),
		Example: `  tarpit convert add.rgo --to cambridge
  tarpit convert hello.wentel --to bits --out hello.bits
  echo 786432 | tarpit convert - --from godel --to rodrego`,
		Args: a.arguments(1, 1, "program file"),
	}
	cmd.Flags().StringVar(&to, "to", "", "the `FORM` to write")
	cmd.Flags().StringVarP(&out, "out", "o", "", "write to `FILE` and not to standard output")
	completeWith(cmd, "to", a.allForms())
	flags := a.addSourceFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if to == "" {
			return usageError(cmd, "say which form to write with --to\n%s", a.formTable())
		}
		out = cmp.Or(out, standardOutput)
		if err := checkOutput(out, args); err != nil {
			return err
		}
		loaded, err := a.loadFile(cmd.Context(), args[0], flags)
		if err != nil {
			return err
		}
		src, losses, err := vm.Convert(loaded.program, to)
		if err != nil {
			return loaded.locate(err)
		}
		a.warn(loaded.file, losses)
		return a.writeOutput(out, src)
	}
	return cmd
}

func (a *app) formTable() string {
	var rows []string
	for _, m := range a.machines {
		rows = append(rows, "  "+m.Info().Title+": "+strings.Join(m.Info().Forms, ", "))
	}
	return strings.Join(rows, "\n")
}
