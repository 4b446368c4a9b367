// Package cli is the tarpit command. It has one file a command, which turns
// flags into a call of a tool and the answer into text.
package cli

import (
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/stop"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
)

// An app is one run of the command, with its streams.
type app struct {
	machines       machines.List
	stdin          io.Reader
	stdout, stderr io.Writer

	// releaseSignals undoes listen, for a command that handles Ctrl-C itself.
	releaseSignals func()

	stdinTaken atomic.Bool    // whether standard input has been read as a file
	warned     map[string]int // how many messages there have been about each file
}

// Main runs the command line with the given machines, and returns its exit code.
func Main(list machines.List, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{machines: list, stdin: stdin, stdout: stdout, stderr: stderr, warned: map[string]int{}}
	root := a.rootCommand(args)
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read os.Args
	return int(a.finish(root.ExecuteC()))
}

// listen makes Ctrl-C cancel the command's context, and not kill the process.
func (a *app) listen(cmd *cobra.Command, _ []string) {
	ctx, release := stop.OnInterrupt(cmd.Context())
	cmd.SetContext(ctx)
	a.releaseSignals = release
}

func (a *app) rootCommand(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "tarpit",
		Short: "A workbench for three tiny machines",
		Long: `Tarpit runs, debugs, marks and evolves programs for three tiny machines:
Reustmann (.rm), RodRego (.rgo) and Wentel (.wentel).`,
		Example: `  tarpit examples --copy examples
  tarpit run examples/wentel/hello.wentel
  tarpit run -e IDOOH --input x`,
		PersistentPreRun: a.listen,
		SilenceErrors:    true,
		SilenceUsage:     true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error { return usageError(cmd, "%v%s", err, flagHint(cmd, err)) })
	root.AddCommand(
		a.runCommand(), a.debugCommand(), a.convertCommand(), a.testCommand(), a.checkCommand(), a.graphCommand(),
		a.casesCommand(), a.evalCommand(), a.evolveCommand(), a.workerCommand(), a.serveCommand(), a.examplesCommand(), a.versionCommand(),
	)
	root.Version = version() // with no template of our own, which would add 5 MB to the binary
	root.Args = cobra.ArbitraryArgs
	root.RunE = a.explain
	// After a word that is no command, report that word and not the flags that follow it.
	root.FParseErrWhitelist.UnknownFlags = len(args) > 0 && !strings.HasPrefix(args[0], "-")
	a.addCompletion(root)
	return root
}

// explain prints the help of the command that args name, and refuses a word that names none.
func (a *app) explain(cmd *cobra.Command, args []string) error {
	root := cmd.Root()
	topic, _, err := root.Find(args)
	if err != nil || topic == root && len(args) > 0 {
		return usageError(root, "%s is not a command%s", text.Quote(args[0]), a.commandHint(root, args[0]))
	}
	topic.InitDefaultHelpFlag()
	topic.InitDefaultVersionFlag()
	return topic.Help()
}

// usageError says what is wrong with a command line, and where to read more.
func usageError(cmd *cobra.Command, format string, args ...any) error {
	return fmt.Errorf("%s\nFor help, type: %s --help", fmt.Sprintf(format, args...), cmd.CommandPath())
}

// arguments accepts from least to most arguments, each being what the noun says. A most of -1 sets no bound.
func (a *app) arguments(least, most int, noun string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, "name a %s", noun)
		case most == 0 && len(args) > 0:
			return usageError(cmd, "did not expect %s%s", strings.Join(args, " "), a.surplusHint(cmd, args, 0))
		case most > 0 && len(args) > most:
			return usageError(cmd, "did not expect %s after the %s%s", strings.Join(args[most:], " "), noun, a.surplusHint(cmd, args, most))
		}
		return nil
	}
}
