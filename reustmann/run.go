package reustmann

import (
	"cmp"
	"context"
	"slices"

	"github.com/tarpit/tarpit/internal/base/drive"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/scalar"
)

// A Result says how a run ended, and in what state.
type Result struct {
	machine.Result
	State State `json:"state"`
}

// Run parses a source, in either form, and runs it up to the limit. The rank is
// the one that the source states, or the default.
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
	return Result{result, m.State()}, err
}

// Run goes on from the machine's state until the program halts, the limit is
// reached or ctx is cancelled, even during a wait for input. The error is that
// of ctx, or one that Step could return. Run may be called again, and mixed with Step.
func (m *Machine) Run(ctx context.Context, limit machine.Limit) (machine.Result, error) {
	return m.driver.Run(ctx, engine{Machine: m}, &m.out, limit)
}

// RunUntil takes at most n steps as fast as Run, and returns how many it took. It pauses when
// a step sets off the watch, which suits breakpoints. It proves no loop, and it cannot be
// cancelled, so it also returns after some 65,000 instructions. The error is one that Step
// could return, or says that a watched cell does not exist.
func (m *Machine) RunUntil(n uint64, watch *machine.Watch) (uint64, error) {
	if watch != nil {
		if err := drive.CheckWatch(watch, m.rank.Length); err != nil {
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
	if e.halted {
		return machine.Result{Status: machine.Halted}
	}
	return machine.Result{Status: machine.Paused}
}

func (e engine) Head() drive.Head {
	return drive.Head{Place: uint64(e.pc), Registers: uint64(e.sp)<<1 | uint64(bit(e.nz)), Events: e.events}
}

func (e engine) Burst(ctx context.Context, n uint64) (done uint64, err error) {
	if f, ok := e.memory.(*flat); ok && e.words != nil {
		return e.runFastOnWords(ctx, f, int(min(n, drive.Work)))
	} else if ok {
		return e.runFast(ctx, f, int(min(n, drive.Work)))
	}
	err = e.memory.checkSize()
	for work := 0; work < drive.Work && done < n && !e.halted && err == nil; work++ {
		var steps uint64
		steps, err = e.Stride(ctx, n-done, nil)
		done += steps
		if e.watch != nil && e.watchFires() {
			break
		}
	}
	return done, err
}

// watchFires is drive.Fires for a memory of any kind.
func (e engine) watchFires() bool {
	return slices.Contains(e.watch.Places, e.pc) || e.watchedCellChanged()
}

func (e engine) watchedCellChanged() bool {
	return slices.ContainsFunc(e.watch.Cells, func(c machine.WatchedCell) bool { return e.memory.get(c.Address) != c.Value })
}

// runFast runs up to n steps in the fast loop, and feeds it input a byte at a time.
func (e engine) runFast(ctx context.Context, f *flat, n int) (done uint64, err error) {
	r := scalar.Runner[byte]{Memory: f.Memory, Mask: e.rank.maxWord(), PC: int(e.pc), SP: int(e.sp), NZ: e.nz, Left: n, Watch: e.watch}
	var next [1]byte
	var stop scalar.Stop
	for r.Left > 0 && !e.halted && err == nil && stop != scalar.Watched {
		r.Output = slices.Grow(e.out.Pending, 256)
		r.Ended = e.in.ended || e.in.from == nil
		stop = r.Run()
		e.events += uint64(len(r.Output) - len(e.out.Pending))
		e.out.Pending = r.Output
		e.halted = stop == scalar.Halted
		if stop == scalar.NeedsInput {
			var c uint32
			c, err = e.read(ctx)
			next[0] = byte(c)
			r.Input = next[:]
		}
	}
	e.pc, e.sp, e.nz = uint32(r.PC), uint32(r.SP), r.NZ
	return uint64(n - r.Left), err
}

// runFastOnWords is runFast for a machine whose IN and OUT move whole words.
func (e engine) runFastOnWords(ctx context.Context, f *flat, n int) (done uint64, err error) {
	r := scalar.Runner[uint32]{Memory: f.Memory, Mask: e.rank.maxWord(), PC: int(e.pc), SP: int(e.sp), NZ: e.nz, Left: n, Watch: e.watch}
	var next [1]uint32
	var written [64]uint32
	var stop scalar.Stop
	for r.Left > 0 && !e.halted && err == nil && stop != scalar.Watched {
		r.Output = written[:0]
		r.Ended = e.wordsEnded()
		stop = r.Run()
		for _, word := range r.Output {
			e.writeWord(word)
		}
		switch stop {
		case scalar.Halted:
			e.halt()
		case scalar.NeedsInput:
			next[0], err = e.readWord(ctx)
			r.Input = next[:]
		}
	}
	e.pc, e.sp, e.nz = uint32(r.PC), uint32(r.SP), r.NZ
	return uint64(n - r.Left), err
}

// Stride runs one instruction, and then skips the NOPs that follow it, at most to
// the end of memory. In a large memory nearly all steps are such NOPs.
func (e engine) Stride(ctx context.Context, n uint64, j *drive.Journal) (uint64, error) {
	e.journal = j
	_, err := e.step(ctx)
	e.journal = nil
	if err != nil {
		return 0, err
	}
	if active.has(e.memory.get(e.pc)) || e.watch != nil && e.watchedCellChanged() {
		return 1, nil
	}
	end := e.rank.Length
	if next, ok := e.memory.after(e.pc, active); ok {
		end = uint64(next)
	}
	nops := min(end-uint64(e.pc), n-1)
	if e.watch != nil {
		nops = drive.Unhindered(e.watch, e.pc, nops)
	}
	e.pc = e.wrap(uint64(e.pc) + nops)
	return 1 + nops, nil
}
