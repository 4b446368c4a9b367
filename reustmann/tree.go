package reustmann

import "math/bits"

// Each level of a tree takes fanBits bits of an address.
const (
	fanBits = 6
	fan     = 1 << fanBits
)

// A tree is a memory that pays only for the words that were written. Each node
// knows which of its children hold each kind of word, so a search costs one walk
// down the tree whatever the distance.
type tree struct {
	root  *node
	shift uint // of the root's part of an address
}

type node struct {
	holds    [numKinds]uint64 // a bit for each child or word
	children *[fan]*node      // above the lowest level
	words    *[fan]uint32     // at the lowest level
}

func newTree(length uint64) *tree {
	shift := uint(max(bits.Len64(length-1)-1, 0) / fanBits * fanBits)
	return &tree{newNode(shift), shift}
}

func newNode(shift uint) *node {
	if shift == 0 {
		return &node{words: new([fan]uint32)}
	}
	return &node{children: new([fan]*node)}
}

func (t *tree) get(address uint32) uint32 {
	n := t.root
	for shift := t.shift; shift > 0; shift -= fanBits {
		if n = n.children[address>>shift%fan]; n == nil {
			return 0
		}
	}
	return n.words[address%fan]
}

func (t *tree) set(address, word uint32) {
	if t.get(address) != word {
		t.root.set(t.shift, address, word)
	}
}

// set stores a word below n, and reports whether that changed which kinds n holds at all.
func (n *node) set(shift uint, address, word uint32) (changed bool) {
	i := address >> shift % fan
	if shift == 0 {
		n.words[i] = word
	} else {
		if n.children[i] == nil {
			n.children[i] = newNode(shift - fanBits)
		}
		if !n.children[i].set(shift-fanBits, address, word) {
			return false
		}
	}
	for k, was := range n.holds {
		n.holds[k] &^= 1 << i
		if shift == 0 && kind(k).has(word) || shift > 0 && n.children[i].holds[k] != 0 {
			n.holds[k] |= 1 << i
		}
		changed = changed || (was == 0) != (n.holds[k] == 0)
	}
	return changed
}

func (t *tree) after(address uint32, k kind) (uint32, bool) {
	return t.root.find(t.shift, address, k, true)
}

func (t *tree) before(address uint32, k kind) (uint32, bool) {
	return t.root.find(t.shift, address, k, false)
}

// find returns the nearest word of a kind beyond an address that lies below n.
func (n *node) find(shift uint, address uint32, k kind, forward bool) (uint32, bool) {
	i := address >> shift % fan
	if shift > 0 && n.holds[k]>>i&1 != 0 {
		if found, ok := n.children[i].find(shift-fanBits, address, k, forward); ok {
			return found, true
		}
	}
	beyond := n.holds[k] & (1<<i - 1)
	if forward {
		beyond = n.holds[k] >> i >> 1 << i << 1
	}
	if beyond == 0 {
		return 0, false
	}
	for address &^= fan<<shift - 1; ; shift -= fanBits {
		if i = uint32(bits.Len64(beyond) - 1); forward {
			i = uint32(bits.TrailingZeros64(beyond))
		}
		if address |= i << shift; shift == 0 {
			return address, true
		}
		n = n.children[i]
		beyond = n.holds[k]
	}
}

func (t *tree) clone() memory { return &tree{t.root.clone(), t.shift} }

func (n *node) clone() *node {
	copied := &node{holds: n.holds}
	if n.words != nil {
		copied.words = new(*n.words)
		return copied
	}
	copied.children = new([fan]*node)
	for i, child := range n.children {
		if child != nil && child.holds[nonzeros] != 0 {
			copied.children[i] = child.clone()
		}
	}
	return copied
}
