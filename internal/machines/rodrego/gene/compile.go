package gene

import (
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/rodrego"
)

// Compile returns the lines for some genes, and for each line the comments that go above it.
// The last of the registers is not for the genes: a number that is copied passes through it.
func Compile(genes []uint32, registers []uint64) (code []rodrego.Instruction, comments map[int][]string) {
	c := compiler{genes: balance(nil, genes), registers: registers, comments: map[int][]string{}}
	c.block(0)
	return append(c.code, rodrego.Instruction{Op: rodrego.End}), c.comments
}

type compiler struct {
	genes     []uint32 // that are left
	registers []uint64
	code      []rodrego.Instruction
	comments  map[int][]string
}

// block compiles genes up to an end, as lines that go on to the line after them.
func (c *compiler) block(depth int) {
	for len(c.genes) > 0 {
		o, a, b := unpack(c.genes[0])
		c.genes = c.genes[1:]
		if o == end {
			return
		}
		at := len(c.code)
		c.comments[at] = append(c.comments[at], strings.Repeat("    ", depth)+show(o, c.registers[a], c.registers[b]))
		c.gene(o, c.registers[a], c.registers[b], depth)
	}
}

func (c *compiler) gene(o op, a, b uint64, depth int) {
	through := c.registers[len(c.registers)-1]
	switch o {
	case add:
		c.drain(b, func() { c.line(rodrego.Inc, a, through) })
		c.drain(through, func() { c.line(rodrego.Inc, b) })
	case subtract:
		c.drain(b, func() {
			c.line(rodrego.Deb, a)
			c.line(rodrego.Inc, through)
		})
		c.drain(through, func() { c.line(rodrego.Inc, b) })
	case move:
		c.drain(b, func() { c.line(rodrego.Inc, a) })
	case increment:
		c.line(rodrego.Inc, a)
	case decrement:
		c.line(rodrego.Deb, a)
	case empty:
		c.drain(a, func() {})
	case while:
		c.drain(a, func() { c.block(depth + 1) })
	case ifAny:
		test := len(c.code)
		c.line(rodrego.Deb, a)
		c.block(depth + 1)
		c.code[test].Else = len(c.code)
	case ifNone:
		test := len(c.code)
		c.line(rodrego.Deb, a)
		c.line(rodrego.Inc, a)
		c.block(depth + 1)
		c.code[test].Else = test + 2
		c.code[test+1].Next = len(c.code)
	}
}

// line adds a line for each register, which goes on to the next line whatever happens.
func (c *compiler) line(o rodrego.Op, registers ...uint64) {
	for _, register := range registers {
		next := len(c.code) + 1
		c.code = append(c.code, rodrego.Instruction{Op: o, Register: register, Next: next, Else: next})
	}
}

// drain adds a loop that runs a body once for each bean that it takes from a register.
func (c *compiler) drain(register uint64, body func()) {
	head := len(c.code)
	c.line(rodrego.Deb, register)
	body()
	after := len(c.code)
	for i := head; i < after; i++ {
		for _, jump := range []*int{&c.code[i].Next, &c.code[i].Else} {
			if *jump == after {
				*jump = head
			}
		}
	}
	c.code[head].Else = after
}

func show(o op, a, b uint64) string {
	formats := [...]string{
		add: "R%[1]d += R%[2]d", move: "R%[1]d += R%[2]d; R%[2]d = 0", subtract: "R%[1]d -= R%[2]d",
		increment: "R%[1]d += 1", decrement: "R%[1]d -= 1", empty: "R%[1]d = 0",
		while: "while R%[1]d > 0, take 1 from it, and:", ifAny: "if R%[1]d > 0, take 1 from it, and:", ifNone: "if R%[1]d = 0:",
	}
	return fmt.Sprintf(formats[o], a, b)
}
