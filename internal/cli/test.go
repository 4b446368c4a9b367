package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/vm"
)

type testFlags struct {
	cases, csv, junit string
	json              bool
	threads           numberFlag
	maxSteps          *numberFlag
	machine           *machineFlags
}

func (a *app) testCommand() *cobra.Command {
	f := &testFlags{threads: numberFlag{least: 1, most: 1024}}
	cmd := &cobra.Command{
		Use:   "test --cases FILE PROGRAM…",
		Short: "Mark programs against a file of cases",
		Long: `Mark programs, or all the programs in a folder, against a file of cases. Each gets
a row with its score, its steps over all cases, its size and its first failure.

The exit code is 0 if every program passed every case, and otherwise 1.`,
		Example: `  tarpit test --cases add.csv add.rgo
  tarpit test --cases add.csv homework --csv marks.csv`,
		Args: a.arguments(1, -1, "program file or a folder"),
	}
	cmd.Flags().StringVar(&f.cases, "cases", "", "the `FILE` of cases: CSV, TSV or JSON")
	cmd.Flags().BoolVar(&f.json, "json", false, "print a line of JSON for each program, and no table")
	cmd.Flags().StringVar(&f.csv, "csv", "", "also write the marks to `FILE` for a spreadsheet (- for standard output)")
	cmd.Flags().StringVar(&f.junit, "junit", "", "also write the marks to `FILE` as JUnit XML (- for standard output)")
	f.maxSteps = addMaxSteps(cmd, mark.DefaultMaxSteps)
	cmd.Flags().Var(&f.threads, "threads", "run N cases at once (default: one for each core)")
	f.machine = a.addSourceFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.checkTestFlags(f); err != nil {
			return usageError(cmd, "%v", err)
		}
		class, err := a.gatherClass(cmd.Context(), f, args)
		if err != nil {
			return err
		}
		scores, err := a.markClass(cmd.Context(), class, f.json)
		if err != nil {
			return err
		}
		if err := a.writeMarks(f, class, scores); err != nil {
			return err
		}
		return marksExit(scores)
	}
	return cmd
}

func (a *app) checkTestFlags(f *testFlags) error {
	switch {
	case a.machines.ByExtension(f.csv) != nil, a.machines.ByExtension(f.junit) != nil:
		return errors.New("--csv and --junit take the name of a file to write the marks to, and will not write over a program; try --csv marks.csv")
	case f.cases == "":
		return errors.New("name the file of cases with --cases")
	case f.json && (f.csv == "-" || f.junit == "-"), f.csv != "" && (f.csv == f.junit || f.junit != "" && sameFile(f.csv, f.junit)):
		return errors.New("--json, --csv and --junit each need a place of their own to write to")
	}
	return nil
}

func (a *app) gatherClass(ctx context.Context, f *testFlags, paths []string) (class mark.Class, err error) {
	class = mark.Class{Machines: a.machines, Read: a.readSource, MaxSteps: f.maxSteps.value, Threads: int(f.threads.uint64())}
	var m vm.Machine
	if class.Options, m, err = a.optionsForMany(ctx, f.machine); err != nil {
		return class, err
	}
	if class.Cases, _, err = a.loadCases(ctx, f.cases, m); err != nil {
		return class, err
	}
	if class.Files, err = a.findPrograms(paths, f.cases); err != nil {
		return class, err
	}
	for _, path := range []string{f.csv, f.junit} {
		if path != "" && err == nil {
			err = checkOutput(path, append([]string{f.cases}, class.Files...))
		}
	}
	return class, err
}

// markClass shows the messages about each program, and its JSON or the progress, as the scores come.
func (a *app) markClass(ctx context.Context, class mark.Class, asJSON bool) (scores []mark.Score, err error) {
	progress := func(line string) {
		if !asJSON && report.IsTerminal(a.stderr) {
			fmt.Fprintf(a.stderr, "\r%-30s\r%[1]s", line)
		}
	}
	progress("Marking")
	defer progress("")
	for score, messages := range class.Mark(ctx) {
		scores = append(scores, score)
		if messages != "" {
			progress("")
			io.WriteString(a.stderr, messages)
		}
		progress(fmt.Sprintf("Marked %d of %d", len(scores), len(class.Files)))
		if asJSON {
			if err := json.NewEncoder(a.stdout).Encode(score); err != nil {
				return nil, err
			}
		}
	}
	return scores, nil
}

// writeMarks writes the files first, so that a closed pipe does not lose them.
func (a *app) writeMarks(f *testFlags, class mark.Class, scores []mark.Score) error {
	var failed []error
	printed := func(w io.Writer) error { return mark.WriteTable(w, scores, report.Columns(w)) }
	send := func(path string, write func(io.Writer) error) {
		if path == "-" {
			printed = write
		} else if path != "" {
			failed = append(failed, atomicfile.Stream(path, write))
		}
	}
	send(f.csv, func(w io.Writer) error { return mark.WriteCSV(w, scores) })
	send(f.junit, func(w io.Writer) error { return mark.WriteJUnit(w, scores, class.Cases.Cases) })
	if !f.json {
		failed = append(failed, printed(a.stdout))
	}
	return errors.Join(failed...)
}

func marksExit(scores []mark.Score) exitCode {
	count := map[mark.Status]int{}
	for _, s := range scores {
		count[s.Status]++
	}
	switch {
	case count[mark.Interrupted] > 0:
		return exitInterrupted
	case count[mark.Unreadable] > 0, count[mark.Unsuited] == len(scores):
		return exitUsage
	case count[mark.Passed] < len(scores):
		return exitFailed
	}
	return exitOK
}
