package compile

import (
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

// An allocator keeps each register in a cell, that is a word of the frame.
//
// The stack pointer moves right with POP, and SWAP POP takes a word along. It can
// move left without harm only by starting again at the first cell. So a register
// has no cell of its own: operands are carried right until they meet, and stay
// there. A label fixes an order, which the code that comes to it must restore.
type allocator struct {
	rand     *search.Rand
	wordMask uint32
	items    []item
	labels   label
	orders   map[label][]register
	size     int // the most cells so far

	reachable bool
	cells     []register // 0 for a free one. Beyond the end all are free
	sp        int        // the cell that it is at, or lost
	inNZ      register   // the register of which NZ tells whether it is 0
}

const lost = -1

// allocate turns instructions into items, with random choices of free cells.
func allocate(l *lowerer, live []registerSet, r *search.Rand) placement {
	a := &allocator{rand: r, wordMask: l.wordMask, labels: l.labels, orders: map[label][]register{}, reachable: true, sp: lost}
	const usualItemsPerInstruction = 4
	a.items = make([]item, 0, usualItemsPerInstruction*len(l.code))
	liveAt := map[label]*registerSet{}
	for i, in := range l.code {
		if in.kind == mark {
			liveAt[in.target] = &live[i]
		}
	}
	for i := range l.code {
		in, after := &l.code[i], &live[i+1]
		switch {
		case in.kind == mark:
			a.mark(in.target)
		case !a.reachable || in.isDead(after):
		case in.kind == jump:
			a.jump(in, liveAt[in.target])
		default:
			a.translate(in, after)
		}
		a.cells = keepOnly(a.cells, after)
	}
	return placement{a.items, a.size + 1}
}

// keepOnly frees the cells of registers that are not needed.
func keepOnly(cells []register, needed *registerSet) []register {
	for i, r := range cells {
		if !needed.has(r) {
			cells[i] = 0
		}
	}
	for len(cells) > 0 && cells[len(cells)-1] == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (a *allocator) translate(in *instruction, after *registerSet) {
	switch in.kind {
	case constant:
		a.seekFreeBeside(in.b)
		a.push(in.to, build(in.value, a.wordMask)...)
	case read:
		a.seekFreeBeside(0)
		a.push(in.to, reustmann.In)
	case duplicate:
		if !after.has(in.a) || in.a == in.to {
			a.rename(in.a, in.to)
			break
		}
		a.rename(in.to, 0)
		a.seek(a.gather(0, in.a) + 1)
		a.push(in.to, reustmann.Dup)
	case change:
		a.seek(a.find(in.a))
		a.emit(in.ops...)
		a.inNZ = in.a
	case combine:
		left, right := in.b, in.a
		if in.ops[0] != reustmann.Sub && a.find(left) > a.find(right) {
			left, right = right, left
		}
		a.seek(a.gather(0, left, right) + 1)
		a.push(in.to, in.ops...)
	case divide:
		a.seek(a.gather(in.b, in.a))
		a.emit(reustmann.Div)
	case write:
		a.seek(a.find(in.a))
		a.emit(reustmann.Out)
		a.sp++
	case visit:
		a.seek(a.find(in.a))
		a.emit(reustmann.PopSP)
		a.emit(in.ops...)
		a.sp = lost
	case say:
		a.items = append(a.items, item{kind: say, text: in.text})
		a.sp, a.inNZ = lost, 0
	case halt, comment:
		a.items = append(a.items, item{kind: in.kind, text: in.text})
	}
}

// build returns instructions that push a constant.
func build(value, wordMask uint32) []reustmann.Op {
	plain := func(value uint32) []reustmann.Op {
		ops := []reustmann.Op{reustmann.Push0}
		for bit := bits.Len32(value) - 1; bit >= 0; bit-- {
			if value>>bit&1 == 1 {
				ops = append(ops, reustmann.Inc)
			}
			if bit > 0 {
				ops = append(ops, reustmann.Shl)
			}
		}
		return ops
	}
	direct, inverted := plain(value), append(plain(^value&wordMask), reustmann.Not)
	if len(inverted) < len(direct) {
		return inverted
	}
	return direct
}

func (a *allocator) emit(ops ...reustmann.Op) {
	for _, op := range ops {
		a.items = append(a.items, item{kind: change, op: op})
	}
	a.inNZ = 0
}

// push emits instructions that fill the cell on the left of the stack pointer.
func (a *allocator) push(to register, ops ...reustmann.Op) {
	a.emit(ops...)
	a.sp--
	a.grow(a.sp + 1)
	a.cells[a.sp] = to
	a.inNZ = to
}

func (a *allocator) find(r register) int { return slices.Index(a.cells, r) }

// rename gives a cell to another register, whose old value is dropped.
func (a *allocator) rename(from, to register) {
	at := a.find(from)
	if old := a.find(to); old >= 0 {
		a.cells[old] = 0
	}
	if at >= 0 {
		a.cells[at] = to
	}
	switch a.inNZ {
	case from:
		a.inNZ = to
	case to:
		a.inNZ = 0
	}
}

func (a *allocator) grow(cells int) {
	for len(a.cells) < cells {
		a.cells = append(a.cells, 0)
	}
	a.size = max(a.size, cells)
}

// seek moves the stack pointer to a cell. The word after every TARGET is the address of the frame.
func (a *allocator) seek(cell int) {
	if a.sp == lost || a.sp > cell {
		a.emit(reustmann.SPTgt, reustmann.Pop, reustmann.PopSP)
		a.sp = 0
	}
	for ; a.sp < cell; a.sp++ {
		a.emit(reustmann.Pop)
	}
}

// seekFreeBeside prepares a push: into the cell on the left of a register, or if that has no cell, into any.
func (a *allocator) seekFreeBeside(partner register) {
	if partner != 0 && a.find(partner) >= 0 {
		a.seek(a.gather(0, partner) + 1)
		return
	}
	a.grow(len(a.cells) + 1 + a.rand.Below(3))
	cell := a.rand.Below(len(a.cells))
	for a.cells[cell] != 0 {
		cell++
	}
	a.seek(cell + 1)
}

// carry moves a word to the right. The words that it passes move one cell to the left.
func (a *allocator) carry(from, to int) {
	for cell := from; cell < to; cell++ {
		if a.cells[cell] == a.cells[cell+1] {
			continue // both are free
		}
		a.seek(cell)
		a.emit(reustmann.Swap)
		a.cells[cell], a.cells[cell+1] = a.cells[cell+1], a.cells[cell]
	}
}

// bring carries a register, or for 0 the nearest free cell, to a cell from the left.
func (a *allocator) bring(r register, to int) {
	from := to
	for a.cells[from] != r {
		from--
	}
	a.carry(from, to)
}

// gather puts registers next to each other, and returns the cell of the first. The first may be 0, for a free cell.
func (a *allocator) gather(registers ...register) int {
	last := 0
	for _, r := range registers {
		last = max(last, a.find(r))
	}
	if registers[0] == 0 {
		a.grow(max(len(a.cells), last+1))
		if a.find(0) < 0 {
			a.grow(len(a.cells) + 1)
		}
		last = max(last, a.find(0))
	}
	first := last + 1 - len(registers)
	for i, r := range slices.Backward(registers) {
		a.bring(r, first+i)
	}
	return first
}

// restore puts the cells in the order that a label has, or gives it their order if it has none yet.
func (a *allocator) restore(target label) {
	order, ok := a.orders[target]
	if !ok {
		a.orders[target] = slices.Clone(a.cells)
		return
	}
	a.grow(len(order))
	for cell := len(a.cells) - 1; cell >= 0; cell-- {
		var wanted register
		if cell < len(order) {
			wanted = order[cell]
		}
		a.bring(wanted, cell)
	}
}

func (a *allocator) mark(target label) {
	order, isJumpedTo := a.orders[target]
	switch {
	case a.reachable:
		a.restore(target)
	case isJumpedTo:
		a.cells = slices.Clone(order)
		a.reachable = true
	}
	a.items = append(a.items, item{kind: mark, target: target})
	a.sp, a.inNZ = lost, 0
}

func (a *allocator) jump(in *instruction, needed *registerSet) {
	when := a.prepareTest(in)
	staying := slices.Clone(a.cells)
	a.cells = keepOnly(a.cells, needed)
	order, hasOrder := a.orders[in.target]
	if when != always && (!hasOrder || slices.Equal(order, a.cells)) {
		a.restore(in.target)
		a.items = append(a.items, item{kind: jump, when: when, target: in.target})
		a.cells = staying
		return
	}
	a.labels++
	over := a.labels
	if when != always {
		a.items = append(a.items, item{kind: jump, when: when.opposite(), target: over})
		a.orders[over] = staying
	}
	a.restore(in.target)
	a.items = append(a.items, item{kind: jump, target: in.target})
	a.reachable = false
	a.mark(over)
}

// prepareTest sets NZ or the top two words for a jump, and returns its condition in those terms.
func (a *allocator) prepareTest(in *instruction) condition {
	switch {
	case in.b != 0 && a.find(in.b) > a.find(in.a):
		a.seek(a.gather(in.a, in.b))
		return in.when.mirrored()
	case in.b != 0:
		a.seek(a.gather(in.b, in.a))
	case in.a != 0 && in.a != a.inNZ:
		a.seek(a.find(in.a))
		a.emit(reustmann.Pop)
		a.sp++
	}
	return in.when
}
