package mutate

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

func (g *grammar) addExpressions(m *Material) {
	hasSequences := m.hasSequences()

	g.varyings.add(30, (*Breeder).item)
	g.varyings.add(13, (*Breeder).index)
	g.varyings.add(40, (*Breeder).subject)
	g.varyings.add(16, (*Breeder).setVariable)
	g.varyings.add(weightIf(len(m.numbers) > 0, 20), (*Breeder).numberInput)
	g.varyings.add(weightIf(len(m.streams) > 0, 20), (*Breeder).nextWord)
	g.varyings.add(weightIf(hasSequences, 9), (*Breeder).length)
	g.varyings.add(weightIf(hasSequences, 4), (*Breeder).endItem)
	g.varyings.add(weightIf(hasSequences, 7), (*Breeder).itemAtIndex)
	g.varyings.add(weightIf(hasSequences, 7), (*Breeder).neighbour)
	g.varyings.add(weightIf(hasSequences, 6), (*Breeder).itemAtSumOfIndexes)
	g.varyings.add(weightIf(hasSequences, 6), (*Breeder).itemAtVariable)
	g.varyings.add(weightIf(hasSequences, 2), (*Breeder).searchForConstant)
	g.varyings.add(weightIf(len(m.numberLists) > 0, 3), (*Breeder).summary)
	g.varyings.add(3, (*Breeder).printed)
	g.varyings.add(3, (*Breeder).partOfParent)
	g.varyings.add(1, (*Breeder).constant)

	g.values.add(16, (*Breeder).constant)
	g.values.add(36, (*Breeder).varying)
	g.values.add(6, (*Breeder).test)
	g.values.add(3+weightIf(hasSequences, 8), (*Breeder).call)
	g.values.add(weightIf(hasSequences, 3), (*Breeder).callOfCall)
	g.values.add(weightIf(m.hasText, 5), (*Breeder).tableOfItem)
	g.values.add(7, (*Breeder).division)
	g.values.add(22, (*Breeder).operation)
	g.values.add(2, (*Breeder).square)
	g.values.add(4, (*Breeder).twoOperations)
	g.values.add(weightIf(m.hasDigits, 6), (*Breeder).digitValue)

	g.tests.add(26, (*Breeder).comparisonWithConstant)
	g.tests.add(26, (*Breeder).comparisonOfTwo)
	g.tests.add(10, (*Breeder).comparisonOfValues)
	g.tests.add(10, (*Breeder).isZeroOrNot)
	g.tests.add(12, (*Breeder).isMultipleOrNot)
	g.tests.add(weightIf(m.hasText, 10), (*Breeder).isInClassOrNot)
	g.tests.add(5, (*Breeder).twoTests)

	g.functions.add(weightIf(hasSequences, 8), (*Breeder).functionOfSequence)
	g.functions.add(weightIf(m.hasText, 7), (*Breeder).functionOfCharacter)
	g.functions.add(2, (*Breeder).functionOfNumber)
}

// varying draws a small expression that is no constant, if there is any.
func (b *Breeder) varying(s scope) bool {
	b.draw(b.grammar.varyings, s)
	return true
}

// leaf draws a constant or a small expression.
func (b *Breeder) leaf(s scope) {
	if b.rand.OneIn(3) {
		b.constant(s)
	} else {
		b.varying(s)
	}
}

// value draws any expression.
func (b *Breeder) value(s scope) { b.draw(b.grammar.values, s) }

// test draws a condition.
func (b *Breeder) test(s scope) bool {
	b.draw(b.grammar.tests, s)
	return true
}

// function draws a gene with one operand.
func (b *Breeder) function(s scope) { b.draw(b.grammar.functions, s) }

// depthIn draws one of the loops round a gene, the innermost more often.
func (b *Breeder) depthIn(s scope) int {
	if s.depth == 1 || b.rand.OneIn(4) {
		return 0
	}
	return b.rand.Below(min(int(s.depth), len(s.loops)))
}

// sequence draws a sequence, or gives false if there is none.
func (b *Breeder) sequence(s scope) (gene.Sequence, bool) {
	depth := slices.Index(s.loops[:], gene.EachText)
	switch {
	case depth >= 0 && (len(b.sequences) == 0 || !b.rand.OneIn(4)):
		return gene.LoopText(depth), true
	case len(b.sequences) > 0:
		return oneOf(b.rand, b.sequences...), true
	}
	return 0, false
}

func (b *Breeder) mayPrint() bool { return !b.layout.Outputs[b.column].Kind.HasResult() }

func (b *Breeder) arithmetic() gene.Op {
	return oneOf(b.rand,
		gene.Add, gene.Add, gene.Add, gene.Add, gene.Subtract, gene.Subtract, gene.Subtract, gene.Subtract,
		gene.Multiply, gene.Multiply, gene.Divide, gene.Divide, gene.Remainder, gene.Remainder,
		gene.Min, gene.Max, oneOf(b.rand, gene.And, gene.Or, gene.Xor))
}

func (b *Breeder) comparison() gene.Op {
	return oneOf(b.rand, gene.Equal, gene.Equal, gene.Unequal, gene.Less, gene.Less, gene.AtMost)
}

// The rules for varyings.

func (b *Breeder) constant(scope) bool {
	b.put(gene.Constant, b.number())
	return true
}

// item draws what a loop has reached. A loop that only counts often stands for one over a sequence.
func (b *Breeder) item(s scope) bool {
	if s.depth == 0 {
		return false
	}
	depth := b.depthIn(s)
	onlyCounts := s.loops[depth] == gene.Repeat || s.loops[depth] == gene.While
	if onlyCounts && len(b.sequences) > 0 && !b.rand.OneIn(3) {
		b.put(gene.Index, depth)
		b.put(gene.At, oneOf(b.rand, b.sequences...))
	} else {
		b.put(gene.Item, depth)
	}
	return true
}

func (b *Breeder) index(s scope) bool {
	if s.depth > 0 {
		b.put(gene.Index, b.depthIn(s))
	}
	return s.depth > 0
}

func (b *Breeder) subject(s scope) bool {
	if s.hasSubject {
		b.put(gene.Variable, int(s.subject))
	}
	return s.hasSubject
}

func (b *Breeder) setVariable(scope) bool {
	if b.now.set != 0 {
		b.put(gene.Variable, b.oneBit(b.now.set))
	}
	return b.now.set != 0
}

func (b *Breeder) numberInput(scope) bool {
	b.put(gene.Variable, oneOf(b.rand, b.numbers...))
	return true
}

func (b *Breeder) nextWord(scope) bool {
	b.put(gene.Read, b.streams[0])
	return true
}

func (b *Breeder) length(s scope) bool {
	sequence, ok := b.sequence(s)
	if ok {
		b.put(gene.Length, sequence)
	}
	return ok
}

func (b *Breeder) endItem(s scope) bool {
	sequence, ok := b.sequence(s)
	if ok {
		b.put(gene.Constant, 0)
		b.put(oneOf(b.rand, gene.At, gene.At, gene.FromEnd), sequence)
	}
	return ok
}

func (b *Breeder) itemAtIndex(s scope) bool {
	sequence, ok := b.sequence(s)
	if !ok || !b.index(s) {
		return false
	}
	b.put(oneOf(b.rand, gene.At, gene.At, gene.FromEnd), sequence)
	return true
}

// neighbour draws the item before or after the one at a loop's index.
func (b *Breeder) neighbour(s scope) bool {
	sequence, ok := b.sequence(s)
	if !ok || !b.index(s) {
		return false
	}
	b.put(gene.Constant, 1)
	b.put(oneOf(b.rand, gene.Add, gene.Subtract), 0)
	b.put(gene.At, sequence)
	return true
}

// itemAtSumOfIndexes lets an inner loop go on from where the outer one is.
func (b *Breeder) itemAtSumOfIndexes(s scope) bool {
	sequence, ok := b.sequence(s)
	if !ok || s.depth < 2 {
		return false
	}
	b.put(gene.Index, 1)
	b.put(gene.Index, 0)
	b.put(gene.Add, 0)
	b.put(gene.At, sequence)
	return true
}

func (b *Breeder) itemAtVariable(s scope) bool {
	sequence, ok := b.sequence(s)
	if !ok || !b.subject(s) && !b.setVariable(s) {
		return false
	}
	b.put(gene.At, sequence)
	return true
}

func (b *Breeder) searchForConstant(s scope) bool {
	sequence, ok := b.sequence(s)
	if ok {
		b.put(gene.Constant, b.inputWord())
		b.put(oneOf(b.rand, gene.Count, gene.Count, gene.Find), sequence)
	}
	return ok
}

func (b *Breeder) summary(scope) bool {
	b.put(oneOf(b.rand, gene.Sum, gene.Least, gene.Greatest), oneOf(b.rand, b.numberLists...))
	return true
}

func (b *Breeder) printed(scope) bool {
	if b.mayPrint() {
		b.put(gene.Printed, 0)
	}
	return b.mayPrint()
}

// partOfParent copies an expression that the program already has.
func (b *Breeder) partOfParent(s scope) bool {
	const longest = 7
	if len(b.now.expressions) == 0 {
		return false
	}
	e := &b.now.expressions[b.rand.Below(len(b.now.expressions))]
	if e.depth > s.depth || e.end-e.start > longest {
		return false
	}
	b.keep(e.start, e.end)
	return true
}

// The rules for values.

func (b *Breeder) call(s scope) bool {
	b.varying(s)
	b.function(s)
	return true
}

func (b *Breeder) callOfCall(s scope) bool {
	b.call(s)
	b.function(s)
	return true
}

func (b *Breeder) tableOfItem(s scope) bool {
	if !b.item(s) {
		return false
	}
	b.newTable()
	return true
}

func (b *Breeder) division(s scope) bool {
	b.varying(s)
	b.divisor(s)
	b.put(oneOf(b.rand, gene.Divide, gene.Remainder), 0)
	return true
}

func (b *Breeder) divisor(s scope) {
	if b.rand.OneIn(2) {
		b.leaf(s)
	} else {
		b.put(gene.Constant, oneOf(b.rand, 2, 2, 2, 3, 4, 5, 10, 10))
	}
}

func (b *Breeder) operation(s scope) bool {
	switch kind := b.rand.Below(8); {
	case kind < 1:
		b.constant(s)
		b.varying(s)
	case kind < 4:
		b.varying(s)
		b.constant(s)
	default:
		b.twoVaryings(s)
	}
	b.put(b.arithmetic(), 0)
	return true
}

// twoVaryings draws two, which mostly differ.
func (b *Breeder) twoVaryings(s scope) {
	first := len(b.child)
	b.varying(s)
	second := len(b.child)
	for range 3 {
		b.child = b.child[:second]
		b.varying(s)
		if !slices.Equal(b.child[first:second], b.child[second:]) {
			return
		}
	}
}

func (b *Breeder) square(s scope) bool {
	start := len(b.child)
	b.varying(s)
	b.child = append(b.child, b.child[start:]...)
	b.put(gene.Multiply, 0)
	return true
}

func (b *Breeder) twoOperations(s scope) bool {
	b.operation(s)
	b.leaf(s)
	b.put(b.arithmetic(), 0)
	return true
}

func (b *Breeder) digitValue(s scope) bool {
	if !b.item(s) {
		return false
	}
	b.put(gene.Constant, '0')
	b.put(gene.Subtract, 0)
	return true
}

// The rules for tests.

// comparisonWithConstant compares an item or an input mostly with a value that it has in the example.
func (b *Breeder) comparisonWithConstant(s scope) bool {
	start := len(b.child)
	b.varying(s)
	op, arg := gene.Split(b.child[len(b.child)-1])
	n := b.number()
	switch {
	case b.rand.OneIn(3):
	case op == gene.Item || op == gene.At || op == gene.FromEnd:
		n = b.inputWord()
	case op == gene.Variable && arg >= gene.FirstInput && len(b.child) == start+1 && b.example.Inputs != nil:
		n = clamp(int(b.example.Inputs[arg-gene.FirstInput][0]))
	}
	constant := gene.Make(gene.Constant, n)
	comparison := b.comparison()
	if comparison >= gene.Less && b.rand.OneIn(2) {
		b.child = slices.Insert(b.child, start, constant)
	} else {
		b.child = append(b.child, constant)
	}
	b.put(comparison, 0)
	return true
}

func (b *Breeder) comparisonOfTwo(s scope) bool {
	b.twoVaryings(s)
	b.put(b.comparison(), 0)
	return true
}

func (b *Breeder) comparisonOfValues(s scope) bool {
	first, second := (*Breeder).varying, oneOf(b.rand, (*Breeder).operation, (*Breeder).operation, (*Breeder).call)
	if b.rand.OneIn(2) {
		first, second = second, first
	}
	first(b, s)
	second(b, s)
	b.put(b.comparison(), 0)
	return true
}

func (b *Breeder) isZeroOrNot(s scope) bool {
	if b.rand.OneIn(4) {
		b.call(s)
	} else {
		b.varying(s)
	}
	return b.orNot()
}

func (b *Breeder) isMultipleOrNot(s scope) bool {
	b.varying(s)
	b.divisor(s)
	b.put(gene.Remainder, 0)
	return b.orNot()
}

func (b *Breeder) isInClassOrNot(s scope) bool {
	b.varying(s)
	b.put(gene.Is, b.class())
	return b.orNot()
}

// orNot negates the test before it by chance.
func (b *Breeder) orNot() bool {
	if b.rand.OneIn(2) {
		b.put(gene.Not, 0)
	}
	return true
}

func (b *Breeder) twoTests(s scope) bool {
	for range 2 {
		oneOf(b.rand, (*Breeder).comparisonOfTwo, (*Breeder).comparisonOfTwo, (*Breeder).test)(b, s)
	}
	b.put(oneOf(b.rand, gene.And, gene.And, gene.Or), 0)
	return true
}

func (b *Breeder) class() gene.Class {
	return oneOf(b.rand, gene.Letter, gene.UpperLetter, gene.LowerLetter, gene.Digit, gene.Blank)
}

// The rules for functions.

func (b *Breeder) functionOfSequence(s scope) bool {
	sequence, ok := b.sequence(s)
	if ok {
		b.put(oneOf(b.rand, gene.At, gene.At, gene.FromEnd, gene.Count, gene.Count, gene.Find), sequence)
	}
	return ok
}

func (b *Breeder) functionOfCharacter(scope) bool {
	switch kind := b.rand.Below(7); {
	case kind < 3:
		b.put(oneOf(b.rand, gene.Upper, gene.Lower), 0)
	case kind < 5:
		b.put(gene.Is, b.class())
	default:
		b.newTable()
	}
	return true
}

func (b *Breeder) functionOfNumber(scope) bool {
	b.put(oneOf(b.rand, gene.Not, gene.Absolute), 0)
	return true
}
