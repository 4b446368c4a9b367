package fold

// A summary says when a path is taken and what it does. The package's overview
// has its exact meaning, and the three rules by which it is built.
type summary struct {
	steps    poly
	uses     []use  // one for each register on the path
	provisos []poly // none may be negative
}

// A use is what a path asks of one register, and does to it.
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

// stepSummary is rule 1, for a line that finds its register empty or does not.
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
			c.then(next.uses[0])
		} else {
			c.loop(next.block, next.count)
		}
		if !c.going() {
			return summary{}, false
		}
	}
	return c.summary, true
}

func (c *composer) going() bool { return !c.failed && c.err == nil }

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

// then is rule 2, for one register.
func (c *composer) then(next use) {
	place, seen := c.places[next.slot]
	if !seen {
		place, c.places[next.slot] = len(c.uses), len(c.uses)
		c.uses = append(c.uses, use{slot: next.slot})
	}
	u := &c.uses[place]
	need := next.need.sub(u.gain)
	switch rise := need.sub(u.need); {
	case u.exact && next.exact:
		c.failed = c.failed || !rise.isZero()
	case next.exact || !u.exact && rise.leaning() > 0:
		c.assume(rise)
		u.need, u.exact = need, next.exact
	default:
		c.assume(rise.neg())
	}
	u.gain = u.gain.add(next.gain)
	c.spend(termCost * (u.need.words() + u.gain.words()))
}

// loop is rule 3, for n passes through b.
func (c *composer) loop(b *block, n poly) {
	j := b.height
	c.assume(n.sub(constant(1)))
	c.steps = c.steps.add(c.substitute(b.steps.sum(j), j, n))
	for _, p := range b.provisos {
		c.assume(c.peak(p.neg(), j, n).neg())
	}
	for _, u := range b.uses {
		gained := u.gain.sum(j)
		need := u.need.sub(gained)
		if u.exact && need.innermost() == j {
			c.failed = true
		}
		c.then(use{u.slot, u.exact, c.peak(need, j, n), c.substitute(gained, j, n)})
	}
}

// peak returns a bound that p does not exceed for 0 <= j < n, given the provisos
// that it adds. It guesses that p only rises or only falls, and assumes just that.
func (c *composer) peak(p poly, j int, n poly) poly {
	if p.innermost() != j || !c.going() {
		return p
	}
	slope, last := p.slope(j), n.sub(constant(1))
	if !slope.isConstant() && n.isConstant() && hasOneIndex(p) {
		return poly{value: c.highest(p, last.value)}
	}
	if slope.leaning() > 0 {
		c.assume(c.peak(slope.neg(), j, last).neg())
		return c.substitute(p, j, last)
	}
	c.assume(c.peak(slope, j, last).neg())
	return p.in(j)[0]
}

func hasOneIndex(p poly) bool {
	for _, c := range p.terms.coef {
		if !c.isConstant() {
			return false
		}
	}
	return true
}

// highest returns the most that p reaches from 0 to last: at an end, or where it turns.
func (c *composer) highest(p poly, last num) num {
	best := p.eval(num{})
	for _, k := range append(c.flips(p.slope(p.innermost())), last) {
		if k.cmp(last) <= 0 {
			if value := p.eval(k); value.cmp(best) > 0 {
				best = value
			}
		}
	}
	return best
}

// substitute is poly.at, within the bounds on the algebra.
func (c *composer) substitute(p poly, j int, x poly) poly {
	degree := p.degree()
	c.spend(termCost * (p.words() + degree*degree*x.words()))
	if c.failed = c.failed || degree*max(x.degree(), 1) > maxDegree; !c.going() {
		return poly{}
	}
	return p.at(j, x)
}
