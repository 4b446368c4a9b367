package gene

import "slices"

// A Node is an expression or a statement, with all that belongs to it. A While has its condition as its operand.
type Node struct {
	Op         Op
	Arg        int
	Data       []uint32
	Operands   []Node
	Body, Else []Node
}

// Parse returns the statements for each output column, or false if the genes are
// no program for the layout. Every other package trusts genes that have passed it.
func Parse(genes []uint32, layout *Layout) (columns [][]Node, ok bool) {
	p := parser{genes: genes, layout: layout, ok: len(genes) <= MaxGenes}
	for _, output := range layout.Outputs {
		p.mayPrint = !output.Kind.HasResult()
		statements, end := p.block()
		p.require(end == EndColumn)
		columns = append(columns, statements)
	}
	return columns, p.ok && len(p.genes) == 0
}

type parser struct {
	genes    []uint32 // that are left
	layout   *Layout
	mayPrint bool
	ok       bool
}

func (p *parser) require(condition bool) { p.ok = p.ok && condition }

// block reads statements, and the gene that ends them.
func (p *parser) block() (statements []Node, end Op) {
	for p.ok {
		n := p.statement()
		switch n.Op {
		case Else, EndIf, EndLoop, EndColumn:
			return statements, n.Op
		case While:
			condition := p.statement()
			p.require(condition.Op == Do)
			n.Operands = condition.Operands
			fallthrough
		case Repeat, Each, EachText:
			n.Body, end = p.block()
			p.require(end == EndLoop)
		case If:
			n.Body, end = p.block()
			if end == Else {
				n.Else, end = p.block()
			}
			p.require(end == EndIf)
		case Do:
			p.require(false)
		}
		statements = append(statements, n)
	}
	return nil, NumOps
}

// statement reads up to the next gene that is no expression, and returns it with its operands.
func (p *parser) statement() Node {
	var values []Node
	for p.ok {
		n := p.gene()
		rest := len(values) - n.Op.Operands()
		p.require(rest == 0 || rest > 0 && n.Op.IsExpression())
		if !p.ok {
			break
		}
		n.Operands = slices.Clone(values[rest:])
		if !n.Op.IsExpression() {
			return n
		}
		values = append(values[:rest], n)
	}
	return Node{}
}

func (p *parser) gene() (n Node) {
	p.require(len(p.genes) > 0)
	if !p.ok {
		return n
	}
	n.Op, n.Arg = Split(p.genes[0])
	p.genes = p.genes[1:]
	p.require(p.allows(n.Op, n.Arg))
	if p.ok && n.Op.HasData() {
		n.Data = p.genes[:n.Arg]
		p.genes = p.genes[n.Arg:]
	}
	p.require(n.Op != Say || !slices.ContainsFunc(n.Data, func(c uint32) bool { return c > 255 }))
	return n
}

// allows reports whether a gene means something in this column of this layout.
func (p *parser) allows(op Op, arg int) bool {
	source, _ := SplitLoopArg(arg)
	switch op {
	case Constant:
		return true
	case Variable, Set:
		return arg >= 0 && arg < FirstInput || p.isInput(arg-FirstInput, Number)
	case Index, Item:
		return arg >= 0 && arg <= MaxDepth
	case Length, At, FromEnd, Count, Find:
		return p.isSequence(arg)
	case Sum, Least, Greatest:
		return p.isInput(arg, Numbers)
	case Read:
		return p.isInput(arg, Stream)
	case Is:
		return slices.Contains([]Class{Letter, UpperLetter, LowerLetter, Digit, Blank}, arg)
	case Lookup, Say:
		return arg >= 1 && arg <= len(p.genes) && (op == Lookup || p.mayPrint)
	case Print, PrintDecimal, Printed:
		return arg == 0 && p.mayPrint
	case Repeat:
		return source == 0
	case Each:
		return p.isSequence(source)
	case EachText:
		return p.isInput(source, Text, Texts)
	}
	return op < NumOps && arg == 0
}

func (p *parser) isSequence(s Sequence) bool {
	return s < 0 && s >= LoopText(MaxDepth) || p.isInput(s, Text, Numbers)
}

func (p *parser) isInput(column int, kinds ...Input) bool {
	return column >= 0 && column < len(p.layout.Inputs) && slices.Contains(kinds, p.layout.Inputs[column])
}
