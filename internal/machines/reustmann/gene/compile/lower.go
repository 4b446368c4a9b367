package compile

import (
	"strings"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/reustmann"
)

// A lowerer turns genes into instructions.
type lowerer struct {
	builder
	inputMemory
	layout *gene.Layout

	variables [gene.MaxVariables]register
	scope     gene.Scope
	loops     []runningLoop // beside those of the scope
	indent    int

	// The output column that is being lowered.
	end     label
	printed register
	counter register // if it is not 0, words are only counted there, and not printed
	kind    gene.OutputKind
}

// A runningLoop is what the genes in a loop can refer to.
type runningLoop struct {
	index register
	item  register // 0 where it is the index + 1, or where it is only printed straight from items
	items sequence // that Each goes through
	text  sequence // that EachText has reached
	exit  label
}

func lower(columns [][]gene.Node, layout *gene.Layout, length uint64) *lowerer {
	l := &lowerer{layout: layout, scope: gene.Scope{Layout: layout}}
	_, mask := layout.Range()
	l.wordMask = uint32(mask)
	l.readInputs(columns, length)
	for v := range gene.FirstInput {
		l.variables[v] = l.constant(0, 0)
	}
	for i, output := range layout.Outputs {
		l.column(columns[i], output)
	}
	l.note("end")
	l.emit(instruction{kind: halt})
	return l
}

func (l *lowerer) note(text string) {
	l.emit(instruction{kind: comment, text: strings.Repeat("    ", l.indent) + text})
}

func (l *lowerer) column(statements []gene.Node, output gene.Output) {
	l.kind = output.Kind
	l.sayFixed(output.Prefix)
	if output.Kind.IsCounted() {
		l.printCount(statements)
	}
	l.runColumn(statements)
	if output.Kind.HasResult() {
		l.note(output.Kind.ShowResult())
	}
	switch result := l.variables[gene.Result]; output.Kind {
	case gene.Word:
		l.print(result)
	case gene.Truth:
		l.print(l.truth(func() test { return test{a: result, when: notZero} }))
	case gene.Decimal:
		l.printDecimal(result)
	}
	l.sayFixed(output.Suffix)
}

func (l *lowerer) runColumn(statements []gene.Node) {
	l.assign(l.variables[gene.Result], l.constant(0, 0))
	l.printed = l.constant(0, 0)
	l.end = l.newLabel()
	l.block(statements)
	l.mark(l.end)
}

// printCount prints the count that goes before a list. It runs the statements without printing, and then restores the variables.
func (l *lowerer) printCount(statements []gene.Node) {
	l.note("a trial run, to count what will be printed")
	saved := l.variables
	for v, r := range saved {
		if r != 0 {
			l.variables[v] = l.copyOf(r)
		}
	}
	l.counter = l.constant(0, 0)
	l.runColumn(statements)
	l.note("print the count")
	l.emit(instruction{kind: write, a: l.counter})
	l.counter = 0
	l.variables = saved
}

func (l *lowerer) block(statements []gene.Node) {
	for _, n := range statements {
		l.note(l.scope.Statement(n))
		l.statement(n)
	}
}

// nested lowers a block that is shown indented.
func (l *lowerer) nested(statements []gene.Node) {
	l.indent++
	l.block(statements)
	l.indent--
}

func (l *lowerer) statement(n gene.Node) {
	switch n.Op {
	case gene.Set:
		l.assign(l.variables[n.Arg], l.value(n.Operands[0]))
	case gene.Print:
		l.printExpression(n.Operands[0])
	case gene.PrintDecimal:
		l.printDecimal(l.value(n.Operands[0]))
	case gene.Say:
		text := make([]byte, len(n.Data))
		for i, c := range n.Data {
			text[i] = byte(c)
		}
		l.say(text)
	case gene.If:
		l.ifStatement(n)
	case gene.While:
		l.while(n)
	case gene.Repeat:
		l.repeatStatement(n)
	case gene.Each:
		l.each(n)
	case gene.EachText:
		l.eachText(n)
	case gene.Break:
		if len(l.loops) > 0 {
			l.jump(l.loops[len(l.loops)-1].exit)
			break
		}
		fallthrough
	case gene.Stop:
		l.jump(l.end)
	}
}

func (l *lowerer) ifStatement(n gene.Node) {
	body := func() { l.nested(n.Body) }
	if len(n.Else) == 0 {
		l.onlyIf(l.test(n.Operands[0]), body)
		return
	}
	l.either(l.test(n.Operands[0]), body, func() {
		l.note("else:")
		l.nested(n.Else)
	})
}

// loopBody lowers the body of a loop, after the condition of a While.
func (l *lowerer) loopBody(n gene.Node, loop runningLoop) {
	outer := l.scope
	l.scope = outer.Inside(n)
	l.loops = append(l.loops, loop)
	if n.Op == gene.While {
		l.jumpIf(l.test(n.Operands[0]).opposite(), loop.exit)
	}
	l.nested(n.Body)
	l.note("end of the loop")
	l.loops = l.loops[:len(l.loops)-1]
	l.scope = outer
}

func (l *lowerer) while(n gene.Node) {
	index := l.constant(0, 0)
	l.loop(func(exit label) {
		l.loopBody(n, runningLoop{index: index, exit: exit})
		l.change(index, reustmann.Inc)
	})
}

func (l *lowerer) repeatStatement(n gene.Node) {
	count := l.copyOf(l.value(n.Operands[0]))
	if l.layout.Signed {
		l.onlyIf(l.isNegative(count), func() { l.assign(count, l.constant(0, 0)) })
	}
	_, backwards := gene.SplitLoopArg(n.Arg)
	l.repeat(count, backwards, func(index register, exit label) {
		l.loopBody(n, runningLoop{index: index, exit: exit})
	})
}

// loopAt returns the loop at a depth, or false if there is none.
func (l *lowerer) loopAt(depth int) (runningLoop, bool) {
	if depth >= len(l.loops) {
		return runningLoop{}, false
	}
	return l.loops[len(l.loops)-1-depth], true
}
