package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/display"
	"github.com/tarpit/tarpit/internal/tools/run"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

type runFlags struct {
	*machineFlags
	source      string
	trace, json bool
	details     bool
	eachLine    bool
	maxSteps    *numberFlag
	time        timeFlag
}

// limitTime returns a context for one run, which ends when its --time is used up.
func (f runFlags) limitTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.time == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, time.Duration(f.time))
}

func (a *app) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run {FILE | -e TEXT}",
		Short: "Run a program",
		Long: `Run a program. It reads standard input, and its output streams to standard
output. For RodRego, the registers are printed at the end.

The exit code is 0 if it halts, 1 if it faults, 2 if it cannot be run, 3 at the
limit on steps or time or in a loop that is proved endless, and 130 after Ctrl-C.`,
		Example: `  tarpit run add.rgo --set 1=3 --set 2=4
  tarpit run -e IDOOH --input x --trace
  tarpit run hello.wentel --max-steps 1e6 --json
  tarpit run holdouts.txt --each-line --time 2s`,
		Args: a.arguments(0, 1, "program file"),
	}
	var flags runFlags
	cmd.Flags().StringVarP(&flags.source, "source", "e", "", "run this `TEXT` and not a file")
	cmd.Flags().BoolVar(&flags.trace, "trace", false, "list each step")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print the result and the output as one JSON object")
	cmd.Flags().BoolVar(&flags.details, "details", false, "with --json, add the values that a program with types wrote")
	flags.maxSteps = addMaxSteps(cmd, 0)
	cmd.Flags().Var(&flags.time, "time", "stop a run after this long, such as 2s or 5m")
	cmd.Flags().BoolVar(&flags.eachLine, "each-line", false, "run each line as a program of its own, on all cores")
	flags.machineFlags = a.addSourceFlags(cmd, vm.RunScope)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 && !cmd.Flags().Changed("source") {
			return usageError(cmd, "name a program file, or give its text with -e")
		}
		if flags.details && (!flags.json || flags.eachLine) {
			return usageError(cmd, "--details adds to the JSON of one run, so it needs --json, and cannot go with --each-line")
		}
		if flags.eachLine {
			return a.runEachLine(cmd, args, flags)
		}
		loaded, err := a.loadFileOrText(cmd, args, flags.source, flags.machineFlags)
		if err != nil {
			return err
		}
		return a.runProgram(cmd, loaded.program, loaded.file, flags)
	}
	return cmd
}

func (a *app) runProgram(cmd *cobra.Command, p vm.Program, f file, flags runFlags) error {
	opts := a.runOptions(p, flags)
	line := vm.NewJSONLine(a.stdout, p)
	if flags.details {
		line.KeepValues()
	}
	if flags.json {
		opts.Output = line
		opts.Shared = false
	}
	ctx, cancel := flags.limitTime(cmd.Context())
	defer cancel()
	outcome, err := run.Run(ctx, p, opts)
	if err != nil {
		return err
	}
	if flags.json {
		err = line.Finish(p, outcome.Process, outcome.Result)
	} else {
		err = a.showOutcome(p, f, outcome)
	}
	if err != nil {
		return err
	}
	if warner, ok := outcome.Process.(vm.HasWarning); ok && warner.Warning() != "" {
		a.warn(f, warning(warner.Warning()))
	}
	return exitFor(cmd.Context(), outcome.Status)
}

func (a *app) runOptions(p vm.Program, flags runFlags) run.Options {
	opts := run.Options{Input: a.stdin, Output: a.stdout, MaxSteps: flags.maxSteps.value}
	if input, ok := flags.given(vm.Input); ok {
		opts.Input = strings.NewReader(input)
	}
	if report.IsTerminal(opts.Input) && report.IsTerminal(a.stderr) {
		opts.Waiting = func() {
			fmt.Fprintln(a.stderr, report.StyleFor(a.stderr).Dim("The program is waiting for input. Type it and press Enter; "+endOfInputKey(runtime.GOOS)+" ends it."))
		}
	}
	if flags.trace {
		opts.Trace = a.stderr
		opts.Shared = samePlace(a.stdout, a.stderr)
		if !flags.json && !p.Machine().Info().HasOutput {
			opts.Trace = a.stdout // there is no output for it to get mixed up with
		}
	}
	return opts
}

// endOfInputKey names what ends a terminal's input on an operating system.
func endOfInputKey(system string) string {
	if system == "windows" {
		return "Ctrl-Z, then Enter,"
	}
	return "Ctrl-D"
}

// showOutcome tells a person how a run ended. A program that prints and halts
// is a filter like any other, so away from a terminal nothing is added to it.
func (a *app) showOutcome(p vm.Program, f file, outcome run.Outcome) (err error) {
	view := outcome.Process.View(vm.Window{Registers: math.MaxInt})
	if p.Machine().Info().ListsRegisters {
		if outcome.MidLine {
			fmt.Fprintln(a.stdout)
		}
		_, err = fmt.Fprintln(a.stdout, display.Registers(view.Registers)+display.Ending(report.StyleFor(a.stdout), outcome.Result, view))
	} else if outcome.Status != machine.Halted || report.IsTerminal(a.stderr) {
		if outcome.MidLine && samePlace(a.stdout, a.stderr) {
			fmt.Fprintln(a.stderr)
		}
		fmt.Fprintln(a.stderr, display.Ending(report.StyleFor(a.stderr), outcome.Result, view))
	}
	if a.warned[f.name] < report.MaxMessages {
		a.warn(f, display.Where(p, outcome.Process, outcome.Result))
	} else if outcome.Reason != "" {
		fmt.Fprintf(a.stderr, "The reason: %s.\n", text.Printable(outcome.Reason)) // the file's limit on messages is reached
	}
	return err
}

// samePlace reports whether two streams lead to one terminal, pipe or file.
func samePlace(a, b io.Writer) bool {
	stat := func(w io.Writer) (info os.FileInfo) {
		if f, ok := w.(*os.File); ok {
			info, _ = f.Stat()
		}
		return info
	}
	return os.SameFile(stat(a), stat(b)) || report.IsTerminal(a) && report.IsTerminal(b)
}

// exitFor tells a run that used up its --time from one that Ctrl-C ended by the command's context.
func exitFor(command context.Context, status machine.Status) exitCode {
	switch {
	case status == machine.Halted:
		return exitOK
	case status == machine.Fault:
		return exitFailed
	case status == machine.Interrupted && command.Err() != nil:
		return exitInterrupted
	}
	return exitUnfinished
}
