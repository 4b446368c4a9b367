package fold

import "math/big"

// An Op is what a Line does.
type Op uint8

// The operations. A run stops before a Stop line, and leaves it to the caller.
const (
	Stop Op = iota
	Inc
	Deb
)

// A Line is an instruction, with an index into State.Registers for its register.
type Line struct {
	Op               Op
	Slot, Next, Else int32
}

// A State is all that changes in a run.
type State struct {
	Line      int
	Registers []Counter
	Steps     Counter
}

// A Counter is a natural number of any size that counts up and down by one at
// the speed of a machine word. Copies are independent.
//
// Its value is low + high. Set leaves low at most midpoint, and exactly midpoint
// if high is in use. It would take centuries of counting to bring low from there
// to 0 or to an overflow, so counting and the test for 0 need only low.
type Counter struct {
	low  uint64
	high *big.Int // nil for 0; replaced, never changed
}

const midpoint = 1 << 63

// IsZero reports whether c is 0.
func (c *Counter) IsZero() bool { return c.low == 0 }

// Inc adds 1 to c.
func (c *Counter) Inc() { c.low++ }

// Dec takes 1 from c, which must not be 0.
func (c *Counter) Dec() { c.low-- }

// Set gives c the value n, which must not be negative.
func (c *Counter) Set(n *big.Int) {
	if n.BitLen() < 64 {
		*c = Counter{low: n.Uint64()}
		return
	}
	high := new(big.Int).SetUint64(midpoint)
	*c = Counter{midpoint, high.Sub(n, high)}
}

// SetUint64 gives c the value n.
func (c *Counter) SetUint64(n uint64) {
	if n < midpoint {
		*c = Counter{low: n}
	} else {
		c.Set(new(big.Int).SetUint64(n))
	}
}

// Int returns the value of c as a new number.
func (c *Counter) Int() *big.Int {
	n := new(big.Int).SetUint64(c.low)
	if c.high != nil {
		n.Add(n, c.high)
	}
	return n
}

// Uint64 returns the value of c, if it fits.
func (c *Counter) Uint64() (uint64, bool) {
	if c.high == nil {
		return c.low, true
	}
	if n := c.Int(); n.IsUint64() {
		return n.Uint64(), true
	}
	return 0, false
}
