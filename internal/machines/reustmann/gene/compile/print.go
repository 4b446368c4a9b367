package compile

import (
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/reustmann"
)

func (l *lowerer) print(word register) {
	switch {
	case l.counter == 0:
		l.emit(instruction{kind: write, a: word})
	case l.kind == gene.CountedTexts:
		l.onlyIf(test{a: word, when: isZero}, func() { l.change(l.counter, reustmann.Inc) })
	default:
		l.change(l.counter, reustmann.Inc)
	}
	l.change(l.printed, reustmann.Inc)
}

// printExpression prints a word of the input where it lies, which spares fetching it.
func (l *lowerer) printExpression(n gene.Node) {
	loop, _ := l.loopAt(max(n.Arg, 0))
	switch {
	case n.Op == gene.Item && loop.item == 0 && loop.items.length != 0:
		l.printItem(loop.items, loop.index)
	case n.Op == gene.At || n.Op == gene.FromEnd:
		s, index := l.indexed(n)
		l.either(test{index, less, s.length},
			func() { l.printItem(s, index) },
			func() { l.print(l.constant(0, 0)) })
	default:
		l.print(l.value(n))
	}
}

func (l *lowerer) printItem(s sequence, index register) {
	if l.counter != 0 {
		l.print(l.fetch(s, index))
		return
	}
	l.visit(l.address(s, index), reustmann.Out)
	l.change(l.printed, reustmann.Inc)
}

// sayFixed prints a prefix or a suffix.
func (l *lowerer) sayFixed(text []byte) {
	if len(text) > 0 {
		l.note(gene.ShowText(text))
		l.printed = l.constant(0, 0)
		l.say(text)
	}
}

func (l *lowerer) say(text []byte) {
	if l.counter != 0 {
		for _, c := range text {
			l.print(l.constant(int(c), 0))
		}
		return
	}
	l.emit(instruction{kind: say, text: string(text)})
	l.assign(l.printed, l.combineConstant(l.printed, reustmann.Add, len(text)))
}

func (l *lowerer) printDecimal(number register) {
	rest := l.copyOf(number)
	if l.layout.Signed {
		l.onlyIf(l.isNegative(rest), func() {
			l.print(l.constant('-', 0))
			l.change(rest, reustmann.Not, reustmann.Inc)
		})
	}
	place := l.constant(1, 0) // the value of the next digit's place
	l.loop(func(exit label) {
		digits, _ := l.divide(rest, place)
		l.jumpIf(test{digits, less, l.constant(10, digits)}, exit)
		l.assign(place, l.combineConstant(place, reustmann.Mul, 10))
	})
	nextDigit := l.here()
	digit, remainder := l.divide(rest, place)
	l.assign(rest, remainder)
	l.print(l.combineConstant(digit, reustmann.Add, '0'))
	lower, _ := l.divide(place, l.constant(10, place))
	l.assign(place, lower)
	l.jumpIf(test{a: place, when: notZero}, nextDigit)
}
