package wentel

import (
	"cmp"
	"context"
	"encoding/binary"

	"github.com/tarpit/tarpit/internal/base/drive"
	"github.com/tarpit/tarpit/machine"
)

// A Result says how a run ended, and in what state.
type Result struct {
	machine.Result
	State State `json:"state"`

	// LeftoverBits are the output bits that made no whole byte, as digits.
	LeftoverBits string `json:"leftover_bits,omitempty"`
}

// Run parses a source, in either form, and runs it up to the limit. The geometry
// is the one that the source states, or the default.
func Run(ctx context.Context, src []byte, opts Options, limit machine.Limit) (Result, error) {
	p, err := Parse(src, ParseOptions{})
	if err != nil {
		return Result{}, err
	}
	m, err := New(p, opts)
	if err != nil {
		return Result{}, err
	}
	result, err := m.Run(ctx, limit)
	return Result{result, m.State(), m.LeftoverBits()}, err
}

// Run goes on from the machine's state until the program halts or faults, the
// limit is reached or ctx is cancelled. A loop that outputs a bit or calls a
// Device is never reported as endless. The error is that of ctx, the output or a
// device. Run may be called again, and mixed with Step.
func (m *Machine) Run(ctx context.Context, limit machine.Limit) (machine.Result, error) {
	return m.driver.Run(ctx, engine{m}, &m.out, limit)
}

// An engine is a Machine as a drive.Engine.
type engine struct{ *Machine }

func (e engine) Result() machine.Result {
	if e.faulted {
		return machine.Result{Status: machine.Fault, Reason: e.faultReason(), Places: []uint64{uint64(e.ep)}}
	}
	return machine.Result{Status: e.Status()}
}

func (e engine) Head() drive.Head {
	return drive.Head{Place: uint64(e.ep), Registers: uint64(e.mp), Events: e.events}
}

// Burst runs the fast loop, and the plain stepper for the instructions that the fast loop stops at.
func (e engine) Burst(ctx context.Context, n uint64) (done uint64, err error) {
	n = min(n, drive.Work)
	for done < n && !e.stopped() && err == nil {
		done += e.runFast(n - done)
		if done < n {
			steps, stepErr := e.stepAfter(done)
			done += steps
			err = cmp.Or(stepErr, ctx.Err()) // a device may be slow
		}
	}
	return done, err
}

// stepAfter takes a plain step in a burst. A device may ask for the step count,
// so the steps that the burst has not yet reported are added to it during this step.
func (e engine) stepAfter(unreported uint64) (uint64, error) {
	driver := e.driver
	e.driver.Count(unreported)
	_, steps, err := e.step(nil)
	e.driver = driver
	return steps, err
}

// Stride runs one instruction, and then skips the NOPs that follow it. After a
// jump into a large memory, nearly all steps are such NOPs.
func (e engine) Stride(_ context.Context, n uint64, j *drive.Journal) (uint64, error) {
	_, steps, err := e.step(j)
	if steps == 0 || err != nil {
		return steps, err
	}
	nops := min(uint64(zeros(e.memory[e.ep:])), n-1)
	e.ep += int(nops)
	return 1 + nops, nil
}

// zeros counts the cells that hold 0 at the start of cells.
func zeros(cells []byte) int {
	n := 0
	for n+8 <= len(cells) && binary.LittleEndian.Uint64(cells[n:]) == 0 {
		n += 8
	}
	for n < len(cells) && cells[n] == 0 {
		n++
	}
	return n
}
