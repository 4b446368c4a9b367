package wentel

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

const (
	rowCells = 8
	pause    = 500 * time.Millisecond // between steps on a terminal
)

// runDrawing runs p a step at a time, and draws the machine before each step and at the end.
// A byte that the program prints gets a line of its own, so that it spoils no drawing.
func runDrawing(ctx context.Context, p *wentel.Program, w io.Writer) (*wentel.Machine, machine.Result, error) {
	var printed bytes.Buffer
	m, err := wentel.New(p, wentel.Options{Output: &printed})
	if err != nil {
		return nil, machine.Result{}, err
	}
	slow := report.IsTerminal(w)
	for {
		printed.Reset()
		if _, err = io.WriteString(w, drawing(m)); err != nil || m.Result().Status != machine.Paused {
			return m, m.Result(), err
		}
		if slow {
			select {
			case <-ctx.Done():
			case <-time.After(pause):
			}
		}
		result, err := m.Run(ctx, machine.Steps(1))
		if err == nil && printed.Len() > 0 {
			_, err = fmt.Fprintf(w, "output %q\n\n", printed.Bytes())
		}
		if err != nil || result.Status == machine.Fault {
			return m, result, err
		}
	}
}

// drawing returns the rows of memory that hold a pointer, with a caret under each.
func drawing(m *wentel.Machine) string {
	var out strings.Builder
	cells := m.Program().Geometry().Cells
	next := "halted"
	if m.EP() < cells {
		next = "next " + m.Instruction(m.EP()).String()
	}
	fmt.Fprintf(&out, "step %v, %s\n", m.Result().Steps, next)
	mpRow := m.MP() / rowCells
	epRow := min(m.EP(), cells-1) / rowCells // after a halt, EP stands past the last row's end
	margin := len(fmt.Sprint(cells - 1))
	for _, row := range slices.Compact([]int{min(mpRow, epRow), max(mpRow, epRow)}) {
		first := row * rowCells
		fmt.Fprintf(&out, "%*d:", margin, first)
		for address := first; address < min(first+rowCells, cells); address++ {
			fmt.Fprintf(&out, " %04b", m.Cell(address))
		}
		out.WriteByte('\n')
		caret := func(name string, address int) {
			fmt.Fprintf(&out, "%*s^ %s\n", margin+2+len("0000 ")*(address-first), "", name)
		}
		if row == epRow {
			caret("EP", m.EP())
		}
		if row == mpRow {
			caret("MP", m.MP())
		}
	}
	return out.String() + "\n"
}
