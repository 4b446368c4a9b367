package reustmann

import "github.com/tarpit/tarpit/reustmann/internal/scalar"

// A memory holds a machine's words.
type memory interface {
	get(address uint32) uint32
	set(address, word uint32)

	// after and before return the nearest address beyond the given one that
	// holds a word of the kind. They never wrap.
	after(address uint32, k kind) (uint32, bool)
	before(address uint32, k kind) (uint32, bool)

	clone() memory

	// checkSize returns an error once the memory has outgrown its limit.
	checkSize() error
}

// A kind is a set of words that can be searched for.
type kind int

const (
	loops    kind = iota // Loop
	targets              // Target
	active               // any word that does not run as Nop
	nonzeros             // any word but 0
	numKinds
)

func (k kind) has(word uint32) bool {
	switch k {
	case loops:
		return word == uint32(Loop)
	case targets:
		return word == uint32(Target)
	case active:
		return Decode(word) != Nop
	}
	return word != 0
}

// maxFlat is the longest memory that is kept as an array, where finding a marker is a linear scan.
const maxFlat = 1 << 16

// A flat memory is an array, on which the fast loop can run.
type flat struct{ scalar.Memory }

func (f *flat) get(address uint32) uint32 { return f.Words[address] }
func (f *flat) set(address, word uint32)  { f.Set(int(address), word) }

func (f *flat) checkSize() error { return nil }

func (f *flat) clone() memory {
	clone := &flat{scalar.NewMemory(len(f.Words))}
	clone.CopyFrom(f.Memory)
	return clone
}

func (f *flat) after(address uint32, k kind) (uint32, bool) {
	for i := int(address) + 1; i < len(f.Words); i++ {
		if k.has(f.Words[i]) {
			return uint32(i), true
		}
	}
	return 0, false
}

func (f *flat) before(address uint32, k kind) (uint32, bool) {
	for i := int(address) - 1; i >= 0; i-- {
		if k.has(f.Words[i]) {
			return uint32(i), true
		}
	}
	return 0, false
}
