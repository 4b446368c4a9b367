package run

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/await"
	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/display"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A tracer takes plain steps and lists them. It stands between the process and
// its streams, so that each row comes before the output of its step, and before any wait for input.
type tracer struct {
	ctx     context.Context
	process vm.Process

	rows                  *bufio.Writer
	placeWidth, textWidth int

	in         io.Reader
	inputEnded bool

	out           *output
	printed       bytes.Buffer // holds what the current step writes to out
	to            io.Writer    // where that goes after the step's row
	shared        bool         // see Options.Shared
	typed, packed bool         // as in Options
}

func newTracer(ctx context.Context, in io.Reader, out *output, opts Options) *tracer {
	t := &tracer{ctx: ctx, rows: bufio.NewWriter(opts.Trace), in: in, out: out, to: out.to, shared: opts.Shared, typed: opts.typed, packed: opts.packed}
	out.to = &t.printed
	return t
}

// Read is the input of the process. Unlike Run, Step takes no context, so this is what ends a wait.
func (t *tracer) Read(p []byte) (int, error) {
	if err := t.rows.Flush(); err != nil {
		return 0, err
	}
	data, err := await.Do(t.ctx, func() ([]byte, error) {
		buffer := make([]byte, len(p)) // not p, since the read may outlast this call
		n, err := t.in.Read(buffer)
		return buffer[:n], err
	})
	t.inputEnded = len(data) == 0 && err == io.EOF
	return copy(p, data), err
}

func (t *tracer) run(process vm.Process, maxSteps *big.Int) (machine.Result, error) {
	// With no step limit, the trace looks ahead for an endless loop at this step, and at each doubling of it.
	nextLook := uint64(64)
	most := uint64(math.MaxUint64) // more than any trace can reach
	if maxSteps != nil && maxSteps.IsUint64() {
		most = maxSteps.Uint64()
	}
	t.process = process
	t.heading()

	var err error
	var ahead machine.Result
	for n := uint64(0); err == nil && process.Result().Status == machine.Paused && n < most; n++ {
		if maxSteps == nil && n == nextLook && ahead.Status != machine.Loops {
			ahead = t.lookAhead(n)
			nextLook *= 2
		}
		if ahead.Status == machine.Loops && slices.Contains(ahead.Places, process.Next()) {
			ahead.Steps = process.Result().Steps
			return ahead, t.rows.Flush()
		}
		err = t.step(n + 1)
	}
	result := process.Result()
	if result.Status == machine.Paused {
		result.Status = machine.StepLimit
	}
	return result, cmp.Or(t.rows.Flush(), err)
}

// heading sizes the columns to the start of the program.
func (t *tracer) heading() {
	const most = 32
	view := t.process.View(vm.Window{Lines: 1000})
	pointer := view.Pointers[0].Cell.Name
	t.placeWidth = max(len(pointer), 3)
	t.textWidth = len("instruction")
	for _, line := range view.Listing {
		t.placeWidth = max(t.placeWidth, min(most, report.Width(line.Name)))
		t.textWidth = max(t.textWidth, min(most, report.Width(line.Text)))
	}
	t.row("step", vm.Line{Name: pointer, Text: "instruction"}, "effect")
}

func (t *tracer) row(step string, line vm.Line, effect string) error {
	row := fmt.Sprintf("%6s  %s  %s  %s", step, report.PadRight(line.Name, t.placeWidth), report.PadRight(line.Text, t.textWidth), effect)
	_, err := t.rows.WriteString(strings.TrimRight(row, " ") + "\n")
	return err
}

// step takes and lists step number n.
func (t *tracer) step(n uint64) error {
	if err := t.ctx.Err(); err != nil {
		return err
	}
	t.printed.Reset()
	move, more, err := vm.Observe(t.process)
	if err != nil || !more && t.process.Result().Steps.Uint64() < n {
		return err // it was no step: input failed, or the machine refused the instruction
	}
	effect := display.Effect(move)
	if t.printed.Len() == 0 {
		return t.row(strconv.FormatUint(n, 10), move.Line, effect)
	}
	t.row(strconv.FormatUint(n, 10), move.Line, strings.TrimPrefix(effect+", prints "+t.showPrinted(), ", "))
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

// showPrinted returns what the current step has printed.
func (t *tracer) showPrinted() string {
	if t.packed {
		return fmt.Sprint("the word ", cases.Unpack(t.printed.Bytes())[0])
	}
	if t.typed {
		return text.Tame(strings.TrimSpace(t.printed.String()), 60)
	}
	return cases.ShowBytes(t.printed.Bytes())
}

// lookAhead runs a copy of the process with the fast engine, which may prove that
// it never halts. The copy stops if it prints, or wants input that may yet come.
func (t *tracer) lookAhead(steps uint64) machine.Result {
	setup := vm.Setup{Input: closed{}, Output: closed{}}
	if t.inputEnded {
		setup.Input = nil
	}
	limit := machine.Steps(steps + 1<<20)
	limit.StopAtLoop = true
	result, _ := t.process.Clone(setup).Run(t.ctx, limit)
	return result
}

// closed is a stream that always fails.
type closed struct{}

func (closed) Read([]byte) (int, error)  { return 0, io.ErrClosedPipe }
func (closed) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }
