package like

import (
	"context"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// Smallest returns the verdict on the input with the least sum on which p is wrong. It starts from
// the first case of the suite that p has failed. It tries the 2,000 least inputs in order; past those it
// lowers one value at a time by bisection, and so may miss a smaller input that lies apart from the rest.
func (s *Suite) Smallest(ctx context.Context, p vm.Program, failed judge.Verdict) judge.Verdict {
	const mostWork = 20_000 // a quick run takes one poll
	h := hunt{Suite: s, ctx: ctx, work: &clock.Polls{Context: ctx, Most: mostWork}, program: p, verdict: failed}
	for _, register := range failed.Case.Given {
		h.least = append(h.least, register.Value)
	}
	if !h.tryInOrder() {
		h.bisect()
	}
	return h.verdict
}

// A hunt holds the least input so far on which a program is wrong.
type hunt struct {
	*Suite
	ctx     context.Context
	work    *clock.Polls
	program vm.Program
	least   input
	verdict judge.Verdict
	stalls  int // runs that did not end, which are slow
}

// isWrong reports whether the program is wrong on an input, and if so makes that the least.
func (h *hunt) isWrong(in input) bool {
	const mostStalls = 4
	if h.stalls >= mostStalls || h.work.Err() != nil {
		return false
	}
	c, status := h.answer(h.ctx, in)
	if status != machine.Halted {
		return false
	}
	before := h.work.Count
	v, decided, err := c.Judge(h.work, judge.NewRunner(h.program), FullWork)
	if h.work.Count-before > solutionWork && v.Status != machine.Halted {
		h.stalls++
	}
	if err != nil || !decided || v.Passed {
		return false
	}
	h.least = in
	h.verdict = v
	return true
}

// tryInOrder goes through the inputs by their sums, and reports whether that has settled which is the least.
func (h *hunt) tryInOrder() bool {
	const mostTried = 2000
	highest := big.NewInt(int64(highestSmall(len(h.least))))
	isNew := func(value *big.Int) bool { return value.Cmp(highest) > 0 } // the small inputs below the failure were passed
	bound := h.least.sum()
	tried := 0
	for sum := int(highest.Int64()) + 1; big.NewInt(int64(sum)).Cmp(bound) < 0; sum++ {
		for in := range withSum(len(h.least), sum, sum) {
			tried++
			if tried > mostTried {
				return false
			}
			if slices.ContainsFunc(in, isNew) && h.isWrong(in) {
				return true
			}
		}
	}
	return true
}

// bisect lowers each value in turn, until none can be lowered.
func (h *hunt) bisect() {
	const mostRounds = 4
	for range mostRounds {
		before := h.least.sum()
		for i := range h.least {
			h.lower(i)
		}
		if h.least.sum().Cmp(before) == 0 {
			return
		}
	}
}

func (h *hunt) lower(i int) {
	right := big.NewInt(-1) // a value on which the program was right
	for {
		// Doubling comes first, since the border is far more often low than high.
		next := new(big.Int).Add(right, h.least[i])
		next.Rsh(next, 1)
		doubled := new(big.Int).Lsh(new(big.Int).Add(right, big.NewInt(1)), 1)
		if doubled.Cmp(next) < 0 {
			next = doubled
		}
		if next.Cmp(right) <= 0 {
			return
		}
		if !h.isWrong(h.least.with(i, next)) {
			right = next
		}
	}
}
