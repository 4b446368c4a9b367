package main

// This file writes the handlers that move PC or SP, which are the same for every datapath.

import (
	"fmt"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// handlers writes a handler for each opcode and for a word that varies, and returns their names.
func (k *kernel) handlers() []string {
	names := make([]string, isa.Count+1)
	define := func(value int, name string, body func()) {
		names[value] = name
		k.handler(name, body)
	}
	next := func() { k.advance(1) }
	define(isa.Count, "Varies", k.varying)
	define(isa.Nop, "Nop", k.skipNops)
	define(isa.Reset, "Reset", k.reset)
	define(isa.Halt, "Halt", k.halt)
	define(isa.PopPC, "PopPC", k.popPC)
	define(isa.PopSP, "PopSP", k.popSP)
	define(isa.SPTgt, "SPTgt", k.search(isa.Target, forward, k.moveStack))
	define(isa.Loop, "Loop", next)
	define(isa.EndL, "EndL", k.search(isa.Loop, backward, k.goBack))
	define(isa.Bran, "Bran", k.search(isa.Target, forward, k.goForward))
	define(isa.Brap, "Brap", k.search(isa.Target, backward, k.goBack))
	define(isa.Target, "Target", next)
	for n := 1; n <= 9; n++ {
		define(isa.Skip1+n-1, fmt.Sprint("Skip", n), func() { k.advance(n + 1) })
	}
	k.data.defineHandlers(define)
	return names
}

// varying handles a word that the shadow does not know, and the margin beyond the last word.
func (k *kernel) varying() {
	k.op("CMPQ", pc, last)
	k.op("JHI", "wrap")
	k.data.runUnknown()
	k.label("wrap")
	k.ruleOutDrift()
	k.op("SUBQ", field("length"), pc)
	k.jumpedBack()
}

func (k *kernel) reset() {
	k.op("XORL", pc, pc)
	k.op("XORL", sp, sp)
	k.data.clearNZ()
	k.stackJumped()
	k.count()
	k.jumpedBack()
}

func (k *kernel) halt() {
	k.op("DECQ", left)
	k.jump("StopHalt")
}

func (k *kernel) popPC() {
	k.beforeJump()
	k.address(pc)
	k.data.drop()
	k.count()
	k.jumpedBack()
}

func (k *kernel) popSP() {
	k.address(sp)
	k.stackJumped()
	k.advance(1)
}

// address sets a register to b modulo the length, without dividing. The low half of
// b × 2^64/length is the fraction of b/length, and that times the length is the remainder.
// If the length is a power of two, a mask is quicker still.
func (k *kernel) address(to string) {
	k.data.topWord()
	k.op("MOVQ", "AX", to)
	k.op("ANDQ", last, to)
	k.op("MOVQ", field("length"), "CX")
	k.op("TESTQ", "CX", last)
	k.seldom("NE", func() {
		k.op("IMULQ", field("reciprocal"), "AX")
		k.op("MULQ", "CX")
		k.op("MOVQ", "DX", to)
	})
}

func (k *kernel) stackJumped() {
	k.ruleOutDrift()
	k.data.fetchStack()
}

func (k *kernel) moveStack() {
	k.op("MOVQ", cursor, sp)
	k.stackJumped()
	k.advance(1)
}

func (k *kernel) goForward() {
	k.op("LEAQ", "1("+cursor+")", pc)
	k.count()
	k.dispatch()
}

func (k *kernel) goBack() {
	k.beforeJump()
	k.op("LEAQ", "1("+cursor+")", pc)
	k.count()
	k.jumpedBack()
}
