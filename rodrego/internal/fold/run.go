package fold

import (
	"context"
	"errors"

	"github.com/tarpit/tarpit/machine"
)

// maxBits bounds the steps of one loop, and with them the growth of every register.
// Arithmetic cannot be interrupted, and at this size takes a fraction of a second.
const maxBits = 1 << 23

var errTooLarge = errors.New("the run cannot go on: its next loop takes a number of steps " +
	"with more digits than the limit of about 2,500,000")

// An Ending says why Run returned, if not for an error.
type Ending struct {
	Spent   bool  // the limit allows no further step
	Endless []int // lines that the run never leaves, in rising order
}

// A folder is one call of Run.
type folder struct {
	*State
	*memory // nil until the run is first watched
	meter
	lines []Line

	limited bool
	left    Counter // steps, if limited
	prove   bool    // whether the run ends on a proof that it is endless
	endless []int

	trapSpent int64 // the work after which, or
	trapWords int   // the size of the step count at which, a trap is next looked for
	gains     []num // scratch for advance
}

// The run takes turns at sprinting and being watched. Each sprint is twice as long as
// the last, and buys credit for watching: at first step for step, so that any loop
// that folds is found within milliseconds, and later one part in watchShare.
// Watching goes on for as long as its loops save more than it costs, and if they
// save much, the sprints start short again.
const (
	firstSprint = 1 << 12
	lastSprint  = 1 << 30
	evenSprint  = 1 << 23
	watchShare  = 64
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
// In every case s is left as so many plain steps leave it.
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
	if f.prove && f.endless == nil && (err == errTooLarge || err == nil && f.isSpent()) {
		f.err = nil
		if f.endless = trap(&f.meter, f.lines, f.State); f.endless != nil {
			err = nil
		}
	}
	return Ending{f.isSpent(), f.endless}, err
}

func (f *folder) alternate() {
	lines := int64(len(f.lines))
	first, even := firstSprint+4*lines, evenSprint+512*lines // a loop may be as long as the program
	f.poll()
	for length, debt := first, int64(0); ; length = min(2*length, lastSprint) {
		f.sprintLong(length + debt*watchShare)
		if f.lookForTrap(); !f.going() {
			return
		}
		if f.credit, f.saved = length, 0; length > even {
			f.credit /= watchShare
		}
		if f.watch(); length > even {
			debt = max(-f.credit, 0)
		}
		if f.saved > 4*even {
			length, debt = first, 0
		}
	}
}

func (f *folder) isSpent() bool { return f.limited && f.left.IsZero() }

func (f *folder) going() bool {
	return f.err == nil && f.endless == nil && !f.isSpent() && f.lines[f.Line].Op != Stop
}

// sprintLong runs n steps, and looks at the context in between.
func (f *folder) sprintLong(n int64) {
	for ; n > 0 && f.going(); n -= pollCost {
		f.spend(int(f.sprint(uint64(min(n, pollCost)))))
	}
}

// sprint runs at most n steps within the limit, and returns how many it ran.
func (f *folder) sprint(n uint64) uint64 {
	if !f.limited {
		return Sprint(f.lines, f.State, n)
	}
	n = Sprint(f.lines, f.State, min(n, f.left.low))
	f.left.low -= n
	return n
}

// provedEndless takes note that b repeats for ever, and reports whether that ends the run.
func (f *folder) provedEndless(b *block) bool {
	if f.prove {
		f.endless = b.lines()
	}
	return f.prove
}

// fits ends the run if a loop's step count would have too many bits.
func (f *folder) fits(bits int) bool {
	if bits > maxBits && f.err == nil {
		f.err = errTooLarge
	}
	return bits <= maxBits
}

// lookForTrap tries the second proof at ever longer intervals. It starts late, since
// folding names the lines of a loop exactly, and a trap may include the way there.
func (f *folder) lookForTrap() {
	if words := f.Steps.words(); f.prove && (f.spent >= f.trapSpent || words >= f.trapWords) && f.going() {
		f.endless = trap(&f.meter, f.lines, f.State)
		f.trapSpent, f.trapWords = max(f.trapSpent, 2*f.spent), max(f.trapWords, 2*words)
	}
}
