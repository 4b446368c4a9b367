package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/run"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A clippedOutput keeps the start of what a program of a list prints.
type clippedOutput struct {
	kept    []byte
	clipped bool
}

func (o *clippedOutput) Write(p []byte) (int, error) {
	const mostKept = 64 << 10
	n := min(len(p), mostKept-len(o.kept))
	o.kept = append(o.kept, p[:n]...)
	o.clipped = o.clipped || n < len(p)
	return len(p), nil
}

// textReport returns a row such as "3  halted  11 steps  0+B_0-B*".
func (entry *listedRun) textReport(result machine.Result, output clippedOutput) []byte {
	steps := ""
	if result.Steps != nil {
		steps = number.Count(result.Steps, "step")
	}
	row := fmt.Appendf(nil, "%5d  %-11s  %20s  %s", entry.number, result.Status, steps, text.Tame(entry.source, 200))
	if len(output.kept) > 0 {
		row = fmt.Appendf(row, "  prints %s", text.Quote(string(output.kept)))
	}
	return append(row, '\n')
}

// jsonReport returns the line of `run --json`, with the fields that tell it from the others of a list at its end.
func (entry *listedRun) jsonReport(p vm.Program, outcome run.Outcome, output clippedOutput) []byte {
	var report bytes.Buffer
	line := vm.NewJSONLine(&report, p)
	line.Write(output.kept)
	line.Finish(p, outcome.Process, outcome.Result) // a Buffer takes every write
	report.Truncate(report.Len() - len("}\n"))
	if output.clipped {
		report.WriteString(`,"output_clipped":true`)
	}
	return entry.closeJSON(report.Bytes())
}

func (entry *listedRun) jsonRefusal(reason string) []byte {
	return entry.closeJSON(fmt.Appendf(nil, `{"status":%q,"reason":%s`, unreadable, jsonString(reason)))
}

func (entry *listedRun) closeJSON(object []byte) []byte {
	return fmt.Appendf(object, `,"file_line":%d,"program":%s}`+"\n", entry.number, jsonString(entry.source))
}

func jsonString(s string) []byte {
	quoted, _ := json.Marshal(s) // a string cannot fail
	return quoted
}

// verdicts counts the runs of a list by their status.
type verdicts map[machine.Status]int

// String returns a sentence such as "44 programs: 1 halted, 43 loops."
func (v verdicts) String() string {
	total := 0
	var counts []string
	for _, status := range []machine.Status{machine.Halted, machine.Loops, machine.StepLimit, machine.Interrupted, machine.Fault, unreadable} {
		if v[status] > 0 {
			total += v[status]
			counts = append(counts, fmt.Sprintf("%d %s", v[status], status))
		}
	}
	if total == 0 {
		return "No program was run."
	}
	return text.Count(total, "program") + ": " + strings.Join(counts, ", ") + "."
}

// exit returns the exit code of the worst verdict.
func (v verdicts) exit(command context.Context) exitCode {
	switch {
	case command.Err() != nil:
		return exitInterrupted
	case v[unreadable] > 0:
		return exitUsage
	case v[machine.Fault] > 0:
		return exitFailed
	case v[machine.Loops]+v[machine.StepLimit]+v[machine.Interrupted] > 0:
		return exitUnfinished
	}
	return exitOK
}
