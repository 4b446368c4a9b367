package compile

import (
	"slices"

	"github.com/tarpit/tarpit/reustmann"
)

// An item is a piece of the program whose address is not yet known. Its kind is
// change for one instruction, or else that of the instruction that it comes from.
type item struct {
	kind   kind
	op     reustmann.Op
	when   condition
	target label
	text   string
}

// A way is how a jump is made. Reustmann's markers know no nesting, so a jump
// takes the next way in this list whenever a nearer marker would catch it.
type way int

const (
	nearest  way = iota // SKIP forwards, and ENDL backwards
	byTarget            // BRAN or BRAP
	far                 // POPPC, on an address that stands in the code
)

// farJump is the words of a far jump: SPTGT POP POP POPPC TARGET, the frame's address, and the jump's.
const farJump = 7

// A line is what the listing shows beside a word.
type line struct {
	comments []string
	isData   bool
}

// An assembler lays a program out again and again, until every jump works.
type assembler struct {
	items  []item
	places map[label]int // the index of each mark
	ways   []way         // of each item that is a jump
	pads   []int         // NOPs before the address of each item

	// The last layout.
	Program
	comments  []string // for the next word
	addresses []int    // after each item
	frame     int
}

// frameAddress returns where the frame lies after so many words. The address is
// also a word in the code, and from NumOps on it is no instruction and no marker.
func frameAddress(words int) int { return max(words, reustmann.NumOps) }

// sizeBounds returns the fewest and the most words that items can come to.
func sizeBounds(items []item) (least, most int) {
	const markers, guard, pads = 3, 3, 4
	most = markers + pads
	for _, it := range items {
		switch it.kind {
		case change, halt:
			least++
			most++
		case mark:
			most += markers
		case jump:
			most += guard + farJump
		case say:
			least += 2 * len(it.text)
			most += 2*len(it.text) + 4 + farJump
		}
	}
	return least, most
}

func assemble(items []item) Program {
	n := len(items)
	a := &assembler{items: items, places: map[label]int{}, ways: make([]way, n), pads: make([]int, n), addresses: make([]int, n)}
	for i, it := range items {
		if it.kind == mark {
			a.places[it.target] = i
		}
	}
	for {
		a.layOut() // finds the addresses
		a.layOut() // and fills them in
		if !a.mend() {
			return a.Program
		}
	}
}

func (a *assembler) put(ops ...reustmann.Op) {
	for _, op := range ops {
		a.Words = append(a.Words, uint32(op))
		a.lines = append(a.lines, line{comments: a.comments})
		a.comments = nil
	}
}

func (a *assembler) putData(word int) {
	a.Words = append(a.Words, uint32(word))
	a.lines = append(a.lines, line{isData: true})
}

func (a *assembler) putTarget() {
	a.put(reustmann.Target)
	a.putData(a.frame)
}

func (a *assembler) layOut() {
	needsLoop, needsTarget := make([]bool, len(a.items)), make([]bool, len(a.items))
	for i, it := range a.items {
		if it.kind == jump && !a.haltsAt(a.places[it.target]) {
			place := a.places[it.target]
			needsLoop[place] = needsLoop[place] || a.ways[i] == nearest && place < i
			needsTarget[place] = needsTarget[place] || a.ways[i] == byTarget
		}
	}
	a.Words, a.lines = a.Words[:0], a.lines[:0]
	for i, it := range a.items {
		switch it.kind {
		case change:
			a.put(it.op)
		case halt:
			a.put(reustmann.Halt)
		case comment:
			a.comments = append(a.comments, it.text)
		case jump:
			a.putJump(i)
		case say:
			a.putText(i)
		}
		if needsTarget[i] {
			a.putTarget()
		}
		if needsLoop[i] {
			a.put(reustmann.Loop)
		}
		a.put(make([]reustmann.Op, a.pads[i])...)
		a.addresses[i] = len(a.Words)
	}
	if a.lastOf(reustmann.SPTgt) > a.lastOf(reustmann.Target) {
		a.putTarget()
	}
	a.comments = nil
	a.frame = frameAddress(len(a.Words))
}

// lastOf returns the address of the last instruction of a kind, or −1.
func (a *assembler) lastOf(op reustmann.Op) int {
	for i, word := range slices.Backward(a.Words) {
		if word == uint32(op) && !a.lines[i].isData {
			return i
		}
	}
	return -1
}

// nextCode returns the index of the first item from i on that has words of its own.
func (a *assembler) nextCode(i int) int {
	for i < len(a.items) && (a.items[i].kind == mark || a.items[i].kind == comment) {
		i++
	}
	return i
}

func (a *assembler) haltsAt(i int) bool {
	i = a.nextCode(i)
	return i < len(a.items) && a.items[i].kind == halt
}

// skipIf returns the instruction that skips a word on a condition, if there is one.
func skipIf(c condition) (reustmann.Op, bool) {
	op := [...]reustmann.Op{
		isZero: reustmann.BZ, notZero: reustmann.BNZ, equal: reustmann.BEQ,
		less: reustmann.BLT, atLeast: reustmann.BGE, greater: reustmann.BGT, atMost: reustmann.Nop,
	}[c]
	return op, op != reustmann.Nop
}

const longestSkip = 9

// skip returns the instruction that skips so many words, if there is one.
func skip(words int) reustmann.Op {
	if words < 1 || words > longestSkip {
		return reustmann.Nop
	}
	return reustmann.Skip1 + reustmann.Op(words-1)
}

// putGuard makes the next word run only on a condition.
func (a *assembler) putGuard(when condition) {
	if op, ok := skipIf(when.opposite()); ok {
		a.put(op)
	} else if op, ok := skipIf(when); ok {
		a.put(op, reustmann.Skip1)
	}
}

func (a *assembler) putJump(i int) {
	it := a.items[i]
	place := a.places[it.target]
	forwards := place > i
	if a.ways[i] == far {
		if it.when != always {
			a.putGuard(it.when.opposite())
			a.put(skip(farJump))
		}
		a.putFar(a.addresses[place])
		return
	}
	if forwards && a.nextCode(i+1) > place {
		return // it would jump over nothing
	}
	a.putGuard(it.when)
	switch {
	case a.haltsAt(place):
		a.put(reustmann.Halt)
	case a.ways[i] == nearest && forwards:
		a.put(skip(a.addresses[place] - len(a.Words) - 1))
	case a.ways[i] == nearest:
		a.put(reustmann.EndL)
	case forwards:
		a.put(reustmann.Bran)
	default:
		a.put(reustmann.Brap)
	}
}

func (a *assembler) putFar(address int) {
	a.put(reustmann.SPTgt, reustmann.Pop, reustmann.Pop, reustmann.PopPC)
	a.putTarget()
	a.putData(address)
}

// putText prints a text that stands in the code, and then jumps over it or halts.
func (a *assembler) putText(i int) {
	text := a.items[i].text
	outs := slices.Repeat([]reustmann.Op{reustmann.Out}, len(text))
	a.put(reustmann.SPTgt, reustmann.Pop, reustmann.Pop)
	if a.haltsAt(i + 1) {
		a.put(outs...)
		a.put(reustmann.Halt)
		a.putTarget()
	} else {
		a.put(reustmann.Pop)
		a.put(outs...)
		a.putFar(a.addresses[i])
	}
	for _, c := range []byte(text) {
		a.putData(int(c))
	}
}

// mend changes what does not work in the last layout, and reports whether there was any such thing.
func (a *assembler) mend() (changed bool) {
	for i, it := range a.items {
		place := a.places[it.target]
		if it.kind == say {
			place = i
		}
		isMarker := a.addresses[place] == int(reustmann.Loop) || a.addresses[place] == int(reustmann.Target)
		switch {
		case it.kind == say && isMarker, it.kind == jump && a.ways[i] == far && isMarker:
			a.pads[place]++ // its address would be taken for a marker
			return true
		case it.kind == jump && a.ways[i] != far && !a.arrives(i, place):
			a.ways[i]++
			changed = true
		}
	}
	return changed
}

// arrives reports whether a jump that is not far goes to its mark.
func (a *assembler) arrives(i, place int) bool {
	from, to := a.addresses[i], a.addresses[place]
	between := a.Words[min(from, to):max(from, to)]
	markers := func(op reustmann.Op) (n int) {
		for _, word := range between {
			if word == uint32(op) {
				n++
			}
		}
		return n
	}
	switch forwards := place > i; {
	case a.haltsAt(place):
		return true
	case a.ways[i] == nearest && forwards:
		return len(between) <= longestSkip
	case a.ways[i] == nearest:
		return markers(reustmann.Loop) == 0
	case forwards:
		return markers(reustmann.Target) == 1
	}
	return markers(reustmann.Target) == 0
}
