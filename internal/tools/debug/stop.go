package debug

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
)

// A Stop is a breakpoint or a watchpoint.
type Stop struct {
	ID    int      `json:"id"`
	Place *uint64  `json:"place,omitempty"` // it stops before the instruction here; nil for anywhere
	Watch *vm.Cell `json:"watch,omitempty"` // it stops only after a step that changed this
	Text  string   `json:"text"`            // such as "breakpoint 1 at 7 if R1 == 0"

	condition condition
}

// Break adds a breakpoint at a place, which stops only if the condition holds. Either may be empty.
func (s *Session) Break(place, condition string) (Stop, error) {
	if place == "" && condition == "" {
		return Stop{}, errors.New("a breakpoint needs a place or a condition")
	}
	stop := Stop{Text: fmt.Sprintf("breakpoint %d", s.lastID+1)}
	if place != "" {
		at, err := s.program.Place(place)
		if err != nil {
			return Stop{}, err
		}
		stop.Place = &at
		stop.Text += " at " + s.program.PlaceName(at)
	}
	return s.add(stop, condition)
}

// Watch adds a watchpoint on a cell, which stops only if the condition, if any, holds after the change.
func (s *Session) Watch(name, condition string) (Stop, error) {
	cell, err := s.program.Cell(name)
	if err != nil {
		return Stop{}, err
	}
	return s.add(Stop{Watch: &cell, Text: fmt.Sprintf("watchpoint %d on %s", s.lastID+1, cell.Name)}, condition)
}

func (s *Session) add(stop Stop, condition string) (_ Stop, err error) {
	if condition != "" {
		if stop.condition, err = parseCondition(s.program, condition); err != nil {
			return Stop{}, err
		}
		stop.Text += " if " + stop.condition.String()
	}
	s.lastID++
	stop.ID = s.lastID
	s.stops = append(s.stops, stop)
	return stop, nil
}

// Stops returns the breakpoints and watchpoints, oldest first.
func (s *Session) Stops() []Stop { return slices.Clone(s.stops) }

// Delete removes the breakpoint or watchpoint with an ID, and reports whether there was one.
func (s *Session) Delete(id int) bool {
	before := len(s.stops)
	s.stops = slices.DeleteFunc(s.stops, func(stop Stop) bool { return stop.ID == id })
	return len(s.stops) < before
}

// The work in one batch, after which a stopFinder checks the time and tries a shortcut.
const (
	batchWork  = 1 << 16 // in steps of a fast engine
	strideWork = 1 << 4  // the least that a stride costs, and so what a plain step does
)

// stepToStop takes one batch of up to n steps, and returns the stop that ended it early, if one did.
func stepToStop(p vm.Process, stops []Stop, n uint64) *Stop {
	var a, b big.Int
	watched := make([]big.Int, len(stops))
	for i, stop := range stops {
		if stop.Watch != nil {
			p.Get(*stop.Watch, &watched[i])
		}
	}
	stride := strideFor(p, stops)
	// A condition may hold already, and then no change will announce it. So the first stride is one step.
	most := min(n, 1)
	for work := uint64(0); most > 0 && work < batchWork; {
		steps, more := stride(most)
		work += max(strideWork, min(steps, batchWork))
		n -= steps
		most = n
		next := p.Next()
		for i := range stops {
			stop := &stops[i]
			triggered := more && (stop.Place == nil || *stop.Place == next)
			if stop.Watch != nil {
				triggered = p.Get(*stop.Watch, &a).Cmp(&watched[i]) != 0
				if triggered {
					watched[i].Set(&a)
				}
			}
			if triggered && stop.condition.holds(p, &a, &b) {
				hit := *stop
				return &hit
			}
		}
		if !more {
			break
		}
	}
	return nil
}

// strideFor returns the fastest way to move p on that passes over none of the stops.
func strideFor(p vm.Process, stops []Stop) vm.Stride {
	if watcher, ok := p.(vm.HasWatch); ok {
		if stride := watcher.Watching(triggers(stops)); stride != nil {
			return stride
		}
	}
	return func(uint64) (uint64, bool) {
		more, _ := p.Step() // a cursor's streams do not fail
		return 1, more
	}
}

// triggers returns the places that must be reached, or the cells that must
// change, before any of the stops can be hit.
func triggers(stops []Stop) (places []uint64, cells []vm.Cell) {
	for _, stop := range stops {
		switch {
		case stop.Place != nil:
			places = append(places, *stop.Place)
		case stop.Watch != nil:
			cells = append(cells, *stop.Watch)
		default:
			cells = append(cells, stop.condition.cells()...)
		}
	}
	return places, cells
}
