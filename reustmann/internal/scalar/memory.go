package scalar

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// A Memory is an array of words, and a parallel array of the opcodes that they run as.
// An opcode is one byte, so a search can test many at a time whatever the word width.
type Memory struct {
	Words []uint32 // to be changed only through Set
	ops   []byte
}

// NewMemory returns a memory of zeros.
func NewMemory(length int) Memory { return Memory{make([]uint32, length), make([]byte, length)} }

// Set stores a word.
func (m Memory) Set(address int, word uint32) { m.Words[address], m.ops[address] = word, decode(word) }

// Load replaces all of the memory by words, followed by zeros.
func (m Memory) Load(words []uint32) {
	clear(m.Words[copy(m.Words, words):])
	clear(m.ops[len(words):])
	for i, word := range words {
		m.ops[i] = decode(word)
	}
}

// CopyFrom makes m equal to a memory of the same length.
func (m Memory) CopyFrom(other Memory) {
	copy(m.Words, other.Words)
	copy(m.ops, other.ops)
}

func decode(word uint32) byte {
	if word >= isa.Count {
		word = isa.Nop
	}
	return byte(word)
}

// sameWords is slices.Equal by way of bytes.Equal, which is several times as fast.
func sameWords(a, b []uint32) bool {
	view := func(words []uint32) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), 4*len(words)) }
	return bytes.Equal(view(a), view(b))
}

// countNops returns how many NOPs ops starts with.
func countNops(ops []byte) int {
	rest := ops
	for ; len(rest) >= 8; rest = rest[8:] {
		if eight := binary.LittleEndian.Uint64(rest); eight != 0 {
			return len(ops) - len(rest) + bits.TrailingZeros64(eight)/8
		}
		for len(rest) >= 48 && binary.LittleEndian.Uint64(rest[8:])|binary.LittleEndian.Uint64(rest[16:])|
			binary.LittleEndian.Uint64(rest[24:])|binary.LittleEndian.Uint64(rest[32:]) == 0 {
			rest = rest[32:]
		}
	}
	for len(rest) > 0 && rest[0] == isa.Nop {
		rest = rest[1:]
	}
	return len(ops) - len(rest)
}

// findLast returns the index of the last marker in ops, or -1.
func findLast(ops []byte, marker byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	n := len(ops)
	for ; n >= 8; n -= 8 {
		// No opcode has its high bit set, so no borrow crosses from byte to byte.
		if found := (highs - (binary.LittleEndian.Uint64(ops[n-8:n]) ^ ones*uint64(marker))) & highs; found != 0 {
			return n - 1 - bits.LeadingZeros64(found)/8
		}
	}
	return bytes.LastIndexByte(ops[:n], marker)
}
