package fold

import (
	"math"
	"slices"
)

// A poly is an immutable polynomial in the indexes of loops, which count passes
// from 0. An index is named by its loop's height, so an inner one has the lower name.
//
// It is written c0 + c1·C(j,1) + c2·C(j,2) + ..., with binomials of its innermost
// index j in place of powers, and polys in outer indexes for c0, c1 and so on. In
// that basis whole values mean whole coefficients, and to sum over j or to take the
// difference from one pass to the next is to shift them by one place.
type poly struct {
	value num     // of a constant
	terms *series // nil for a constant
}

type series struct {
	index int
	coef  []poly // two or more, and the last is not 0
}

func constant(n int) poly { return poly{value: fromInt(n)} }

// newPoly does not copy coef, whose polys may use only indexes further out than index.
func newPoly(index int, coef []poly) poly {
	for len(coef) > 0 && coef[len(coef)-1].isZero() {
		coef = coef[:len(coef)-1]
	}
	switch len(coef) {
	case 0:
		return poly{}
	case 1:
		return coef[0]
	}
	return poly{terms: &series{index, coef}}
}

func (p poly) isConstant() bool { return p.terms == nil }

func (p poly) isZero() bool { return p.isConstant() && p.value.is(0) }

// innermost returns the lowest index in p.
func (p poly) innermost() int {
	if p.isConstant() {
		return math.MaxInt
	}
	return p.terms.index
}

// coefficients returns the coefficients of p in an index. This and all other methods that
// take an index require that p has no inner one.
func (p poly) coefficients(index int) []poly {
	if !p.isConstant() && p.terms.index == index {
		return p.terms.coef
	}
	return []poly{p}
}

// mapNums returns p with f applied to every number in it.
func (p poly) mapNums(f func(num) num) poly {
	if p.isConstant() {
		return poly{value: f(p.value)}
	}
	coef := make([]poly, len(p.terms.coef))
	for i, c := range p.terms.coef {
		coef[i] = c.mapNums(f)
	}
	return newPoly(p.terms.index, coef)
}

func (p poly) neg() poly { return p.mapNums(num.neg) }

func (p poly) sub(q poly) poly { return p.add(q.neg()) }

func (p poly) add(q poly) poly {
	switch {
	case p.isConstant() && q.isConstant():
		return poly{value: p.value.add(q.value)}
	case p.isZero():
		return q
	case q.isZero():
		return p
	}
	index := min(p.innermost(), q.innermost())
	a, b := p.coefficients(index), q.coefficients(index)
	coef := make([]poly, max(len(a), len(b)))
	copy(coef, a)
	for i := range b {
		coef[i] = coef[i].add(b[i])
	}
	return newPoly(index, coef)
}

// mul rests on C(j,a)·C(j,b) = the sum over k of C(a+b-k,a)·C(a,k)·C(j,a+b-k).
func (p poly) mul(q poly) poly {
	if p.isConstant() {
		p, q = q, p
	}
	if q.isConstant() {
		return p.mapNums(q.value.mul)
	}
	index := min(p.innermost(), q.innermost())
	left, right := p.coefficients(index), q.coefficients(index)
	coef := make([]poly, len(left)+len(right)-1)
	for a := range left {
		for b := range right {
			product := left[a].mul(right[b])
			for k := range min(a, b) + 1 {
				coef[a+b-k] = coef[a+b-k].add(product.mul(binomial(a+b-k, a)).mul(binomial(a, k)))
			}
		}
	}
	return newPoly(index, coef)
}

func binomial(n, k int) poly {
	c := fromInt(1)
	for i := range k {
		c = c.mul(fromInt(n - i)).quo(fromInt(i + 1))
	}
	return poly{value: c}
}

// at returns p with x in place of an index.
func (p poly) at(index int, x poly) poly {
	coef := p.coefficients(index)
	sum, choose := coef[0], x // choose is C(x, i)
	for i := 1; i < len(coef); i++ {
		if i > 1 {
			choose = choose.mul(x.sub(constant(i - 1))).mapNums(func(n num) num { return n.quo(fromInt(i)) })
		}
		sum = sum.add(coef[i].mul(choose))
	}
	return sum
}

// eval returns the value at x of a poly that has at most one index.
func (p poly) eval(x num) num { return p.at(p.innermost(), poly{value: x}).value }

// sum returns p(0) + ... + p(j-1), for the index j.
func (p poly) sum(index int) poly {
	return newPoly(index, append([]poly{{}}, p.coefficients(index)...))
}

// slope returns p(j+1) - p(j), for the index j.
func (p poly) slope(index int) poly { return newPoly(index, p.coefficients(index)[1:]) }

// interpolate returns the poly of least degree in a new outermost index that
// passes through the samples at 0, 1, 2 and so on. It overwrites the samples.
func interpolate(index int, samples []poly) poly {
	p := samples[0]
	for degree := 1; degree < len(samples); degree++ {
		for i := range len(samples) - degree {
			samples[i] = samples[i+1].sub(samples[i])
		}
		if !samples[0].isZero() {
			p = p.add(samples[0].mul(newPoly(index, append(make([]poly, degree), constant(1)))))
		}
	}
	return p
}

// initialSign returns the sign of p's first coefficient that is not 0: its sign for small indexes.
func (p poly) initialSign() int {
	if p.isConstant() {
		return p.value.sign()
	}
	return p.terms.coef[slices.IndexFunc(p.terms.coef, func(c poly) bool { return !c.isZero() })].initialSign()
}

// canBeNegative is false if no coefficient is negative, since no binomial is.
func (p poly) canBeNegative() bool {
	if p.isConstant() {
		return p.value.sign() < 0
	}
	return slices.ContainsFunc(p.terms.coef, poly.canBeNegative)
}

// degree returns the highest degree of a term, in all indexes together.
func (p poly) degree() (degree int) {
	if !p.isConstant() {
		for i, c := range p.terms.coef {
			degree = max(degree, i+c.degree())
		}
	}
	return degree
}

// words returns about how much memory p takes.
func (p poly) words() int {
	words := 3 + p.value.words()
	if !p.isConstant() {
		for _, c := range p.terms.coef {
			words += c.words()
		}
	}
	return words
}

// bitsAt returns about how many bits eval(x) has, without the cost of finding it.
func (p poly) bitsAt(x num) (bits int) {
	for i, c := range p.coefficients(p.innermost()) {
		bits = max(bits, c.value.bitLen()+i*x.bitLen())
	}
	return bits
}
