package mutate

import (
	"math/bits"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

func (g *grammar) addStatements(m *Material) {
	g.updates.add(30, (*Breeder).replacement)
	g.updates.add(16, (*Breeder).increment)
	g.updates.add(18, combinedBy(gene.Add))
	g.updates.add(4, combinedBy(gene.Subtract))
	g.updates.add(4, combinedBy(gene.Multiply))
	g.updates.add(7, combinedBy(gene.Max))
	g.updates.add(4, combinedBy(gene.Min))
	g.updates.add(9, (*Breeder).anyCombination)
	g.updates.add(8, (*Breeder).scaledSum)

	g.actions.add(28, (*Breeder).setAnyVariable)
	g.actions.add(44, (*Breeder).printValue)
	g.actions.add(8, (*Breeder).printConstant)
	g.actions.add(weightIf(len(m.phrases) > 0, 16), (*Breeder).printPhrase)
	g.actions.add(weightIf(m.printsDigits, 8), (*Breeder).printDecimal)
	g.actions.add(weightIf(m.hasSequences(), 8), (*Breeder).printSequence)
	g.actions.add(2, (*Breeder).leave)

	g.statements.add(40, (*Breeder).action)
	g.statements.add(28, (*Breeder).branch)
	g.statements.add(28, (*Breeder).loopOfStatements)
	g.statements.add(10, (*Breeder).runningValue)
	g.statements.add(3, (*Breeder).bestSoFar)
	g.statements.add(2, (*Breeder).exchange)
	g.statements.add(6, (*Breeder).loopThenUse)
	g.statements.add(4, (*Breeder).separated)
}

// statement draws a statement, or a few that work together.
func (b *Breeder) statement(s scope) { b.draw(b.grammar.statements, s) }

// action draws a statement with no body.
func (b *Breeder) action(s scope) bool {
	if b.fresh >= 0 {
		b.assignment(s, b.fresh)
	} else {
		b.draw(b.grammar.actions, s)
	}
	return true
}

// variable draws a variable to set: one whose value is used.
func (b *Breeder) variable() int {
	used := b.now.read
	if !b.mayPrint() {
		if !b.rand.OneIn(3) {
			return gene.Result
		}
		used |= 1 << gene.Result
	}
	if used == 0 {
		return gene.FirstSpare
	}
	return b.oneBit(used)
}

// freeVariable returns a spare variable that neither the program nor the new genes use, or false if there is none.
func (b *Breeder) freeVariable() (int, bool) {
	const spares = 1<<gene.FirstInput - 1<<gene.FirstSpare
	free := spares &^ (b.now.read | b.now.set | b.claimed)
	return bits.TrailingZeros32(free), free != 0
}

// claimVariable is like freeVariable, and keeps the rest of the edit from taking the same.
func (b *Breeder) claimVariable() (int, bool) {
	variable, ok := b.freeVariable()
	if ok {
		b.claimed |= 1 << variable
	}
	return variable, ok
}

// assignment draws a statement that sets a variable, mostly from its own value.
func (b *Breeder) assignment(s scope, variable int) {
	b.put(gene.Variable, variable)
	b.draw(b.grammar.updates, s)
	b.put(gene.Set, variable)
}

// The rules for updates. Each turns the variable that the child ends with into its new value.

func (b *Breeder) replacement(s scope) bool {
	b.child = b.child[:len(b.child)-1]
	b.value(s)
	return true
}

func (b *Breeder) increment(scope) bool {
	b.put(gene.Constant, 1)
	b.put(gene.Add, 0)
	return true
}

func combinedBy(op gene.Op) rule {
	return func(b *Breeder, s scope) bool {
		b.value(s)
		b.put(op, 0)
		return true
	}
}

func (b *Breeder) anyCombination(s scope) bool {
	b.value(s)
	b.put(b.arithmetic(), 0)
	return true
}

// scaledSum multiplies and then adds, as in building a number digit by digit.
func (b *Breeder) scaledSum(s scope) bool {
	b.divisor(s)
	b.put(gene.Multiply, 0)
	b.value(s)
	b.put(gene.Add, 0)
	return true
}

// The rules for actions.

func (b *Breeder) setAnyVariable(s scope) bool {
	if b.mayPrint() && b.now.read == 0 {
		return false
	}
	b.assignment(s, b.variable())
	return true
}

func (b *Breeder) printValue(s scope) bool {
	if b.mayPrint() {
		b.value(s)
		b.put(gene.Print, 0)
	}
	return b.mayPrint()
}

func (b *Breeder) printConstant(scope) bool {
	if b.mayPrint() {
		b.put(gene.Constant, b.outputWord())
		b.put(gene.Print, 0)
	}
	return b.mayPrint()
}

func (b *Breeder) printPhrase(scope) bool {
	if b.mayPrint() {
		b.say(oneOf(b.rand, b.phrases...))
	}
	return b.mayPrint()
}

func (b *Breeder) printDecimal(s scope) bool {
	if b.mayPrint() {
		b.value(s)
		b.put(gene.PrintDecimal, 0)
	}
	return b.mayPrint()
}

// printSequence draws a loop that prints a sequence as it is, or backwards.
func (b *Breeder) printSequence(s scope) bool {
	if !b.mayPrint() || !b.eachItem(s) {
		return false
	}
	b.put(gene.Item, 0)
	b.put(gene.Print, 0)
	b.put(gene.EndLoop, 0)
	return true
}

func (b *Breeder) leave(s scope) bool {
	if s.depth > 0 {
		b.put(oneOf(b.rand, gene.Break, gene.Stop), 0)
	}
	return s.depth > 0
}

// The rules for statements.

func (b *Breeder) branch(s scope) bool {
	b.test(s)
	b.put(gene.If, 0)
	b.action(s)
	switch b.rand.Below(12) {
	case 0, 1:
		b.put(gene.Stop, 0)
	case 2:
		b.action(s)
	case 3:
		b.put(gene.Else, 0)
		b.action(s)
	}
	b.put(gene.EndIf, 0)
	return true
}

// loopOfStatements applies the less often, the deeper it would be.
func (b *Breeder) loopOfStatements(s scope) bool {
	if !b.rand.OneIn(1 + 2*int(s.depth*s.depth)) {
		return false
	}
	b.loop(s, func(inside scope) {
		b.statement(inside)
		if b.rand.OneIn(6) {
			b.action(inside)
		}
	})
	return true
}
