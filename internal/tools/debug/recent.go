package debug

import (
	"context"
	"math/big"

	"github.com/tarpit/tarpit/internal/vm"
)

// A RecentStep is a step with the cells that it worked on, whether or not it changed them.
type RecentStep struct {
	vm.Move
	Targets []vm.Cell `json:"targets"`
}

// Recent returns up to n of the steps that led to the current one, oldest first.
func (s *Session) Recent(n int64) []RecentStep {
	now := s.Steps()
	c := s.seek(context.Background(), nil, difference(now, big.NewInt(n)))
	var recent []RecentStep
	for !reached(c.steps(), now) && !c.stopped() {
		targets := c.process.Targets()
		move, _, _ := vm.Observe(c.process) // a cursor's streams do not fail
		recent = append(recent, RecentStep{move, targets})
		s.applyEdits(c, c.steps())
	}
	return recent
}

// Targets returns the cells that the next step may change.
func (s *Session) Targets() []vm.Cell { return s.now.process.Targets() }

// Size returns about how many bytes the machine takes now, and how many are kept for going back.
func (s *Session) Size() (now, past int) {
	return s.now.process.Size(), s.history.bytes + cap(s.head) + len(s.input)
}
