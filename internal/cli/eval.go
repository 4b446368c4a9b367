package cli

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	adapted "github.com/tarpit/tarpit/internal/machines/reustmann"
	"github.com/tarpit/tarpit/internal/tools/eval"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

func (a *app) evalCommand() *cobra.Command {
	var opts eval.Options
	var casesPath string
	cmd := &cobra.Command{
		Use:   "eval --cases FILE [PROGRAMS]",
		Short: "Score a stream of Reustmann programs against cases",
		Long: `Read Reustmann programs in short form, one a line, from a file or standard
input. For each, print one line of JSON with its totals over the cases.
Answers come as soon as the input pauses, so a script can keep this running.`,
		Example: `  echo 'IOH' | tarpit eval --cases examples/reustmann/reverse.cases.jsonl
  tarpit eval --cases cases.csv --max-steps 400 --outputs < population.txt`,
		Args: a.arguments(0, 1, "file of programs"),
	}
	cmd.Flags().StringVar(&casesPath, "cases", "", "the `FILE` of cases")
	maxSteps := addMaxSteps(cmd, 1000)
	threads := numberFlag{least: 1, most: 1024}
	cmd.Flags().Var(&threads, "threads", "score on N threads (default: one for each core)")
	cmd.Flags().BoolVar(&opts.Outputs, "outputs", false, "add each run's status, steps and output")
	cmd.Flags().BoolVar(&opts.Details, "details", false, "as --outputs, and add whether each run passed, and its typed values")
	cmd.Flags().BoolVar(&opts.Lists, "lists", false, "read a line that starts with [ as a list of words, such as [3, 4, 2]")
	cmd.Flags().BoolVar(&opts.Hex, "hex", false, "read each line as hex, for programs that hold line ends")
	cmd.Flags().BoolVar(&opts.Raw, "raw", false, "keep a byte-order mark, and a CR before a line end")
	cmd.Flags().StringVar((*string)(&opts.Engine), "engine", "", "prefer the engine `NAME`: "+strings.Join(engineNames(), ", "))
	completeWith(cmd, "engine", engineNames())
	m := adapted.Machine{}
	flags := a.addMachineFlags(cmd, false, m.Info().Options.In(vm.MachineScope))

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		piped := len(args) == 0 || args[0] == "-"
		switch {
		case casesPath == "":
			return usageError(cmd, "name a file of cases with --cases")
		case casesPath == "-" && piped:
			return usageError(cmd, "the cases and the programs cannot both come from standard input")
		case flags.machine != "" && !strings.EqualFold(flags.machine, m.Info().Name):
			return usageError(cmd, "only Reustmann programs can be read one a line; 'tarpit test' scores any machine's")
		}
		sizes, err := a.options(cmd.Context(), flags)
		if err != nil {
			return err
		}
		examples, _, err := a.loadCases(cmd.Context(), casesPath, m, sizes)
		if err != nil {
			return err
		}
		if opts.Encoding, err = a.encodingFor(examples, sizes); err != nil {
			return err
		}
		programs := a.stdin
		name := "<stdin>"
		if !piped {
			f, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer f.Close()
			programs = f
			name = text.Printable(args[0])
		} else if report.IsTerminal(programs) {
			fmt.Fprintln(a.stderr, "Type one program a line, and end with Ctrl-D.")
		}
		opts.Outputs = opts.Outputs || opts.Details
		opts.Rank = adapted.Rank(sizes)
		opts.Limit = machine.Limit{Steps: maxSteps.value}
		opts.Threads = int(threads.uint64())
		opts.Warn = func(line int, message string) { fmt.Fprintf(a.stderr, "%s:%d:1: warning: %s\n", name, line, message) }
		return eval.Stream(cmd.Context(), programs, a.stdout, examples.Cases, opts)
	}
	return cmd
}

func engineNames() (names []string) {
	for _, engine := range reustmann.Engines() {
		names = append(names, string(engine))
	}
	return names
}
