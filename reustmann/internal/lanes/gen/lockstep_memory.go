package main

// This file writes what goes over a group's whole memory: loading, snapshots, and taking one lane out.

import (
	"fmt"
	"math"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// loader writes the function that copies a program into every lane of the rows, and clears the rest.
func (k lockStep) loader() {
	here := rowOperand("(" + memory + ")")
	k.exported("Load", field("rows"))
	k.selectRow(last)
	k.op("LEAQ", byteAt(memory, "CX"), "AX")
	k.op("MOVQ", field("program"), cursor)
	k.op("MOVQ", field("program+8"), "DX")
	k.row.clear(v)
	k.op("TESTQ", "DX", "DX")
	k.op("JEQ", "clear")
	k.label("word")
	k.row.broadcast("("+cursor+")", u)
	k.row.move(u, here)
	k.op("ADDQ", 4, cursor)
	k.op("ADDQ", k.rowSize, memory)
	k.op("DECQ", "DX")
	k.op("JNE", "word")
	k.op("JMP", "test")
	k.label("clear")
	k.row.move(v, here)
	k.op("ADDQ", k.rowSize, memory)
	k.label("test")
	k.op("CMPQ", memory, "AX")
	k.op("JLS", "clear")
	k.returnToGo()
}

// scanShadow writes a loop over the shadow. The code from window runs for each vector of it, which
// is in t, with its address in the cursor. The code from word then runs for each word there
// that the shadow does not know, with its address in the register at and its row selected.
func (k lockStep) scanShadow(window func(), word func(at string)) {
	const at = handlers // borrowed, and restored by the caller
	k.eachWindow(func() {
		k.window.move(byteAt(shadow, cursor), t)
		window()
		k.window.equal(t, k.window.all(isa.Count), "DX")
		if k.row.laneSize > 1 {
			k.window.equal(t, k.window.all(math.MaxUint8), "AX")
			k.op("ORQ", "AX", "DX")
		}
		k.op("TESTQ", "DX", "DX")
		k.op("JEQ", "next")
		k.label("word")
		k.op("TZCNTQ", "DX", at)
		k.op("ADDQ", cursor, at)
		k.op("CMPQ", at, last)
		k.op("JHI", "next")
		k.selectRow(at)
		word(at)
		k.op("BLSRQ", "DX", "DX")
		k.op("JNE", "word")
		k.label("next")
	})
}

// saveSnapshot copies the shadow and the rows that it does not know. After a split the remaining
// lanes may agree on such a row, so its shadow byte is brought up to date too.
func (k lockStep) saveSnapshot() {
	k.scanShadow(func() {
		k.op("MOVQ", snapshotField("shadow"), "AX")
		k.window.move(t, byteAt("AX", cursor))
	}, func(at string) {
		k.row.move(selected(memory), t)
		k.op("MOVQ", snapshotField("rows"), "AX")
		k.row.move(t, selected("AX"))
		k.updateShadow(t, at)
		k.op("MOVQ", snapshotField("shadow"), "CX")
		k.op("MOVB", "AX", byteAt("CX", at))
	})
	k.lanesWithoutNZ("AX")
	k.op("MOVQ", "AX", snapshotField("nz"))
}

func (k lockStep) compareSnapshot() {
	k.op("MOVQ", snapshotField("shadow"), "AX")
	k.op("MOVBLZX", byteAt(shadow, sp), "CX")
	k.op("CMPB", "CX", byteAt("AX", sp)) // the likeliest word to differ
	k.op("JNE", "changed")
	k.lanesWithoutNZ("AX")
	k.op("XORQ", snapshotField("nz"), "AX")
	k.op("TESTQ", lanes, "AX")
	k.op("JNE", "changed")
	k.scanShadow(func() {
		k.op("MOVQ", snapshotField("shadow"), "AX")
		k.window.equal(t, byteAt("AX", cursor), "AX")
		k.op(k.window.either("INCQ", "INCL"), "AX") // 0 if all were equal
		k.op("JNE", "changed")
	}, func(string) {
		k.row.move(selected(memory), t)
		k.op("MOVQ", snapshotField("rows"), "AX")
		k.row.differ(t, selected("AX"))
		k.op("JNE", "changed")
	})
}

// extractor writes the function that hands a group of one lane to the single kernel.
// It widens the shadow into words, and looks up only the words that the shadow does not know.
func (k lockStep) extractor() {
	const words = sp // free, since no group is running
	wide := k.row.laneSize > 1
	k.exported("Extract", field("rows"))
	k.op("MOVQ", singleField("words"), words)
	k.findLane(groupField("lanes"), firstLane)
	k.scanShadow(func() {
		if wide {
			for i, operand := range k.windowOfWords(words) {
				k.window.op("VPMOVZXBD", fmt.Sprint(i*k.window.size/4, byteAt(shadow, cursor)), u)
				k.window.move(u, operand)
			}
		}
		k.indexWindow(t, words)
	}, func(at string) {
		k.readLane(firstLane)
		if wide {
			k.op("MOVL", "AX", wordAt(words, at))
		}
		k.clamp()
		k.op("MOVB", "AX", byteAt(shadow, at))
		k.indexWord("AX", at, words)
	})
	k.returnToGo()
	k.writeRare()
}
