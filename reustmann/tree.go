package reustmann

import (
	"errors"
	"math/bits"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// Each level of a tree takes fanoutBits bits of an address.
const (
	fanoutBits = 6
	fanout     = 1 << fanoutBits
)

// maxLeaves keeps a tree near 170 MB, so that a program which pushes for ever
// gets an error first, even in a process with only 2 GiB of address space.
const maxLeaves = 1 << 25 / fanout

var errFull = errkind.Mark(machine.ErrTooLarge, errors.New("the program has spread over 33,554,432 words of memory, which is the most that Tarpit holds"))

// A tree is a sparse memory: a radix tree of the words that were written. Each node
// knows which of its children hold each kind of word, so a search costs one walk
// down the tree whatever the distance.
type tree struct {
	root   *node
	shift  uint // address>>shift picks the root's child
	leaves int  // made so far

	// The tree as it was when the program had been loaded, or nil in a clone. A frozen
	// node is copied before it is written to, so going back to the start costs nothing.
	frozen       *node
	frozenLeaves int

	// A cache of leaves, indexed by page. Code and stack each stay in one leaf for a
	// while, so most reads and writes need no walk.
	recent [4]leaf
}

// A leaf is a node of the lowest level. It holds the addresses for which address/fanout is page.
type leaf struct {
	*node
	page uint32
}

type node struct {
	holds    [numKinds]uint64 // for each kind, a bit for each child or word that holds one
	children *[fanout]*node   // above the lowest level
	words    *[fanout]uint32  // at the lowest level
	frozen   bool
}

func newTree(length uint64) *tree {
	shift := uint(max(bits.Len64(length-1)-1, 0) / fanoutBits * fanoutBits)
	return &tree{root: newNode(shift), shift: shift}
}

// newFrozenTree returns a tree that has words from address 0, and can rewind to that.
func newFrozenTree(length uint64, words []uint32) *tree {
	t := newTree(length)
	for address, word := range words {
		t.set(uint32(address), word)
	}
	t.root.freeze()
	t.frozen = t.root
	t.frozenLeaves = t.leaves
	return t
}

func (t *tree) rewind() {
	t.root = t.frozen
	t.leaves = t.frozenLeaves
	clear(t.recent[:])
}

func (n *node) freeze() {
	n.frozen = true
	if n.children != nil {
		for _, child := range n.children {
			if child != nil {
				child.freeze()
			}
		}
	}
}

// writable returns n, or if that is frozen a copy that shares its children.
func (n *node) writable() *node {
	switch {
	case !n.frozen:
		return n
	case n.words != nil:
		return &node{holds: n.holds, words: new(*n.words)}
	}
	return &node{holds: n.holds, children: new(*n.children)}
}

func newNode(shift uint) *node {
	if shift == 0 {
		return &node{words: new([fanout]uint32)}
	}
	return &node{children: new([fanout]*node)}
}

// leafOf returns the lowest node for an address, or nil if nothing was ever written there.
func (t *tree) leafOf(address uint32) *node {
	page := address / fanout
	known := &t.recent[page%uint32(len(t.recent))]
	if known.page == page && known.node != nil {
		return known.node
	}
	n := t.root
	for shift := t.shift; shift > 0 && n != nil; shift -= fanoutBits {
		n = n.children[address>>shift%fanout]
	}
	*known = leaf{n, page}
	return n
}

func (t *tree) get(address uint32) uint32 {
	if n := t.leafOf(address); n != nil {
		return n.words[address%fanout]
	}
	return 0
}

func (t *tree) set(address, word uint32) {
	switch n := t.leafOf(address); {
	case n == nil && word == 0:
	case n == nil:
		t.leaves++
		t.setFromRoot(address, word)
	case n.frozen:
		t.setFromRoot(address, word)
		clear(t.recent[:]) // which holds the frozen leaf
	case n.put(address%fanout, word): // the leaf's kinds changed, so update its ancestors
		t.setFromRoot(address, word)
	}
}

func (t *tree) setFromRoot(address, word uint32) {
	t.root = t.root.writable()
	t.root.set(t.shift, address, word)
}

func (t *tree) checkSize() error {
	if t.leaves > maxLeaves {
		return errFull
	}
	return nil
}

// put stores the i-th word of a leaf, and reports whether the leaf gained or lost a kind.
func (n *node) put(i, word uint32) (changed bool) {
	n.words[i] = word
	for k, was := range n.holds {
		n.holds[k] = was&^(1<<i) | uint64(bit(kind(k).has(word)))<<i
		changed = changed || (was == 0) != (n.holds[k] == 0)
	}
	return changed
}

// set stores a word below n, which is writable, and brings the nodes on the way up to date.
func (n *node) set(shift uint, address, word uint32) {
	i := address >> shift % fanout
	if shift == 0 {
		n.put(i, word)
		return
	}
	if n.children[i] == nil {
		n.children[i] = newNode(shift - fanoutBits)
	}
	n.children[i] = n.children[i].writable()
	n.children[i].set(shift-fanoutBits, address, word)
	for k, below := range n.children[i].holds {
		n.holds[k] = n.holds[k]&^(1<<i) | uint64(bit(below != 0))<<i
	}
}

func (t *tree) after(address uint32, k kind) (uint32, bool)  { return t.find(address, k, true) }
func (t *tree) before(address uint32, k kind) (uint32, bool) { return t.find(address, k, false) }

// find looks in the address's own leaf first, where the answer mostly is.
func (t *tree) find(address uint32, k kind, forward bool) (uint32, bool) {
	if n := t.leafOf(address); n != nil {
		if found, ok := n.find(0, address, k, forward); ok {
			return found, true
		}
	}
	return t.root.find(t.shift, address, k, forward)
}

// find searches n's subtree, which contains address, for the nearest word of a kind after or before it.
func (n *node) find(shift uint, address uint32, k kind, forward bool) (uint32, bool) {
	i := address >> shift % fanout
	if shift > 0 && n.holds[k]>>i&1 != 0 {
		if found, ok := n.children[i].find(shift-fanoutBits, address, k, forward); ok {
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
	// Walk down, always into the nearest child that holds the kind.
	address &^= fanout<<shift - 1
	for ; ; shift -= fanoutBits {
		i = uint32(bits.Len64(beyond) - 1)
		if forward {
			i = uint32(bits.TrailingZeros64(beyond))
		}
		address |= i << shift
		if shift == 0 {
			return address, true
		}
		n = n.children[i]
		beyond = n.holds[k]
	}
}

func (t *tree) clone() memory { return &tree{root: t.root.clone(), shift: t.shift, leaves: t.leaves} }

func (n *node) clone() *node {
	copied := &node{holds: n.holds}
	if n.words != nil {
		copied.words = new(*n.words)
		return copied
	}
	copied.children = new([fanout]*node)
	for i, child := range n.children {
		if child != nil && child.holds[nonzeros] != 0 {
			copied.children[i] = child.clone()
		}
	}
	return copied
}
