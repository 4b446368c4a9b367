package fold

import "slices"

// A summary says when a path is taken and what it does. The package's overview
// has its exact meaning, and the three rules by which it is built.
type summary struct {
	steps    poly
	uses     []use  // one for each register on the path
	provisos []poly // none may be negative
}

// A use is what a path needs in one register at its start, and what it adds to it.
type use struct {
	slot       int32
	exact      bool
	need, gain poly
}

// Bounds on the algebra for one loop, past which the loop is not folded.
const (
	maxDegree   = 16
	maxProvisos = 1 << 14
)

// stepSummary summarizes one step (rule 1). For a DEB, empty says which branch it takes.
func stepSummary(line Line, empty bool) summary {
	u := use{slot: line.Slot}
	switch {
	case line.Op == Inc:
		u.gain = constant(1)
	case empty:
		u.exact = true
	default:
		u.need, u.gain = constant(1), constant(-1)
	}
	return summary{steps: constant(1), uses: []use{u}}
}

// isFixed reports whether s is the same on every pass of every loop.
func (s *summary) isFixed() bool {
	for _, u := range s.uses {
		if !u.need.isConstant() || !u.gain.isConstant() {
			return false
		}
	}
	return s.steps.isConstant() && len(s.provisos) == 0
}

// A composer builds the summary of a list of moves.
type composer struct {
	*meter
	summary
	places map[int32]int // of each slot in uses
	failed bool
}

// summarize fails if the path can never be taken, if the algebra grows too large,
// or if the run is cancelled.
func summarize(m *meter, path []move) (summary, bool) {
	c := composer{meter: m, places: map[int32]int{}}
	for _, next := range path {
		if next.body == nil {
			c.steps = c.steps.add(next.steps)
			c.extend(next.uses[0])
		} else {
			c.loop(next.block, next.count)
		}
		if !c.running() {
			return summary{}, false
		}
	}
	return c.summary, true
}

func (c *composer) running() bool { return !c.failed && c.err == nil }

// assume makes it a proviso that p is not negative.
func (c *composer) assume(p poly) {
	switch {
	case !p.canBeNegative():
	case p.isConstant() || len(c.provisos) == maxProvisos:
		c.failed = true
	default:
		c.provisos = append(c.provisos, p)
	}
}

// extend adds the next use of one register to the path (rule 2).
func (c *composer) extend(next use) {
	place, seen := c.places[next.slot]
	if !seen {
		place = len(c.uses)
		c.places[next.slot] = place
		c.uses = append(c.uses, use{slot: next.slot})
	}
	u := &c.uses[place]
	need := next.need.sub(u.gain)
	switch rise := need.sub(u.need); {
	case u.exact && next.exact:
		c.failed = c.failed || !rise.isZero()
	case next.exact || !u.exact && rise.initialSign() > 0:
		c.assume(rise)
		u.need, u.exact = need, next.exact
	default:
		c.assume(rise.neg())
	}
	u.gain = u.gain.add(next.gain)
	c.spend(termCost * (u.need.words() + u.gain.words()))
}

// loop adds n passes through b to the path (rule 3).
func (c *composer) loop(b *block, n poly) {
	j := b.height
	c.assume(n.sub(constant(1)))
	c.steps = c.steps.add(c.substitute(b.steps.sum(j), j, n))
	for _, p := range b.provisos {
		c.assume(c.upperBound(p.neg(), j, n).neg())
	}
	for _, u := range b.uses {
		gained := u.gain.sum(j)
		need := u.need.sub(gained)
		if u.exact && need.innermost() == j {
			c.failed = true
		}
		c.extend(use{u.slot, u.exact, c.upperBound(need, j, n), c.substitute(gained, j, n)})
	}
}

// upperBound returns a bound that p does not exceed for 0 <= j < n, given the provisos
// that it adds. It guesses that p only rises or only falls, and assumes just that.
func (c *composer) upperBound(p poly, j int, n poly) poly {
	if p.innermost() != j || !c.running() {
		return p
	}
	slope, last := p.slope(j), n.sub(constant(1))
	hasOneIndex := !slices.ContainsFunc(p.terms.coef, func(c poly) bool { return !c.isConstant() })
	if !slope.isConstant() && n.isConstant() && hasOneIndex {
		return poly{value: c.maximum(p, last.value)}
	}
	if slope.initialSign() > 0 {
		c.assume(c.upperBound(slope.neg(), j, last).neg())
		return c.substitute(p, j, last)
	}
	c.assume(c.upperBound(slope, j, last).neg())
	return p.coefficients(j)[0]
}

// maximum returns the largest value of p from 0 to last, which is at an end or at a turning point.
func (c *composer) maximum(p poly, last num) num {
	best := p.eval(num{})
	for _, k := range append(c.signChanges(p.slope(p.innermost())), last) {
		if k.cmp(last) <= 0 {
			if value := p.eval(k); value.cmp(best) > 0 {
				best = value
			}
		}
	}
	return best
}

// substitute returns p with x in place of the index j, and fails if the degree could exceed maxDegree.
func (c *composer) substitute(p poly, j int, x poly) poly {
	degree := p.degree()
	c.spend(termCost * (p.words() + degree*degree*x.words()))
	c.failed = c.failed || degree*max(x.degree(), 1) > maxDegree
	if !c.running() {
		return poly{}
	}
	return p.at(j, x)
}
