package main

// This file writes the handlers that look through the shadow: for the next instruction, or for a marker.

import (
	"fmt"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// skipNops runs all the consecutive NOPs from PC on at once.
func (k *kernel) skipNops() {
	k.op("LEAQ", k.symbol("Nop"), "AX")
	k.op("CMPQ", ahead, "AX")
	k.op("JEQ", "several")
	k.advance(1) // most NOPs are alone, and a scan would take far longer

	k.label("several")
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
		k.data.search(marker, way, found)
		k.label("none")
		k.advance(1)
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
