// Package mutate breeds rows of genes. Every child of a program is a program.
package mutate

import (
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/search"
)

// A Breeder makes the children of one parent after another. It serves one goroutine.
type Breeder struct {
	*Material
	rand    *search.Rand
	example gene.Case // that constants are drawn from

	parent, mate, edited outline
	now                  *outline // the program that the next edit starts from
	child                []uint32
	fresh                int // a variable that has just been given a use, and so needs setting; or −1
}

// NewBreeder returns a Breeder that draws from r.
func NewBreeder(m *Material, r *search.Rand) *Breeder {
	return &Breeder{Material: m, rand: r, fresh: -1}
}

// Empty returns the program that does nothing.
func Empty(layout *gene.Layout) []uint32 {
	return slices.Repeat([]uint32{gene.Make(gene.EndColumn, 0)}, len(layout.Outputs))
}

// New returns a random program, which is valid until the next call.
func (b *Breeder) New() []uint32 {
	b.child = append(b.child[:0], Empty(b.layout)...)
	for range b.rand.Below(5) {
		b.parent.load(b.child)
		b.Child()
	}
	return b.child
}

// Choose sets the parent, a program to borrow from, and a case that the parent should do better on.
func (b *Breeder) Choose(parent, mate []uint32, example gene.Case) {
	b.parent.load(parent)
	b.mate.load(mate)
	b.example = example
}

// Child returns a child of the parent, which is valid until the next call.
func (b *Breeder) Child() []uint32 {
	b.now = &b.parent
	for {
		for !b.edit() {
		}
		if len(b.child) > gene.MaxGenes {
			b.now, b.fresh = &b.parent, -1
			continue
		}
		if b.fresh < 0 && !b.rand.OneIn(4) {
			return b.child
		}
		b.edited.load(b.child)
		b.now = &b.edited
	}
}

// edit makes the child from the program in now, or gives false if the edit that it drew does not apply.
func (b *Breeder) edit() bool {
	b.child = b.child[:0]
	kind := b.rand.Below(100)
	switch {
	case b.fresh >= 0 || kind < 22 || len(b.now.statements) == 0:
		b.insertStatement()
		return true
	case kind < 50:
		return b.editStatement(oneOf(b.rand, b.now.statements...))
	case len(b.now.expressions) == 0:
		return false
	}
	return b.editExpression(b.rand.Below(len(b.now.expressions)))
}

// keep appends genes of the program that is being edited.
func (b *Breeder) keep(start, end int) { b.child = append(b.child, b.now.genes[start:end]...) }

func (b *Breeder) keepRest(start int) { b.keep(start, len(b.now.genes)) }

func (b *Breeder) insertStatement() {
	g := &b.now.gaps[b.rand.Below(len(b.now.gaps))]
	b.keep(0, g.at)
	b.statement(g.scope)
	b.keepRest(g.at)
	b.fresh = -1
}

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
		if other.column != e.column {
			return false
		}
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

// nearby draws a constant to replace another.
func (b *Breeder) nearby(n int) int {
	step := 1
	switch b.rand.Below(4) {
	case 0:
		return b.number()
	case 1:
		step = 1 + b.rand.Below(2<<b.rand.Below(bits.Len(uint(max(n, -n)))+2))
	}
	return clamp(n + oneOf(b.rand, step, -step))
}

func (b *Breeder) alterTable(entries []uint32) {
	head := len(b.child)
	b.put(gene.Lookup, 0)
	b.child = append(b.child, entries...)
	at := head + 1 + b.rand.Below(len(entries))
	key, value := gene.SplitEntry(b.child[at])
	switch kind := b.rand.Below(8); {
	case kind < 1 && len(entries) > 1:
		b.child = slices.Delete(b.child, at, at+1)
	case kind < 3:
		b.child[at] = gene.Entry(key, b.nearby(value))
	case kind < 5:
		b.child = append(b.child, gene.Entry(byte(b.wordOf(b.example.Inputs)), value))
	default:
		b.child = append(b.child, b.entry())
	}
	b.child[head] = gene.Make(gene.Lookup, len(b.child)-head-1)
}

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
		b.put(op, b.variable(s.scope))
	case gene.Print:
		b.put(gene.PrintDecimal, 0)
	case gene.PrintDecimal:
		b.put(gene.Print, 0)
	case gene.Say:
		b.say(b.now.genes[s.head+1 : s.end])
		b.keepRest(s.end)
		return true
	case gene.If:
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
	case g.at >= s.start && g.at <= s.end, !b.suits(s, g):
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

// suits reports whether a statement may stand in a gap: one that may print must stay where that is allowed.
func (b *Breeder) suits(s part, g *gap) bool { return !b.mayPrint(s.scope) || b.mayPrint(g.scope) }

// insertCopy inserts a statement of a program.
func (b *Breeder) insertCopy(from *outline, s part) bool {
	g := &b.now.gaps[b.rand.Below(len(b.now.gaps))]
	b.keep(0, g.at)
	b.child = append(b.child, from.genes[s.start:s.end]...)
	b.keepRest(g.at)
	return b.suits(s, g)
}
