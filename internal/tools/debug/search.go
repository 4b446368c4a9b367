package debug

import (
	"context"
	"math/big"
	"slices"
	"time"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// batch is how many plain steps a search takes between looks at anything but its stops.
const batch = 1 << 12

// A searcher moves a cursor forwards to the next stop.
type searcher struct {
	*Session
	ctx   context.Context
	c     *cursor
	until *big.Int // or nil
	prove bool     // whether to end when it is proved that neither a stop nor the program's end will come
	clock clock

	start   *big.Int // the step at which the search began
	batches int64
	loop    *machine.Result // the proof of a loop that the search has yet to go round
}

func (s *Session) search(ctx context.Context, c *cursor, until *big.Int, prove bool) (a arrival) {
	if len(s.stops) == 0 {
		a.loop = s.run(ctx, c, until, prove)
	} else {
		a = (&searcher{Session: s, ctx: ctx, c: c, until: until, prove: prove, clock: startClock(), start: c.steps()}).search()
	}
	a.interrupted = a == arrival{} && !c.stopped() && !reached(c.steps(), until)
	return a
}

func (s *searcher) search() (a arrival) {
	for due := s.clock.deadline(); a == (arrival{}) && s.going(); {
		if time.Now().After(due) {
			s.history.keep(s.c)
			due = s.clock.deadline()
		}
		from := s.c.steps()
		goal := earliest(sum(from, big.NewInt(batch)), earliest(s.until, s.nextEdit(from)))
		a.hit = walk(s.c.process, s.stops, difference(goal, from).Uint64())
		if s.c.steps().Cmp(goal) == 0 {
			s.applyEdits(s.c, goal)
		}
		if a.hit != nil || !s.going() {
			break
		}
		a.loop = s.hurry()
	}
	return a
}

func (s *searcher) going() bool {
	return s.ctx.Err() == nil && !s.c.stopped() && !reached(s.c.steps(), s.until)
}

// hurry takes whatever shortcut the machine has, and returns the proof if no stop will ever come.
func (s *searcher) hurry() *machine.Result {
	if len(s.editsAt(s.c.steps())) > 0 {
		return nil // an edit may just have made a condition true
	}
	switch process := s.c.process.(type) {
	case vm.Leaper:
		return s.leap(process)
	case vm.Idler:
		s.skip(process.Idle())
	}
	if s.prove && s.going() {
		return s.probe()
	}
	return nil
}

// skip crosses so many idle steps with the fast engine, but ends short of a breakpoint.
func (s *searcher) skip(idle uint64) {
	places, cells := triggers(s.stops)
	for _, place := range places {
		if next := s.c.process.Next(); place > next {
			idle = min(idle, place-next-1)
		}
	}
	if !slices.ContainsFunc(cells, func(c vm.Cell) bool { return c.IsPlace }) {
		from := s.c.steps()
		s.run(s.ctx, s.c, earliest(sum(from, new(big.Int).SetUint64(idle)), earliest(s.until, s.nextEdit(from))), false)
	}
}

// leap takes with the fast engine all the steps on which no stop can come due.
func (s *searcher) leap(leaper vm.Leaper) *machine.Result {
	if s.leapTo(leaper, s.stops, s.until, s.prove) {
		return s.run(s.ctx, s.c, s.until, true)
	}
	// A stop inside a loop is met on every pass, but need not be looked at while its condition is far from true.
	var due []Stop
	from, until := s.c.steps(), s.until
	for _, stop := range s.stops {
		if calm := stop.condition.calm(s.c.process); calm.Cmp(big.NewInt(minCalm)) < 0 {
			due = append(due, stop)
		} else {
			until = earliest(until, sum(from, calm))
		}
	}
	if len(due) < len(s.stops) && len(s.editsAt(from)) == 0 {
		s.leapTo(leaper, due, until, false)
	}
	return nil
}

// minCalm is the fewest steps for which it pays to set a stop aside.
const minCalm = 1000

// leapTo goes on for as long as none of some stops can come due, or reports that none ever will.
func (s *searcher) leapTo(leaper vm.Leaper, stops []Stop, until *big.Int, prove bool) (endless bool) {
	from := s.c.steps()
	places, cells := triggers(stops)
	slice, cancel := s.clock.slice(s.ctx)
	defer cancel()
	steps, endless := leaper.Leap(slice, s.limit(from, until, prove), places, cells)
	if !endless {
		s.run(s.ctx, s.c, sum(from, steps), false)
	}
	return endless
}

// probe lets the fast engine look ahead for a repeated state, each time that the
// search has doubled in length. Once the plain steps have been round such a
// loop with no stop coming due, none ever will.
func (s *searcher) probe() *machine.Result {
	const firstProbe = 32
	steps := s.c.steps()
	if s.loop != nil && reached(steps, s.loop.Steps) {
		s.loop.Steps = steps
		return s.loop
	}
	if s.batches++; s.loop == nil && s.batches >= firstProbe && s.batches&(s.batches-1) == 0 && s.nextEdit(steps) == nil {
		ahead := machine.Limit{Steps: difference(steps, s.start), StopAtLoop: true}
		if result, _ := s.c.fork().process.Run(s.ctx, ahead); result.Status == machine.Loops {
			s.loop = &result
		}
	}
	return nil
}

// lastHit returns the latest step up to high at which a stop comes due, with
// that stop, or else step 0. It searches windows that grow backwards, and then
// halves the first that holds a hit, so it never has to visit every hit.
func (s *Session) lastHit(ctx context.Context, high *big.Int) (step *big.Int, hit *Stop) {
	step = new(big.Int)
	// try looks for a hit after low. If there is none, the last is at or before low.
	try := func(low *big.Int) {
		c := s.seek(ctx, nil, low)
		if found := s.search(ctx, c, high, false).hit; found != nil {
			step, hit = c.steps(), found
		} else {
			high = low
		}
	}
	for width := big.NewInt(16); len(s.stops) > 0 && hit == nil && high.Sign() > 0 && ctx.Err() == nil; width.Lsh(width, 1) {
		try(difference(high, width))
	}
	for hit != nil && step.Cmp(high) < 0 && ctx.Err() == nil {
		middle := sum(step, high)
		try(middle.Rsh(middle, 1))
	}
	return step, hit
}
