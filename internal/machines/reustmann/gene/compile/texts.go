package compile

import (
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/reustmann"
)

// A partBody emits the code for one of the gene.Parts of a column.
type partBody func(part sequence, exit label)

func (l *lowerer) eachText(n gene.Node) {
	column, backwards := gene.SplitLoopArg(n.Arg)
	index := l.constant(0, 0)
	body := func(part sequence, exit label) {
		l.loopBody(n, runningLoop{index: index, item: part.length, text: part, exit: exit})
	}
	if !backwards {
		l.partsForwards(column, func(part sequence, exit label) {
			body(part, exit)
			l.change(index, reustmann.Inc)
		})
		return
	}
	l.partsForwards(column, func(sequence, label) { l.change(index, reustmann.Inc) })
	l.partsBackwards(column, func(part sequence, exit label) {
		l.change(index, reustmann.Dec)
		body(part, exit)
	})
}

func (l *lowerer) partsForwards(column int, body partBody) {
	at := l.constant(0, 0)
	l.loop(func(exit label) {
		l.jumpIf(test{at, atLeast, l.columns[column].length}, exit)
		start := l.copyOf(at)
		l.loop(func(found label) {
			l.jumpIf(l.endsPart(column, at), found)
			l.change(at, reustmann.Inc)
		})
		l.takePart(column, start, at, func(part sequence) { body(part, exit) })
		l.change(at, reustmann.Inc)
	})
}

func (l *lowerer) partsBackwards(column int, body partBody) {
	at := l.copyOf(l.columns[column].length) // just after the word that ends a part
	if l.layout.Inputs[column] == gene.Text {
		l.change(at, reustmann.Inc)
	}
	l.loop(func(exit label) {
		l.jumpIf(test{a: at, when: isZero}, exit)
		l.change(at, reustmann.Dec)
		end := l.copyOf(at)
		l.loop(func(found label) {
			l.jumpIf(test{a: at, when: isZero}, found)
			l.jumpIf(l.endsPart(column, l.changed(at, reustmann.Dec)), found)
			l.change(at, reustmann.Dec)
		})
		l.takePart(column, at, end, func(part sequence) { body(part, exit) })
	})
}

// endsPart returns the test of whether an item is the 0 after a text, or a blank after a word.
func (l *lowerer) endsPart(column int, index register) test {
	if l.layout.Inputs[column] == gene.Texts {
		l.visit(l.address(l.columns[column], index), reustmann.Pop)
		return test{when: isZero}
	}
	c := l.fetch(l.columns[column], index)
	return test{c, atMost, l.constant(' ', c)}
}

// takePart emits body for the items from start up to end. An empty text counts, but an empty word does not.
func (l *lowerer) takePart(column int, start, end register, body func(sequence)) {
	part := sequence{first: l.slot(l.columns[column], start), length: l.combine(end, reustmann.Sub, start)}
	if l.layout.Inputs[column] == gene.Texts {
		body(part)
		return
	}
	l.onlyIf(test{a: part.length, when: notZero}, func() { body(part) })
}
