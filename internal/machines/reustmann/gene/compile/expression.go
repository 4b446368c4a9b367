package compile

import (
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/reustmann"
)

// value returns a register with the value of an expression. It may be a variable's, so it must not be changed.
func (l *lowerer) value(n gene.Node) register { return l.valueBeside(n, 0) }

// valueBeside is like value, but puts a constant beside the register with which it will be combined.
func (l *lowerer) valueBeside(n gene.Node, partner register) register {
	switch n.Op {
	case gene.Constant:
		return l.constant(n.Arg, partner)
	case gene.Variable:
		return l.variables[n.Arg]
	case gene.Index, gene.Item:
		return l.loopValue(n)
	case gene.Length:
		return l.sequence(n.Arg).length
	case gene.Sum, gene.Least, gene.Greatest:
		return l.summaries[n.Arg][n.Op-gene.Sum]
	case gene.Printed:
		return l.printed
	case gene.Read:
		return l.read()
	case gene.At, gene.FromEnd:
		s, index := l.indexed(n)
		item := l.constant(0, 0)
		l.onlyIf(test{index, less, s.length}, func() { l.assign(item, l.fetch(s, index)) })
		return item
	case gene.Count, gene.Find:
		return l.scan(n)
	case gene.Lookup:
		return l.lookup(n)
	case gene.Upper:
		return l.changeCase(n, gene.LowerLetter)
	case gene.Lower:
		return l.changeCase(n, gene.UpperLetter)
	case gene.Absolute:
		return l.absolute(l.copyOf(l.value(n.Operands[0])))
	case gene.Is, gene.Not, gene.Equal, gene.Unequal, gene.Less, gene.AtMost:
		return l.truth(func() test { return l.test(n) })
	}
	return l.arithmetic(n)
}

func (l *lowerer) loopValue(n gene.Node) register {
	loop, exists := l.loopAt(n.Arg)
	switch {
	case !exists:
		return l.constant(0, 0)
	case n.Op == gene.Index:
		return loop.index
	case loop.item != 0:
		return loop.item
	}
	return l.changed(loop.index, reustmann.Inc)
}

// operands returns the values of an operator's two operands.
func (l *lowerer) operands(n gene.Node) (a, b register) {
	if n.Operands[0].Op == gene.Constant {
		b = l.value(n.Operands[1])
		return l.valueBeside(n.Operands[0], b), b
	}
	a = l.value(n.Operands[0])
	return a, l.valueBeside(n.Operands[1], a)
}

func (l *lowerer) arithmetic(n gene.Node) register {
	if ops, ok := l.inPlace(n.Op, n.Operands[1]); ok {
		return l.changed(l.value(n.Operands[0]), ops...)
	}
	if ops, ok := l.inPlace(n.Op, n.Operands[0]); ok && (n.Op == gene.Add || n.Op == gene.Multiply) {
		return l.changed(l.value(n.Operands[1]), ops...)
	}
	a, b := l.operands(n)
	switch n.Op {
	case gene.Divide, gene.Remainder:
		return l.signedDivide(n.Op, a, b)
	case gene.Min:
		return l.replaceIf(a, greater, b)
	case gene.Max:
		return l.replaceIf(a, less, b)
	}
	ops := map[gene.Op]reustmann.Op{
		gene.Add: reustmann.Add, gene.Subtract: reustmann.Sub, gene.Multiply: reustmann.Mul,
		gene.And: reustmann.And, gene.Or: reustmann.Or, gene.Xor: reustmann.Xor,
	}
	return l.combine(a, ops[n.Op], b)
}

// inPlace returns the instructions that apply an operator with a small constant, if there are such.
func (l *lowerer) inPlace(op gene.Op, operand gene.Node) (ops []reustmann.Op, ok bool) {
	const most = 8
	n := int(l.layout.Cut(int32(operand.Arg)))
	isPowerOfTwo := n > 0 && n&(n-1) == 0
	times := func(op reustmann.Op, n int) []reustmann.Op { return slices.Repeat([]reustmann.Op{op}, n) }
	switch {
	case operand.Op != gene.Constant || n < 0:
		return nil, false
	case op == gene.Add && n <= most:
		return times(reustmann.Inc, n), true
	case op == gene.Subtract && n <= most:
		return times(reustmann.Dec, n), true
	case op == gene.Multiply && isPowerOfTwo:
		return times(reustmann.Shl, bits.TrailingZeros(uint(n))), true
	case op == gene.Divide && isPowerOfTwo && !l.layout.Signed:
		return times(reustmann.Shr, bits.TrailingZeros(uint(n))), true
	}
	return nil, false
}

// signedDivide follows gene.Layout.Divide.
func (l *lowerer) signedDivide(op gene.Op, a, b register) register {
	divide := func(a register) register {
		quotient, remainder := l.divide(a, b)
		if op == gene.Divide {
			return quotient
		}
		return remainder
	}
	if !l.layout.Signed {
		return divide(a)
	}
	result := l.newRegister()
	l.either(l.isNegative(a), func() {
		l.assign(result, l.changed(divide(l.changed(a, reustmann.Not)), reustmann.Not))
		if op == gene.Remainder {
			l.assign(result, l.combine(result, reustmann.Add, b))
		}
	}, func() { l.assign(result, divide(a)) })
	return result
}

// replaceIf returns b if the comparison of a with b holds, and otherwise a.
func (l *lowerer) replaceIf(a register, when condition, b register) register {
	result := l.copyOf(a)
	l.onlyIf(l.signedTest(result, when, b), func() { l.assign(result, b) })
	return result
}

// absolute changes x.
func (l *lowerer) absolute(x register) register {
	if l.layout.Signed {
		l.onlyIf(l.isNegative(x), func() { l.change(x, reustmann.Not, reustmann.Inc) })
	}
	return x
}

func (l *lowerer) changeCase(n gene.Node, from gene.Class) register {
	c := l.copyOf(l.value(n.Operands[0]))
	l.onlyIf(l.isIn(from, c), func() { l.assign(c, l.combineConstant(c, reustmann.Xor, 'a'-'A')) })
	return c
}

func (l *lowerer) lookup(n gene.Node) register {
	x := l.value(n.Operands[0])
	found := l.constant(0, 0)
	for _, entry := range n.Data {
		key, value := gene.SplitEntry(entry)
		if l.layout.Cut(int32(key)) == int32(key) {
			l.onlyIf(test{x, equal, l.constant(int(key), x)}, func() { l.assign(found, l.constant(value, 0)) })
		}
	}
	return found
}

// truth returns a register with 1 if a test holds, and otherwise 0.
func (l *lowerer) truth(holds func() test) register {
	result := l.constant(0, 0)
	l.onlyIf(holds(), func() { l.change(result, reustmann.Inc) })
	return result
}

// test returns the test of whether an expression is not 0.
func (l *lowerer) test(n gene.Node) test {
	switch n.Op {
	case gene.Not:
		return l.test(n.Operands[0]).opposite()
	case gene.Is:
		return l.isIn(n.Arg, l.value(n.Operands[0]))
	case gene.Equal, gene.Unequal:
		a, b := l.operands(n)
		if n.Op == gene.Equal {
			return test{a, equal, b}
		}
		return test{a, unequal, b}
	case gene.Less, gene.AtMost:
		a, b := l.operands(n)
		if n.Op == gene.Less {
			return l.signedTest(a, less, b)
		}
		return l.signedTest(a, atMost, b)
	}
	return test{a: l.value(n), when: notZero}
}

// signedTest compares two numbers. With their sign bits flipped, they compare rightly as words.
func (l *lowerer) signedTest(a register, when condition, b register) test {
	if l.layout.Signed {
		a = l.combine(a, reustmann.Xor, l.signBit(a))
		b = l.combine(b, reustmann.Xor, l.signBit(b))
	}
	return test{a, when, b}
}

func (l *lowerer) isNegative(x register) test { return test{x, atLeast, l.signBit(x)} }

func (l *lowerer) signBit(partner register) register {
	return l.changed(l.constant(0, partner), reustmann.Not, reustmann.Shr, reustmann.Not)
}

func (l *lowerer) isIn(class gene.Class, c register) test {
	first, last, bits := gene.SplitClass(class)
	if bits != 0 {
		c = l.combineConstant(c, reustmann.Or, int(bits))
	}
	above := l.combineConstant(c, reustmann.Sub, int(first))
	return test{above, atMost, l.constant(int(last-first), above)}
}
