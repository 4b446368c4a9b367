package main

// This file writes the single kernel's indexes of the markers: for LOOP and for TARGET, a bit for each
// address. A search in them has its answer sooner than one in a vector of the shadow.

import (
	"fmt"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// index returns the operand for a marker's index, given the register that points to the words.
func index(marker int, words string) string {
	offset := map[int]string{isa.Loop: "-(2*const_indexSize)", isa.Target: "-const_indexSize"}[marker]
	return fmt.Sprintf("%s(%s)", offset, words)
}

// indexWindow sets the bits for the vector of the shadow that starts at the cursor. It changes AX and CX.
func (k *kernel) indexWindow(window vector, words string) {
	k.op("RORXQ", 3, cursor, "CX")
	for _, marker := range []int{isa.Loop, isa.Target} {
		k.window.equal(window, k.window.all(uint64(marker)), "AX")
		k.op(k.window.either("MOVQ", "MOVL"), "AX", index(marker, words)+"(CX*1)")
	}
}

// clearIndex is indexWindow for a vector with no marker.
func (k single) clearIndex() {
	k.op("RORXQ", 3, cursor, "CX")
	for _, marker := range []int{isa.Loop, isa.Target} {
		k.op(k.window.either("MOVQ", "MOVL"), 0, index(marker, memory)+"(CX*1)")
	}
}

// indexWord sets both bits for an address, if the word that was stored there is either marker. It changes that register.
func (k *kernel) indexWord(word, address, words string) {
	const difference = isa.Loop ^ isa.Target // a single bit
	k.op("ORL", difference, word)
	k.op("CMPL", word, isa.Loop|isa.Target)
	k.seldom("EQ", func() {
		k.op("BTSQ", address, index(isa.Loop, words))
		k.op("BTSQ", address, index(isa.Target, words))
	})
}

// search goes through the marker's index, 64 bits at a time. It clears a bit that proves to be out of date.
func (k single) search(marker int, way direction, found func()) {
	k.label("bits")
	k.op("MOVL", cursor, "AX")
	k.op("SHRL", 6, "AX")
	k.op("MOVQ", index(marker, memory)+"(AX*8)", "DX")
	if way == forward {
		k.op("SHRXQ", cursor, "DX", "DX") // by the cursor's low 6 bits
		k.op("TZCNTQ", "DX", "DX")
		k.op("JCS", "empty")
		k.op("ADDQ", "DX", cursor)
	} else {
		k.op("MOVL", cursor, "CX")
		k.op("NOTL", "CX")
		k.op("SHLXQ", "CX", "DX", "DX")
		k.op("LZCNTQ", "DX", "DX")
		k.op("JCS", "empty")
		k.op("SUBQ", "DX", cursor)
	}
	k.op("CMPB", byteAt(shadow, cursor), marker)
	k.op("JNE", "outdated")
	found()

	k.label("outdated")
	k.op("BTRQ", cursor, index(marker, memory))
	k.op("JMP", "bits")

	k.label("empty")
	if way == forward {
		k.op("ORQ", 63, cursor)
		k.op("INCQ", cursor)
		k.op("CMPQ", cursor, last)
		k.op("JLS", "bits")
	} else {
		k.op("ANDQ", -64, cursor)
		k.op("DECQ", cursor)
		k.op("JPL", "bits")
	}
}
