package main

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/reustmann"
)

// A workload is a file of programs, the file of their cases, and how many lines are run.
type workload struct {
	programs, cases string
	lines           int
}

// reversing returns the workloads whose task is to reverse the input.
func (w *workspace) reversing() []workload {
	in := func(name string) string { return filepath.Join(w.workloads, name) }
	return []workload{{in("soup.txt"), in("cases.jsonl"), 30_000}, {in("evolved.txt"), in("cases.jsonl"), 50_000}}
}

// An evaluation is a job for both the baseline and tarpit eval.
type evaluation struct {
	programs, cases string
	length, width   int
	steps           string
}

func (e evaluation) baseline() command {
	return command{[]string{fmt.Sprint("baseline", e.width), e.cases, strconv.Itoa(e.length), e.steps}, e.programs}
}

func (e evaluation) tarpit(more ...string) command {
	args := []string{"tarpit", "eval", "--cases", e.cases, "-L", strconv.Itoa(e.length), "-W", strconv.Itoa(e.width), "--max-steps", e.steps}
	return command{append(args, more...), e.programs}
}

func fastEngines() []reustmann.Engine {
	return slices.DeleteFunc(reustmann.Engines(), func(e reustmann.Engine) bool { return e == reustmann.Plain })
}

// evalTable times each engine on each workload at three widths, on one thread and on two.
func evalTable(w *workspace) error {
	header("Workload", "W", "Engine", "One thread", "Two threads", "Programs a second, two threads", "Steps run, of those counted")
	for _, load := range append(w.reversing(), workload{bredPrograms, bredCases, 30_000}) {
		programs, err := w.repeated(load.programs, load.lines)
		if err != nil {
			return err
		}
		for _, width := range []int{8, 16, 32} {
			job := evaluation{programs, load.cases, 256, width, "1000"}
			if err := evalRows(w, load, job); err != nil {
				return err
			}
		}
	}
	return nil
}

// evalRows prints the rows for one job: the baseline's, and one for each engine.
func evalRows(w *workspace, load workload, job evaluation) error {
	commands := []command{job.baseline()}
	for _, engine := range fastEngines() {
		commands = append(commands, job.tarpit("--engine", string(engine), "--threads", "1"), job.tarpit("--engine", string(engine), "--threads", "2"))
	}
	times, err := w.medianTimes(w.rounds, bytes.Equal, commands...)
	if err != nil {
		return err
	}
	name, width := filepath.Base(load.programs), strconv.Itoa(job.width)
	row(name, width, "baseline.c", "1×", "", fmt.Sprintf("%.0f (one thread)", float64(load.lines)/times[0].Seconds()), "100%")
	for i, engine := range fastEngines() {
		share, err := job.shareRun(engine)
		if err != nil {
			return err
		}
		one, two := times[1+2*i], times[2+2*i]
		row(name, width, string(engine), ratio(times[0], one), ratio(times[0], two),
			fmt.Sprintf("%.0f000", float64(load.lines)/two.Seconds()/1000), fmt.Sprintf("%.1f%%", 100*share))
	}
	return nil
}

// shareRun returns the share of all steps that an engine really executes, not skips, at the default length and limit.
func (e evaluation) shareRun(engine reustmann.Engine) (float64, error) {
	examples, err := readCases(e.cases)
	if err != nil {
		return 0, err
	}
	programs, err := readPrograms(e.programs)
	if err != nil {
		return 0, err
	}
	evaluator, err := reustmann.NewEvaluator(forEvaluator(examples), reustmann.EvalOptions{Rank: reustmann.Rank{Width: e.width}, Engine: engine})
	if err != nil {
		return 0, err
	}
	scores, err := evaluator.ScoreAll(context.Background(), programs)
	if err != nil {
		return 0, err
	}
	var counted uint64
	for _, score := range scores {
		counted += score.Steps
	}
	return float64(evaluator.Executed()) / float64(counted), nil
}

func readCases(path string) ([]cases.Case, error) {
	src, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := cases.Parse(src)
	if err != nil {
		return nil, err
	}
	return file.Cases, nil
}

func forEvaluator(examples []cases.Case) (all []reustmann.Case) {
	for _, c := range examples {
		all = append(all, reustmann.Case{Input: c.Input, Output: c.Output})
	}
	return all
}

// readPrograms returns the words of each line of a file.
func readPrograms(path string) ([][]uint32, error) {
	src, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var programs [][]uint32
	for line := range bytes.Lines(src) {
		p, err := reustmann.Parse(bytes.TrimSuffix(line, []byte("\n")), reustmann.ParseOptions{Raw: true})
		if err != nil {
			return nil, err
		}
		programs = append(programs, p.Words())
	}
	return programs, nil
}

// ranksTable varies one setting of the job at a time, on one thread.
func ranksTable(w *workspace) error {
	header("Job", "soup.txt", "evolved.txt")
	for _, v := range []struct {
		name                        string
		length, width, cases, lines int
	}{
		{"L = 100", 100, 8, 32, 10_000},
		{"L = 1,000", 1000, 8, 32, 10_000},
		{"1 case", 256, 8, 1, 200_000},
		{"1,000 cases", 256, 8, 1000, 500},
		{"1,000 cases, W = 32", 256, 32, 1000, 500},
	} {
		cells := []string{v.name}
		for _, load := range w.reversing() {
			job := evaluation{length: v.length, width: v.width, steps: "1000"}
			var err error
			if job.programs, err = w.repeated(load.programs, v.lines); err != nil {
				return err
			}
			if job.cases, err = w.write("cases.jsonl", reversals(v.cases)); err != nil {
				return err
			}
			times, err := w.medianTimes(w.rounds, bytes.Equal, job.baseline(), job.tarpit("--threads", "1"))
			if err != nil {
				return err
			}
			cells = append(cells, ratio(times[0], times[1]))
		}
		row(cells...)
	}
	return nil
}

// reversals returns a cases file in which one to six random bytes are to be reversed.
func reversals(n int) (file []byte) {
	r := rand.New(rand.NewPCG(1, 1))
	for range n {
		values := make([]string, 1+r.IntN(6))
		for i := range values {
			values[i] = strconv.Itoa(1 + r.IntN(255))
		}
		input := strings.Join(values, ",")
		slices.Reverse(values)
		file = fmt.Appendf(file, `{"input":[%s],"output":[%s]}`+"\n", input, strings.Join(values, ","))
	}
	return file
}
