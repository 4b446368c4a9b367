package compile

import (
	"math/big"

	"github.com/tarpit/tarpit/reustmann"
)

// A register names a value. There can be any number of them; 0 is none.
type register int

// A label names a place in the code; 0 is none.
type label int

// A kind says what an instruction does. All arithmetic is Reustmann's, which knows no sign.
type kind int

const (
	constant  kind = iota // to = value, put beside b if there is one
	duplicate             // to = a
	change                // a = ops[0] a
	combine               // to = a ops[0] b
	divide                // a, b = a / b, a % b
	read                  // to = the next word of input
	write                 // print a
	say                   // print text
	visit                 // run ops with the stack pointer at the address a
	mark                  // here is target
	jump                  // go to target if the condition holds
	halt
	comment
)

// An instruction is a step of the simple language between genes and Reustmann.
type instruction struct {
	kind     kind
	to, a, b register
	ops      []reustmann.Op
	value    uint32
	when     condition
	target   label
	text     string
}

// A condition is about the registers a and b of a jump.
type condition int

// Each condition after the first two has its opposite beside it.
const (
	always condition = iota
	never
	isZero // a = 0; with no register, NZ is false after the visit just before
	notZero
	equal
	unequal
	less
	atLeast
	greater
	atMost
)

func (c condition) opposite() condition { return c ^ 1 }

// mirrored returns the condition that says the same of b and a.
func (c condition) mirrored() condition {
	switch c {
	case less, atLeast:
		return c + greater - less
	case greater, atMost:
		return c - greater + less
	}
	return c
}

// A registerSet has a bit for each register.
type registerSet struct{ big.Int }

func (s *registerSet) has(r register) bool { return s.Bit(int(r)) == 1 }
func (s *registerSet) add(r register)      { s.SetBit(&s.Int, int(r), 1) }
func (s *registerSet) remove(r register)   { s.SetBit(&s.Int, int(r), 0) }

// isDead reports whether an instruction only sets registers that nothing needs afterwards.
func (in *instruction) isDead(after *registerSet) bool {
	switch in.kind {
	case constant, duplicate, combine:
		return !after.has(in.to)
	case change:
		return !after.has(in.a)
	case divide:
		return !after.has(in.a) && !after.has(in.b)
	}
	return false
}

// liveness returns the registers whose values may still be needed before each instruction, and after the last.
func liveness(code []instruction) []registerSet {
	places := map[label]int{}
	for i, in := range code {
		if in.kind == mark {
			places[in.target] = i
		}
	}
	live := make([]registerSet, len(code)+1)
	var needed registerSet
	for changed := true; changed; {
		changed = false
		for i := len(code) - 1; i >= 0; i-- {
			in := &code[i]
			needed.SetInt64(0)
			if in.kind != halt && (in.kind != jump || in.when != always) {
				needed.Set(&live[i+1].Int)
			}
			if in.kind == jump {
				needed.Or(&needed.Int, &live[places[in.target]].Int)
			}
			if !in.isDead(&needed) {
				in.update(&needed)
			}
			if needed.Cmp(&live[i].Int) != 0 {
				live[i].Set(&needed.Int)
				changed = true
			}
		}
	}
	return live
}

// update turns the registers that are needed after an instruction into those that are needed before it.
func (in *instruction) update(needed *registerSet) {
	needed.remove(in.to)
	if in.kind != constant {
		needed.add(in.a)
		needed.add(in.b)
		needed.remove(0)
	}
}

// A builder collects instructions.
type builder struct {
	code      []instruction
	registers register // how many there are
	labels    label
	wordMask  uint32
}

func (b *builder) emit(in instruction) { b.code = append(b.code, in) }

func (b *builder) newRegister() register {
	b.registers++
	return b.registers
}

func (b *builder) newLabel() label {
	b.labels++
	return b.labels
}

// constant returns a new register with a value. It is put beside its partner, which may be 0.
func (b *builder) constant(value int, partner register) register {
	to := b.newRegister()
	b.emit(instruction{kind: constant, to: to, b: partner, value: uint32(value) & b.wordMask})
	return to
}

// copyOf returns a new register with the value of another. It costs nothing if that one is not needed again.
func (b *builder) copyOf(from register) register {
	to := b.newRegister()
	b.assign(to, from)
	return to
}

func (b *builder) assign(to, from register) { b.emit(instruction{kind: duplicate, to: to, a: from}) }

// change runs instructions that work on one word, in place.
func (b *builder) change(r register, ops ...reustmann.Op) {
	for i := range ops {
		b.emit(instruction{kind: change, a: r, ops: ops[i : i+1]})
	}
}

// changed is like change, but on a copy.
func (b *builder) changed(r register, ops ...reustmann.Op) register {
	to := b.copyOf(r)
	b.change(to, ops...)
	return to
}

func (b *builder) combine(x register, op reustmann.Op, y register) register {
	if x == y {
		y = b.copyOf(y)
	}
	to := b.newRegister()
	b.emit(instruction{kind: combine, to: to, a: x, b: y, ops: []reustmann.Op{op}})
	return to
}

// combineConstant is like combine, with a number on the right.
func (b *builder) combineConstant(x register, op reustmann.Op, n int) register {
	return b.combine(x, op, b.constant(n, x))
}

func (b *builder) divide(x, y register) (quotient, remainder register) {
	quotient, remainder = b.copyOf(x), b.copyOf(y)
	b.emit(instruction{kind: divide, a: quotient, b: remainder})
	return quotient, remainder
}

func (b *builder) read() register {
	to := b.newRegister()
	b.emit(instruction{kind: read, to: to})
	return to
}

func (b *builder) visit(address register, ops ...reustmann.Op) {
	b.emit(instruction{kind: visit, a: address, ops: ops})
}

func (b *builder) mark(l label) { b.emit(instruction{kind: mark, target: l}) }

// here returns a new label for this place.
func (b *builder) here() label {
	l := b.newLabel()
	b.mark(l)
	return l
}

func (b *builder) jump(target label) { b.emit(instruction{kind: jump, target: target}) }

// A test is a condition with its registers.
type test struct {
	a    register
	when condition
	b    register
}

func (t test) opposite() test { return test{t.a, t.when.opposite(), t.b} }

func (b *builder) jumpIf(t test, target label) {
	if t.b != 0 && t.a == t.b {
		t.b = b.copyOf(t.b)
	}
	b.emit(instruction{kind: jump, a: t.a, b: t.b, when: t.when, target: target})
}

// onlyIf makes the code that body emits depend on a test.
func (b *builder) onlyIf(t test, body func()) {
	end := b.newLabel()
	b.jumpIf(t.opposite(), end)
	body()
	b.mark(end)
}

// either is like onlyIf, with code for when the test fails.
func (b *builder) either(t test, body, otherwise func()) {
	end := b.newLabel()
	b.onlyIf(t, func() {
		body()
		b.jump(end)
	})
	otherwise()
	b.mark(end)
}

// loop repeats the code that body emits, until that jumps to exit.
func (b *builder) loop(body func(exit label)) {
	head, exit := b.here(), b.newLabel()
	body(exit)
	b.jump(head)
	b.mark(exit)
}

// repeat is like loop, but makes at most count passes. It gives body the index of the pass, which it must not change.
func (b *builder) repeat(count register, backwards bool, body func(index register, exit label)) {
	var index register
	if backwards {
		index = b.copyOf(count)
	} else {
		index = b.constant(0, 0)
	}
	left := b.changed(count, reustmann.Inc)
	b.loop(func(exit label) {
		b.change(left, reustmann.Dec)
		b.jumpIf(test{a: left, when: isZero}, exit)
		if backwards {
			b.change(index, reustmann.Dec)
		}
		body(index, exit)
		if !backwards {
			b.change(index, reustmann.Inc)
		}
	})
}
