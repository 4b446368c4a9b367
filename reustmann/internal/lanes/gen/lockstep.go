package main

// This file and the others named lockstep write the datapath for a group of cases,
// in which a word is a row. The top two rows of the stack are cached in a and b,
// so that a step need not wait for the previous step's store.

import (
	"fmt"
	"math/bits"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// The general registers of this datapath.
const (
	lanes     = "R11" // a bit for each lane of the group
	firstLane = "R12" // the address of the group's first lane in the first row
)

// A lockStep is the datapath for rows of one shape.
type lockStep struct {
	*kernel
	row     simd
	rowSize int
}

func writeLockStep(out *assembly, set instructionSet, shape rowShape) {
	name := fmt.Sprintf("Lanes%dx%d", shape.lanes, 8*shape.laneSize)
	k := lockStep{newKernel(out, set, name), set.simd(out, shape), shape.lanes * shape.laneSize}
	k.loader()
	k.extractor()
	k.rowCopier()
	k.write(k, field("rows"))
}

// selectRow puts in CX the offset of the row with the given number, for the function selected to use.
func (k lockStep) selectRow(number string) {
	k.op("RORXQ", 64-bits.TrailingZeros(uint(k.rowSize)), number, "CX") // a shift to the left, in one instruction
}

// selected returns the operand for the selected row of the array at base.
func selected(base string) rowOperand { return rowOperand(byteAt(base, "CX")) }

// findLane sets a register to the address, in the first row, of the lowest lane that has a bit in another.
func (k lockStep) findLane(among, to string) {
	k.op("TZCNTQ", among, to)
	k.op("LEAQ", fmt.Sprintf("(%s)(%s*%d)", memory, to, k.row.laneSize), to)
}

// readLane reads into AX one lane of the selected row, given the lane's address in the first row.
func (k lockStep) readLane(lane string) {
	k.op(map[int]string{1: "MOVBLZX", 2: "MOVWLZX", 4: "MOVL"}[k.row.laneSize], byteAt(lane, "CX"), "AX")
}

// clamp turns the word in AX into its byte of the shadow. It may change CX.
func (k lockStep) clamp() {
	if k.row.laneSize > 1 {
		k.shadowOf("AX")
		k.op("MOVL", "CX", "AX")
	}
}

func (k lockStep) enter() {
	k.op("MOVQ", groupField("lanes"), lanes)
	k.findLane(lanes, firstLane)
	k.row.chooseLanes(lanes)
	k.op("MOVQ", groupField("nz"), "AX")
	k.row.expand("AX", nz)
	k.row.broadcast(field("mask"), mask)
}

func (k lockStep) lanesWithNZ(bits string) {
	k.lanesWithoutNZ(bits)
	k.op("NOTQ", bits)
}

func (k lockStep) stopping(string) {}

func (k lockStep) lanesWithoutNZ(bits string) { k.row.equal(nz, k.row.all(0), bits) }

func (k lockStep) clearNZ() { k.row.clear(nz) }

func (k lockStep) fetchA() {
	k.afterSP("AX")
	k.selectRow("AX")
	k.row.move(selected(memory), a)
}

func (k lockStep) fetchStack() {
	k.selectRow(sp)
	k.row.move(selected(memory), b)
	k.fetchA()
}

func (k lockStep) drop() {
	k.afterSP(sp)
	k.popped()
	k.row.move(a, b)
	k.fetchA()
}

// push pushes a vector other than a and b. The caller must update the shadow.
func (k lockStep) push(value vector) {
	k.lowerSP()
	k.row.move(b, a)
	k.selectRow(sp)
	k.row.move(selected(memory), b)
	k.row.merge(value, b)
	k.row.move(b, selected(memory))
}

// replace stores a value in the row at an address, and in held, the register that caches that row.
func (k lockStep) replace(value, held vector, address string) {
	k.row.merge(value, held)
	k.selectRow(address)
	k.row.move(held, selected(memory))
}

// updateShadow brings the shadow up to date with the selected row, which
// is at the address and in the register held. It leaves the shadow's byte in AX.
func (k lockStep) updateShadow(held vector, address string) {
	k.row.broadcast(byteAt(firstLane, "CX"), w)
	k.readLane(firstLane)
	k.clamp()
	k.op("MOVL", "$const_varies", "CX")
	k.row.differ(held, w)
	k.op("CMOVLNE", "CX", "AX")
	k.op("MOVB", "AX", byteAt(shadow, address))
}

// splitOn acts on a condition that has a bit for each lane in DX. If it holds in all the
// group's lanes, the code goes on; if in none, it jumps to the label; otherwise the group splits.
func (k lockStep) splitOn(none string) {
	k.op("ANDQ", lanes, "DX")
	k.op("JEQ", none)
	k.op("CMPQ", "DX", lanes)
	k.op("JNE", "split")
}

// agreedWord reads into AX one lane of the selected row, which is also in the
// register held. The group splits if another of its lanes has another word.
func (k lockStep) agreedWord(held vector, lane string) {
	k.row.broadcast(byteAt(lane, "CX"), u)
	k.row.equal(held, u, "DX")
	k.op("ANDQ", lanes, "DX")
	k.op("CMPQ", "DX", lanes)
	k.op("JNE", "split")
	k.readLane(lane)
}

func (k lockStep) topWord() {
	k.selectRow(sp)
	k.agreedWord(b, firstLane)
}

func (k lockStep) runUnknown() {
	k.selectRow(pc)
	k.row.move(selected(memory), t)
	k.row.between(t, isa.Count-1, "DX")
	k.op("ANDQ", lanes, "DX")
	k.op("JNE", "active")
	k.advance(1)

	k.label("active") // run the first lane's instruction; lanes that have another one split off
	k.findLane("DX", "AX")
	k.row.move(selected(memory), t)
	k.agreedWord(t, "AX")
	k.op("MOVB", "AX", byteAt(shadow, pc))
	k.dispatch()
}

// search scans the shadow, and looks into the row of each word on the way that varies.
func (k lockStep) search(marker int, way direction, found func()) {
	k.label("window")
	k.nearest(marker, way)
	k.op("CMPQ", cursor, last)
	k.op("JHI", "none") // at either end, as the comparison has no sign
	k.op("CMPB", byteAt(shadow, cursor), marker)
	k.op("JNE", "varies")
	k.label("found")
	found()
	k.label("varies")
	k.selectRow(cursor)
	k.row.move(selected(memory), t)
	k.row.equal(t, k.row.all(uint64(marker)), "DX")
	k.splitOn("window")
	k.op("JMP", "found")
}

// nearest moves the cursor on to a word that is the marker, or may be.
// It jumps to "window" if one vector of the shadow has none.
func (k lockStep) nearest(marker int, way direction) {
	window := k.window
	if way == forward {
		window.move("1"+byteAt(shadow, cursor), t)
		k.op("ADDQ", window.size, cursor)
	} else {
		k.op("SUBQ", window.size, cursor)
		window.move(byteAt(shadow, cursor), t)
	}
	window.equal(t, window.all(uint64(marker)), "AX")
	window.equal(t, window.all(isa.Count), "DX")
	k.op("ORQ", "AX", "DX")
	k.op("JEQ", "window")
	if way == forward {
		k.op("TZCNTQ", "DX", "DX")
		k.op("LEAQ", fmt.Sprint(1-window.size, byteAt(cursor, "DX")), cursor)
	} else {
		k.op("BSRQ", "DX", "DX")
		k.op("ADDQ", "DX", cursor)
	}
}
