package console

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

func (d drawing) stack() []string {
	if len(d.View.Stack) == 0 {
		return []string{d.Style.Dim("the stack is empty")}
	}
	var table [][]string
	for _, v := range d.View.Stack {
		n, _ := strconv.ParseUint(v.Value, 10, 64)
		table = append(table, []string{v.Cell.Name, d.marked(v.Cell, v.Value), vm.Character(n), ""})
	}
	table[0][3] = d.Style.Dim("← top of the stack")
	return columns(table, 0, 1)
}

// registers draws a small number as beans, as Dennett does.
func (d drawing) registers() []string {
	const mostBeans = 20
	var table [][]string
	for _, v := range d.View.Registers {
		beans := ""
		if n, err := strconv.Atoi(v.Value); err == nil && n <= mostBeans {
			beans = strings.Repeat("o", n)
		}
		table = append(table, []string{v.Cell.Name, d.marked(v.Cell, number.Shorten(v.Value)), beans})
	}
	rows := columns(table, 1)
	if d.View.Hidden > 0 {
		rows = append(rows, d.Style.Dim("and "+text.Count(d.View.Hidden, "more register")))
	}
	return rows
}

// memory returns the rows of memory that the frame holds, with a caret under each pointer.
func (d drawing) memory() (lines []string) {
	grid := d.View.Memory
	margin := len(strconv.FormatUint(grid.Rows[len(grid.Rows)-1].Address, 10))
	width := 2 // of a cell
	for _, row := range grid.Rows {
		width = max(width, len(strconv.FormatUint(uint64(slices.Max(row.Values)), 10)))
	}
	next := uint64(0)
	for _, row := range grid.Rows {
		if row.Address != next {
			lines = append(lines, d.Style.Dim(report.PadLeft("⋮", margin)))
		}
		next = row.Address + vm.RowLength
		line := d.Style.Dim(fmt.Sprintf("%*d:", margin, row.Address)) + " "
		for i, value := range row.Values {
			line += d.marked(row.Cell(i), fmt.Sprintf("%*d", width, value))
		}
		lines = append(lines, strings.TrimRight(line, " "))
		for _, mark := range grid.Marks {
			// A pointer that has left the memory stands just after its last cell.
			if min(mark.Address, grid.Size-1)/vm.RowLength == row.Address/vm.RowLength {
				indent := margin + 1 + width + int(mark.Address-row.Address)*(width+1)
				lines = append(lines, caret(d.Style, indent, mark.Name, mark.Address-row.Address >= vm.RowLength/2))
			}
		}
	}
	return lines
}

// caret points to a column, with the name on the side that has room.
func caret(style report.Style, indent int, name string, nameFirst bool) string {
	if nameFirst {
		return strings.Repeat(" ", indent-len(name)) + style.Cyan(name+"^")
	}
	return strings.Repeat(" ", indent) + style.Cyan("^"+name)
}

// streams shows the input on both sides of what has been read, and the end of the output.
func (d drawing) streams() (lines []string) {
	room := max(20, d.Width-len("   output ")-1)
	if d.Takes != "" {
		return d.values(room)
	}
	if len(d.Input) > 0 {
		lines = append(lines, fmt.Sprintf("   input  %s read, %s to come",
			quoted(d.Input[:d.Read], (room-16)/2, true), quoted(d.Input[d.Read:], (room-16)/2, false)))
	}
	if d.Printed > 0 || d.View.Bits != "" {
		var notes string
		if d.View.Bits != "" {
			notes = " and the bits " + d.View.Bits
		}
		shown := quoted(d.Output, room-len(notes), true)
		if strings.HasPrefix(shown, "…") {
			notes += " (" + number.Count(new(big.Int).SetUint64(d.Printed), "byte") + ")"
			shown = quoted(d.Output, room-len(notes), true)
		}
		lines = append(lines, "   output "+shown+notes)
	}
	return lines
}

// values is streams for a program with types.
func (d drawing) values(room int) []string {
	oneLine := func(data []byte, between string) string {
		return text.Printable(strings.ReplaceAll(strings.TrimSpace(string(data)), "\n", between))
	}
	input := cmp.Or(oneLine(d.Input, " "), "none, so IN gives 0; "+d.Takes)
	lines := []string{"   input  " + text.Clip(input, max(room, len(d.Takes)+25))}
	if output := []rune(oneLine(d.Output, ", ")); len(output) > room {
		lines = append(lines, "   output …"+string(output[len(output)-room+1:]))
	} else if len(output) > 0 {
		lines = append(lines, "   output "+string(output))
	}
	return lines
}

// quoted returns the start or the end of some bytes, in quotes and with escapes, cut to about room columns.
func quoted(data []byte, room int, keepEnd bool) string {
	for n := min(len(data), max(room, 1)); ; n-- {
		s := strconv.Quote(string(data[:n]))
		if keepEnd {
			s = strconv.Quote(string(data[len(data)-n:]))
		}
		switch {
		case report.Width(s) >= room && n > 1:
			continue
		case n == len(data):
			return s
		case keepEnd:
			return "…" + s
		default:
			return s + "…"
		}
	}
}
