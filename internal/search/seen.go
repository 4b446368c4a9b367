package search

import "math/bits"

// hash is a fingerprint of a program, or of a row of errors.
func hash(words []uint32) uint64 {
	h := uint64(len(words)) * golden
	for ; len(words) >= 4; words = words[4:] {
		low := (uint64(words[0]) | uint64(words[1])<<32) * 0xbf58476d1ce4e5b9
		high := (uint64(words[2]) | uint64(words[3])<<32) * 0x94d049bb133111eb
		h = (bits.RotateLeft64(h, 23) ^ low ^ bits.RotateLeft64(high, 31)) * golden
	}
	for _, word := range words {
		h = (bits.RotateLeft64(h, 23) ^ uint64(word)) * golden
	}
	return scramble(h)
}

// A seenSet remembers programs by 32 bits of their hash, in a table that stays in the cache.
type seenSet []uint32

// newSeenSet returns a set with room for n programs.
func newSeenSet(n int) seenSet { return make(seenSet, 1<<bits.Len(uint(n+n/2))) }

// add adds a program, and reports whether it is new.
func (s seenSet) add(genes []uint32) bool {
	h := hash(genes)
	mark := uint32(h>>32) | 1
	for i := uint32(h); ; i++ {
		switch slot := &s[i&uint32(len(s)-1)]; *slot {
		case mark:
			return false
		case 0:
			*slot = mark
			return true
		}
	}
}
