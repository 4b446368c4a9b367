package cli

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/machine"
)

// shownFailures is how many failing cases of a set are shown to people.
const shownFailures = 3

// An evolved is all that there is to say about a search.
type evolved struct {
	search.Result
	source      file
	test        *testResult // nil without --test-cases
	interrupted bool
}

// evolveReport returns where the report for people goes.
func (a *app) evolveReport(f *evolveFlags) io.Writer {
	if len(f.printed()) > 0 {
		return a.stderr
	}
	return a.stdout
}

func (a *app) showEvolved(f *evolveFlags, r evolved) error {
	if f.json {
		return writeEvolvedJSON(a.stdout, r)
	}
	w := a.evolveReport(f)
	var out strings.Builder
	style := report.StyleFor(w)
	verdict := style.Red("Not solved")
	if r.Solved {
		verdict = style.Green("Solved")
	} else if r.interrupted {
		verdict = style.Yellow("Interrupted")
	}
	fmt.Fprintf(&out, "%s after %s, with seed %d and method %d.\n", verdict, countPrograms(r.Evaluations), r.Seed, search.Version)
	fmt.Fprintf(&out, "The best has %s, and passes %d of %s", text.Count(r.Program.Length, r.Program.Unit), r.Training.Passed, text.Count(r.Training.Total, "case"))
	if r.Holdout.Total > 0 {
		fmt.Fprintf(&out, " and %d of the %d held out", r.Holdout.Passed, r.Holdout.Total)
	}
	shown := cmp.Or(r.Program.Outline, r.Program.Listing)
	fmt.Fprintf(&out, ":\n\n    %s\n", strings.ReplaceAll(strings.TrimSpace(shown), "\n", "\n    "))
	if remarks := r.remarks(); len(remarks) > 0 {
		fmt.Fprintf(&out, "\n%s\n", strings.Join(remarks, "\n"))
	}
	showFailures(&out, r.source, r.Training, "case")
	showFailures(&out, r.source, r.Holdout, "held-out case")
	if r.test != nil {
		showFailures(&out, r.test.source, r.test.Tally, "test case")
	}
	_, err := io.WriteString(w, out.String())
	if report.IsTerminal(a.stderr) {
		fmt.Fprintln(a.stderr, report.StyleFor(a.stderr).Dim(fmt.Sprintf("\nThat took %.1f s.", r.Elapsed.Seconds())))
	}
	return err
}

func countPrograms(n uint64) string { return number.Count(new(big.Int).SetUint64(n), "program") }

// remarks say how far the program can be trusted.
func (r evolved) remarks() (lines []string) {
	fitsTraining := r.Training.Passed == r.Training.Total
	switch {
	case r.Extends == nil || !fitsTraining:
	case *r.Extends:
		lines = append(lines, "It passes the largest cases without having been bred on them.")
	default:
		lines = append(lines, "It may only cover these sizes: no program passed the largest cases without being bred on them.")
	}
	if fitsTraining && !r.Solved {
		lines = append(lines, "The search has ended, since it passes all the cases that it may see. More cases would help.")
	}
	if r.test != nil {
		lines = append(lines, fmt.Sprintf("It passes %d of %s.", r.test.Passed, text.Count(r.test.Total, "test case")))
	}
	return lines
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

	Test       *testJSON `json:"test,omitzero"`
	Extends    *bool     `json:"extends,omitzero"`
	Executions uint64    `json:"executions"`
	Method     int       `json:"method"`
	Types      string    `json:"types,omitzero"`
	Offset     *int64    `json:"offset,omitzero"`
	Outline    string    `json:"outline,omitzero"`
}

type testJSON struct {
	Passed int `json:"passed"`
	Total  int `json:"total"`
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

	OutputWords []uint32 `json:"output_words,omitzero"` // in place of OutputHex, with types
}

func writeEvolvedJSON(w io.Writer, r evolved) error {
	typed := !r.Problem.Types.IsZero()
	out := evolvedJSON{
		Solved: r.Solved, Program: r.Program.Source, MaxSteps: r.Problem.MaxSteps, Seed: r.Seed,
		Evaluations: r.Evaluations, Seconds: math.Round(r.Elapsed.Seconds()*1000) / 1000,
		Machine: r.Problem.Machine, Generations: r.Generations, Interrupted: r.interrupted, tallyJSON: *newTallyJSON(r.Training, typed),
		Extends: r.Extends, Executions: r.Executions, Method: search.Version, Types: r.Problem.Types.String(), Outline: r.Program.Outline,
	}
	if typed {
		out.Offset = &r.Problem.Offset
	}
	if r.test != nil {
		out.Test = &testJSON{r.test.Passed, r.test.Total}
	}
	if r.Program.Words != nil {
		out.Words = r.Program.Words
		out.Length = r.Problem.Memory
		out.Width = r.Problem.WordSize
	}
	if r.Holdout.Total > 0 {
		out.Holdout = newTallyJSON(r.Holdout, typed)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(out)
}

func newTallyJSON(t search.Tally, typed bool) *tallyJSON {
	out := &tallyJSON{t.Passed, t.Total, []failureJSON{}}
	for _, trial := range t.Failures {
		failure := failureJSON{Case: trial.Index + 1, Line: trial.Case.At.Line, Status: trial.Status}
		if trial.Status == machine.Loops { // only the fast engine proves that
			failure.Status = machine.StepLimit
		}
		switch {
		case len(trial.Registers) > 0:
			failure.Registers = new(trial.Got())
		case typed:
			failure.OutputWords = cases.Unpack(trial.Output)
		default:
			failure.OutputHex = new(hex.EncodeToString(trial.Output))
		}
		out.Failures = append(out.Failures, failure)
	}
	return out
}
