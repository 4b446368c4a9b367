package debug

import (
	"bytes"
	"io"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

const (
	tailSize = 2 << 10 // bytes from the end of the output that each cursor keeps, for display
	headSize = 8 << 20 // bytes from its start that the timeline keeps; getting more takes a replay
)

// A cursor is the machine at one step of a timeline, with its positions in the input and the output.
type cursor struct {
	process vm.Process
	input   bytes.Reader
	printed uint64    // how many bytes
	tail    []byte    // the end of the output
	head    *[]byte   // the start of the output, shared with the timeline and its other cursors
	copyTo  io.Writer // also gets the output, if not nil
}

func (c *cursor) setup() vm.Setup { return vm.Setup{Input: &c.input, Output: c} }

func (c *cursor) fork() *cursor {
	clone := &cursor{input: c.input, printed: c.printed, tail: slices.Clone(c.tail), head: c.head}
	clone.process = c.process.Clone(clone.setup())
	return clone
}

func (c *cursor) steps() *big.Int { return c.process.Result().Steps }

func (c *cursor) stopped() bool { return c.process.Result().Status != machine.Paused }

// Write takes the program's output. Every cursor of a timeline prints the same
// bytes, so whichever gets furthest extends the head.
func (c *cursor) Write(p []byte) (int, error) {
	if have := uint64(len(*c.head)); c.printed <= have && have-c.printed < uint64(len(p)) {
		fresh := p[have-c.printed:]
		*c.head = append(*c.head, fresh[:min(len(fresh), headSize-int(have))]...)
	}
	c.printed += uint64(len(p))
	c.tail = append(c.tail, last(p, tailSize)...)
	if len(c.tail) > 2*tailSize {
		c.tail = append(c.tail[:0], last(c.tail, tailSize)...)
	}
	if c.copyTo != nil {
		return c.copyTo.Write(p)
	}
	return len(p), nil
}

func last(p []byte, n int) []byte { return p[max(0, len(p)-n):] }
