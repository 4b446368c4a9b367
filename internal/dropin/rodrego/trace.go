package rodrego

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/await"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

var errInterrupted = errors.New("interrupted")

// A trace steps a machine, and prints its state before each step.
type trace struct {
	*rodrego.Machine
	out   *bufio.Writer
	keys  *bufio.Reader // nil unless the trace pauses
	ended bool          // whether keys has ended, as a terminal does just once for each Ctrl-D

	listed []uint64          // registers that were given a value or incremented, in rising order
	rows   map[uint64]string // for each of those, its line of output
}

func newTrace(p *rodrego.Program, values map[uint64]*big.Int, out io.Writer) (*trace, error) {
	m, err := rodrego.New(p, rodrego.Options{Registers: values})
	if err != nil {
		return nil, err
	}
	t := &trace{Machine: m, out: bufio.NewWriterSize(out, 1<<16), rows: map[uint64]string{}}
	for _, register := range slices.Sorted(maps.Keys(values)) {
		t.list(register)
	}
	return t, nil
}

// pauseOn makes the trace wait for a line of in after each step.
func (t *trace) pauseOn(in io.Reader) { t.keys = bufio.NewReader(in) }

// run goes on until the program ends. A fault is an error of type machine.Diagnostics.
func (t *trace) run(ctx context.Context) error {
	var err error
	for err == nil && ctx.Err() == nil && t.Status() == machine.Paused {
		if err = t.step(); err == nil && t.keys != nil && t.Status() != machine.Halted {
			err = t.pause(ctx)
		}
	}
	if t.Status() == machine.Halted {
		t.out.WriteString("*** Final state of the world ***\n")
		t.printRegisters()
	}
	if err := t.out.Flush(); err != nil { // out remembers any earlier error
		return err
	}
	switch result := t.Result(); result.Status {
	case machine.Fault:
		return text.Errorf(t.Program().Position(t.Line()), "%s", result.Reason)
	case machine.Paused:
		return fmt.Errorf("%w on line %s, after %s", errInterrupted, t.label(t.Line()), text.Count(result.Steps.Uint64(), "step"))
	}
	return nil
}

func (t *trace) step() error {
	in := t.Program().Instruction(t.Line())
	fmt.Fprintf(t.out, "[[ now on line: %s ]]\n", t.label(t.Line()))
	t.printRegisters()
	fmt.Fprintf(t.out, "performing: %s", in.Op)
	if in.Op != rodrego.End {
		fmt.Fprintf(t.out, " register %d and GOTO %s", in.Register, t.label(in.Next))
	}
	if in.Op == rodrego.Deb {
		fmt.Fprintf(t.out, " else %s", t.label(in.Else))
	}
	t.Step()
	if _, listed := t.rows[in.Register]; in.Op == rodrego.Inc || in.Op == rodrego.Deb && listed {
		t.list(in.Register)
	}
	return t.out.WriteByte('\n')
}

func (t *trace) label(i int) string { return text.Printable(t.Program().Label(i)) }

// list brings the row of a register up to date.
func (t *trace) list(register uint64) {
	if place, found := slices.BinarySearch(t.listed, register); !found {
		t.listed = slices.Insert(t.listed, place, register)
	}
	t.rows[register] = fmt.Sprintf("register %d = %v\n", register, t.Register(register))
}

func (t *trace) printRegisters() {
	if len(t.listed) == 0 {
		t.out.WriteString("[ all registers empty ]\n")
	}
	for _, register := range t.listed {
		t.out.WriteString(t.rows[register])
	}
}

// pause waits for a line of input, the end of input, or Ctrl-C.
func (t *trace) pause(ctx context.Context) error {
	t.out.WriteString("ENTER to continue...\n")
	if err := t.out.Flush(); err != nil {
		return err
	}
	if t.ended {
		return nil
	}
	_, err := await.Do(ctx, t.skipLine)
	t.ended = err != nil
	return nil
}

// skipLine reads a line of any length, and returns only its end.
func (t *trace) skipLine() ([]byte, error) {
	for {
		end, err := t.keys.ReadSlice('\n')
		if err != bufio.ErrBufferFull {
			return end, err
		}
	}
}
