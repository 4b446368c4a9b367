// Package drive is the Run loop of the machines whose state is finite. It
// applies a step limit of any size, polls for cancellation, streams output and
// proves endless loops, so that a machine supplies only its instructions.
package drive

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/tarpit/tarpit/machine"
)

// Work is about how many instructions one Engine.Burst should run. Between
// bursts the context is polled and output is flushed.
const Work = 1 << 16

// An Engine is a machine as the Driver sees it. Its methods count no steps:
// they report them, and the Driver counts.
type Engine interface {
	// Result returns the machine's state as a result, without Steps. The run
	// goes on while the status is Paused.
	Result() machine.Result

	// Burst runs at most n steps by the fastest means, and returns how many it
	// ran. It comes back after about Work instructions, however large n is.
	Burst(ctx context.Context, n uint64) (uint64, error)

	// Stride runs one instruction with the plain stepper, and notes in j each
	// word that it writes. It may go on across instructions that do nothing, up
	// to n steps in all, if where it stops depends only on the memory.
	Stride(ctx context.Context, n uint64, j *Journal) (uint64, error)

	// Head returns all of the state that is not memory.
	Head() Head
}

// A Head is a machine's state apart from its memory. Two moments of a run with
// equal heads and equal memories have the same future.
type Head struct {
	Place     uint64 // the address of the next instruction
	Registers uint64 // every other register, packed in any way
	Events    uint64 // a count that rises with each exchange with the outside: input, output, a device
}

// A Driver counts a machine's steps and runs it. The zero Driver is at step 0,
// and a copy is independent of the original.
type Driver struct {
	steps   uint64   // the steps that are not in carried
	carried *big.Int // the steps moved out of steps before it overflowed, or nil; never changed in place
	bursts  uint64   // counts the bursts, to decide when to look for a cycle
}

// Count adds n steps.
func (d *Driver) Count(n uint64) {
	if d.steps > math.MaxUint64-n {
		d.carried = d.Steps()
		d.steps = 0
	}
	d.steps += n
}

// Steps returns the number of steps so far.
func (d *Driver) Steps() *big.Int {
	steps := new(big.Int).SetUint64(d.steps)
	if d.carried != nil {
		steps.Add(steps, d.carried)
	}
	return steps
}

// Run runs e up to the limit, and flushes out as it goes. After an I/O error
// the status is Paused, unless the machine has stopped, and Run may be called
// again. Once ctx is cancelled the status is Interrupted and the error is ctx's.
func (d *Driver) Run(ctx context.Context, e Engine, out *Output, limit machine.Limit) (machine.Result, error) {
	r := run{Driver: d, ctx: ctx, engine: e, out: out, prove: limit.Steps == nil || limit.StopAtLoop}
	if limit.Steps != nil {
		r.left = new(big.Int).Set(limit.Steps)
	}
	loop, err := r.finish()

	result := e.Result()
	result.Steps = d.Steps()
	switch {
	case result.Status != machine.Paused:
	case err != nil && ctx.Err() != nil:
		result.Status = machine.Interrupted
		err = ctx.Err()
	case err != nil:
	case loop != nil:
		result.Status = machine.Loops
		result.Reason = loop.String()
		result.Places = loop.places
	default:
		result.Status = machine.StepLimit
	}
	return result, err
}

// A run is one call of Run.
type run struct {
	*Driver
	ctx     context.Context
	engine  Engine
	out     *Output
	prove   bool     // whether a proved loop ends the run
	left    *big.Int // steps that the limit still allows, or nil
	scratch big.Int  // saves an allocation in charge
}

// finish runs until the machine stops, the limit is reached, or a loop is to be reported.
func (r *run) finish() (*cycle, error) {
	for r.canStep() {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		n, err := r.engine.Burst(r.ctx, r.allowed())
		r.charge(n)
		if err := cmp.Or(err, r.out.Flush()); err != nil {
			return nil, err
		}
		r.bursts++
		if bits.OnesCount64(r.bursts) != 1 { // not a power of two
			continue
		}
		loop, err := r.findCycle()
		if err := cmp.Or(err, r.out.Flush()); err != nil {
			return nil, err
		}
		if loop == nil {
			continue
		}
		r.bursts /= 2 // so that the next Run finds it again with no more work than this one
		if r.prove {
			return loop, nil
		}
		r.skip(loop.steps)
	}
	return nil, r.out.Flush()
}

func (r *run) canStep() bool { return r.allowed() > 0 && r.paused() }

func (r *run) paused() bool { return r.engine.Result().Status == machine.Paused }

// allowed returns how many steps may be run at once.
func (r *run) allowed() uint64 {
	switch {
	case r.left != nil && r.left.Sign() <= 0:
		return 0
	case r.left != nil && r.left.IsInt64():
		return r.left.Uint64()
	}
	return math.MaxInt64
}

// charge counts n steps, and takes them from what the limit allows.
func (r *run) charge(n uint64) {
	r.Count(n)
	if r.left != nil {
		r.left.Sub(r.left, r.scratch.SetUint64(n))
	}
}

// skip counts as many whole turns of a cycle as the limit allows, without running them.
func (r *run) skip(period uint64) {
	rest := new(big.Int).Mod(r.left, new(big.Int).SetUint64(period))
	total := r.Steps()
	total.Add(total, r.left).Sub(total, rest)
	*r.Driver = Driver{carried: total, bursts: r.bursts}
	r.left = rest
}
