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
	return m.driver.Run(ctx, engine{Machine: m}, &m.out, limit)
}

// RunUntil takes at most n steps as fast as Run, and returns how many it took. It pauses when
// a step sets off the watch, which suits breakpoints. It proves no loop, and it cannot be
// cancelled, so it also returns after some 65,000 steps. The error is one that Step
// could return, or says that a watched cell does not exist.
func (m *Machine) RunUntil(n uint64, watch *machine.Watch) (uint64, error) {
	if watch != nil {
		if err := drive.CheckWatch(watch, uint64(len(m.memory))); err != nil {
			return 0, err
		}
	}
	steps, err := engine{m, watch}.Burst(context.Background(), n)
	m.driver.Count(steps)
	return steps, cmp.Or(err, m.out.Flush())
}

// An engine is a Machine as a drive.Engine.
type engine struct {
	*Machine
	watch *machine.Watch // ends a burst early, or is nil
}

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
	for done < n && !e.stopped() && err == nil && !e.watchFires(done) {
		done += e.runFast(n-done, e.watch)
		if done < n && !e.watchFires(done) {
			steps, stepErr := e.stepAfter(done)
			done += steps
			err = cmp.Or(stepErr, ctx.Err()) // a device may be slow
		}
	}
	return done, err
}

// watchFires reports whether the last of so many steps in a burst set off the watch.
func (e engine) watchFires(steps uint64) bool {
	return e.watch != nil && steps > 0 && drive.Fires(e.watch, uint32(e.ep), e.memory)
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
