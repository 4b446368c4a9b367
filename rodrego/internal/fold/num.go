package fold

import (
	"cmp"
	"math/big"
	"math/bits"
)

// A num is an immutable integer of any size. It allocates only beyond smallBits
// bits, which most counts and gains never reach.
type num struct {
	small int64
	large *big.Int // nil if the value has at most smallBits bits
}

// smallBits leaves room to add two small values without overflow.
const smallBits = 62

func fromInt(n int) num { return fromInt64(int64(n)) }

func fromInt64(n int64) num {
	if -1<<smallBits < n && n < 1<<smallBits {
		return num{small: n}
	}
	return num{large: big.NewInt(n)}
}

// fromBig does not copy n, which must not change afterwards.
func fromBig(n *big.Int) num {
	if n.BitLen() <= smallBits {
		return num{small: n.Int64()}
	}
	return num{large: n}
}

func powerOfTwo(exponent int) num { return fromBig(new(big.Int).SetBit(new(big.Int), exponent, 1)) }

// big returns a as a number that must not be changed.
func (a num) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

func (a num) is(n int64) bool { return a.large == nil && a.small == n }

func (a num) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

func (a num) bitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(uint64(max(a.small, -a.small)))
}

// words returns the size of what a has allocated.
func (a num) words() int {
	if a.large == nil {
		return 0
	}
	return 8 + len(a.large.Bits())
}

func (a num) cmp(b num) int {
	switch {
	case a.large == nil && b.large == nil:
		return cmp.Compare(a.small, b.small)
	case b.large == nil:
		return a.sign()
	case a.large == nil:
		return -b.sign()
	}
	return a.large.Cmp(b.large)
}

func (a num) add(b num) num {
	switch {
	case a.large == nil && b.large == nil:
		return fromInt64(a.small + b.small)
	case a.is(0):
		return b
	case b.is(0):
		return a
	}
	return fromBig(new(big.Int).Add(a.big(), b.big()))
}

func (a num) sub(b num) num {
	if a.large != nil && b.large != nil {
		return fromBig(new(big.Int).Sub(a.large, b.large))
	}
	return a.add(b.neg())
}

// neg shares the digits of a.
func (a num) neg() num {
	if a.large == nil {
		return num{small: -a.small}
	}
	n := new(big.Int).SetBits(a.large.Bits())
	if a.large.Sign() > 0 {
		n.Neg(n)
	}
	return num{large: n}
}

func (a num) mul(b num) num {
	if a.large == nil && b.large != nil {
		a, b = b, a
	}
	switch {
	case a.large == nil && a.bitLen()+b.bitLen() <= smallBits:
		return num{small: a.small * b.small}
	case b.is(0):
		return b
	case b.is(1):
		return a
	case b.is(-1):
		return a.neg()
	}
	return fromBig(new(big.Int).Mul(a.big(), b.big()))
}

// quo divides, and rounds towards 0.
func (a num) quo(b num) num {
	switch {
	case b.is(1):
		return a
	case a.large == nil && b.large == nil:
		return num{small: a.small / b.small}
	case b.is(2) && a.sign() > 0: // halving is the inner loop of Gödel coding
		return fromBig(new(big.Int).Rsh(a.large, 1))
	}
	return fromBig(new(big.Int).Quo(a.big(), b.big()))
}
