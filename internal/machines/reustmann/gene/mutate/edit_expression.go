package mutate

import "github.com/tarpit/tarpit/internal/machines/reustmann/gene"

// editExpression changes the expression with an index, or gives false if the edit that it drew does not apply.
func (b *Breeder) editExpression(i int) bool {
	e := &b.now.expressions[i]
	b.keep(0, e.start)
	switch kind := b.rand.Below(100); {
	case kind < 10:
		if !b.useFreshVariable(e) {
			return false
		}
	case kind < 40:
		b.keep(e.start, e.head)
		b.alter(e)
	case kind < 55 && e.isTest:
		b.test(e.scope)
	case kind < 55:
		b.value(e.scope)
	case kind < 85:
		b.extend(e)
	case kind < 95: // one of its parts takes its place
		inner := &b.now.expressions[max(i-1-b.rand.Below(e.end-e.start), 0)]
		if inner == e || inner.start < e.start {
			return false
		}
		b.keep(inner.start, inner.end)
	default:
		other := &b.now.expressions[b.rand.Below(len(b.now.expressions))]
		b.keep(other.start, other.end)
	}
	b.keepRest(e.end)
	return true
}

// useFreshVariable puts a spare variable into an expression. The next edit will set it.
func (b *Breeder) useFreshVariable(e *part) bool {
	free, ok := b.freeVariable()
	if !ok {
		return false
	}
	b.fresh = free
	if b.rand.OneIn(2) {
		b.put(gene.Variable, b.fresh)
		return true
	}
	b.keep(e.start, e.end)
	b.put(gene.Variable, b.fresh)
	b.put(oneOf(b.rand, gene.Add, gene.Subtract, b.comparison()), 0)
	return true
}

// extend makes an expression the operand of a new one.
func (b *Breeder) extend(e *part) {
	switch kind := b.rand.Below(16); {
	case kind < 8 && e.isTest:
		b.keep(e.start, e.end)
		b.test(e.scope)
		b.put(oneOf(b.rand, gene.And, gene.Or), 0)
	case kind < 3:
		b.keep(e.start, e.end)
		b.function(e.scope)
	case kind < 6:
		b.leaf(e.scope)
		b.keep(e.start, e.end)
		b.put(b.arithmetic(), 0)
	case kind < 7:
		b.keep(e.start, e.end)
		b.leaf(e.scope)
		b.put(b.comparison(), 0)
	case kind < 9:
		b.keep(e.start, e.end)
		b.value(e.scope)
		b.put(b.arithmetic(), 0)
	default:
		b.keep(e.start, e.end)
		b.leaf(e.scope)
		b.put(b.arithmetic(), 0)
	}
}

// alter draws another last gene for an expression, whose operands stay.
func (b *Breeder) alter(e *part) {
	switch op, arg := gene.Split(b.now.genes[e.head]); {
	case op == gene.Constant && !b.rand.OneIn(3):
		b.put(op, b.nearby(arg))
	case op == gene.Lookup && !b.rand.OneIn(8):
		b.alterTable(b.now.genes[e.head+1 : e.end])
	case op.Operands() == 0:
		b.leaf(e.scope)
	case op.Operands() == 1:
		b.function(e.scope)
	case op >= gene.Equal:
		b.put(b.comparison(), 0)
	default:
		b.put(b.arithmetic(), 0)
	}
}
