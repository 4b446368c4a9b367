package cli

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/machine"
)

// shownFailures is how many failing cases of a set are shown to people.
const shownFailures = 3

func (a *app) showEvolved(f *evolveFlags, source file, r search.Result, interrupted bool) error {
	if f.json {
		return writeEvolvedJSON(a.stdout, r, interrupted)
	}
	w := a.stdout
	if len(f.printed()) > 0 {
		w = a.stderr
	}
	var out strings.Builder
	style := report.StyleFor(w)
	verdict := style.Red("Not solved")
	if r.Solved {
		verdict = style.Green("Solved")
	} else if interrupted {
		verdict = style.Yellow("Interrupted")
	}
	fmt.Fprintf(&out, "%s after %s programs, with seed %d.\n", verdict, number.GroupedUint64(r.Evaluations), r.Seed)
	fmt.Fprintf(&out, "The best has %s, and passes %d of %s", text.Count(r.Program.Length, r.Program.Unit), r.Training.Passed, text.Count(r.Training.Total, "case"))
	if r.Holdout.Total > 0 {
		fmt.Fprintf(&out, " and %d of the %d held out", r.Holdout.Passed, r.Holdout.Total)
	}
	fmt.Fprintf(&out, ":\n\n    %s\n", strings.ReplaceAll(strings.TrimSpace(r.Program.Listing), "\n", "\n    "))
	showFailures(&out, source, r.Training, "case")
	showFailures(&out, source, r.Holdout, "held-out case")
	_, err := io.WriteString(w, out.String())
	if report.IsTerminal(a.stderr) {
		fmt.Fprintln(a.stderr, report.StyleFor(a.stderr).Dim(fmt.Sprintf("\nThat took %.1f s.", r.Elapsed.Seconds())))
	}
	return err
}

func showFailures(out io.Writer, source file, t search.Tally, noun string) {
	shown := t.Failures[:min(len(t.Failures), shownFailures)]
	for _, trial := range shown {
		where := "the target"
		if source.name != "" {
			where = fmt.Sprintf("the %s at %s:%d", noun, text.Printable(source.name), trial.Case.At.Line)
		}
		fmt.Fprintf(out, "\nIt fails %s:\n    %s\n", where, strings.Join(trialLines(trial), "\n    "))
	}
	if rest := t.Total - t.Passed - len(shown); rest > 0 {
		fmt.Fprintf(out, "\nIt fails %s, which --json lists.\n", text.Count(rest, "more "+noun))
	}
}

type evolvedJSON struct {
	Solved      bool     `json:"solved"`
	Program     string   `json:"program"`
	Words       []uint32 `json:"words,omitzero"`
	Length      uint64   `json:"length,omitzero"`
	Width       int      `json:"width,omitzero"`
	MaxSteps    uint64   `json:"max_steps"`
	Seed        uint64   `json:"seed"`
	Evaluations uint64   `json:"evaluations"`
	Seconds     float64  `json:"seconds"`
	Machine     string   `json:"machine"`
	Generations uint64   `json:"generations"`
	Interrupted bool     `json:"interrupted,omitzero"`
	tallyJSON
	Holdout *tallyJSON `json:"holdout,omitzero"`
}

type tallyJSON struct {
	Passed   int           `json:"passed"`
	Total    int           `json:"total"`
	Failures []failureJSON `json:"failures"`
}

type failureJSON struct {
	Case      int            `json:"case"` // from 1
	Line      int            `json:"line,omitzero"`
	Status    machine.Status `json:"status"`
	OutputHex *string        `json:"output_hex,omitzero"`
	Registers *judge.Values  `json:"registers,omitzero"`
}

func writeEvolvedJSON(w io.Writer, r search.Result, interrupted bool) error {
	out := evolvedJSON{
		Solved: r.Solved, Program: r.Program.Source, MaxSteps: r.Problem.MaxSteps, Seed: r.Seed,
		Evaluations: r.Evaluations, Seconds: math.Round(r.Elapsed.Seconds()*1000) / 1000,
		Machine: r.Problem.Machine, Generations: r.Generations, Interrupted: interrupted, tallyJSON: *newTallyJSON(r.Training),
	}
	if r.Program.Words != nil {
		out.Words = r.Program.Words
		out.Length = r.Problem.Memory
		out.Width = r.Problem.WordSize
	}
	if r.Holdout.Total > 0 {
		out.Holdout = newTallyJSON(r.Holdout)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(out)
}

func newTallyJSON(t search.Tally) *tallyJSON {
	out := &tallyJSON{t.Passed, t.Total, []failureJSON{}}
	for _, trial := range t.Failures {
		failure := failureJSON{Case: trial.Index + 1, Line: trial.Case.At.Line, Status: trial.Status}
		if len(trial.Registers) > 0 {
			failure.Registers = new(trial.Got())
		} else {
			failure.OutputHex = new(hex.EncodeToString(trial.Output))
		}
		out.Failures = append(out.Failures, failure)
	}
	return out
}
