package lanes

// This file lets Go look into the memory of the running group, and change it.

import (
	"bytes"
	"math/bits"
	"unsafe"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// A memory is the words of the running group, in the form that its kernel gives them.
type memory interface {
	isAsSaved(now, then int64) bool // reports whether the word at now is the snapshot's word at then, in every lane
	hasMarker(from, to int64) bool  // reports whether a lane has LOOP or TARGET at these addresses or between them
	copyDown(to, from, n int64)     // copies n words to lower addresses, in every lane; none of them may be a marker
}

// runningShadow returns the running group's shadow, without its margins.
func (e *Engine) runningShadow() []byte { return unsafe.Slice(e.state.shadow, e.state.length) }

func isMarker(word uint32) bool { return word == isa.Loop || word == isa.Target }

// A singleMemory is the memory of the single kernel.
type singleMemory struct{ *Engine }

func (m singleMemory) word(address int64) uint32 {
	if m.isWide() {
		return m.words[address]
	}
	return uint32(m.runningShadow()[address])
}

// clone returns a copy of all the words.
func (m singleMemory) clone() []uint32 {
	words := make([]uint32, m.state.length)
	for i := range words {
		words[i] = m.word(int64(i))
	}
	return words
}

func (m singleMemory) isAsSaved(now, then int64) bool {
	saved := m.state.snapshot.words
	if m.isWide() {
		return m.word(now) == unsafe.Slice(saved, m.state.length)[then]
	}
	return m.word(now) == uint32(unsafe.Slice((*byte)(unsafe.Pointer(saved)), m.state.length)[then])
}

func (m singleMemory) hasMarker(from, to int64) bool {
	words := m.runningShadow()[from : to+1]
	return bytes.IndexByte(words, isa.Loop) >= 0 || bytes.IndexByte(words, isa.Target) >= 0
}

func (m singleMemory) copyDown(to, from, n int64) {
	shadow := m.runningShadow()
	copy(shadow[to:], shadow[from:from+n])
	if m.isWide() {
		copy(m.words[to:], m.words[from:from+n])
	}
}

// A rowMemory is the memory of a lock-step kernel.
type rowMemory struct{ *Engine }

// eachLane yields where each lane of the group starts within a row.
func (m rowMemory) eachLane(yield func(int) bool) {
	for lanes := m.state.group.lanes; lanes != 0; lanes &= lanes - 1 {
		if !yield(bits.TrailingZeros64(lanes) * m.lockStep.laneSize) {
			return
		}
	}
}

func (m rowMemory) row(rows []byte, address int64) []byte {
	return rows[int(address)*m.lockStep.rowSize():]
}

func (m rowMemory) isAsSaved(now, then int64) bool {
	l := &m.lockStep
	known := m.runningShadow()[now]
	if known != l.savedShadow[then] {
		return false
	}
	if known != varies && (known != large || !m.isWide()) {
		return true
	}
	row, savedRow := m.row(l.rows, now), m.row(l.savedRows, then)
	for at := range m.eachLane {
		if l.wordAt(row, at) != l.wordAt(savedRow, at) {
			return false
		}
	}
	return true
}

func (m rowMemory) hasMarker(from, to int64) bool {
	l := &m.lockStep
	for i, known := range m.runningShadow()[from : to+1] {
		if isMarker(uint32(known)) {
			return true
		}
		if known != varies {
			continue
		}
		row := m.row(l.rows, from+int64(i))
		for at := range m.eachLane {
			if isMarker(l.wordAt(row, at)) {
				return true
			}
		}
	}
	return false
}

func (m rowMemory) copyDown(to, from, n int64) {
	shadow := m.runningShadow()
	copy(shadow[to:], shadow[from:from+n])
	m.state.copying = rowRange{to, from, n}
	m.lockStep.copyRows(&m.state)
}
