package main

// This file writes the handlers that work on the words of one case.

import "github.com/tarpit/tarpit/reustmann/internal/isa"

func (k single) defineHandlers(define func(int, string, func())) {
	define(isa.In, "In", k.input)
	define(isa.Out, "Out", k.output)
	define(isa.Pop, "Pop", k.pop)
	define(isa.Dup, "Dup", k.pushResult)
	define(isa.PushPC, "PushPC", k.pushPC)
	define(isa.PushNZ, "PushNZ", k.pushNZ)
	define(isa.Swap, "Swap", k.swap)
	define(isa.Push0, "Push0", k.push0)
	define(isa.Add, "Add", k.pushing("ADDL"))
	define(isa.Sub, "Sub", k.pushing("SUBL"))
	define(isa.Inc, "Inc", k.replacing("INCL"))
	define(isa.Dec, "Dec", k.replacing("DECL"))
	define(isa.Mul, "Mul", k.pushing("IMULL"))
	define(isa.Div, "Div", k.divide)
	define(isa.Xor, "Xor", k.pushing("XORL"))
	define(isa.And, "And", k.pushing("ANDL"))
	define(isa.Or, "Or", k.pushing("ORL"))
	define(isa.Shl, "Shl", k.replacing("SHLL", 1))
	define(isa.Shr, "Shr", k.replacing("SHRL", 1))
	define(isa.Not, "Not", k.replacing("NOTL"))
	define(isa.BZ, "BZ", k.branch(k.testNZ, "EQ"))
	define(isa.BNZ, "BNZ", k.branch(k.testNZ, "NE"))
	define(isa.BEQ, "BEQ", k.branch(k.compareTopTwo, "EQ"))
	define(isa.BGT, "BGT", k.branch(k.compareTopTwo, "HI"))
	define(isa.BLT, "BLT", k.branch(k.compareTopTwo, "CS"))
	define(isa.BGE, "BGE", k.branch(k.compareTopTwo, "CC"))
}

// store writes a register to the memory and to the shadow. It changes CX.
func (k single) store(word, address string) {
	if k.wide {
		k.op("MOVL", word, wordAt(memory, address))
		k.shadowOf(word)
	} else {
		k.op("MOVL", word, "CX")
	}
	k.op("MOVB", "CX", byteAt(shadow, address))
	k.indexWord("CX", address, memory)
}

// fetchA puts a in AX, and its address in the cursor.
func (k single) fetchA() {
	k.afterSP(cursor)
	k.fetch(cursor, "AX")
}

// pushTop ends a step by pushing the word that is already in top.
func (k single) pushTop() {
	k.lowerSP()
	k.store(top, sp)
	k.advance(1, sp)
}

// pushResult is like pushTop, and lets the word decide NZ.
func (k single) pushResult() {
	k.op("MOVL", top, flag)
	k.pushTop()
}

// pushing returns the handler that pushes the result of an instruction on a and b.
func (k single) pushing(mnemonic string) func() {
	return func() {
		k.fetchA()
		k.op(mnemonic, top, "AX")
		k.op("ANDL", field("mask"), "AX")
		k.op("MOVL", "AX", top)
		k.pushResult()
	}
}

// replacing returns the handler that applies an instruction to b.
func (k single) replacing(mnemonic string, operands ...any) func() {
	return func() {
		k.op(mnemonic, append(operands, top)...)
		k.op("ANDL", field("mask"), top)
		k.op("MOVL", top, flag)
		k.store(top, sp)
		k.advance(1, sp)
	}
}

// branch returns the handler that skips a word if test leaves the CPU's flags in the given condition.
func (k single) branch(test func(), condition string) func() {
	return func() {
		test()
		k.op("J"+condition, "skip")
		k.advance(1)
		k.label("skip")
		k.advance(2)
	}
}

func (k single) testNZ() { k.op("TESTQ", flag, flag) }

func (k single) compareTopTwo() {
	k.fetchA()
	k.op("CMPL", "AX", top)
}

func (k single) pop() {
	k.op("MOVL", top, flag)
	k.drop()
	k.advance(1)
}

func (k single) pushPC() {
	k.op("MOVL", pc, top)
	k.op("ANDL", field("mask"), top)
	k.pushTop()
}

func (k single) pushNZ() {
	k.truth(top)
	k.pushTop()
}

func (k single) push0() {
	k.op("XORL", top, top)
	k.pushResult()
}

func (k single) swap() {
	k.fetchA()
	k.store(top, cursor)
	k.op("MOVL", "AX", top)
	k.store(top, sp)
	k.advance(1, sp, cursor)
}

func (k single) divide() {
	k.fetchA()
	k.op("CMPL", top, 1)
	k.op("SBBL", flag, flag) // all ones if b is 0
	k.op("SUBL", flag, top)  // dividing by 1 in place of 0 leaves the right remainder
	k.op("XORL", "DX", "DX")
	k.op("DIVL", top)
	k.op("ANDL", field("mask"), flag)
	k.op("ORL", "AX", flag)
	k.op("MOVL", "DX", top)
	k.store(flag, cursor)
	k.store(top, sp)
	k.advance(1, sp, cursor)
}

// input is IN. Once the input has ended, the position stays on the 0 behind it, so that the state can repeat.
func (k single) input() {
	k.op("MOVQ", groupField("read"), "AX")
	k.op("MOVQ", singleField("input"), "DX")
	k.op("MOVL", wordAt("DX", "AX"), top)
	k.op("CMPQ", "AX", singleField("input+8"))
	k.op("ADCQ", 0, "AX")
	k.op("MOVQ", "AX", groupField("read"))
	k.pushResult()
}

// output is OUT. It counts the wrong words.
func (k single) output() {
	k.op("MOVL", top, flag)
	k.op("ANDL", field("outputMask"), flag)
	k.drop()
	k.op("MOVQ", groupField("written"), cursor)
	k.op("LEAQ", "1("+cursor+")", "AX")
	k.op("MOVQ", "AX", groupField("written"))
	k.op("MOVQ", singleField("record"), "AX")
	k.op("TESTQ", "AX", "AX")
	k.op("JNE", "record")
	k.countIfWrong()
	k.advance(1)

	k.label("record")
	k.op("CMPQ", cursor, field("capacity"))
	k.op("JCC", "full")
	k.op("MOVL", flag, wordAt("AX", cursor))
	k.countIfWrong()
	k.op("CMPQ", "DX", singleField("giveUp"))
	k.op("JGE", "wrong")
	k.advance(1)

	k.label("wrong")
	k.giveUp()
}

// countIfWrong compares the word in flag with the wanted one at the cursor, and leaves the count of
// wrong words in DX. It has no branch, since whether a word is wrong is hard to predict.
func (k single) countIfWrong() {
	k.op("MOVQ", singleField("wanted+8"), "CX")
	k.op("CMPQ", cursor, "CX")
	k.op("CMOVQCS", cursor, "CX")
	k.op("SETCC", cursor) // beyond the wanted output
	k.op("MOVQ", singleField("wanted"), "AX")
	k.op("XORL", "DX", "DX")
	k.op("CMPL", flag, wordAt("AX", "CX"))
	k.op("SETNE", "DX")
	k.op("ORB", cursor, "DX")
	k.op("ADDQ", singleField("wrong"), "DX")
	k.op("MOVQ", "DX", singleField("wrong"))
}
