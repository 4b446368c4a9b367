package main

// This file writes the handlers that look through the shadow: for the next instruction, or for a marker.

import (
	"fmt"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// skipNops runs all the consecutive NOPs from PC on at once.
func (k *kernel) skipNops() {
	k.op("ADDQ", pc, left) // the address at which the steps would run out
	k.label("window")
	k.window.move(byteAt(shadow, pc), t)
	k.op("ADDQ", k.window.size, pc)
	k.window.between(t, isa.Count, "DX")
	k.op("TESTQ", "DX", "DX")
	k.op("JEQ", "window")
	k.op("TZCNTQ", "DX", "DX")
	k.op("LEAQ", fmt.Sprint(-k.window.size, byteAt(pc, "DX")), pc)
	k.op("SUBQ", pc, left)
	k.op("JLE", "short")
	k.dispatch()
	k.label("short")
	k.op("ADDQ", left, pc)
	k.op("XORL", left, left)
	k.jump("StopLimit")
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
		k.op("MOVQ", pc, cursor)
		k.label("window")
		k.nearest(marker, way)
		k.op("CMPQ", cursor, last)
		k.op("JHI", "none") // at either end, as the comparison has no sign
		k.op("CMPB", byteAt(shadow, cursor), marker)
		k.op("JNE", "varies")
		k.label("found")
		found()
		k.label("varies")
		k.data.matchUnknown(marker)
		k.op("JMP", "found")
		k.label("none")
		k.advance(1)
	}
}

// nearest moves the cursor on to a word that is the marker, or may be.
// It jumps to "window" if one vector of the shadow has none.
func (k *kernel) nearest(marker int, way direction) {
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

// eachWindow writes a loop over the memory. The body finds the first address of a vector of the shadow in the cursor.
func (k *kernel) eachWindow(body func()) {
	k.op("XORL", cursor, cursor)
	k.label("window")
	body()
	k.op("ADDQ", k.window.size, cursor)
	k.op("CMPQ", cursor, last)
	k.op("JLS", "window")
}

// windowOfWords yields the four vectors of 32-bit words that match the shadow's
// vector at the cursor: the number of each, and its operand in the array at base.
func (k *kernel) windowOfWords(base string) func(func(int, string) bool) {
	return func(yield func(int, string) bool) {
		for i := range 4 {
			if !yield(i, fmt.Sprint(i*k.window.size, wordAt(base, cursor))) {
				return
			}
		}
	}
}
