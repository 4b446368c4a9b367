package main

// This file writes what goes over a group's whole memory: loading, snapshots, and taking one lane out.

import (
	"fmt"
	"math"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// loader writes the function that copies the single kernel's memory, which holds a program, into every lane of the rows.
func (k lockStep) loader() {
	const words = sp // free, since no group is running
	k.exported("Load", field("rows"))
	k.op("MOVQ", singleField("words"), words)
	k.op("XORL", cursor, cursor)
	k.fillRows("copy", field("program+8"), func(i int) {
		if k.row.laneSize == 1 {
			k.row.broadcast(fmt.Sprint(i, byteAt(shadow, cursor)), u)
		} else {
			k.row.broadcast(fmt.Sprint(4*i, wordAt(words, cursor)), u)
		}
	})
	k.row.clear(u)
	k.fillRows("clear", field("length"), func(int) {})
	k.returnToGo()
}

// fillRows writes a loop that moves the cursor and the memory's register on, up to an address or a few rows beyond it.
// Each row gets what prepare leaves in u, given how far the row is ahead of the cursor.
func (k lockStep) fillRows(label, end string, prepare func(i int)) {
	const rowsAtOnce = 8
	k.op("JMP", label+"Test")
	k.label(label)
	for i := range rowsAtOnce {
		prepare(i)
		k.row.move(u, rowAt(memory).plus(i*k.rowSize))
	}
	k.op("ADDQ", rowsAtOnce*k.rowSize, memory)
	k.op("ADDQ", rowsAtOnce, cursor)
	k.label(label + "Test")
	k.op("CMPQ", cursor, end)
	k.op("JCS", label)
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

// saveMemory copies the shadow and the rows that it does not know. After a split the remaining
// lanes may agree on such a row, so its shadow byte is brought up to date too.
func (k lockStep) saveMemory() {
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
}

func (k lockStep) compareTop() {
	k.op("MOVQ", snapshotField("sp"), "DX")
	k.op("MOVQ", snapshotField("shadow"), "AX")
	k.op("MOVBLZX", byteAt(shadow, sp), "CX")
	k.op("CMPB", "CX", byteAt("AX", "DX"))
	k.op("JNE", "changed")
	k.op("CMPB", "CX", "$const_varies")
	k.op("JEQ", "unknown")
	if k.row.laneSize > 1 {
		k.op("CMPL", "CX", "$const_large")
		k.op("JEQ", "unknown")
	}
	k.op("JMP", "same")
	k.label("unknown")
	k.selectRow("DX")
	k.op("MOVQ", snapshotField("rows"), "AX")
	k.row.differ(b, selected("AX"))
	k.op("JNE", "changed")
	k.label("same")
}

func (k lockStep) compareMemory() {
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
// It copies the shadow, and looks up only the words that the shadow does not know.
func (k lockStep) extractor() {
	const words, ownShadow = sp, pc // free, since no group is running
	wide := k.row.laneSize > 1
	k.exported("Extract", field("rows"))
	k.op("MOVQ", singleField("words"), words)
	k.op("MOVQ", singleField("shadow"), ownShadow)
	k.findLane(groupField("lanes"), firstLane)
	k.scanShadow(func() {
		k.window.move(t, byteAt(ownShadow, cursor))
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
		k.op("MOVB", "AX", byteAt(ownShadow, at))
		k.indexWord("AX", at, words)
	})
	k.returnToGo()
	k.writeRare()
}

// rowCopier writes the function that copies the group's lanes from some rows to others.
func (k lockStep) rowCopier() {
	const to, from, count = "AX", "DX", cursor
	k.exported("CopyRows", field("rows"))
	k.op("MOVQ", groupField("lanes"), lanes)
	k.row.chooseLanes(lanes)
	k.selectRow(field("copying+rowRange_to"))
	k.op("LEAQ", byteAt(memory, "CX"), to)
	k.selectRow(field("copying+rowRange_from"))
	k.op("LEAQ", byteAt(memory, "CX"), from)
	k.op("MOVQ", field("copying+rowRange_count"), count)
	k.label("row")
	k.row.move(rowAt(from), t)
	k.row.move(rowAt(to), b)
	k.row.merge(t, b)
	k.row.move(b, rowAt(to))
	k.op("ADDQ", k.rowSize, from)
	k.op("ADDQ", k.rowSize, to)
	k.op("DECQ", count)
	k.op("JNE", "row")
	k.returnToGo()
}
