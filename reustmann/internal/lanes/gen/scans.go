package main

// This file writes the handlers that look through memory: for the next instruction, or for a marker.

import (
	"fmt"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// between sets a bit of DX for each byte of t from 1 to high. It changes u and v.
func (k *kernel) between(high int) {
	k.op("VPADDB", minusOne, t, u)
	k.splat(high-1, v)
	k.atLeast(v, u, "DX")
}

// skipNops runs all the consecutive NOPs from PC on at once.
func (k *kernel) skipNops() {
	k.op("ADDQ", pc, left) // the address at which the steps would run out
	k.label("window")
	k.move(byteAt(shadow, pc), t)
	k.op("ADDQ", k.width, pc)
	k.between(isa.Count)
	k.op("TESTQ", "DX", "DX")
	k.op("JEQ", "window")
	k.op("TZCNTQ", "DX", "DX")
	k.op("LEAQ", fmt.Sprint(-k.width, byteAt(pc, "DX")), pc)
	k.op("SUBQ", pc, left)
	k.op("JLE", "short")
	k.dispatch()
	k.label("short")
	k.op("ADDQ", left, pc)
	k.op("XORL", left, left)
	k.jump("StopLimit")
}

// varying handles a word that the shadow does not know, and the margin beyond the last word.
func (k *kernel) varying() {
	k.op("CMPQ", pc, last)
	k.op("JHI", "wrap")
	k.selectRow(pc)
	k.move(row(rows), t)
	k.between(isa.Count - 1)
	k.op("ANDQ", lanes, "DX")
	k.op("JNE", "active")
	k.advance(1)

	k.label("active") // run the first lane's instruction; lanes that have another one split off
	k.op("TZCNTQ", "DX", "AX")
	k.op("ADDQ", rows, "AX")
	k.op("VPBROADCASTB", row("AX"), u)
	k.equal(u, t, "DX")
	k.op("ANDQ", lanes, "DX")
	k.op("CMPQ", "DX", lanes)
	k.op("JNE", "split")
	k.op("MOVBLZX", row("AX"), "AX")
	k.op("MOVB", "AX", byteAt(shadow, pc))
	k.dispatch()

	k.label("wrap")
	k.op("SUBQ", field("length"), pc)
	k.jumpedBack()
}

// A direction is the way that a search goes.
type direction bool

const (
	forward  direction = true
	backward direction = false
)

// search returns the handler that looks for the nearest marker, and calls found with its address in the cursor.
func (k *kernel) search(marker int, way direction, found func()) func() {
	return func() {
		k.splat(marker, w)
		k.op("MOVQ", pc, cursor)
		k.label("window")
		k.nearest(way)
		k.op("CMPQ", cursor, last)
		k.op("JHI", "none") // at either end, as the comparison has no sign
		k.op("CMPB", byteAt(shadow, cursor), marker)
		k.op("JNE", "varies")
		k.label("found")
		found()
		k.label("varies")
		k.selectRow(cursor)
		k.equal(row(rows), w, "DX")
		k.splitOn("window")
		k.op("JMP", "found")
		k.label("none")
		k.advance(1)
	}
}

// nearest moves the cursor on to a word that is the marker in w, or may be.
// It jumps to "window" if one vector of the shadow has none.
func (k *kernel) nearest(way direction) {
	if way == forward {
		k.move("1"+byteAt(shadow, cursor), t)
		k.op("ADDQ", k.width, cursor)
	} else {
		k.op("SUBQ", k.width, cursor)
		k.move(byteAt(shadow, cursor), t)
	}
	k.equal(t, w, "AX")
	k.equal(t, varies, "DX")
	k.op("ORQ", "AX", "DX")
	k.op("JEQ", "window")
	if way == forward {
		k.op("TZCNTQ", "DX", "DX")
		k.op("LEAQ", fmt.Sprint(1-k.width, byteAt(cursor, "DX")), cursor)
	} else {
		k.op("BSRQ", "DX", "DX")
		k.op("ADDQ", "DX", cursor)
	}
}

func (k *kernel) moveStack() {
	k.op("MOVQ", cursor, sp)
	k.fetchStack()
	k.advance(1)
}

func (k *kernel) goForward() {
	k.op("MOVQ", cursor, pc)
	k.advance(1)
}

func (k *kernel) goBack() {
	k.op("LEAQ", "1("+cursor+")", pc)
	k.count()
	k.jumpedBack()
}
