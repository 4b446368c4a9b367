package mutate

import (
	"math/bits"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/search"
)

// This file draws new genes at random. Each function appends to the child.

func (b *Breeder) put(op gene.Op, arg int) { b.child = append(b.child, gene.Make(op, arg)) }

func oneOf[T any](r *search.Rand, values ...T) T { return values[r.Below(len(values))] }

// number draws a constant.
func (b *Breeder) number() int {
	switch kind := b.rand.Below(16); {
	case kind < 6:
		return oneOf(b.rand, 0, 0, 1, 1, 1, 2, 2, -1)
	case kind < 8:
		return 3 + b.rand.Below(8)
	case kind < 9:
		return oneOf(b.rand, 10, 10, 16, 32, 64, 100, 128, 1000)
	case kind < 13 && len(b.common) > 0:
		return clamp(int(oneOf(b.rand, b.common...)))
	}
	if b.rand.OneIn(2) {
		return b.wordOf(b.example.Outputs)
	}
	return b.wordOf(b.example.Inputs)
}

// wordOf draws a word from columns of the example.
func (b *Breeder) wordOf(columns [][]int32) int {
	if len(columns) == 0 {
		return 0
	}
	column := oneOf(b.rand, columns...)
	if len(column) == 0 {
		return 0
	}
	return clamp(int(oneOf(b.rand, column...)))
}

func clamp(n int) int { return min(max(n, -gene.MaxArg), gene.MaxArg) }

// oneBit draws one of the bits that are set in a mask, which is not 0.
func (b *Breeder) oneBit(mask uint32) int {
	for range b.rand.Below(bits.OnesCount32(mask)) {
		mask &= mask - 1
	}
	return bits.TrailingZeros32(mask)
}

// depthIn draws one of the loops round a gene, mostly the innermost.
func (b *Breeder) depthIn(s scope) int {
	if s.depth == 1 || b.rand.OneIn(3) {
		return 0
	}
	return b.rand.Below(min(s.depth, len(s.loops)))
}

// sequence draws a sequence, or gives false if there is none.
func (b *Breeder) sequence(s scope) (gene.Sequence, bool) {
	for depth, loop := range s.loops {
		if loop == gene.EachText && (len(b.sequences) == 0 || !b.rand.OneIn(4)) {
			return gene.LoopText(depth), true
		}
	}
	if len(b.sequences) == 0 {
		return 0, false
	}
	return oneOf(b.rand, b.sequences...), true
}

func (b *Breeder) mayPrint(s scope) bool { return !b.layout.Outputs[s.column].Kind.HasResult() }

// leaf draws an expression with no operand.
func (b *Breeder) leaf(s scope) {
	if b.rand.OneIn(3) {
		b.put(gene.Constant, b.number())
	} else {
		b.varying(s)
	}
}

// varying draws a small expression that is no constant, if there is any.
func (b *Breeder) varying(s scope) {
	for range 8 {
		switch kind := b.rand.Below(16); {
		case kind < 4 && s.depth > 0:
			b.put(gene.Item, b.depthIn(s))
		case kind >= 4 && kind < 6 && s.depth > 0:
			b.put(gene.Index, b.depthIn(s))
		case kind >= 6 && kind < 9 && b.now.set != 0:
			b.put(gene.Variable, b.oneBit(b.now.set))
		case kind >= 9 && kind < 12 && len(b.numbers) > 0:
			b.put(gene.Variable, oneOf(b.rand, b.numbers...))
		case kind >= 12 && kind < 15 && len(b.streams) > 0:
			b.put(gene.Read, b.streams[0])
		case kind >= 12 && kind < 15:
			if !b.ofSequence(s) {
				continue
			}
		case kind == 15 && b.mayPrint(s) && b.rand.OneIn(2):
			b.put(gene.Printed, 0)
		default:
			continue
		}
		return
	}
	b.put(gene.Constant, b.number())
}

// ofSequence draws the length or an item of a sequence, or gives false if there is none.
func (b *Breeder) ofSequence(s scope) bool {
	sequence, ok := b.sequence(s)
	switch {
	case !ok:
		return false
	case b.rand.OneIn(2):
		b.put(gene.Length, sequence)
		return true
	case s.depth == 0 || b.rand.OneIn(4):
		b.put(gene.Constant, 0)
	default:
		b.put(gene.Index, b.depthIn(s))
		if b.rand.OneIn(4) {
			b.put(gene.Constant, 1)
			b.put(oneOf(b.rand, gene.Add, gene.Subtract), 0)
		}
	}
	b.put(oneOf(b.rand, gene.At, gene.At, gene.FromEnd), sequence)
	return true
}

func (b *Breeder) arithmetic() gene.Op {
	return oneOf(b.rand,
		gene.Add, gene.Add, gene.Add, gene.Add, gene.Subtract, gene.Subtract, gene.Subtract,
		gene.Multiply, gene.Multiply, gene.Divide, gene.Divide, gene.Remainder, gene.Remainder,
		gene.Min, gene.Max, oneOf(b.rand, gene.And, gene.Or, gene.Xor))
}

func (b *Breeder) comparison() gene.Op {
	return oneOf(b.rand, gene.Equal, gene.Equal, gene.Unequal, gene.Less, gene.Less, gene.AtMost)
}

// function draws a gene with one operand.
func (b *Breeder) function(s scope) {
	sequence, hasSequence := b.sequence(s)
	switch kind := b.rand.Below(16); {
	case kind < 8 && hasSequence:
		b.put(oneOf(b.rand, gene.At, gene.At, gene.FromEnd, gene.Count, gene.Count, gene.Find), sequence)
	case kind < 11 && b.hasText:
		b.put(oneOf(b.rand, gene.Upper, gene.Lower), 0)
	case kind < 13 && b.hasText:
		b.put(gene.Is, b.class())
	case kind < 15 && b.hasText:
		b.put(gene.Lookup, 1)
		b.child = append(b.child, b.entry())
	default:
		b.put(oneOf(b.rand, gene.Not, gene.Absolute), 0)
	}
}

func (b *Breeder) class() gene.Class {
	return oneOf(b.rand, gene.Letter, gene.UpperLetter, gene.LowerLetter, gene.Digit, gene.Blank)
}

// entry draws an entry for a table, with a key from the example's input.
func (b *Breeder) entry() uint32 {
	key := byte(b.wordOf(b.example.Inputs))
	if b.rand.OneIn(2) {
		return gene.Entry(key, 1)
	}
	return gene.Entry(key, b.number())
}

// value draws a small expression.
func (b *Breeder) value(s scope) {
	switch kind := b.rand.Below(16); {
	case kind < 8:
		b.leaf(s)
	case kind < 9:
		b.test(s)
	case kind < 11 && (len(b.sequences)+len(b.lists) > 0 || b.rand.OneIn(4)):
		b.varying(s)
		b.function(s)
	case kind < 12:
		b.varying(s)
		b.divisor(s)
		b.put(oneOf(b.rand, gene.Divide, gene.Remainder), 0)
	default:
		b.pair(s)
		b.put(b.arithmetic(), 0)
	}
}

// pair draws two operands, of which at least one varies.
func (b *Breeder) pair(s scope) {
	start := len(b.child)
	switch kind := b.rand.Below(8); {
	case kind < 1:
		b.leaf(s)
		b.varying(s)
	case kind < 2:
		b.varying(s)
		b.child = append(b.child, b.child[start:]...)
	case kind < 5:
		b.varying(s)
		b.put(gene.Constant, b.number())
	default:
		b.varying(s)
		b.varying(s)
	}
}

// test draws a small condition.
func (b *Breeder) test(s scope) {
	switch kind := b.rand.Below(16); {
	case kind < 2 && b.hasText:
		b.varying(s)
		b.put(gene.Is, b.class())
	case kind < 4:
		b.varying(s)
	case kind < 6:
		b.varying(s)
		b.divisor(s)
		b.put(gene.Remainder, 0)
	case kind < 7:
		b.value(s)
		b.value(s)
		b.put(b.comparison(), 0)
		return
	default:
		b.pair(s)
		b.put(b.comparison(), 0)
		return
	}
	if b.rand.OneIn(2) {
		b.put(gene.Not, 0)
	}
}

func (b *Breeder) divisor(s scope) {
	if b.rand.OneIn(2) {
		b.leaf(s)
	} else {
		b.put(gene.Constant, oneOf(b.rand, 2, 2, 2, 3, 4, 5, 10, 10))
	}
}

// variable draws a variable to set: one whose value is used.
func (b *Breeder) variable(s scope) int {
	used := b.now.read
	if !b.mayPrint(s) {
		if b.rand.OneIn(2) {
			return gene.Result
		}
		used |= 1 << gene.Result
	}
	if used == 0 {
		return gene.FirstSpare
	}
	return b.oneBit(used)
}

// assignment draws a statement that sets a variable, often from its own value.
func (b *Breeder) assignment(s scope, variable int) {
	switch kind := b.rand.Below(8); {
	case kind < 3:
		b.value(s)
	case kind < 4:
		b.put(gene.Variable, variable)
		b.put(gene.Constant, 1)
		b.put(gene.Add, 0)
	default:
		b.put(gene.Variable, variable)
		b.value(s)
		b.put(b.arithmetic(), 0)
	}
	b.put(gene.Set, variable)
}

// action draws a statement with no body.
func (b *Breeder) action(s scope) {
	if b.fresh >= 0 {
		b.assignment(s, b.fresh)
		return
	}
	spare, hasSpare := b.freeVariable()
	switch kind := b.rand.Below(16); {
	case kind == 15 && hasSpare && b.rand.OneIn(2):
		b.exchange(s, spare)
	case kind < 1 && s.depth > 0:
		b.put(oneOf(b.rand, gene.Break, gene.Stop), 0)
	case !b.mayPrint(s) || kind < 6 && b.now.read != 0:
		b.assignment(s, b.variable(s))
	case kind < 8 && len(b.phrases) > 0:
		b.say(oneOf(b.rand, b.phrases...))
	case kind < 9 && b.layout.Width >= 8:
		b.value(s)
		b.put(gene.PrintDecimal, 0)
	default:
		b.value(s)
		b.put(gene.Print, 0)
	}
}

// say prints a phrase, or by chance a part of it.
func (b *Breeder) say(phrase []uint32) {
	switch b.rand.Below(8) {
	case 0:
		phrase = phrase[b.rand.Below(len(phrase)):]
	case 1:
		phrase = phrase[:1+b.rand.Below(len(phrase))]
	}
	b.put(gene.Say, len(phrase))
	b.child = append(b.child, phrase...)
}

// statement draws a small statement.
func (b *Breeder) statement(s scope) {
	switch kind := b.rand.Below(16); {
	case kind < 4:
		b.test(s)
		b.put(gene.If, 0)
		b.action(s)
		b.put(gene.EndIf, 0)
	case kind < 9-3*s.depth:
		b.loop(s, func(inside scope) {
			b.statement(inside)
			if b.rand.OneIn(4) {
				b.action(inside)
			}
		})
	default:
		b.action(s)
	}
}

// loop draws a loop round what body appends.
func (b *Breeder) loop(s scope, body func(inside scope)) {
	if b.rand.OneIn(2 + 6*(len(b.sequences)+len(b.lists))) {
		b.progressingLoop(s, body)
		return
	}
	body(b.loopHead(s))
	b.put(gene.EndLoop, 0)
}

// progressingLoop draws a While whose test is about a variable that each pass changes. Most others never end.
func (b *Breeder) progressingLoop(s scope, body func(inside scope)) {
	variable := b.variable(s)
	if len(b.numbers) > 0 && !b.rand.OneIn(4) {
		variable = oneOf(b.rand, b.numbers...)
	}
	inside := s.inside(gene.While)
	b.put(gene.While, 0)
	switch b.rand.Below(4) {
	case 0:
		b.put(gene.Variable, variable)
		b.leaf(s)
		b.put(gene.Less, 0)
	case 1:
		b.leaf(s)
		b.put(gene.Variable, variable)
		b.put(gene.Less, 0)
	default:
		b.put(gene.Variable, variable)
	}
	b.put(gene.Do, 0)
	body(inside)
	b.put(gene.Variable, variable)
	if b.rand.OneIn(2) {
		b.put(gene.Constant, oneOf(b.rand, 2, 10)) // one digit less
		b.put(gene.Divide, 0)
	} else {
		b.leaf(s)
		b.put(b.arithmetic(), 0)
	}
	b.put(gene.Set, variable)
	b.put(gene.EndLoop, 0)
}

// exchange draws three statements that give one variable the value of another, and that a new one.
func (b *Breeder) exchange(s scope, spare int) {
	first, second := b.variable(s), b.variable(s)
	if len(b.numbers) > 0 && b.rand.OneIn(2) {
		first, second = oneOf(b.rand, b.numbers...), oneOf(b.rand, b.numbers...)
	}
	b.put(gene.Variable, first)
	if !b.rand.OneIn(4) {
		b.put(gene.Variable, second)
		b.put(b.arithmetic(), 0)
	}
	b.put(gene.Set, spare)
	b.put(gene.Variable, second)
	b.put(gene.Set, first)
	b.put(gene.Variable, spare)
	b.put(gene.Set, second)
}

// freeVariable returns a spare variable that the program does not use, or false if there is none.
func (b *Breeder) freeVariable() (int, bool) {
	const spares = 1<<gene.FirstInput - 1<<gene.FirstSpare
	free := spares &^ (b.now.read | b.now.set)
	return bits.TrailingZeros32(free), free != 0
}

// loopHead draws the genes that open a loop, and returns the scope inside it.
func (b *Breeder) loopHead(s scope) scope {
	backwards := b.rand.OneIn(4)
	sequence, hasSequence := b.sequence(s)
	switch kind := b.rand.Below(16); {
	case kind < 3 && len(b.lists) > 0, kind < 11 && len(b.lists) > 0 && !hasSequence:
		b.put(gene.EachText, gene.LoopArg(oneOf(b.rand, b.lists...), backwards))
		return s.inside(gene.EachText)
	case kind < 11 && hasSequence:
		b.put(gene.Each, gene.LoopArg(sequence, backwards))
		return s.inside(gene.Each)
	case kind%2 == 0:
		b.value(s)
		b.put(gene.Repeat, gene.LoopArg(0, backwards))
		return s.inside(gene.Repeat)
	}
	inside := s.inside(gene.While)
	b.put(gene.While, 0)
	b.test(inside)
	b.put(gene.Do, 0)
	return inside
}
