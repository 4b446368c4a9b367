package fold

// signChanges returns, in rising order, each k >= 1 for which just one of p(k-1) and
// p(k) is negative. p has at most one index. Between two sign changes of its slope,
// p is monotonic, and so changes sign at most once.
//
// Once the run is cancelled the answer is incomplete, and must not be used.
func (m *meter) signChanges(p poly) []num {
	if p.isConstant() {
		return nil
	}
	slope := p.slope(p.innermost())
	var found []num
	var from num
	negative := m.negativeAt(p, from)
	for _, to := range m.signChanges(slope) {
		if m.negativeAt(p, to) != negative {
			found = append(found, m.findSignChange(p, from, to, negative))
			negative = !negative
		}
		from = to
	}
	if coef := p.terms.coef; coef[len(coef)-1].canBeNegative() != negative {
		found = append(found, m.lastSignChange(p, from, negative))
	}
	return found
}

func (m *meter) negativeAt(p poly, k num) bool {
	m.spend(termCost * (p.words() + p.degree()*k.words()))
	return m.err == nil && p.eval(k).sign() < 0
}

// lastSignChange finds the one sign change that p has after from.
func (m *meter) lastSignChange(p poly, from num, negative bool) num {
	if coef := p.terms.coef; len(coef) == 2 {
		start := coef[0].value
		if negative {
			start = start.add(fromInt(1))
		}
		return start.quo(coef[1].value.neg()).add(fromInt(1))
	}
	for {
		to := powerOfTwo(from.bitLen()*5/4 + 8)
		if m.negativeAt(p, to) != negative || m.err != nil {
			return m.findSignChange(p, from, to, negative)
		}
		from = to
	}
}

// findSignChange finds the one sign change that p has after low and up to high. Bisection
// ensures that it ends, and Newton's method keeps it to a few dozen rounds even for
// numbers of a million digits.
func (m *meter) findSignChange(p poly, low, high num, negative bool) num {
	one, slope := fromInt(1), p.slope(p.innermost())
	probe := func(k num) {
		switch {
		case k.cmp(low) <= 0 || k.cmp(high) >= 0:
		case m.negativeAt(p, k) == negative:
			low = k
		default:
			high = k
		}
	}
	newton := func(k num) {
		if rate := slope.eval(k); !rate.is(0) && m.err == nil {
			k = k.sub(p.eval(k).quo(rate))
			probe(k.sub(one))
			probe(k.add(one))
		}
	}
	for high.sub(low).cmp(one) > 0 && m.err == nil {
		if high.bitLen() > low.bitLen()+2 {
			probe(powerOfTwo((low.bitLen() + high.bitLen()) / 2))
			continue
		}
		probe(low.add(high).quo(fromInt(2)))
		newton(low)
		newton(high)
	}
	return high
}
