package mutate

import "github.com/tarpit/tarpit/internal/machines/reustmann/gene"

// editStatement changes a statement, or gives false if the edit that it drew does not apply.
func (b *Breeder) editStatement(s part) bool {
	switch kind := b.rand.Below(100); {
	case kind < 15:
		b.keep(0, s.start)
		b.keepRest(s.end)
	case kind < 22:
		b.keep(0, s.start)
		b.statement(s.scope)
		b.keepRest(s.end)
	case kind < 45:
		b.putUnderTest(b.withNeighbours(s))
	case kind < 55:
		b.putInLoop(b.withNeighbours(s))
	case kind < 62:
		return b.unwrap(s)
	case kind < 75:
		return b.changeHead(s)
	case kind < 85:
		return b.move(s)
	case kind < 94:
		return b.insertCopy(b.now, s)
	case len(b.mate.statements) > 0:
		return b.insertCopy(&b.mate, oneOf(b.rand, b.mate.statements...))
	default:
		return false
	}
	return true
}

// withNeighbours extends a statement by chance over those that follow it in its block.
func (b *Breeder) withNeighbours(s part) part {
	for _, next := range b.now.statements {
		if next.start == s.end {
			if b.rand.OneIn(2) {
				break
			}
			s.end = next.end
		}
	}
	return s
}

func (b *Breeder) putUnderTest(s part) {
	b.keep(0, s.start)
	b.test(s.scope)
	b.put(gene.If, 0)
	switch b.rand.Below(4) {
	case 0:
		b.action(s.scope)
		b.put(gene.Else, 0)
		b.keep(s.start, s.end)
	case 1:
		b.keep(s.start, s.end)
		b.put(gene.Else, 0)
		b.action(s.scope)
	default:
		b.keep(s.start, s.end)
	}
	b.put(gene.EndIf, 0)
	b.keepRest(s.end)
}

func (b *Breeder) putInLoop(s part) {
	body := func(inside scope) {
		start := len(b.child)
		b.keep(s.start, s.end)
		if !b.rand.OneIn(3) {
			shiftDepths(b.child[start:], 1)
		}
		if b.rand.OneIn(3) {
			b.action(inside)
		}
	}
	b.keep(0, s.start)
	b.loop(s.scope, body)
	b.keepRest(s.end)
}

// shiftDepths keeps genes referring to the loops round them, when one has been put in between or taken away.
func shiftDepths(genes []uint32, by int) {
	own := 0 // loops among the genes
	shift := func(depth int) int {
		if depth < own {
			return depth
		}
		return min(max(depth+by, own), gene.MaxDepth)
	}
	shiftSequence := func(s gene.Sequence) gene.Sequence {
		if s >= 0 {
			return s
		}
		return gene.LoopText(shift(gene.LoopText(s)))
	}
	for i := 0; i < len(genes); i++ {
		switch op, arg := gene.Split(genes[i]); op {
		case gene.Index, gene.Item:
			genes[i] = gene.Make(op, shift(arg))
		case gene.Length, gene.At, gene.FromEnd, gene.Count, gene.Find:
			genes[i] = gene.Make(op, shiftSequence(arg))
		case gene.Each:
			source, backwards := gene.SplitLoopArg(arg)
			genes[i] = gene.Make(op, gene.LoopArg(shiftSequence(source), backwards))
			own++
		case gene.While, gene.Repeat, gene.EachText:
			own++
		case gene.EndLoop:
			own--
		case gene.Lookup, gene.Say:
			i += arg
		}
	}
}

// elseOf returns the place of the Else of an `if`, or of its EndIf if it has none.
func (b *Breeder) elseOf(s part) int {
	end := s.body
	for _, inner := range b.now.statements {
		if inner.start == end {
			end = inner.end
		}
	}
	return end
}

// unwrap puts the body of a statement in its place.
func (b *Breeder) unwrap(s part) bool {
	if s.body == 0 {
		return false
	}
	b.keep(0, s.start)
	switch end := b.elseOf(s); {
	case gene.Op(b.now.genes[s.head]) != gene.If:
		b.keep(s.body, end)
		shiftDepths(b.child[s.start:], -1)
	case end < s.end-1 && b.rand.OneIn(2):
		b.keep(end+1, s.end-1)
	default:
		b.keep(s.body, end)
	}
	b.keepRest(s.end)
	return true
}

// changeHead changes what kind of statement one is, and keeps its body or its operand.
func (b *Breeder) changeHead(s part) bool {
	b.keep(0, s.head)
	switch op, arg := gene.Split(b.now.genes[s.head]); op {
	case gene.Set:
		b.put(op, b.variable())
	case gene.Print:
		b.put(gene.PrintDecimal, 0)
	case gene.PrintDecimal:
		b.put(gene.Print, 0)
	case gene.Say:
		b.say(b.now.genes[s.head+1 : s.end])
		b.keepRest(s.end)
		return true
	case gene.If:
		if b.elseOf(s) == s.end-1 && b.rand.OneIn(4) {
			b.turnIntoWhile(s)
			return true
		}
		return b.toggleElse(s)
	case gene.While, gene.Repeat, gene.Each, gene.EachText:
		if op != gene.While && b.rand.OneIn(3) {
			b.put(op, arg^gene.LoopArg(0, true))
			break
		}
		b.child = b.child[:s.start]
		b.loopHead(s.scope)
		b.keepRest(s.body)
		return true
	default:
		return false
	}
	b.keepRest(s.head + 1)
	return true
}

// turnIntoWhile repeats an `if` that has no `else`, for as long as its test holds.
func (b *Breeder) turnIntoWhile(s part) {
	b.child = b.child[:s.start]
	b.put(gene.While, 0)
	b.keep(s.start, s.head)
	b.put(gene.Do, 0)
	b.keep(s.body, s.end-1)
	shiftDepths(b.child[s.start+1:], 1)
	b.put(gene.EndLoop, 0)
	b.keepRest(s.end)
}

// toggleElse takes the `else` of an `if` away, or gives it one: the statement after it, or a new one.
func (b *Breeder) toggleElse(s part) bool {
	end := b.elseOf(s)
	b.keep(s.head, end)
	rest := s.end
	if end == s.end-1 {
		b.put(gene.Else, 0)
		rest = b.withNeighbours(s).end
		b.keep(s.end, rest)
		if rest == s.end {
			b.action(s.scope)
		}
	}
	b.put(gene.EndIf, 0)
	if end < s.end-1 && b.rand.OneIn(2) {
		b.keep(end+1, s.end-1)
	}
	b.keepRest(rest)
	return true
}

func (b *Breeder) move(s part) bool {
	g := &b.now.gaps[b.rand.Below(len(b.now.gaps))]
	switch {
	case g.at >= s.start && g.at <= s.end:
		return false
	case g.at < s.start:
		b.keep(0, g.at)
		b.keep(s.start, s.end)
		b.keep(g.at, s.start)
		b.keepRest(s.end)
	default:
		b.keep(0, s.start)
		b.keep(s.end, g.at)
		b.keep(s.start, s.end)
		b.keepRest(g.at)
	}
	return true
}

// insertCopy inserts a statement of a program.
func (b *Breeder) insertCopy(from *outline, s part) bool {
	g := &b.now.gaps[b.rand.Below(len(b.now.gaps))]
	b.keep(0, g.at)
	b.child = append(b.child, from.genes[s.start:s.end]...)
	b.keepRest(g.at)
	return true
}
