package fold

import "context"

// What the parts of folding cost, in units of one step of RunSteps. They are on
// the high side, so that watching stops where it only just pays: see BenchmarkBreakEven
// in package rodrego.
const (
	moveCost = 128 // to record a move and look for a repetition
	useCost  = 16  // to check or change a register for a loop
	termCost = 16  // for each word of a poly that is worked on
	loopCost = 800 // to make a loop, apart from its algebra
)

const (
	pollCost  = 1 << 18 // the work between two checks for cancellation
	maxCredit = 1 << 24
)

// A meter keeps account of the time that folding takes and saves, and notices
// when the run is cancelled. It counts work and reads no clock, so that a run
// does the same on every computer.
type meter struct {
	ctx      context.Context
	err      error // why the run cannot go on
	credit   int64 // what watching may still spend
	saved    int64 // steps that folded loops stood for, since the last burst
	spent    int64 // in all
	nextPoll int64
}

func (m *meter) spend(cost int) {
	m.credit -= int64(cost)
	m.spent += int64(cost)
	if m.spent >= m.nextPoll {
		m.poll()
	}
}

func (m *meter) poll() {
	m.nextPoll = m.spent + pollCost
	if m.err == nil {
		m.err = m.ctx.Err()
	}
}

// earn credits the steps that a loop saved. A cap on the credit keeps one huge loop
// from paying for the fruitless watching of all that follows.
func (m *meter) earn(steps num) {
	const plenty = 1 << 40
	saved := min(steps.small, plenty)
	if steps.large != nil {
		saved = plenty
	}
	m.credit = max(m.credit, min(m.credit+saved, maxCredit))
	m.saved = min(m.saved+saved, plenty)
}
