package mutate

import "github.com/tarpit/tarpit/internal/machines/reustmann/gene"

func (g *grammar) addLoopHeads(m *Material) {
	g.loopHeads.add(weightIf(m.hasSequences(), 60), (*Breeder).eachItem)
	g.loopHeads.add(weightIf(len(m.lists) > 0, 20), (*Breeder).eachText)
	g.loopHeads.add(14, (*Breeder).repeat)
	g.loopHeads.add(5, (*Breeder).while)
}

// loop draws a loop round what body appends.
func (b *Breeder) loop(s scope, body func(inside scope)) {
	sequences := len(b.sequences) + len(b.lists)
	if len(b.numbers) > 0 && b.rand.OneIn(12+24*sequences) && b.digitLoop(s, body) {
		return
	}
	if b.rand.OneIn(2 + 8*sequences) {
		b.progressingLoop(s, body)
		return
	}
	body(b.loopHead(s))
	b.put(gene.EndLoop, 0)
}

// loopHead draws the genes that open a loop, and returns the scope inside it.
func (b *Breeder) loopHead(s scope) scope {
	b.draw(b.grammar.loopHeads, s)
	op, _ := gene.Split(b.child[len(b.child)-1])
	if op == gene.Do {
		op = gene.While
	}
	return s.inside(op)
}

func (b *Breeder) eachItem(s scope) bool {
	sequence, ok := b.sequence(s)
	if ok {
		b.put(gene.Each, gene.LoopArg(sequence, b.rand.OneIn(4)))
	}
	return ok
}

func (b *Breeder) eachText(scope) bool {
	b.put(gene.EachText, gene.LoopArg(oneOf(b.rand, b.lists...), b.rand.OneIn(4)))
	return true
}

// repeat inside another loop often goes up to that one's index, and so makes all pairs.
func (b *Breeder) repeat(s scope) bool {
	switch {
	case s.depth > 0 && b.rand.OneIn(2):
		b.put(gene.Index, 0)
	case b.rand.OneIn(2):
		b.varying(s)
	default:
		b.value(s)
	}
	b.put(gene.Repeat, gene.LoopArg(0, b.rand.OneIn(4)))
	return true
}

func (b *Breeder) while(s scope) bool {
	b.put(gene.While, 0)
	b.test(s.inside(gene.While))
	b.put(gene.Do, 0)
	return true
}

// progressingLoop draws a While whose test is about a variable that each pass changes. Most others never end.
func (b *Breeder) progressingLoop(s scope, body func(inside scope)) {
	variable := b.variable()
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
	switch b.rand.Below(4) {
	case 0:
		b.takeDigit(inside, variable, body)
	case 1:
		body(inside)
		b.put(gene.Variable, variable)
		b.divisor(s)
		b.put(gene.Divide, 0)
		b.put(gene.Set, variable)
	default:
		body(inside)
		b.assignment(inside, variable)
	}
	b.put(gene.EndLoop, 0)
}

// takeDigit draws the inside of a loop that takes the digits off a variable, the lowest first.
func (b *Breeder) takeDigit(inside scope, variable int, body func(inside scope)) {
	base := oneOf(b.rand, 2, 10, 10)
	if digit, ok := b.claimVariable(); ok {
		b.combine(variable, gene.Remainder, base)
		b.put(gene.Set, digit)
		inside = inside.about(digit)
	}
	body(inside)
	b.update(variable, gene.Divide, base)
}

// digitLoop draws a loop through the digits of an input, the highest first. It gives false if there are too few spare variables.
func (b *Breeder) digitLoop(s scope, body func(inside scope)) bool {
	place, _ := b.claimVariable()
	digit, ok := b.claimVariable()
	if !ok {
		return false
	}
	number, base := oneOf(b.rand, b.numbers...), oneOf(b.rand, 2, 10, 10)

	// place = 1; while place <= number / base: place *= base
	b.setTo(place, 1)
	b.put(gene.While, 0)
	b.put(gene.Variable, place)
	b.combine(number, gene.Divide, base)
	b.put(gene.AtMost, 0)
	b.put(gene.Do, 0)
	b.update(place, gene.Multiply, base)
	b.put(gene.EndLoop, 0)

	// while place: digit = number / place % base; the body; place /= base
	b.put(gene.While, 0)
	b.put(gene.Variable, place)
	b.put(gene.Do, 0)
	b.put(gene.Variable, number)
	b.put(gene.Variable, place)
	b.put(gene.Divide, 0)
	b.put(gene.Constant, base)
	b.put(gene.Remainder, 0)
	b.put(gene.Set, digit)
	body(s.inside(gene.While).about(digit))
	b.update(place, gene.Divide, base)
	b.put(gene.EndLoop, 0)
	return true
}
