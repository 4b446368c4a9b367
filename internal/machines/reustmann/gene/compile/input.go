package compile

import (
	"math"
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/reustmann"
)

// inputMemory says where a program keeps its input: in slots, from the top of memory downwards.
type inputMemory struct {
	top      int  // the first address that the program cannot use
	addsTop  bool // whether an address must be counted from there, since −1 is not the last one
	slotBits int  // a slot has 2^slotBits words: the item, and below it room for fetch to work in
	isUsed   bool

	columns   [gene.MaxColumns]sequence
	summaries [gene.MaxColumns][3]register // the Sum, the Least and the Greatest, where they are needed
	streamed  int                          // the column that is read by its one loop and not kept, or −1
}

// A sequence is some slots.
type sequence struct {
	first  register // the number of its first slot; no register means slot 0
	length register
}

// narrow is the greatest width at which fetch counts its way to a value.
const narrow = 8

// room returns how many slots fit above so many words of code and frame.
func (m *inputMemory) room(used int) int {
	switch {
	case used > m.top:
		return -1
	case !m.isUsed:
		return math.MaxInt
	}
	return (m.top - used) >> m.slotBits
}

// readInputs reads the columns up to the last that the statements use.
func (l *lowerer) readInputs(statements [][]gene.Node, length uint64) {
	addresses := uint64(1) << l.layout.Width
	l.top = int(min(length, addresses, math.MaxInt32))
	l.addsTop = addresses%uint64(l.top) != 0
	uses := findUses(statements, l.layout)
	l.streamed = uses.streamed()
	switch {
	case !uses.fetches(l.streamed):
	case l.layout.Width <= narrow:
		l.slotBits = 1
	default:
		l.slotBits = 2
	}
	var next register // the first free slot
	for column, kind := range l.layout.Inputs[:uses.columns] {
		if kind == gene.Stream || column == l.streamed {
			break
		}
		l.note("read " + gene.InputName(column))
		if kind == gene.Number {
			l.variables[gene.FirstInput+column] = l.read()
			continue
		}
		s := l.keep(kind, next)
		l.columns[column] = s
		for i, isNeeded := range uses.summaries[column] {
			if isNeeded {
				l.summaries[column][i] = l.summarize(gene.Sum+gene.Op(i), column)
			}
		}
		next = l.changed(l.slot(s, s.length), reustmann.Inc)
	}
}

// keep reads a column into the slots from first on.
func (l *lowerer) keep(kind gene.Input, first register) sequence {
	l.isUsed = true
	s := sequence{first: first}
	readInto := func(index register) { l.visit(l.address(s, index), reustmann.Pop, reustmann.In) }
	readText := func() {
		l.loop(func(exit label) {
			readInto(s.length)
			l.jumpIf(test{when: isZero}, exit)
			l.change(s.length, reustmann.Inc)
		})
	}
	switch kind {
	case gene.Numbers:
		s.length = l.read()
		l.repeat(s.length, false, func(index register, _ label) { readInto(index) })
	case gene.Text:
		s.length = l.constant(0, 0)
		readText()
	case gene.Texts:
		s.length = l.constant(0, 0)
		l.repeat(l.read(), false, func(register, label) {
			readText()
			l.change(s.length, reustmann.Inc)
		})
	}
	return s
}

// summarize follows gene.Layout.Summarize.
func (l *lowerer) summarize(op gene.Op, column int) register {
	l.note("work out " + l.scope.Expression(gene.Node{Op: op, Arg: column}))
	s := l.columns[column]
	summary := l.constant(0, 0)
	l.repeat(s.length, false, func(index register, _ label) {
		item := l.fetch(s, index)
		if op == gene.Sum {
			l.assign(summary, l.combine(summary, reustmann.Add, item))
			return
		}
		l.onlyIf(test{a: index, when: isZero}, func() { l.assign(summary, item) })
		isBeaten := less
		if op == gene.Least {
			isBeaten = greater
		}
		l.assign(summary, l.replaceIf(summary, isBeaten, item))
	})
	return summary
}

func (l *lowerer) sequence(s gene.Sequence) sequence {
	if s >= 0 {
		return l.columns[s]
	}
	if loop, _ := l.loopAt(gene.LoopText(s)); loop.text.length != 0 {
		return loop.text
	}
	return sequence{length: l.constant(0, 0)}
}

// indexed returns the sequence of an At or a FromEnd, and the index from its start.
func (l *lowerer) indexed(n gene.Node) (sequence, register) {
	s := l.sequence(n.Arg)
	index := l.value(n.Operands[0])
	if n.Op == gene.FromEnd {
		index = l.changed(l.combine(s.length, reustmann.Sub, index), reustmann.Dec)
	}
	return s, index
}

func (l *lowerer) slot(s sequence, index register) register {
	if s.first == 0 {
		return index
	}
	return l.combine(s.first, reustmann.Add, index)
}

// address returns a new register with the address of an item.
func (l *lowerer) address(s sequence, index register) register {
	address := l.changed(l.slot(s, index), slices.Repeat([]reustmann.Op{reustmann.Shl}, l.slotBits)...)
	l.change(address, reustmann.Not)
	if l.addsTop {
		return l.combineConstant(address, reustmann.Add, l.top)
	}
	return address
}

// fetch brings an item into a register. Only the flag NZ can travel that far, so
// it copies the item within its slot, and takes the copy apart: by counting it
// down if words are narrow, which needs the least code, and otherwise bit by bit.
func (l *lowerer) fetch(s sequence, index register) register {
	address := l.address(s, index)
	if l.layout.Width <= narrow {
		l.visit(address, reustmann.Dup, reustmann.Inc)
		l.change(address, reustmann.Dec)
		value := l.constant(-1, 0)
		again := l.here()
		l.change(value, reustmann.Inc)
		l.visit(address, reustmann.Dec)
		l.jumpIf(test{when: notZero}, again)
		return value
	}
	l.visit(address, reustmann.Dup)
	l.change(address, reustmann.Dec)
	value, bit := l.constant(0, 0), l.constant(1, 0)
	again := l.here()
	l.visit(address, reustmann.Dup, reustmann.Shr, reustmann.Shl, reustmann.Sub) // the lowest bit
	l.onlyIf(test{when: notZero}, func() { l.assign(value, l.combine(value, reustmann.Or, bit)) })
	l.change(bit, reustmann.Shl)
	l.visit(address, reustmann.Shr)
	l.jumpIf(test{when: notZero}, again)
	return value
}

// scan lowers Count and Find.
func (l *lowerer) scan(n gene.Node) register {
	s := l.sequence(n.Arg)
	x := l.value(n.Operands[0])
	result := l.constant(0, 0)
	if n.Op == gene.Find {
		l.change(result, reustmann.Not)
	}
	l.repeat(s.length, false, func(index register, exit label) {
		l.onlyIf(test{l.fetch(s, index), equal, x}, func() {
			if n.Op == gene.Count {
				l.change(result, reustmann.Inc)
				return
			}
			l.assign(result, index)
			l.jump(exit)
		})
	})
	return result
}

func (l *lowerer) each(n gene.Node) {
	source, backwards := gene.SplitLoopArg(n.Arg)
	if source >= 0 && source == l.streamed {
		l.eachAsRead(n, l.layout.Inputs[source])
		return
	}
	items := l.sequence(source)
	l.repeat(items.length, backwards, func(index register, exit label) {
		loop := runningLoop{index: index, items: items, exit: exit}
		if needsItem(n.Body, 0) {
			loop.item = l.fetch(items, index)
		}
		l.loopBody(n, loop)
	})
}

// eachAsRead goes through a column while it reads it, so that its length has no limit.
func (l *lowerer) eachAsRead(n gene.Node, kind gene.Input) {
	if kind == gene.Numbers {
		l.repeat(l.read(), false, func(index register, exit label) {
			l.loopBody(n, runningLoop{index: index, item: l.read(), exit: exit})
		})
		return
	}
	index := l.constant(0, 0)
	l.loop(func(exit label) {
		item := l.read()
		l.jumpIf(test{a: item, when: isZero}, exit)
		l.loopBody(n, runningLoop{index: index, item: item, exit: exit})
		l.change(index, reustmann.Inc)
	})
}
