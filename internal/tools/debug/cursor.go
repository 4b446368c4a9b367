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
	tailSize = 2 << 10 // the latest output, which every cursor keeps for display
	headSize = 8 << 20 // the first output, which is kept once; what follows is got by replay
)

// A cursor is the machine at one step of a timeline, with its places in the input and the output.
type cursor struct {
	process vm.Process
	input   bytes.Reader
	printed uint64
	tail    []byte
	head    *[]byte   // the timeline's
	copyTo  io.Writer // also gets the output, if not nil
}

func (c *cursor) setup() vm.Setup { return vm.Setup{Input: &c.input, Output: c} }

func (c *cursor) fork() *cursor {
	twin := &cursor{input: c.input, printed: c.printed, tail: slices.Clone(c.tail), head: c.head}
	twin.process = c.process.Clone(twin.setup())
	return twin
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
	if c.tail = append(c.tail, last(p, tailSize)...); len(c.tail) > 2*tailSize {
		c.tail = append(c.tail[:0], last(c.tail, tailSize)...)
	}
	if c.copyTo != nil {
		return c.copyTo.Write(p)
	}
	return len(p), nil
}

func last(p []byte, n int) []byte { return p[max(0, len(p)-n):] }
