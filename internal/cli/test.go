package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/play"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/tools/mark/feedback"
)

type testFlags struct {
	cases, csv, junit string
	json              bool
	threads           numberFlag
	maxSteps          *numberFlag
	hasMaxSteps       bool // it was given
	machine           *machineFlags

	byStudent            bool
	like                 string
	inputs, outputs      registersFlag
	feedback, playground string
}

func (a *app) testCommand() *cobra.Command {
	f := &testFlags{threads: numberFlag{least: 1, most: 1024}}
	cmd := &cobra.Command{
		Use:   "test --cases FILE PROGRAM…",
		Short: "Mark programs against a file of cases",
		Long: `Mark programs, or all the programs in a folder, against a file of cases. Each gets
a row with its score, its steps over all cases, its size and its first failure.

A zip from Canvas or Moodle, or a sheet of names and share links, is marked by
student: each gets one row, for the latest program in what they handed in.

The exit code is 0 if every program passed every case, and otherwise 1.`,
		Example: `  tarpit test --cases add.csv add.rgo
  tarpit test --cases add.csv homework --csv marks.csv
  tarpit test --like add.rgo --inputs 1,2 --outputs 3 submissions.zip --feedback pages`,
		Args: a.arguments(1, -1, "program file or a folder"),
	}
	cmd.Flags().StringVar(&f.cases, "cases", "", "the `FILE` of cases: CSV, TSV or JSON; or an exercise's folder or zip")
	cmd.Flags().BoolVar(&f.json, "json", false, "print a line of JSON for each program, and no table")
	cmd.Flags().StringVar(&f.csv, "csv", "", "also write the marks to `FILE` for a spreadsheet (- for standard output)")
	cmd.Flags().StringVar(&f.junit, "junit", "", "also write the marks to `FILE` as JUnit XML (- for standard output)")
	cmd.Flags().BoolVar(&f.byStudent, "by-student", false, "give each student one row; a zip or a sheet of links implies it")
	cmd.Flags().StringVar(&f.like, "like", "", "make cases from a RodRego `SOLUTION`, in place of --cases or beside it")
	cmd.Flags().Var(&f.inputs, "inputs", "the registers that --like fills, such as 1,2")
	cmd.Flags().Var(&f.outputs, "outputs", "the registers that --like compares, such as 3")
	cmd.Flags().StringVar(&f.feedback, "feedback", "", "write a web page for each student in `FOLDER`")
	cmd.Flags().StringVar(&f.playground, "playground", "", "the `ADDRESS` that links in the feedback lead to (default: that of tarpit serve)")
	f.maxSteps = addMaxSteps(cmd, mark.DefaultMaxSteps)
	cmd.Flags().Var(&f.threads, "threads", "run N cases at once (default: one for each core)")
	f.machine = a.addSourceFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.checkTestFlags(f); err != nil {
			return usageError(cmd, "%v", err)
		}
		f.hasMaxSteps = cmd.Flags().Changed("max-steps")
		return a.test(cmd.Context(), f, args)
	}
	return cmd
}

func (a *app) test(ctx context.Context, f *testFlags, paths []string) error {
	writer, err := feedback.NewWriter(cmp.Or(f.playground, "http://"+play.DefaultAddress+"/"))
	if err != nil {
		return err
	}
	class, err := a.gatherClass(ctx, f, paths)
	if err != nil {
		return err
	}
	var pages *feedbackFolder
	if f.feedback != "" {
		if pages, err = openFeedback(f.feedback, writer, class.Cases.Cases); err != nil {
			return err
		}
	}
	scores, err := a.markClass(ctx, class, f.json, pages)
	if err == nil {
		err = a.writeMarks(f, class, scores)
	}
	if pages != nil {
		err = errors.Join(err, pages.finish(a.stderr, f.playground != ""))
	}
	if err != nil {
		return err
	}
	return marksExit(scores)
}

func (a *app) checkTestFlags(f *testFlags) error {
	switch {
	case a.machines.ByExtension(f.csv) != nil, a.machines.ByExtension(f.junit) != nil:
		return errors.New("--csv and --junit take the name of a file to write the marks to, and will not write over a program; try --csv marks.csv")
	case f.cases == "" && f.like == "":
		return errors.New("name the file of cases with --cases, or a solution with --like")
	case f.like != "" && (len(f.inputs) == 0 || len(f.outputs) == 0):
		return errors.New("--like needs the registers to fill and to compare, as in --inputs 1,2 --outputs 3")
	case f.like == "" && len(f.inputs)+len(f.outputs) > 0:
		return errors.New("--inputs and --outputs go with --like")
	case f.feedback == "" && f.playground != "":
		return errors.New("--playground goes with --feedback")
	case f.feedback == "-":
		return errors.New("--feedback takes the name of a folder")
	case f.json && (f.csv == "-" || f.junit == "-"), f.csv != "" && (f.csv == f.junit || f.junit != "" && sameFile(f.csv, f.junit)):
		return errors.New("--json, --csv and --junit each need a place of their own to write to")
	}
	return nil
}

// markClass shows the messages about each program, and its JSON or the progress, as the scores come.
// Unless pages is nil, it writes the feedback too.
func (a *app) markClass(ctx context.Context, class mark.Class, asJSON bool, pages *feedbackFolder) (scores []mark.Score, err error) {
	progress := func(line string) {
		if !asJSON && report.IsTerminal(a.stderr) {
			fmt.Fprintf(a.stderr, "\r%-30s\r%[1]s", line)
		}
	}
	progress("Marking")
	defer progress("")
	for score, messages := range class.Mark(ctx) {
		if pages != nil {
			pages.add(score)
			score.Detail = mark.Detail{} // to free its memory
		}
		scores = append(scores, score)
		if messages != "" {
			progress("")
			io.WriteString(a.stderr, messages)
		}
		progress(fmt.Sprintf("Marked %d of %d", len(scores), class.Len()))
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
