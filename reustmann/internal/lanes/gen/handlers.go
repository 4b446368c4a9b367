package main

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
	define(isa.Count, "Varies", k.varying)
	define(isa.Nop, "Nop", k.skipNops)
	define(isa.Reset, "Reset", k.reset)
	define(isa.Halt, "Halt", func() { k.op("DECQ", left); k.jump("StopHalt") })
	define(isa.In, "In", k.input)
	define(isa.Out, "Out", k.output)
	define(isa.Pop, "Pop", func() { k.pop(true); k.advance(1) })
	define(isa.Dup, "Dup", k.dup)
	define(isa.PushPC, "PushPC", k.pushPC)
	define(isa.PopPC, "PopPC", func() { k.address(pc); k.pop(false); k.count(); k.jumpedBack() })
	define(isa.PopSP, "PopSP", func() { k.address(sp); k.fetchStack(); k.advance(1) })
	define(isa.SPTgt, "SPTgt", k.search(isa.Target, forward, k.moveStack))
	define(isa.PushNZ, "PushNZ", k.pushNZ)
	define(isa.Swap, "Swap", k.swap)
	define(isa.Push0, "Push0", k.push0)
	define(isa.Add, "Add", k.pushing(func() { k.op("VPADDB", b, a, nz) }))
	define(isa.Sub, "Sub", k.pushing(func() { k.op("VPSUBB", b, a, nz) }))
	define(isa.Inc, "Inc", k.replacing(func() { k.op("VPSUBB", minusOne, b, nz) }))
	define(isa.Dec, "Dec", k.replacing(func() { k.op("VPADDB", minusOne, b, nz) }))
	define(isa.Mul, "Mul", k.pushing(k.multiply))
	define(isa.Div, "Div", k.divide)
	define(isa.Xor, "Xor", k.pushing(func() { k.bitwise("VPXOR", a, b, nz) }))
	define(isa.And, "And", k.pushing(func() { k.bitwise("VPAND", a, b, nz) }))
	define(isa.Or, "Or", k.pushing(func() { k.bitwise("VPOR", a, b, nz) }))
	define(isa.Shl, "Shl", k.replacing(func() { k.op("VPADDB", b, b, nz) }))
	define(isa.Shr, "Shr", k.replacing(k.halve))
	define(isa.Not, "Not", k.replacing(func() { k.bitwise("VPXOR", minusOne, b, nz) }))
	define(isa.BZ, "BZ", k.branch(func() { k.equal(zero, nz, "DX") }, 2, 1))
	define(isa.BNZ, "BNZ", k.branch(func() { k.equal(zero, nz, "DX") }, 1, 2))
	define(isa.BEQ, "BEQ", k.branch(func() { k.equal(a, b, "DX") }, 2, 1))
	define(isa.BGT, "BGT", k.branch(func() { k.atLeast(b, a, "DX") }, 1, 2))
	define(isa.BLT, "BLT", k.branch(func() { k.atLeast(a, b, "DX") }, 1, 2))
	define(isa.BGE, "BGE", k.branch(func() { k.atLeast(a, b, "DX") }, 2, 1))
	define(isa.Loop, "Loop", func() { k.advance(1) })
	define(isa.EndL, "EndL", k.search(isa.Loop, backward, k.goBack))
	define(isa.Bran, "Bran", k.search(isa.Target, forward, k.goForward))
	define(isa.Brap, "Brap", k.search(isa.Target, backward, k.goBack))
	define(isa.Target, "Target", func() { k.advance(1) })
	for n := 1; n <= 9; n++ {
		define(isa.Skip1+n-1, fmt.Sprint("Skip", n), func() { k.advance(n + 1) })
	}
	return names
}

// pushing returns the handler that pushes what compute leaves in nz.
func (k *kernel) pushing(compute func()) func() {
	return func() {
		compute()
		k.push(nz)
		k.updateShadow(b, sp)
		k.advance(1)
	}
}

// replacing returns the handler that replaces b by what compute leaves in nz.
func (k *kernel) replacing(compute func()) func() {
	return func() {
		compute()
		k.replace(nz, b, sp)
		k.updateShadow(b, sp)
		k.advance(1)
	}
}

// branch returns a handler that advances by yes words in the lanes whose bit test sets in DX, and by no in the others.
func (k *kernel) branch(test func(), yes, no int) func() {
	return func() {
		test()
		k.splitOn("no")
		k.advance(yes)
		k.label("no")
		k.advance(no)
	}
}

func (k *kernel) reset() {
	k.op("XORL", pc, pc)
	k.op("XORL", sp, sp)
	k.move(zero, nz)
	k.fetchStack()
	k.count()
	k.jumpedBack()
}

func (k *kernel) dup() {
	k.op("MOVBLZX", byteAt(shadow, sp), "AX")
	k.move(b, nz)
	k.push(nz)
	k.op("MOVB", "AX", byteAt(shadow, sp))
	k.advance(1)
}

func (k *kernel) pushPC() {
	k.op("VMOVD", pc, t.low())
	k.op("VPBROADCASTB", t.low(), t)
	k.push(t)
	k.op("MOVB", pc, byteAt(shadow, sp))
	k.advance(1)
}

func (k *kernel) pushNZ() {
	k.splat(1, t)
	k.op("VPMINUB", nz, t, t)
	k.push(t)
	k.updateShadow(b, sp)
	k.advance(1)
}

func (k *kernel) push0() {
	k.move(zero, nz)
	k.push(zero)
	k.op("MOVB", 0, byteAt(shadow, sp))
	k.advance(1)
}

func (k *kernel) swap() {
	k.afterSP(cursor)
	k.move(a, t)
	k.replace(b, a, cursor)
	k.replace(t, b, sp)
	k.op("MOVBLZX", byteAt(shadow, sp), "AX")
	k.op("MOVBLZX", byteAt(shadow, cursor), "DX")
	k.op("MOVB", "DX", byteAt(shadow, sp))
	k.op("MOVB", "AX", byteAt(shadow, cursor))
	k.advance(1)
}

// halve shifts pairs of lanes, as no instruction shifts bytes, and drops the bit that crossed over.
func (k *kernel) halve() {
	k.op("VPSRLW", 1, b, nz)
	k.splat(127, t)
	k.bitwise("VPAND", t, nz, nz)
}

// multiply multiplies the even and the odd lanes apart, as 16-bit numbers.
func (k *kernel) multiply() {
	k.op("VPMULLW", a, b, t)
	k.op("VPSLLW", 8, t, t)
	k.op("VPSRLW", 8, t, t)
	k.op("VPSRLW", 8, a, u)
	k.op("VPSRLW", 8, b, v)
	k.op("VPMULLW", u, v, u)
	k.op("VPSLLW", 8, u, u)
	k.bitwise("VPOR", t, u, nz)
}

// divide is long division, a bit at a time.
func (k *kernel) divide() {
	quotient, remainder, one := nz, v, w
	k.move(zero, quotient)
	k.move(zero, remainder)
	k.splat(1, one)
	for bit := 7; bit >= 0; bit-- {
		k.op("VPSRLW", bit, a, t)
		k.bitwise("VPAND", one, t, t)
		k.op("VPADDB", remainder, remainder, u)
		k.op("VPADDB", t, u, u)
		k.op("VPSUBB", b, u, t) // wraps to more than u if b > u
		k.op("VPMINUB", t, u, remainder)
		k.op("VPSUBB", remainder, u, t)
		k.op("VPMINUB", one, t, t)
		k.op("VPADDB", quotient, quotient, quotient)
		k.op("VPADDB", t, quotient, quotient)
	}
	k.op("VPMINUB", one, b, t)
	k.op("VPADDB", minusOne, t, t) // 255 where b is 0
	k.bitwise("VPOR", t, quotient, quotient)
	k.bitwise("VPANDN", remainder, t, remainder)

	k.afterSP(cursor)
	k.replace(quotient, a, cursor)
	k.updateShadow(a, cursor)
	k.replace(remainder, b, sp)
	k.updateShadow(b, sp)
	k.advance(1)
}
