// Package display puts a machine's state into words for a terminal.
// All that it returns is printable.
package display

import (
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// MaxName is the most characters shown of a label.
const MaxName = 24

// Ending says in one sentence how a run ended, and unless it halted, where.
func Ending(style report.Style, result machine.Result, view vm.View) string {
	after := " after " + number.Count(result.Steps, "step")
	where := ", at " + Pointers(view) + "."
	switch result.Status {
	case machine.Halted:
		return style.Green("Halted") + after + "."
	case machine.Fault:
		return style.Red("Faulted") + after + "."
	case machine.Loops:
		return style.Red("Stopped in an endless loop") + after + "."
	case machine.StepLimit:
		return style.Yellow("Reached the step limit") + after + where
	}
	return style.Yellow("Interrupted") + after + where
}

// Pointers returns the machine's pointers and flags: "pc 4, sp 254, nz 1".
func Pointers(view vm.View) string {
	var parts []string
	for _, v := range view.Pointers {
		parts = append(parts, v.Cell.Name+" "+text.Clip(v.Value, MaxName))
	}
	return strings.Join(parts, ", ")
}

// Where points to the place in the source at which a run ended without halting.
func Where(p vm.Program, process vm.Process, result machine.Result) (ds machine.Diagnostics) {
	switch {
	case result.Status == machine.Halted:
	case result.Reason == "":
		line := process.Line(process.Next())
		ds.Add(machine.Note, line.At, "the next instruction is %s", text.Clip(line.Text, 4*MaxName))
	case len(result.Places) > 0:
		ds.Add(machine.Error, p.Position(result.Places[0]), "%s", result.Reason)
	default:
		ds.Add(machine.Error, machine.Position{}, "%s", result.Reason)
	}
	return ds
}

// Registers lists registers one a line, with all their digits. Of many, it leaves out the empty ones.
func Registers(registers []vm.Value) string {
	const few = 20
	var shown []vm.Value
	width := 0
	for _, r := range registers {
		if r.Value != "0" || len(registers) <= few {
			shown = append(shown, r)
			width = max(width, len(r.Cell.Name))
		}
	}
	var out strings.Builder
	for _, r := range shown {
		fmt.Fprintf(&out, "%-*s = %s\n", width, r.Cell.Name, r.Value)
	}
	if empty := len(registers) - len(shown); empty > 0 {
		fmt.Fprintf(&out, "(and %s)\n", text.Count(empty, "empty register"))
	}
	return out.String()
}

// Effect returns what a step did: "[255] 0 → 72, sp 0 → 255".
func Effect(move vm.Move) string {
	var parts []string
	if move.Remark != "" {
		parts = append(parts, move.Remark)
	}
	for _, c := range move.Changes {
		parts = append(parts, c.Cell.Name+" "+number.Shorten(c.From)+" → "+number.Shorten(c.To))
	}
	return strings.Join(parts, ", ")
}
