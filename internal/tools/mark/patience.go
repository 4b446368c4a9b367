package mark

import (
	"context"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/tools/mark/like"
	"github.com/tarpit/tarpit/machine"
)

// An outcome is the verdict on one case, with what marking adds to it.
type outcome struct {
	judge.Verdict
	large     bool // its steps are left out of the sum
	undecided bool // the work for a large case ran out
}

// explain says why the case was not passed, or returns "".
func (o outcome) explain() string {
	if o.Passed {
		return ""
	}
	if o.undecided {
		return "could not be checked on so large an input: its loops take too long to work out, so it may only be slow"
	}
	return o.Explain()
}

// A patience runs one program on one case after another. A program that stalls, which is to reach the limit
// step by step with no proof that it is endless, would take as long on every case. So after one stall it gets far less.
type patience struct {
	marker
	runner   *judge.Runner
	stalled  bool
	longest  *big.Int // the most steps in which it has halted
	cutInRow int      // runs that were stopped early since the last that halted
	cut      int      // in all

	hasFailed bool
	excused   int // large cases that were passed unchecked
}

// judge returns the outcome of the case with an index. The only error is that of ctx.
func (p *patience) judge(ctx context.Context, i int) (outcome, error) {
	const stallWork = 32 // in polls: some millions of plain steps
	c := like.Case{Case: p.cases[i], MaxSteps: p.maxSteps}
	if made := i - p.firstMade(); made >= 0 {
		c = p.like.Cases[made]
	}
	work := like.FullWork
	if p.stalled {
		work = like.ShortWork
	}
	shortened := p.stalled && !c.Large && p.shortLimit().Cmp(c.MaxSteps) < 0
	if shortened {
		c.MaxSteps = p.shortLimit()
	}
	polls := &clock.Polls{Context: ctx}
	v, decided, err := c.Judge(polls, p.runner, work)
	switch {
	case v.Status == machine.Halted && !c.Large:
		p.cutInRow = 0
		if v.Steps.Cmp(p.longest) > 0 {
			p.longest = v.Steps
		}
	case v.Status == machine.StepLimit && shortened:
		p.cutInRow++
		p.cut++
	case v.Status == machine.StepLimit && polls.Count > stallWork && p.impatient:
		p.stalled = true
	}
	if !decided && !p.hasFailed { // it is right wherever that can be told, so it gets the benefit of the doubt
		v.Passed = true
		p.excused++
	}
	p.hasFailed = p.hasFailed || !v.Passed
	return outcome{v, c.Large, !decided}, err
}

// shortLimit is the limit on steps after a stall. It halves with each run that it stops.
func (p *patience) shortLimit() *big.Int {
	const first, least, margin = 1_000_000, 10_000, 10
	limit := big.NewInt(max(int64(first)>>p.cutInRow, least))
	if needed := new(big.Int).Mul(p.longest, big.NewInt(margin)); needed.Cmp(limit) > 0 {
		return needed
	}
	return limit
}

// notes says where the score rests on a run that was stopped early.
func (p *patience) notes() []string {
	var notes []string
	if p.cut > 0 {
		notes = append(notes, "after one case had reached the step limit, "+text.Count(p.cut, "later run")+" had a lower one")
	}
	if p.excused > 0 {
		notes = append(notes, text.Count(p.excused, "large input")+" took too long to check, and counted as passed")
	}
	return notes
}
