package debug

import (
	"context"
	"math"
	"math/big"
	"time"

	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A stopFinder moves a cursor forwards until it hits a breakpoint or a watchpoint.
type stopFinder struct {
	*Session
	ctx   context.Context
	c     *cursor
	until *big.Int // the step at which to give up, or nil
	prove bool     // whether to end when it is proved that neither a stop nor the program's end will come

	startTime time.Time
	startStep *big.Int
	batches   int64           // how many proveLoop has seen
	loop      *machine.Result // a loop that was found ahead, and that the cursor has yet to go round
}

// runToStop moves c forwards to the next stop, the step until, or the program's end.
func (s *Session) runToStop(ctx context.Context, c *cursor, until *big.Int, prove bool) (o outcome) {
	if len(s.stops) == 0 {
		o.loop = s.run(ctx, c, until, prove)
	} else {
		finder := stopFinder{Session: s, ctx: ctx, c: c, until: until, prove: prove, startTime: time.Now(), startStep: c.steps()}
		o = finder.find()
	}
	o.interrupted = o == outcome{} && !c.stopped() && !reached(c.steps(), until)
	return o
}

// find alternates batches of steps with shortcuts, and leaves snapshots on the way.
func (s *stopFinder) find() (o outcome) {
	nextSnapshot := time.Now().Add(snapshotInterval(s.startTime))
	for o == (outcome{}) && s.canGoOn() {
		if time.Now().After(nextSnapshot) {
			s.history.add(s.c)
			nextSnapshot = time.Now().Add(snapshotInterval(s.startTime))
		}
		from := s.c.steps()
		goal := s.goalAfter(math.MaxInt64)
		o.hit = stepToStop(s.c.process, s.stops, difference(goal, from).Uint64())
		if s.c.steps().Cmp(from) == 0 {
			break // the machine cannot go on, as when it has filled its memory
		}
		if s.c.steps().Cmp(goal) == 0 {
			s.applyEdits(s.c, goal)
		}
		if o.hit == nil && s.canGoOn() {
			o.loop = s.takeShortcut()
		}
	}
	return o
}

// goalAfter returns the step that is n ahead, or the next edit's step or s.until if that is sooner.
func (s *stopFinder) goalAfter(n uint64) *big.Int {
	from := s.c.steps()
	return earliest(sum(from, new(big.Int).SetUint64(n)), earliest(s.until, s.nextEditStep(from)))
}

func (s *stopFinder) canGoOn() bool {
	return s.ctx.Err() == nil && !s.c.stopped() && !reached(s.c.steps(), s.until)
}

// takeShortcut uses the fast engine for steps that cannot hit a stop, if the machine can tell which
// those are. If the program is in an endless loop that hits none, it returns that result.
func (s *stopFinder) takeShortcut() *machine.Result {
	if len(s.editsAt(s.c.steps())) > 0 {
		return nil // an edit may just have made a condition true
	}
	if lookahead, ok := s.c.process.(vm.HasLookahead); ok {
		return s.leap(lookahead)
	}
	if s.prove && s.canGoOn() {
		return s.proveLoop()
	}
	return nil
}

// leap is takeShortcut for a machine whose fast engine can stop short of given places and cells.
func (s *stopFinder) leap(lookahead vm.HasLookahead) *machine.Result {
	endless := s.leapTo(lookahead, s.stops, s.until, s.prove)
	if endless {
		return s.run(s.ctx, s.c, s.until, true)
	}
	// A stop inside a loop ends the leap on every pass. So leap again, ignoring
	// each stop for as long as its condition is sure to stay false.
	var active []Stop
	from, until := s.c.steps(), s.until
	for _, stop := range s.stops {
		if steps := stop.condition.falseSteps(s.c.process); steps.Cmp(big.NewInt(minFalseSteps)) < 0 {
			active = append(active, stop)
		} else {
			until = earliest(until, sum(from, steps))
		}
	}
	if len(active) < len(s.stops) && len(s.editsAt(from)) == 0 {
		s.leapTo(lookahead, active, until, false)
	}
	return nil
}

// minFalseSteps is the fewest steps for which it pays to ignore a stop.
const minFalseSteps = 1000

// leapTo runs for as long as none of stops can be hit. If none ever can, it stays where it is and reports that.
func (s *stopFinder) leapTo(lookahead vm.HasLookahead, stops []Stop, until *big.Int, prove bool) (endless bool) {
	from := s.c.steps()
	places, cells := triggers(stops)
	slice := clock.WithTimeout(s.ctx, snapshotInterval(s.startTime))
	steps, endless := lookahead.StepsBefore(slice, s.limit(from, until, prove), places, cells)
	if !endless {
		s.run(s.ctx, s.c, sum(from, steps), false)
	}
	return endless
}

// proveLoop runs a copy of the machine ahead to look for a repeated state, each
// time that the number of batches has doubled. It returns such a loop only once
// the cursor has been round it without hitting a stop, since then it never will.
func (s *stopFinder) proveLoop() *machine.Result {
	const firstLookAhead = 32
	const share = 8 // the copy runs one step for so many of the cursor's
	steps := s.c.steps()
	if s.loop != nil && reached(steps, s.loop.Steps) {
		s.loop.Steps = steps
		return s.loop
	}
	s.batches++
	isPowerOfTwo := s.batches&(s.batches-1) == 0
	if s.loop == nil && s.batches >= firstLookAhead && isPowerOfTwo && s.nextEditStep(steps) == nil {
		ahead := machine.Limit{Steps: difference(steps, s.startStep), StopAtLoop: true}
		ahead.Steps.Div(ahead.Steps, big.NewInt(share))
		if result, _ := s.c.fork().process.Run(s.ctx, ahead); result.Status == machine.Loops {
			s.loop = &result
		}
	}
	return nil
}

// lastHit returns the latest step up to high at which a stop is hit, with
// that stop, or else step 0. It searches windows that grow backwards, and then
// halves the first that holds a hit, so it never has to visit every hit.
func (s *Session) lastHit(ctx context.Context, high *big.Int) (step *big.Int, hit *Stop) {
	step = new(big.Int)
	// try looks for a hit after low. If there is none, the last is at or before low.
	try := func(low *big.Int) {
		c := s.seek(ctx, nil, low)
		if found := s.runToStop(ctx, c, high, false).hit; found != nil {
			step, hit = c.steps(), found
		} else {
			high = low
		}
	}
	width := big.NewInt(16)
	for len(s.stops) > 0 && hit == nil && high.Sign() > 0 && ctx.Err() == nil {
		try(difference(high, width))
		width.Lsh(width, 1)
	}
	for hit != nil && step.Cmp(high) < 0 && ctx.Err() == nil {
		middle := sum(step, high)
		try(middle.Rsh(middle, 1))
	}
	return step, hit
}
