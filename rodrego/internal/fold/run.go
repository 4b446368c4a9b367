package fold

import (
	"context"
	"errors"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// maxBits bounds the steps of one loop, and with them the growth of every register.
// Arithmetic cannot be interrupted, and at this size takes a fraction of a second.
const maxBits = 1 << 23

var errTooLarge = errkind.Mark(machine.ErrTooLarge, errors.New("the run cannot go on: its next loop takes a number of steps "+
	"with more digits than the limit of about 2,500,000"))

// An Ending says why Run returned, if not for an error.
type Ending struct {
	AtLimit bool  // the limit allows no further step
	Endless []int // lines that the run never leaves, in rising order
}

// A folder is one call of Run.
type folder struct {
	*State
	*cache // nil until the run is first watched
	meter
	lines []Line

	limited bool
	left    Counter // steps, if limited
	prove   bool    // whether the run ends on a proof that it is endless
	endless []int

	trapSpent int64 // the next search for a trap is due once meter.spent reaches this,
	trapWords int   // or once the step count takes this many words
	gains     []num // scratch for advance
}

// A run alternates between bursts of plain steps and watching for loops. Each burst is
// twice as long as the last, and earns credit for watching: one unit a step up to the
// length longBurst, so that any loop that folds is found within milliseconds, and after
// that one for every watchShare steps. Watching goes on for as long as its loops save
// more than it costs, and if they save much, the bursts start short again.
const (
	firstBurst = 1 << 12
	maxBurst   = 1 << 30
	longBurst  = 1 << 23
	watchShare = 64
)

// A trap is first looked for after some ten milliseconds of work, or when the
// step count has some 5,000 digits.
const (
	firstTrapWork   = 1 << 23
	trapWorkPerLine = 1 << 12
	firstTrapWords  = 256
)

// Run goes on until it comes to a Stop line, spends the limit, or proves that it
// never stops. The error is that of ctx, or says that the numbers grow too large.
// In every case s is left exactly as the same number of plain steps would leave it.
func Run(ctx context.Context, lines []Line, s *State, limit machine.Limit) (Ending, error) {
	f := newFolder(ctx, lines, s, limit)
	f.alternate()
	return f.finish()
}

func newFolder(ctx context.Context, lines []Line, s *State, limit machine.Limit) *folder {
	f := &folder{
		State: s, lines: lines, meter: meter{ctx: ctx},
		limited: limit.Steps != nil, prove: limit.Steps == nil || limit.StopAtLoop,
		trapSpent: firstTrapWork + trapWorkPerLine*int64(len(lines)), trapWords: firstTrapWords,
	}
	if f.limited && limit.Steps.Sign() > 0 {
		f.left.Set(limit.Steps)
	}
	return f
}

// finish takes a last look for a trap, if the run was cut short by a limit.
func (f *folder) finish() (Ending, error) {
	err := f.err
	if f.prove && f.endless == nil && (err == errTooLarge || err == nil && f.atLimit()) {
		f.err = nil
		f.endless = trap(&f.meter, f.lines, f.State)
		if f.endless != nil {
			err = nil
		}
	}
	return Ending{f.atLimit(), f.endless}, err
}

func (f *folder) alternate() {
	lines := int64(len(f.lines))
	first, long := firstBurst+4*lines, longBurst+512*lines // a loop may be as long as the program
	f.poll()
	var debt int64 // what watching has overspent, which the next burst makes up for
	for length := first; ; length = min(2*length, maxBurst) {
		f.burst(length + debt*watchShare)
		f.lookForTrap()
		if !f.running() {
			return
		}
		f.credit, f.saved = length, 0
		if length > long {
			f.credit /= watchShare
		}
		f.watch()
		if length > long {
			debt = max(-f.credit, 0)
		}
		if f.saved > 4*long {
			length, debt = first, 0
		}
	}
}

func (f *folder) atLimit() bool { return f.limited && f.left.IsZero() }

func (f *folder) running() bool {
	return f.err == nil && f.endless == nil && !f.atLimit() && f.lines[f.Line].Op != Stop
}

// burst runs n plain steps, and checks for cancellation along the way.
func (f *folder) burst(n int64) {
	for ; n > 0 && f.running(); n -= pollCost {
		f.spend(int(f.runSteps(uint64(min(n, pollCost)))))
	}
}

// runSteps runs at most n steps within the limit, and returns how many it ran.
func (f *folder) runSteps(n uint64) uint64 {
	if !f.limited {
		return RunSteps(f.lines, f.State, n)
	}
	n = RunSteps(f.lines, f.State, min(n, f.left.low))
	f.left.low -= n
	return n
}

// provedEndless records that b repeats for ever, and reports whether that ends the run.
func (f *folder) provedEndless(b *block) bool {
	if f.prove {
		f.endless = b.lines()
	}
	return f.prove
}

// checkBits reports whether a loop's step count may have so many bits, and ends the run if not.
func (f *folder) checkBits(bits int) bool {
	if bits > maxBits && f.err == nil {
		f.err = errTooLarge
	}
	return bits <= maxBits
}

// lookForTrap calls trap at ever longer intervals. It starts late, since folding names
// exactly the lines of an endless loop, while trap may add the lines that lead to it.
func (f *folder) lookForTrap() {
	if words := f.Steps.words(); f.prove && (f.spent >= f.trapSpent || words >= f.trapWords) && f.running() {
		f.endless = trap(&f.meter, f.lines, f.State)
		f.trapSpent, f.trapWords = max(f.trapSpent, 2*f.spent), max(f.trapWords, 2*words)
	}
}
