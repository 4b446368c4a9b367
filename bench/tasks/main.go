// Tasks measures the search, and prints a Markdown table. Run it from the module's root:
//
//	go run ./bench/tasks lists      the 20 list tasks and a text, tested on longer inputs
//	go run ./bench/tasks rodrego    Fibonacci and the factorial, tested on larger numbers
//	go run ./bench/tasks FOLDER     each NAME.train.jsonl there, tested on NAME.test.jsonl, as for PSB1
//
// A run is right if it ends solved and passes its test cases: 98% of them for a
// list task, and otherwise all. A task counts if its median run is right.
// Each run is reported on standard error as it ends.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

type config struct {
	listsDir, only string
	seeds          int
	options        search.Options // with the first seed
	showPrograms   bool
}

func main() {
	var c config
	flag.StringVar(&c.listsDir, "lists-dir", "testdata/tasks", "the folder of the list tasks' training cases")
	flag.StringVar(&c.only, "only", "", "the tasks to run, with commas between (default: all)")
	flag.IntVar(&c.seeds, "seeds", 3, "how many seeds to run")
	flag.Uint64Var(&c.options.Seed, "first-seed", 1, "the first of them")
	flag.DurationVar(&c.options.Time, "time", time.Minute, "the time for a run, or 0 for no limit")
	flag.Uint64Var(&c.options.Budget, "budget", 0, "the programs for a run (default: no limit)")
	flag.IntVar(&c.options.Threads, "threads", 0, "the threads for a run (default: all cores)")
	flag.StringVar((*string)(&c.options.Selection), "selection", "lexicase", "lexicase, tournament or random")
	flag.BoolVar(&c.options.SingleOnly, "single-instructions", false, "use no larger genes")
	flag.BoolVar(&c.showPrograms, "programs", false, "report each run's program too")
	flag.Parse()
	err := errors.New("name one suite after the options: lists, rodrego or a folder")
	if flag.NArg() == 1 && c.seeds > 0 {
		err = c.table(flag.Arg(0), os.Stdout, os.Stderr)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "tasks:", err)
		os.Exit(2)
	}
}

// table prints a row for each task of a suite.
func (c config) table(suite string, out, notes io.Writer) error {
	tasks, err := c.load(suite)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, "| Task | Right | Seconds | Programs | Executions | Length | Test cases |\n|---|--:|--:|--:|--:|--:|--:|")
	count := 0
	for _, t := range tasks {
		runs, err := c.runSeeds(t, notes)
		if err != nil {
			return err
		}
		median := runs[len(runs)/2]
		if median.isRight {
			count++
		}
		right := len(slices.DeleteFunc(runs, func(r run) bool { return !r.isRight }))
		fmt.Fprintf(out, "| %s | %d of %d | %s |\n", t.name, right, c.seeds, strings.Join(median.cells(), " | "))
	}
	_, err = fmt.Fprintf(out, "| **Right by the median** | **%d of %d** | | | | | |\n", count, len(tasks))
	return err
}

// A run is one seed's search, with how its answer did on the test cases.
type run struct {
	search.Result
	test    search.Tally
	isRight bool
}

func (r run) cells() []string {
	millions := func(n uint64) string { return fmt.Sprintf("%.1f M", float64(n)/1e6) }
	return []string{
		fmt.Sprintf("%.1f", r.Elapsed.Seconds()), millions(r.Evaluations), millions(r.Executions), fmt.Sprint(r.Program.Length),
		fmt.Sprintf("%.1f%%", float64(1000*r.test.Passed/r.test.Total)/10), // rounded down, so that 100% means all
	}
}

// compare puts right runs first, by their time, and then the others, by the test cases that they pass.
func (r run) compare(other run) int {
	switch {
	case r.isRight && other.isRight:
		return cmp.Compare(r.Elapsed, other.Elapsed)
	case r.isRight:
		return -1
	case other.isRight:
		return 1
	}
	return other.test.Passed - r.test.Passed
}

// runSeeds returns the runs of a task, the best first.
func (c config) runSeeds(t task, notes io.Writer) (runs []run, err error) {
	problem, err := machines.All().SearchProblem(t.training, vm.Options{})
	if err != nil {
		return nil, err
	}
	ctx := context.Background()
	for i := range c.seeds {
		opts := c.options
		opts.Seed += uint64(i)
		s, err := search.New(machines.All().SearchSpace, problem, opts)
		if err != nil {
			return nil, err
		}
		var r run
		if r.Result, err = s.Run(ctx); err != nil {
			return nil, err
		}
		r.test = r.Test(ctx, t.test, 0)
		r.isRight = r.Solved && 100*r.test.Passed >= t.percent*r.test.Total
		runs = append(runs, r)
		fmt.Fprintf(notes, "%s, seed %d: %d of %d cases and %d of %d test cases, after %d programs in %.1f s\n",
			t.name, opts.Seed, r.Training.Passed, r.Training.Total, r.test.Passed, r.test.Total, r.Evaluations, r.Elapsed.Seconds())
		if c.showPrograms {
			fmt.Fprintln(notes, cmp.Or(r.Program.Outline, r.Program.Listing))
		}
	}
	slices.SortStableFunc(runs, run.compare)
	return runs, nil
}
