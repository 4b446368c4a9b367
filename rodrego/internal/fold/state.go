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

	// RunSteps follows pointers, since then only one load lies between a step and the
	// next. That takes a third off the time of a step.
	next, otherwise *Line
	index           int32
}

// Link makes lines ready to run. They must not change afterwards.
func Link(lines []Line) {
	for i := range lines {
		line := &lines[i]
		line.next, line.otherwise = &lines[line.Next], &lines[line.Else]
		line.index = int32(i)
	}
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
// Its value is low, or high + low - midpoint if high is in use. Then high is at least
// midpoint, and low starts near midpoint. It would take decades of counting to bring
// low or the value to 0, or low to an overflow, so counting and the test for 0 need only low.
type Counter struct {
	low  uint64
	high *big.Int // replaced, never changed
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
	} else {
		*c = Counter{midpoint, new(big.Int).Set(n)}
	}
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
	if c.high == nil {
		return new(big.Int).SetUint64(c.low)
	}
	return new(big.Int).Add(c.high, big.NewInt(int64(c.low-midpoint)))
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

// value returns the value of c. It allocates only if c is large and has counted since the last call.
func (c *Counter) value() num {
	switch {
	case c.high == nil && c.low < 1<<smallBits:
		return num{small: int64(c.low)}
	case c.high != nil && c.low == midpoint:
		return num{large: c.high}
	}
	n := fromBig(c.Int())
	c.store(n)
	return n
}

func (c *Counter) store(n num) {
	switch {
	case n.large == nil:
		*c = Counter{low: uint64(n.small)}
	case n.large.BitLen() < 64:
		*c = Counter{low: n.large.Uint64()}
	default:
		*c = Counter{midpoint, n.large}
	}
}

// add changes c by n, which must not take it below 0.
func (c *Counter) add(n num) {
	const near = 1 << 60 // how far low may drift from midpoint
	low := c.low + uint64(n.small)
	if n.large == nil && (c.high == nil && max(c.low, low) < midpoint || c.high != nil && low-(midpoint-near) < 2*near) {
		c.low = low
	} else {
		c.store(c.value().add(n))
	}
}

// words returns the size of what c has allocated.
func (c *Counter) words() int { return num{large: c.high}.words() }
