package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
)

// A runCell is one value in the table of runs, with the name of its column.
type runCell struct {
	name, value string
	width       int // the least, since each row is printed before the next is known
}

func shareCell(name string, t search.Tally) runCell {
	return runCell{name, fmt.Sprintf("%d/%d", t.Passed, t.Total), len(fmt.Sprintf("%d/%[1]d", t.Total))}
}

func runCells(e *experiment, r evolved) []runCell {
	verdict := "no"
	if r.interrupted {
		verdict = "stopped"
	} else if r.Solved {
		verdict = "yes"
	}
	lastSeed := e.firstSeed + uint64(e.planned-1)
	cells := []runCell{
		{"seed", fmt.Sprint(r.Seed), len(fmt.Sprint(lastSeed))},
		{"solved", verdict, len("stopped")},
		shareCell("cases", r.Training),
	}
	if r.Holdout.Total > 0 {
		cells = append(cells, shareCell("held out", r.Holdout))
	}
	if r.test != nil {
		cells = append(cells, shareCell("test", r.test.Tally))
	} else if e.hasTest {
		cells = append(cells, runCell{name: "test", value: "-"})
	}
	return append(cells,
		runCell{name: r.Program.Unit + "s", value: strconv.Itoa(r.Program.Length)},
		runCell{"programs", number.GroupedUint64(r.Evaluations), len("1,000,000,000")},
		runCell{name: "seconds", value: fmt.Sprintf("%.1f", r.Elapsed.Seconds())},
	)
}

// showRun prints the latest run: as JSON, or as a row of the table.
func (a *app) showRun(f *evolveFlags, e *experiment, r evolved) error {
	if f.json {
		return writeEvolvedJSON(a.stdout, r)
	}
	var names, values []string
	for _, c := range runCells(e, r) {
		width := max(c.width, len(c.name))
		names = append(names, report.PadLeft(c.name, width))
		values = append(values, report.PadLeft(c.value, width))
	}
	w := a.evolveReport(f)
	rows := strings.Join(values, "  ") + "\n"
	if len(e.curves) == 1 {
		rows = report.StyleFor(w).Bold(strings.Join(names, "  ")) + "\n" + rows
	}
	_, err := io.WriteString(w, rows)
	return err
}

type runsJSON struct {
	Runs        int  `json:"runs"`
	Solved      int  `json:"solved"`
	Right       int  `json:"right"`
	Interrupted bool `json:"interrupted,omitzero"`
}

// showExperiment prints the summary. With --json, the one for people goes to standard error.
func (a *app) showExperiment(f *evolveFlags, e *experiment) error {
	summary := strings.Join(e.summary(f.out != ""), "\n") + "\n"
	if f.json {
		io.WriteString(a.stderr, summary)
		return json.NewEncoder(a.stdout).Encode(runsJSON{e.finished(), e.solved, e.right, e.finished() < e.planned})
	}
	_, err := io.WriteString(a.evolveReport(f), "\n"+summary)
	return err
}

func (e *experiment) summary(isSaved bool) (lines []string) {
	runs := e.finished()
	if runs < e.planned {
		lines = append(lines, fmt.Sprintf("Stopped after %d of %s. Those that did not finish are not counted.", runs, text.Count(e.planned, "run")))
	}
	if runs > 0 {
		lines = append(lines, "Solved in "+successRate(e.solved, runs)+".")
		if e.hasTest {
			lines = append(lines, "Right on all test cases too in "+successRate(e.right, runs)+".")
		}
		lines = append(lines, fmt.Sprintf("The median run tried %s, with method %d.", countPrograms(median(e.evaluations)), search.Version))
	}
	if isSaved && e.best != nil {
		lines = append(lines, fmt.Sprintf("The best program is that of seed %d.", e.best.Seed))
	}
	return lines
}

func successRate(successes, runs int) string {
	low, high := search.Interval(successes, runs)
	percent := 100 * float64(successes) / float64(runs)
	return fmt.Sprintf("%d of %s: %.1f%%, with a 95%% interval of %.1f%% to %.1f%%", successes, text.Count(runs, "run"), percent, 100*low, 100*high)
}

func median(numbers []uint64) uint64 {
	sorted := slices.Sorted(slices.Values(numbers))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
