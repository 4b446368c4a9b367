package mutate

import (
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/search"
)

// A rule appends new genes to the child. If it does not apply in a scope, it appends nothing and gives false.
type rule func(*Breeder, scope) bool

// A table lists each rule as many times as its weight.
type table []rule

func (t *table) add(weight int, r rule) { *t = append(*t, slices.Repeat(table{r}, weight)...) }

// A grammar says how likely each way to make new genes is.
type grammar struct {
	varyings, values, tests, functions table // expressions
	updates, actions, statements       table
	loopHeads                          table
}

func newGrammar(m *Material) *grammar {
	g := &grammar{}
	g.addExpressions(m)
	g.addStatements(m)
	g.addLoopHeads(m)
	return g
}

// draw follows one rule of a table.
func (b *Breeder) draw(t table, s scope) {
	for !oneOf(b.rand, t...)(b, s) {
	}
}

// weightIf returns a weight, or 0 unless a condition holds.
func weightIf(condition bool, weight int) int {
	if condition {
		return weight
	}
	return 0
}

func (b *Breeder) put(op gene.Op, arg int) { b.child = append(b.child, gene.Make(op, arg)) }

// setTo appends the statement `variable = constant`.
func (b *Breeder) setTo(variable, constant int) {
	b.put(gene.Constant, constant)
	b.put(gene.Set, variable)
}

// combine appends an operation on a variable and a constant.
func (b *Breeder) combine(variable int, op gene.Op, constant int) {
	b.put(gene.Variable, variable)
	b.put(gene.Constant, constant)
	b.put(op, 0)
}

// update appends a statement such as `variable /= constant`.
func (b *Breeder) update(variable int, op gene.Op, constant int) {
	b.combine(variable, op, constant)
	b.put(gene.Set, variable)
}

func oneOf[T any](r *search.Rand, values ...T) T { return values[r.Below(len(values))] }

// oneBit draws one of the bits that are set in a mask, which is not 0.
func (b *Breeder) oneBit(mask uint32) int {
	for range b.rand.Below(bits.OnesCount32(mask)) {
		mask &= mask - 1
	}
	return bits.TrailingZeros32(mask)
}
