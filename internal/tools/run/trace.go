package run

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/tools/display"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A tracer takes plain steps and lists them.
type tracer struct {
	process vm.Process
	rows    *bufio.Writer
	widths  [2]int // of the place and of the instruction

	printed bytes.Buffer // by the current step, which is passed on after that step's row
	out     *output
	to      io.Writer
	shared  bool
}

func trace(ctx context.Context, process vm.Process, in *input, out *output, opts Options) (machine.Result, error) {
	t := &tracer{process: process, rows: bufio.NewWriter(opts.Trace), out: out, to: out.to, shared: opts.Shared}
	out.to = &t.printed
	hint := in.before
	in.before = func() error { return errors.Join(t.rows.Flush(), hint()) }
	t.heading()

	most := uint64(math.MaxUint64) // more than any trace can reach
	if opts.MaxSteps != nil && opts.MaxSteps.IsUint64() {
		most = opts.MaxSteps.Uint64()
	}
	var err error
	var loop machine.Result
	for n := uint64(0); err == nil && process.Result().Status == machine.Paused && n < most; n++ {
		if opts.MaxSteps == nil && loop.Status != machine.Loops && n >= firstScout && n&(n-1) == 0 {
			loop = scout(ctx, process, in.ended, n)
		}
		if loop.Status == machine.Loops && slices.Contains(loop.Places, process.Next()) {
			loop.Steps = process.Result().Steps
			return loop, t.rows.Flush()
		}
		if err = ctx.Err(); err == nil {
			err = t.step(n + 1)
		}
	}
	result := process.Result()
	if result.Status == machine.Paused {
		result.Status = machine.StepLimit
	}
	if failed := t.rows.Flush(); failed != nil {
		err = failed
	}
	return result, err
}

// heading sizes the columns to the start of the program.
func (t *tracer) heading() {
	const most = 32
	view := t.process.View(vm.Window{Lines: 1000})
	pointer := view.Pointers[0].Cell.Name
	t.widths = [2]int{max(len(pointer), 3), len("instruction")}
	for _, line := range view.Listing {
		t.widths = [2]int{max(t.widths[0], min(most, report.Width(line.Name))), max(t.widths[1], min(most, report.Width(line.Text)))}
	}
	t.row("step", vm.Line{Name: pointer, Text: "instruction"}, "effect")
}

func (t *tracer) row(step string, line vm.Line, effect string) error {
	row := fmt.Sprintf("%6s  %s  %s  %s", step, report.PadRight(line.Name, t.widths[0]), report.PadRight(line.Text, t.widths[1]), effect)
	_, err := t.rows.WriteString(strings.TrimRight(row, " ") + "\n")
	return err
}

func (t *tracer) step(n uint64) error {
	t.printed.Reset()
	move, more, err := vm.Observe(t.process)
	if err != nil || !more && t.process.Result().Steps.Uint64() < n {
		return err // it was no step: input failed, or the machine refused the instruction
	}
	effect := display.Effect(move)
	if t.printed.Len() == 0 {
		return t.row(strconv.FormatUint(n, 10), move.Line, effect)
	}
	t.row(strconv.FormatUint(n, 10), move.Line, strings.TrimPrefix(effect+", prints "+cases.ShowBytes(t.printed.Bytes()), ", "))
	if t.shared {
		if t.out.midLine {
			t.printed.WriteByte('\n')
		}
		t.out.midLine = false
		if err := t.rows.Flush(); err != nil {
			return err
		}
	}
	_, err = t.printed.WriteTo(t.to)
	return err
}

// firstScout is the step at which a trace first looks ahead for an endless loop. It looks again at each doubling.
const firstScout = 64

// scout runs a copy of the process with the fast engine, which may prove that it
// never halts. The copy stops at any exchange with the outside.
func scout(ctx context.Context, process vm.Process, inputEnded bool, steps uint64) machine.Result {
	setup := vm.Setup{Input: closed{}, Output: closed{}}
	if inputEnded {
		setup.Input = nil
	}
	limit := machine.Steps(steps + 1<<20)
	limit.StopAtLoop = true
	result, _ := process.Clone(setup).Run(ctx, limit)
	return result
}

// closed is a stream that always fails.
type closed struct{}

func (closed) Read([]byte) (int, error)  { return 0, io.ErrClosedPipe }
func (closed) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }
