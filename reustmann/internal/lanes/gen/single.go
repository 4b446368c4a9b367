package main

// This file and the others named single write the datapath for one case. It computes in
// general registers, and vectors serve to scan and to copy. It comes in two sizes. Words
// of up to 8 bits are their own shadow. Wider ones are kept as 32 bits each, beside the shadow.

import (
	"fmt"
	"math"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// The general registers of this datapath.
const (
	top  = "R11" // b, the word at SP
	flag = "R12" // not 0 if NZ is true
)

// A single is the datapath for one case.
type single struct {
	*kernel
	wide bool // whether there are words beside the shadow
}

func writeSingle(out *assembly, set instructionSet, bits int) {
	k := single{newKernel(out, set, fmt.Sprint("Single", bits)), bits > 8}
	k.loader()
	k.queue()
	k.write(k, singleField("words"))
}

// loader writes the function that loads state.program.
func (k single) loader() {
	k.exported("Load", singleField("words"))
	k.op("LEAQ", field("program"), "CX")
	k.load("CX")
	k.returnToGo()
}

// load copies a program into the words and the shadow, and clears the rest, given a register that points to its slice.
// It goes a window at a time, so that its loops run alike for programs of about one length. It leaves the OR of all the words in w.
func (k single) load(slice string) {
	const program, count = pc, "DX"
	window := k.window
	counts, seen := v, w // counts has the number of words from the cursor on, in each lane
	k.op("MOVQ", "("+slice+")", program)
	k.op("MOVQ", "8("+slice+")", count)
	window.op("VPBROADCASTD", "8("+slice+")", counts)
	window.clear(seen)
	k.op("XORL", cursor, cursor)

	k.label("copy")
	loaded := []vector{a, b, nz, t}
	for i, operand := range k.windowOfWords(memory) {
		numbers := k.constant(4, func(lane int) uint64 { return uint64(i*window.size/4 + lane) })
		window.loadSome(fmt.Sprint(i*window.size, wordAt(program, cursor)), numbers, counts, loaded[i])
		window.op(window.bitwise("VPOR"), loaded[i], seen, seen)
		if k.wide {
			window.move(loaded[i], operand)
			window.op("VPMINUD", k.repeated(4, math.MaxUint8), loaded[i], loaded[i])
		}
	}
	k.narrow(loaded)
	window.move(loaded[0], byteAt(shadow, cursor))
	k.indexWindow(loaded[0], memory)
	window.op("VPSUBD", k.repeated(4, uint64(window.size)), counts, counts)
	k.op("ADDQ", window.size, cursor)
	k.op("CMPQ", cursor, count)
	k.op("JCS", "copy")

	window.clear(t)
	k.op("JMP", "test")
	k.label("clear")
	if k.wide {
		for _, operand := range k.windowOfWords(memory) {
			window.move(t, operand)
		}
	}
	window.move(t, byteAt(shadow, cursor))
	k.clearIndex()
	k.op("ADDQ", window.size, cursor)
	k.label("test")
	k.op("CMPQ", cursor, last)
	k.op("JLS", "clear")

	window.move(window.all(isa.Count), t)
	k.op("MOVQ", last, "AX")
	window.move(t, "1"+byteAt(shadow, "AX")) // the last window may have reached into the margin
}

// narrow packs four vectors of 32-bit words, all below 256, into bytes in the first. It changes the third.
func (k single) narrow(words []vector) {
	k.window.op("VPACKUSDW", words[1], words[0], words[0])
	k.window.op("VPACKUSDW", words[3], words[2], words[2])
	k.window.op("VPACKUSWB", words[2], words[0], words[0])

	// Packing works within each 16 bytes, so those hold four bytes from each of the vectors.
	blocks := k.window.size / 16
	order := k.constant(4, func(i int) uint64 { return uint64(i%blocks*4 + i/blocks) })
	k.window.move(order, words[2])
	k.window.op("VPERMD", words[0], words[2], words[0])
}

// truth sets a register to 1 if NZ is true, and else to 0.
func (k single) truth(to string) {
	k.op("XORL", to, to)
	k.op("TESTQ", flag, flag)
	k.op("SETNE", to)
}

func (k single) enter() {
	k.op("MOVQ", groupField("nz"), flag)
	k.op("ANDQ", groupField("lanes"), flag)
}

func (k single) lanesWithNZ(bits string) {
	k.truth(bits)
	k.op("NEGQ", bits)
}

func (k single) clearNZ() { k.op("XORL", flag, flag) }

// fetch reads the word at an address into a register.
func (k single) fetch(address, to string) {
	if k.wide {
		k.op("MOVL", wordAt(memory, address), to)
	} else {
		k.op("MOVBLZX", byteAt(shadow, address), to)
	}
}

func (k single) fetchStack() { k.fetch(sp, top) }

func (k single) drop() {
	k.afterSP(sp)
	k.popped()
	k.fetchStack()
}

func (k single) topWord() { k.op("MOVL", top, "AX") }

// runUnknown has only one word to deal with, the value of varies itself, and that is a NOP.
func (k single) runUnknown() { k.advance(1) }

// windowAndCopy yields each vector of the words in the window at the cursor, and its place in a copy that AX points to.
func (k single) windowAndCopy(yield func(words, copied string) bool) {
	if !k.wide {
		yield(byteAt(shadow, cursor), byteAt("AX", cursor))
		return
	}
	for i, operand := range k.windowOfWords(memory) {
		if !yield(operand, fmt.Sprint(i*k.window.size, wordAt("AX", cursor))) {
			return
		}
	}
}

func (k single) saveMemory() {
	k.op("MOVQ", snapshotField("words"), "AX")
	k.eachWindow(func() {
		for words, copied := range k.windowAndCopy {
			k.window.move(words, t)
			k.window.move(t, copied)
		}
	})
}

func (k single) compareTop() {
	k.op("MOVQ", snapshotField("sp"), "DX")
	k.op("MOVQ", snapshotField("words"), "AX")
	if k.wide {
		k.op("CMPL", top, wordAt("AX", "DX"))
	} else {
		k.op("CMPB", top, byteAt("AX", "DX"))
	}
	k.op("JNE", "changed")
}

func (k single) compareMemory() {
	window := k.window
	k.op("MOVQ", snapshotField("words"), "AX")
	window.clear(u)
	k.eachWindow(func() {
		for words, copied := range k.windowAndCopy {
			window.move(words, t)
			window.op(window.bitwise("VPXOR"), copied, t, t)
			window.op(window.bitwise("VPOR"), t, u, u)
		}
	})
	window.testZero(u)
	k.op("JNE", "changed")
}
