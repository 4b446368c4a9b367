package cli

import (
	"context"
	"os"
	"os/signal"
	runtimedebug "runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/stop"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/tools/debug/console"
	"github.com/tarpit/tarpit/internal/vm"
)

func (a *app) debugCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "debug [FILE | -e TEXT]",
		Short: "Step through a program, forwards and backwards",
		Long: `Step through a program, forwards and backwards, with breakpoints and watchpoints.

Commands come from the terminal or from a pipe; type help for the list. The
program's own input comes from --input or --input-file.`,
		Example: `  tarpit debug add.rgo --set 1=3 --set 2=4
  printf 'goto 10^15\nback\nstate\n' | tarpit debug multiply.rgo --set 1=99999999 --set 2=99999999`,
		Args: a.arguments(0, 1, "program file"),
	}
	source := cmd.Flags().StringP("source", "e", "", "debug this `TEXT` and not a file")
	maxSteps := addMaxSteps(cmd, 0)
	flags := a.addSourceFlags(cmd, vm.RunScope)
	inputFile := cmd.Flags().String("input-file", "", a.owners("input")+": a `FILE` that the program reads")
	cmd.MarkFlagsMutuallyExclusive("input", "input-file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		values, _ := flags.given(vm.RegisterFile)
		if slices.Contains(args, "-") || values == "-" || *inputFile == "-" {
			return usageError(cmd, "standard input is for the debugger's commands, so name a file")
		}
		if *inputFile != "" {
			input, err := a.read(cmd.Context(), *inputFile)
			if err != nil {
				return err
			}
			cmd.Flags().Set("input", string(input.src)) // any text is valid
		}
		loaded, err := a.loadFileOrText(cmd, args, *source, flags)
		if err != nil {
			return err
		}
		return a.runConsole(loaded, debug.Options{Input: loaded.options.Input, MaxSteps: maxSteps.value})
	}
	return cmd
}

// runConsole lets Ctrl-C end the command that is running, and nothing else. SIGTERM ends the debugger.
func (a *app) runConsole(loaded loadedProgram, opts debug.Options) error {
	ignored := make(chan os.Signal, 1)
	signal.Notify(ignored, os.Interrupt)
	defer signal.Stop(ignored)
	ctx, release := stop.OnTerminate(context.Background())
	defer release()
	a.releaseSignals()

	// Collect garbage early, since old snapshots are large: at the default of 100, Wentel's largest memory takes 194 MB.
	percent := runtimedebug.SetGCPercent(25)
	defer runtimedebug.SetGCPercent(percent)

	clean, err := console.Run(ctx, console.Config{
		Machines: a.machines,
		Program:  loaded.program,
		Source:   console.Source{Path: loaded.path, Text: loaded.src, Options: loaded.options},
		Debug:    opts,
		Stdin:    a.stdin, Stdout: a.stdout, Stderr: a.stderr,
		Interruptible: func() (context.Context, context.CancelFunc) {
			return signal.NotifyContext(ctx, os.Interrupt)
		},
		ReadFile: a.readSource,
	})
	if err == nil && !clean {
		return exitUsage
	}
	return err
}
