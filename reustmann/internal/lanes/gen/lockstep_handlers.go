package main

// This file writes the handlers that work on rows.

import (
	"math"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

func (k lockStep) defineHandlers(define func(int, string, func())) {
	row := k.row
	exact := func(mnemonic string, p any, q vector) func() {
		return func() { row.each(mnemonic, p, q, nz) }
	}
	wrapping := func(mnemonic string, p any, q vector) func() {
		return func() {
			row.each(row.sized(mnemonic), p, q, nz)
			k.cut(nz)
		}
	}
	define(isa.In, "In", k.pushing(k.input))
	define(isa.Out, "Out", k.output)
	define(isa.Pop, "Pop", k.pop)
	define(isa.Dup, "Dup", k.dup)
	define(isa.PushPC, "PushPC", k.pushPC)
	define(isa.PushNZ, "PushNZ", k.pushNZ)
	define(isa.Swap, "Swap", k.swap)
	define(isa.Push0, "Push0", k.push0)
	define(isa.Add, "Add", k.pushing(wrapping("VPADD", b, a)))
	define(isa.Sub, "Sub", k.pushing(wrapping("VPSUB", b, a)))
	define(isa.Inc, "Inc", k.replacing(wrapping("VPADD", row.all(1), b)))
	define(isa.Dec, "Dec", k.replacing(wrapping("VPSUB", row.all(1), b)))
	define(isa.Mul, "Mul", k.pushing(k.product))
	define(isa.Div, "Div", k.divide)
	define(isa.Xor, "Xor", k.pushing(exact(row.bitwise("VPXOR"), a, b)))
	define(isa.And, "And", k.pushing(exact(row.bitwise("VPAND"), a, b)))
	define(isa.Or, "Or", k.pushing(exact(row.bitwise("VPOR"), a, b)))
	define(isa.Shl, "Shl", k.replacing(wrapping("VPADD", b, b)))
	define(isa.Shr, "Shr", k.replacing(k.halve))
	define(isa.Not, "Not", k.replacing(exact(row.bitwise("VPXOR"), mask, b)))
	define(isa.BZ, "BZ", k.branch(func() { k.lanesWithoutNZ("DX") }, 2, 1))
	define(isa.BNZ, "BNZ", k.branch(func() { k.lanesWithoutNZ("DX") }, 1, 2))
	define(isa.BEQ, "BEQ", k.branch(func() { row.equal(a, b, "DX") }, 2, 1))
	define(isa.BGT, "BGT", k.branch(func() { row.atMost(a, b, "DX") }, 1, 2))
	define(isa.BLT, "BLT", k.branch(func() { row.atMost(b, a, "DX") }, 1, 2))
	define(isa.BGE, "BGE", k.branch(func() { row.atMost(b, a, "DX") }, 2, 1))
}

// cut cuts each lane to W bits.
func (k lockStep) cut(r vector) { k.row.each(k.row.bitwise("VPAND"), mask, r, r) }

// pushing returns the handler that pushes what compute leaves in nz.
func (k lockStep) pushing(compute func()) func() {
	return func() {
		compute()
		k.push(nz)
		k.updateShadow(b, sp)
		k.advance(1, sp)
	}
}

// replacing returns the handler that replaces b by what compute leaves in nz.
func (k lockStep) replacing(compute func()) func() {
	return func() {
		compute()
		k.replace(nz, b, sp)
		k.updateShadow(b, sp)
		k.advance(1, sp)
	}
}

// branch returns a handler that advances by yes words in the lanes whose bit test sets in DX, and by no in the others.
func (k lockStep) branch(test func(), yes, no int) func() {
	return func() {
		test()
		k.splitOn("no")
		k.advance(yes)
		k.label("no")
		k.advance(no)
	}
}

func (k lockStep) pop() {
	k.row.move(b, nz)
	k.drop()
	k.advance(1)
}

func (k lockStep) dup() {
	k.op("MOVBLZX", byteAt(shadow, sp), "AX")
	k.row.move(b, nz)
	k.push(nz)
	k.op("MOVB", "AX", byteAt(shadow, sp))
	k.advance(1, sp)
}

func (k lockStep) pushPC() {
	k.op("MOVL", field("mask"), "AX")
	k.op("ANDL", pc, "AX")
	k.op("VMOVD", "AX", u.low())
	k.row.broadcast(u.low(), u)
	k.push(u)
	k.clamp()
	k.op("MOVB", "AX", byteAt(shadow, sp))
	k.advance(1, sp)
}

func (k lockStep) pushNZ() {
	k.row.each(k.row.sized("VPMINU"), k.row.all(1), nz, t)
	k.push(t)
	k.updateShadow(b, sp)
	k.advance(1, sp)
}

func (k lockStep) push0() {
	k.clearNZ()
	k.push(nz)
	k.op("MOVB", 0, byteAt(shadow, sp))
	k.advance(1, sp)
}

func (k lockStep) swap() {
	k.afterSP(cursor)
	k.row.move(a, t)
	k.replace(b, a, cursor)
	k.replace(t, b, sp)
	k.swapShadow()
	k.advance(1, sp, cursor)
}

// swapShadow exchanges the shadow's bytes at SP and at the cursor.
func (k *kernel) swapShadow() {
	k.op("MOVBLZX", byteAt(shadow, sp), "AX")
	k.op("MOVBLZX", byteAt(shadow, cursor), "DX")
	k.op("MOVB", "DX", byteAt(shadow, sp))
	k.op("MOVB", "AX", byteAt(shadow, cursor))
}

func (k lockStep) halve() {
	row := k.row
	if row.laneSize > 1 {
		row.each(row.sized("VPSRL"), 1, b, nz)
		return
	}
	// No instruction shifts bytes, so shift pairs of them, and drop the bit that crossed over.
	row.each("VPSRLW", 1, b, nz)
	row.each(row.bitwise("VPAND"), row.all(127), nz, nz)
}

func (k lockStep) product() {
	k.row.multiply(a, b, nz)
	k.cut(nz)
}

// multiply keeps the low half of each product. It changes u, v and w.
func (s simd) multiply(p, q, to vector) {
	if s.laneSize > 1 {
		s.each(s.sized("VPMULL"), p, q, to)
		return
	}
	// No instruction multiplies bytes, so take the even and the odd lanes apart, as 16-bit numbers.
	for part := range s.eachPart {
		part.op("VPMULLW", p, q, w)
		part.op(s.bitwise("VPAND"), s.out.repeated(2, 0x00ff), w, w)
		part.op("VPSRLW", 8, p, u)
		part.op(s.bitwise("VPAND"), s.out.repeated(2, 0xff00), q, v)
		part.op("VPMULLW", u, v, u)
		part.op(s.bitwise("VPOR"), w, u, to)
	}
}

func (k lockStep) divide() {
	row := k.row
	row.each(row.sized("VPMAXU"), row.all(1), b, t) // dividing by 1 in place of 0 leaves the right remainder
	row.quotient(a, t, nz)
	row.multiply(nz, t, t)
	row.each(row.sized("VPSUB"), t, a, t)
	for part := range row.eachPart {
		part.op(row.sized("VPMINU"), row.all(1), b, u)
		part.op(row.sized("VPSUB"), row.all(1), u, u) // all ones where b is 0
		part.op(row.bitwise("VPOR"), u, nz, nz)
	}
	k.cut(nz)

	k.afterSP(cursor)
	k.replace(nz, a, cursor)
	k.updateShadow(a, cursor)
	k.replace(t, b, sp)
	k.updateShadow(b, sp)
	k.advance(1, sp, cursor)
}

// quotient divides p by q, which is never 0, and rounds down. It changes u and v.
//
// No instruction divides integers, but floating point is exact for them if it has twice
// their bits. So a float spans several lanes, and each turn of the loop takes one of those.
// An integer that is put into the low bits of the float bias becomes bias + that integer.
func (s simd) quotient(p, q, to vector) {
	floatSize, floats, integers := 4, "PS", "D"
	biasBits := uint64(math.Float32bits(1 << 23))
	if s.laneSize == 4 {
		floatSize, floats, integers = 8, "PD", "Q"
		biasBits = math.Float64bits(1 << 52)
	}
	bias := s.out.repeated(floatSize, biasBits)
	lowLane := s.out.repeated(floatSize, 1<<(8*s.laneSize)-1)
	const towardsZero = 0b1011

	s.clear(to)
	for part := range s.eachPart {
		for shift := 0; shift < 8*floatSize; shift += 8 * s.laneSize {
			toFloat := func(from, float vector) {
				part.op("VPSRL"+integers, shift, from, float)
				part.op(s.bitwise("VPAND"), lowLane, float, float)
				part.op(s.bitwise("VPOR"), bias, float, float)
				part.op("VSUB"+floats, bias, float, float)
			}
			toFloat(p, u)
			toFloat(q, v)
			part.op("VDIV"+floats, v, u, u)
			part.op(s.either("VRNDSCALE", "VROUND")+floats, towardsZero, u, u)
			part.op("VADD"+floats, bias, u, u)
			part.op(s.bitwise("VPAND"), lowLane, u, u)
			part.op("VPSLL"+integers, shift, u, u)
			part.op(s.bitwise("VPOR"), u, to, to)
		}
	}
}

// input reads for IN. Once all the group's inputs have ended, the position stays, so that the state can repeat.
func (k lockStep) input() {
	k.op("MOVQ", groupField("read"), "AX")
	k.op("MOVQ", field("input+stream_rows"), "DX")
	k.selectRow("AX")
	k.row.move(selected("DX"), nz)
	k.op("MOVQ", field("input+stream_present"), "DX")
	k.op("LEAQ", "1(AX)", "CX")
	k.op("TESTQ", lanes, "(DX)(AX*8)")
	k.op("CMOVQNE", "CX", "AX")
	k.op("MOVQ", "AX", groupField("read"))
}

// output is OUT. It notes the lanes that wrote a wrong word.
func (k lockStep) output() {
	row, window := k.row, k.window
	row.broadcast(field("outputMask"), u)
	row.each(row.bitwise("VPAND"), u, b, nz)
	k.op("MOVQ", groupField("written"), cursor)
	k.op("INCQ", groupField("written"))
	k.op("MOVQ", field("wanted+stream_last"), "AX")
	k.op("CMPQ", cursor, "AX")
	k.op("CMOVQCS", cursor, "AX")
	k.op("MOVQ", field("wanted+stream_rows"), "DX")
	k.selectRow("AX")
	row.equal(nz, selected("DX"), "DX")
	k.op("MOVQ", field("wanted+stream_present"), "CX")
	k.op("ANDQ", "(CX)(AX*8)", "DX")
	k.op("ANDNQ", lanes, "DX", "DX")
	k.op("ORQ", "DX", field("wrong"))
	k.drop()
	k.op("MOVQ", field("record"), "AX")
	k.op("TESTQ", "AX", "AX")
	k.op("JNE", "record")
	k.advance(1)

	k.label("record")
	k.op("CMPQ", cursor, field("capacity"))
	k.op("JCC", "full")
	k.selectRow(cursor)
	row.move(selected("AX"), t)
	row.merge(nz, t)
	row.move(t, selected("AX"))
	window.expand("DX", t) // wrongLeft has a byte for each lane, whatever the size of a lane
	window.op("VPADDB", field("wrongLeft"), t, t)
	window.move(t, field("wrongLeft"))
	window.equal(t, window.all(0), "DX")
	k.op("ANDQ", field("giveUpMask"), "DX")
	k.op("ANDQ", lanes, "DX")
	k.op("JNE", "wrong")
	k.advance(1)

	k.label("wrong")
	k.giveUp()
}
