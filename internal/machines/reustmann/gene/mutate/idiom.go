package mutate

import "github.com/tarpit/tarpit/internal/machines/reustmann/gene"

// The rules here draw a few statements that work together. Each is useless
// without the others, so selection could not gather them one at a time.

// runningValue draws a variable that each pass of a loop updates, and a statement that uses it.
func (b *Breeder) runningValue(s scope) bool {
	if s.depth == 0 {
		return false
	}
	variable, ok := b.claimVariable()
	if !ok {
		return false
	}
	if b.rand.OneIn(3) {
		b.use(s, variable)
		b.keepTrack(s, variable)
	} else {
		b.keepTrack(s, variable)
		b.use(s, variable)
	}
	return true
}

// keepTrack draws an update, or a count that a test moves up, and otherwise resets or moves down.
func (b *Breeder) keepTrack(s scope, variable int) {
	if !b.rand.OneIn(3) {
		b.assignment(s, variable)
		return
	}
	if b.rand.OneIn(3) {
		s = s.about(variable)
	}
	b.test(s)
	b.put(gene.If, 0)
	b.update(variable, gene.Add, 1)
	switch b.rand.Below(3) {
	case 0:
		b.put(gene.Else, 0)
		b.update(variable, gene.Subtract, 1)
	case 1:
		b.put(gene.Else, 0)
		b.setTo(variable, b.rand.Below(2))
	}
	b.put(gene.EndIf, 0)
}

// use draws a statement that is likely to read a variable.
func (b *Breeder) use(s scope, variable int) {
	if b.rand.OneIn(3) {
		b.action(s.about(variable))
		return
	}
	b.test(s.about(variable))
	b.put(gene.If, 0)
	b.action(oneOf(b.rand, s, s.about(variable)))
	if b.rand.OneIn(3) {
		b.put(gene.Stop, 0)
	}
	b.put(gene.EndIf, 0)
}

// bestSoFar draws a variable that holds the highest value in a loop, and an action for each new record.
func (b *Breeder) bestSoFar(s scope) bool {
	if s.depth == 0 {
		return false
	}
	variable, ok := b.claimVariable()
	if !ok {
		return false
	}
	b.put(gene.Variable, variable)
	start := len(b.child)
	b.value(s)
	end := len(b.child)
	b.put(oneOf(b.rand, gene.Less, gene.AtMost), 0)
	b.put(gene.If, 0)
	b.child = append(b.child, b.child[start:end]...)
	b.put(gene.Set, variable)
	b.action(s)
	b.put(gene.EndIf, 0)
	return true
}

// exchange draws three statements that give one variable the value of another, and that a new one.
func (b *Breeder) exchange(s scope) bool {
	first, second := b.variable(), b.variable()
	switch free, hasFree := b.claimVariable(); {
	case len(b.numbers) > 1 && b.rand.OneIn(2):
		first, second = oneOf(b.rand, b.numbers...), oneOf(b.rand, b.numbers...)
	case first == second && hasFree:
		second = free
	}
	spare, ok := b.claimVariable()
	if !ok || first == second {
		return false
	}
	if b.rand.OneIn(2) {
		first, second = second, first
	}
	b.put(gene.Variable, first)
	if s.depth > 0 && !b.rand.OneIn(4) {
		b.put(gene.Variable, second)
		b.put(b.arithmetic(), 0)
	}
	b.put(gene.Set, spare)
	b.put(gene.Variable, second)
	b.put(gene.Set, first)
	b.put(gene.Variable, spare)
	b.put(gene.Set, second)
	return true
}

// separated draws a separator that each pass of a loop but the first prints, and then a statement.
func (b *Breeder) separated(s scope) bool {
	if s.depth == 0 || !b.mayPrint() {
		return false
	}
	b.put(oneOf(b.rand, gene.Printed, gene.Index), 0)
	b.put(gene.If, 0)
	b.printConstant(s)
	b.put(gene.EndIf, 0)
	if s.loops[0] == gene.EachText && b.rand.OneIn(2) {
		return b.printSequence(s)
	}
	b.statement(s)
	return true
}

// loopThenUse draws a loop that works out a variable, such as a count or a sum, and then a statement that uses it.
func (b *Breeder) loopThenUse(s scope) bool {
	if s.depth > 1 {
		return false
	}
	variable, ok := b.claimVariable()
	if !ok {
		return false
	}
	if s.depth > 0 {
		b.setTo(variable, 0)
	}
	b.loop(s, func(inside scope) {
		if b.rand.OneIn(2) {
			b.assignment(inside, variable)
			return
		}
		b.test(inside)
		b.put(gene.If, 0)
		b.update(variable, gene.Add, 1)
		b.put(gene.EndIf, 0)
	})
	b.use(s, variable)
	return true
}
