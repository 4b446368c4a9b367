package display

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A Picture draws one step of a debugging session. Whatever it colours, it also
// marks: → for the next instruction, ● for a breakpoint, * for the last change.
type Picture struct {
	debug.Frame
	Stops []debug.Stop
	Style report.Style
	Width int // in columns; what does not fit beside the listing goes below it
}

// String returns the whole drawing.
func (p Picture) String() string {
	var state []string
	room := 22 // for the listing at least, so that the layout keeps still as instructions scroll by
	switch {
	case p.View.Stack != nil:
		state = p.stack()
	case p.View.Memory != nil:
		state, room = p.Memory(), 32
	default:
		state = p.registers()
	}
	lines := slices.Concat([]string{p.headline()}, p.pointers(), p.beside(p.Listing(), state, room), p.streams(), p.ending())
	return strings.Join(lines, "\n") + "\n"
}

func (p Picture) steps() *big.Int {
	steps, _ := new(big.Int).SetString(p.Steps, 10)
	return steps
}

func (p Picture) headline() string {
	head := p.Style.Bold("Step " + number.Grouped(p.steps()))
	switch {
	case p.Edit != nil:
		return head + ": set " + Effect(vm.Move{Changes: p.Changes()})
	case p.Last == nil:
		return head + ": " + p.View.Machine
	}
	head += fmt.Sprintf(": ran %s at %s %s", text.Clip(p.Last.Line.Text, 2*maxName), p.View.Pointers[0].Cell.Name, text.Clip(p.Last.Line.Name, maxName))
	if effect := Effect(*p.Last); effect != "" {
		head += " (" + effect + ")"
	}
	return head
}

// ending says why the move ended, unless it simply arrived.
func (p Picture) ending() (lines []string) {
	for _, v := range p.Redone {
		lines = append(lines, fmt.Sprintf("%s was set to %s at this step.", v.Cell.Name, number.Shorten(v.Value)))
	}
	if p.Hit != nil {
		lines = append(lines, p.Style.Cyan("Stopped")+" by "+p.Hit.Text+".")
	}
	if p.Status != machine.Paused {
		lines = append(lines, Ending(p.Style, machine.Result{Status: p.Status, Steps: p.steps()}, p.View))
	} else if p.Interrupted {
		lines = append(lines, p.Style.Yellow("Interrupted")+".")
	}
	for _, remark := range []string{p.Reason, p.Caution} {
		if remark != "" {
			lines = append(lines, strings.ToUpper(remark[:1])+remark[1:]+".")
		}
	}
	return lines
}

// marked returns s with a star if the cell has just changed, and otherwise with a space.
func (p Picture) marked(cell vm.Cell, s string) string {
	if slices.ContainsFunc(p.Changes(), func(c vm.Change) bool { return c.Cell == cell }) {
		return p.Style.Yellow(s + "*")
	}
	return s + " "
}

// pointers leaves out a lone pointer, which the listing's arrow shows.
func (p Picture) pointers() []string {
	if len(p.View.Pointers) < 2 {
		return nil
	}
	row := "  "
	for _, v := range p.View.Pointers {
		row += " " + v.Cell.Name + " " + p.marked(v.Cell, v.Value) + " "
	}
	return []string{strings.TrimRight(row, " ")}
}

// Listing returns the lines of the program that the frame holds.
func (p Picture) Listing() []string {
	var table [][]string
	for _, line := range p.View.Listing {
		label := text.Clip(line.Label, maxName)
		if label != "" {
			label += ":"
		}
		table = append(table, []string{text.Clip(line.Name, maxName), label, line.Short, text.Clip(line.Text, 3*maxName)})
	}
	rows := columns(table, 0)
	for i, line := range p.View.Listing {
		dot, arrow := " ", "  "
		if slices.ContainsFunc(p.Stops, func(s debug.Stop) bool { return s.Place != nil && *s.Place == line.Place }) {
			dot = p.Style.Red("●")
		}
		if line.Next {
			arrow, rows[i] = p.Style.Cyan("→")+" ", p.Style.Bold(rows[i])
		}
		rows[i] = dot + arrow + rows[i]
	}
	return rows
}

// beside sets two blocks side by side if they fit, and otherwise one above the other.
func (p Picture) beside(left, right []string, room int) []string {
	width := max(widest(left), room)
	if width+len(" | ")+widest(right) >= p.Width {
		rows := append(left, "")
		for _, row := range right {
			rows = append(rows, "   "+row)
		}
		return rows
	}
	rows := make([]string, max(len(left), len(right)))
	copy(rows, left)
	for i := range rows {
		if rows[i] = report.PadRight(rows[i], width) + " " + p.Style.Dim("│"); i < len(right) {
			rows[i] += " " + right[i]
		}
	}
	return rows
}

func widest(lines []string) (width int) {
	for _, line := range lines {
		width = max(width, report.Width(line))
	}
	return width
}

// columns lines up a table, with the given columns to the right. A column that is empty throughout takes no room.
func columns(table [][]string, toRight ...int) []string {
	widths := map[int]int{}
	for _, row := range table {
		for i, cell := range row {
			widths[i] = max(widths[i], report.Width(cell))
		}
	}
	rows := make([]string, len(table))
	for r, row := range table {
		for i, cell := range row {
			if slices.Contains(toRight, i) {
				rows[r] += report.PadLeft(cell, widths[i]) + "  "
			} else if widths[i] > 0 {
				rows[r] += report.PadRight(cell, widths[i]) + "  "
			}
		}
		rows[r] = strings.TrimRight(rows[r], " ")
	}
	return rows
}
