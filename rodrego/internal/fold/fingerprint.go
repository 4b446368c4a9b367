package fold

import "math/bits"

// A residue is a number modulo the prime 2^61 - 1.
//
// Fingerprints are residues, and are linear in the counts of the moves that they
// stand for. So if the counts follow polynomials from pass to pass, the fingerprints
// of the passes do too, and a few operations on words show it.
type residue uint64

const (
	prime = 1<<61 - 1
	radix = 0x0f3c_6b1d_9a47_e285 // arbitrary; weighs each place in a list
)

func reduce(n uint64) residue {
	n = n&prime + n>>61
	if n >= prime {
		n -= prime
	}
	return residue(n)
}

func (a residue) add(b residue) residue { return reduce(uint64(a + b)) }

func (a residue) sub(b residue) residue { return reduce(uint64(a + prime - b)) }

func (a residue) mul(b residue) residue {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return reduce(high<<3 + low>>61 + low&prime)
}

// extend returns the fingerprint of a list after item is appended to it.
func (a residue) extend(item residue) residue { return a.mul(radix).add(item) }

// mix scrambles the bits of n.
func mix(n uint64) uint64 {
	high, low := bits.Mul64(n^0x9e37_79b9_7f4a_7c15, 0xd6e8_feb8_6659_fd93)
	return high ^ low
}

func (m move) fingerprint() residue {
	if m.body == nil {
		return reduce(m.shape)
	}
	return m.count.fingerprint().add(m.bodyHash.mul(radix)).mul(reduce(m.shape))
}

func (p poly) fingerprint() (sum residue) {
	if p.isConstant() {
		return p.value.fingerprint()
	}
	weight := reduce(mix(uint64(p.terms.index)))
	for i := len(p.terms.coef) - 1; i >= 0; i-- {
		sum = sum.mul(weight).add(p.terms.coef[i].fingerprint())
	}
	return sum
}

func (a num) fingerprint() residue {
	sum := uint64(max(a.small, -a.small))
	if a.large != nil {
		const shift = bits.UintSize % 61 // a word's worth of doubling, modulo the prime
		words := a.large.Bits()
		for i := len(words) - 1; i >= 0; i-- {
			word := uint64(words[i])
			sum = sum<<shift&prime + sum>>(61-shift) + word&prime + word>>61
		}
	}
	if a.sign() < 0 {
		return residue(0).sub(reduce(sum))
	}
	return reduce(sum)
}
