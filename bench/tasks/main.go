// Tasks measures the search on the synthesis tasks in testdata/tasks, and prints
// a Markdown table. Run it from the module's root:
//
//	go run ./bench/tasks
//
// A run succeeds if it ends solved, and its program is right on 99% of 2,000
// fresh cases, drawn from the task's rule with the same range of lengths as the training
// cases. A task counts if its median run succeeds.
// Each run is reported on standard error as it ends.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tarpit/tarpit/evolve"
	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

const freshCases = 2000

type config struct {
	dir, tasks, selections, target string
	seeds                          int
	options                        evolve.Options // with the first seed
	quick                          bool
}

func main() {
	var c config
	flag.StringVar(&c.dir, "dir", "testdata/tasks", "the folder of training cases")
	flag.StringVar(&c.tasks, "tasks", "", "the tasks to run, with commas between (default: all)")
	flag.StringVar(&c.selections, "selection", "lexicase,random", "the selections to compare, with commas between")
	flag.StringVar(&c.target, "target", "Hello World!", "a text to search for as well, or none")
	flag.IntVar(&c.seeds, "seeds", 3, "how many seeds to run")
	flag.Uint64Var(&c.options.Seed, "first-seed", 1, "the first of them")
	flag.DurationVar(&c.options.Time, "time", time.Minute, "the time for a run, or 0 for no limit")
	flag.Uint64Var(&c.options.Budget, "budget", 0, "the programs for a run (default: no limit)")
	flag.IntVar(&c.options.Threads, "threads", 0, "the threads for a run (default: all cores)")
	flag.BoolVar(&c.quick, "quick", false, "skip a task's other seeds once more than half have failed")
	flag.Parse()
	if err := c.table(os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "tasks:", err)
		os.Exit(2)
	}
}

func (c config) chosen() ([]task, error) {
	if c.seeds < 1 {
		return nil, fmt.Errorf("-seeds must be at least 1")
	}
	all := tasks()
	if c.tasks == "" {
		return all, nil
	}
	var some []task
	for name := range strings.SplitSeq(c.tasks, ",") {
		i := slices.IndexFunc(all, func(t task) bool { return t.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no task %q", name)
		}
		some = append(some, all[i])
	}
	return some, nil
}

// table prints a row for each task: all columns for the first selection, and the seeds and the time for each other.
func (c config) table(out, notes io.Writer) error {
	chosen, err := c.chosen()
	if err != nil {
		return err
	}
	selections := strings.Split(c.selections, ",")
	head := []string{"Task", "Seeds solved", "Seconds", "Programs tried", "Words", "Fresh cases"}
	for _, name := range selections[1:] {
		head = append(head, "Seeds solved, "+name, "Seconds, "+name)
	}
	printRow(out, head)
	fmt.Fprintf(out, "|---|%s\n", strings.Repeat("--:|", len(head)-1))

	counts := make([]int, len(selections))
	for _, t := range chosen {
		training, err := t.training(c.dir)
		if err != nil {
			return err
		}
		row := []string{t.name}
		for i, name := range selections {
			runs, err := c.runSeeds(t, training, evolve.Selection(name), notes)
			if err != nil {
				return err
			}
			cells, counted := summarise(runs)
			if counted {
				counts[i]++
			}
			if i > 0 {
				cells = cells[:2]
			}
			row = append(row, cells...)
		}
		printRow(out, row)
	}
	last := []string{"**Tasks solved**", fmt.Sprintf("**%d of %d**", counts[0], len(chosen)), "", "", "", ""}
	for _, n := range counts[1:] {
		last = append(last, fmt.Sprintf("**%d of %d**", n, len(chosen)), "")
	}
	printRow(out, last)
	return c.text(out, notes, evolve.Selection(selections[0]))
}

// text reports on the search for the target.
func (c config) text(out, notes io.Writer, selection evolve.Selection) error {
	if c.target == "" {
		return nil
	}
	t := printing("target", c.target)
	runs, err := c.runSeeds(t, []reustmann.Case{{Output: t.output(nil)}}, selection, notes)
	if err != nil {
		return err
	}
	cells, _ := summarise(runs)
	_, err = fmt.Fprintf(out, "\n`--target %q` is solved for %s seeds, in a median of %s s.\n", c.target, cells[0], cells[1])
	return err
}

func printRow(out io.Writer, cells []string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

// An attempt is one run, with the number of fresh cases that its program passed.
type attempt struct {
	evolve.Result
	fresh int
}

func (a attempt) succeeded() bool { return a.Solved && 100*a.fresh >= 99*freshCases }

// summarise describes the median run, where a failure counts as slower than any success.
func summarise(runs []attempt) (cells []string, counted bool) {
	good := slices.DeleteFunc(slices.Clone(runs), func(a attempt) bool { return !a.succeeded() })
	slices.SortFunc(good, func(a, b attempt) int { return cmp.Compare(a.Elapsed, b.Elapsed) })
	share := fmt.Sprintf("%d of %d", len(good), len(runs))
	if len(runs)/2 >= len(good) {
		return []string{share, "–", "–", "–", "–"}, false
	}
	median := good[len(runs)/2]
	return []string{
		share, fmt.Sprintf("%.1f", median.Elapsed.Seconds()), fmt.Sprintf("%.2f M", float64(median.Evaluations)/1e6),
		fmt.Sprint(len(median.Program.Genes)), fmt.Sprintf("%.1f%%", 100*float64(median.fresh)/freshCases),
	}, true
}

func (c config) runSeeds(t task, training []reustmann.Case, selection evolve.Selection, notes io.Writer) (runs []attempt, err error) {
	opts := c.options
	opts.Selection = selection
	failures := 0
	for ; len(runs) < c.seeds && !(c.quick && 2*failures > c.seeds); opts.Seed++ {
		var a attempt
		if a.Result, err = evolve.Search(context.Background(), evolve.Reustmann{Cases: training}, opts); err != nil {
			return nil, err
		}
		if a.fresh, err = t.passFresh(a.Result); err != nil {
			return nil, err
		}
		runs = append(runs, a)
		if !a.succeeded() {
			failures++
		}
		fmt.Fprintf(notes, "%s, %s, seed %d: %d of %d cases and %d of %d fresh ones, after %d programs in %.1f s\n",
			t.name, selection, opts.Seed, a.Training.Passed, a.Training.Total, a.fresh, freshCases, a.Evaluations, a.Elapsed.Seconds())
	}
	return runs, nil
}

func (t task) training(dir string) (training []reustmann.Case, err error) {
	src, err := os.ReadFile(filepath.Join(dir, t.name+".jsonl"))
	if err != nil {
		return nil, err
	}
	file, err := cases.Parse(src)
	if err != nil {
		return nil, err
	}
	for _, c := range file.Cases {
		training = append(training, reustmann.Case{Input: c.Input, Output: c.Output})
	}
	return training, nil
}

func (t task) passFresh(r evolve.Result) (int, error) {
	random := rand.New(rand.NewPCG(1, 2))
	fresh := make([]reustmann.Case, freshCases)
	for i := range fresh {
		input := t.input(random)
		fresh[i] = reustmann.Case{Input: input, Output: t.output(input)}
	}
	e, err := reustmann.NewEvaluator(fresh, reustmann.EvalOptions{Limit: machine.Steps(r.MaxSteps)})
	if err != nil {
		return 0, err
	}
	score, err := e.Score(context.Background(), r.Program.Genes)
	return score.Passed, err
}
