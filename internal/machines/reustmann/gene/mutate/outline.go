package mutate

import "github.com/tarpit/tarpit/internal/machines/reustmann/gene"

// An outline lists the parts of one column of a program, so that an edit can pick one at once.
type outline struct {
	genes       []uint32
	start, end  int // of the column's statements
	expressions []part
	statements  []part
	gaps        []gap
	read, set   uint32 // a bit for each variable that any column reads, or sets
}

// A part is an expression or a statement: the genes from start up to end.
type part struct {
	start, end int
	head       int  // the place of the gene that says what it is
	body       int  // of a statement that has one: where that starts
	isTest     bool // of an expression: only its truth matters
	scope
}

// A gap is a place where a statement can be inserted.
type gap struct {
	at int
	scope
}

// A scope is where a gene stands.
type scope struct {
	depth uint8                      // of loops
	loops [gene.MaxDepth + 1]gene.Op // from the innermost

	subject    uint8 // a variable that new expressions should tend to read
	hasSubject bool
}

func (s scope) about(variable int) scope {
	s.subject, s.hasSubject = uint8(variable), true
	return s
}

func (s scope) inside(loop gene.Op) scope {
	copy(s.loops[1:], s.loops[:])
	s.loops[0] = loop
	s.depth++
	return s
}

func (o *outline) load(genes []uint32, column int) {
	o.genes = append(o.genes[:0], genes...)
	o.expressions, o.statements, o.gaps = o.expressions[:0], o.statements[:0], o.gaps[:0]
	o.read, o.set = 0, 0
	for at, i := 0, 0; at < len(genes); at, i = at+1, i+1 {
		if i == column {
			o.start = at
			o.end = o.block(at, scope{})
			at = o.end
		} else {
			at = o.skipColumn(at)
		}
	}
}

// skipColumn notes only the variables of a column, and returns the place of its EndColumn.
func (o *outline) skipColumn(at int) int {
	for ; ; at++ {
		switch op, arg := gene.Split(o.genes[at]); op {
		case gene.EndColumn:
			return at
		case gene.Variable:
			o.read |= 1 << arg
		case gene.Set:
			o.set |= 1 << arg
		case gene.Lookup, gene.Say:
			at += arg
		}
	}
}

// block lists statements, and returns the place of the gene that ends them.
func (o *outline) block(at int, s scope) int {
	for {
		o.gaps = append(o.gaps, gap{at, s})
		switch gene.Op(o.genes[at]) {
		case gene.Else, gene.EndIf, gene.EndLoop, gene.EndColumn:
			return at
		}
		index := len(o.statements)
		o.statements = append(o.statements, part{})
		statement := o.statement(at, s)
		o.statements[index] = statement
		at = statement.end
	}
}

func (o *outline) statement(start int, s scope) part {
	p := part{start: start, head: o.expression(start, s), scope: s}
	op, arg := gene.Split(o.genes[p.head])
	p.end = p.head + 1
	switch op {
	case gene.Set:
		o.set |= 1 << arg
	case gene.Say:
		p.end += arg
	case gene.If:
		p.body = p.end
		p.end = o.block(p.body, s) + 1
		if gene.Op(o.genes[p.end-1]) == gene.Else {
			p.end = o.block(p.end, s) + 1
		}
	case gene.While:
		p.end = o.expression(p.end, s.inside(op)) + 1
		fallthrough
	case gene.Repeat, gene.Each, gene.EachText:
		p.body = p.end
		p.end = o.block(p.body, s.inside(op)) + 1
	}
	return p
}

// expression lists the parts of an expression, if one starts at a place, and returns the place after it.
func (o *outline) expression(at int, s scope) int {
	var starts [gene.MaxGenes]uint8
	depth := 0
	for {
		op, arg := gene.Split(o.genes[at])
		if op == gene.If || op == gene.Do || op == gene.Not {
			o.expressions[len(o.expressions)-1].isTest = true
		}
		if !op.IsExpression() {
			return at
		}
		depth += 1 - op.Operands()
		p := part{head: at, end: at + 1, scope: s}
		switch {
		case op.Operands() == 0:
			starts[depth-1] = uint8(at)
			if op == gene.Variable {
				o.read |= 1 << arg
			}
		case op == gene.Lookup:
			p.end += arg
		}
		p.start = int(starts[depth-1])
		o.expressions = append(o.expressions, p)
		at = p.end
	}
}
