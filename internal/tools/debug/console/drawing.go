package console

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/debug"
	"github.com/tarpit/tarpit/internal/tools/display"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A drawing shows one step of a debugging session. Whatever it colours, it also
// marks: → for the next instruction, ● for a breakpoint, * for the last change.
type drawing struct {
	debug.Frame
	Stops []debug.Stop
	Style report.Style
	Width int // in columns; what does not fit beside the listing goes below it
}

// String returns the whole drawing.
func (d drawing) String() string {
	var state []string
	listingWidth := 22 // at least, so that the layout keeps still as instructions scroll by
	switch {
	case d.View.Stack != nil:
		state = d.stack()
	case d.View.Memory != nil:
		state = d.memory()
		listingWidth = 32
	default:
		state = d.registers()
	}
	lines := slices.Concat([]string{d.headline()}, d.pointers(), d.beside(d.listing(), state, listingWidth), d.streams(), d.ending())
	return strings.Join(lines, "\n") + "\n"
}

func (d drawing) steps() *big.Int {
	steps, _ := new(big.Int).SetString(d.Steps, 10)
	return steps
}

func (d drawing) headline() string {
	head := d.Style.Bold("Step " + number.Grouped(d.steps()))
	switch {
	case d.Edit != nil:
		return head + ": set " + display.Effect(vm.Move{Changes: d.Changes()})
	case d.Last == nil:
		return head + ": " + d.View.Machine
	}
	head += fmt.Sprintf(": ran %s at %s %s", text.Clip(d.Last.Line.Text, 2*display.MaxName), d.View.Pointers[0].Cell.Name, text.Clip(d.Last.Line.Name, display.MaxName))
	if effect := display.Effect(*d.Last); effect != "" {
		head += " (" + effect + ")"
	}
	return head
}

// ending says why the move ended. It is empty for one that reached its goal.
func (d drawing) ending() (lines []string) {
	for _, v := range d.Redone {
		lines = append(lines, fmt.Sprintf("%s was set to %s at this step.", v.Cell.Name, number.Shorten(v.Value)))
	}
	if d.Hit != nil {
		lines = append(lines, d.Style.Cyan("Stopped")+" by "+d.Hit.Text+".")
	}
	if d.Status != machine.Paused {
		lines = append(lines, display.Ending(d.Style, machine.Result{Status: d.Status, Steps: d.steps()}, d.View))
	} else if d.Interrupted {
		lines = append(lines, d.Style.Yellow("Interrupted")+".")
	}
	for _, remark := range []string{d.Reason, d.Caution} {
		if remark != "" {
			lines = append(lines, strings.ToUpper(remark[:1])+remark[1:]+".")
		}
	}
	return lines
}

// marked returns s with a star if the cell has just changed, and otherwise with a space.
func (d drawing) marked(cell vm.Cell, s string) string {
	if slices.ContainsFunc(d.Changes(), func(c vm.Change) bool { return c.Cell == cell }) {
		return d.Style.Yellow(s + "*")
	}
	return s + " "
}

// pointers returns the row of pointers and flags. A machine with only one needs none: the listing's arrow shows it.
func (d drawing) pointers() []string {
	if len(d.View.Pointers) < 2 {
		return nil
	}
	row := "  "
	for _, v := range d.View.Pointers {
		row += " " + v.Cell.Name + " " + d.marked(v.Cell, v.Value) + " "
	}
	return []string{strings.TrimRight(row, " ")}
}

// listing returns the lines of the program that the frame holds.
func (d drawing) listing() []string {
	var table [][]string
	for _, line := range d.View.Listing {
		label := text.Clip(line.Label, display.MaxName)
		if label != "" {
			label += ":"
		}
		table = append(table, []string{text.Clip(line.Name, display.MaxName), label, line.Short, text.Clip(line.Text, 3*display.MaxName)})
	}
	rows := columns(table, 0)
	for i, line := range d.View.Listing {
		dot, arrow := " ", "  "
		if slices.ContainsFunc(d.Stops, func(s debug.Stop) bool { return s.Place != nil && *s.Place == line.Place }) {
			dot = d.Style.Red("●")
		}
		if line.Next {
			arrow = d.Style.Cyan("→") + " "
			rows[i] = d.Style.Bold(rows[i])
		}
		rows[i] = dot + arrow + rows[i]
	}
	return rows
}

// beside sets two blocks side by side if they fit, and otherwise one above the other.
func (d drawing) beside(left, right []string, minLeftWidth int) []string {
	width := max(widest(left), minLeftWidth)
	if width+len(" | ")+widest(right) >= d.Width {
		rows := append(left, "")
		for _, row := range right {
			rows = append(rows, "   "+row)
		}
		return rows
	}
	rows := make([]string, max(len(left), len(right)))
	copy(rows, left)
	for i := range rows {
		rows[i] = report.PadRight(rows[i], width) + " " + d.Style.Dim("│")
		if i < len(right) {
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

// columns lines up a table, with the given columns aligned to the right. A column that is empty throughout takes no room.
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
