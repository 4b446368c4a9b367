package interpret

import (
	"math"
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// plain is the interpreter that defines the genes. It runs one case at a time.
type plain struct {
	layout  *gene.Layout
	measure Measure
	parts   [][][]gene.Span // for each case and input column, what EachText goes through

	genes []uint32
	ends  [gene.MaxGenes]int // for a gene that opens a block, the place of the one that closes it

	// The run on one case.
	inputs    [][]int32
	inputPart [][]gene.Span
	variables [gene.MaxVariables]int32
	stack     [gene.MaxGenes]int32
	loops     []loop
	fuel      int32
	wordsRead int

	// The output column that is being run.
	wanted    []int32 // the words that have not been reached
	printed   int32
	wrong     int32
	shortfall int32 // of the first wrong word
	distance  int32 // the same, on the scale of a Measure
	stopped   bool
	starved   bool // it has run out of fuel, or is skipped
}

// A loop is one that is running.
type loop struct {
	start         int // the place of the gene that opened it
	passes, limit int32
	items         []int32 // that Each goes through

	index, item int32
	text        []int32
}

func (p *plain) divideTexts(cases []Case) {
	for i := range cases {
		p.parts = append(p.parts, partsOf(p.layout, &cases[i]))
	}
}

// partsOf returns what EachText goes through in each input column.
func partsOf(layout *gene.Layout, c *Case) (columns [][]gene.Span) {
	for i, kind := range layout.Inputs {
		columns = append(columns, gene.Parts(kind, c.Inputs[i]))
	}
	return columns
}

// grade stores the errors on some cases, and returns the most loop passes in any.
func (p *plain) grade(genes []uint32, cases []Case, first int, errors []uint32) (passes int32) {
	p.load(genes)
	for i := range errors {
		c := &cases[first+i]
		errors[i] = p.run(c, p.parts[first+i])
		passes = max(passes, c.Fuel-p.fuel)
	}
	return passes
}

// load finds the end of each block.
func (p *plain) load(genes []uint32) {
	p.genes = genes
	open := make([]int, 0, gene.MaxGenes)
	for pc := 0; pc < len(genes); pc++ {
		op, arg := gene.Split(genes[pc])
		switch op {
		case gene.Else, gene.EndIf, gene.EndLoop:
			p.ends[open[len(open)-1]] = pc
			open = open[:len(open)-1]
		case gene.Lookup, gene.Say:
			pc += arg
		}
		switch op {
		case gene.If, gene.Else, gene.While, gene.Repeat, gene.Each, gene.EachText:
			open = append(open, pc)
		}
	}
}

// run returns the error on a case. The columns after a wrong one are not run, and count as
// missing. So a search gets them right one after another, and luck in one cannot hide progress in another.
func (p *plain) run(c *Case, parts [][]gene.Span) (points uint32) {
	p.start(c, parts)
	pc := 0
	for i, output := range p.layout.Outputs {
		pc = p.runColumn(pc, c.Outputs[i], points > 0)
		points += p.finish(output.Kind)
	}
	return points
}

func (p *plain) start(c *Case, parts [][]gene.Span) {
	p.inputs, p.inputPart = c.Inputs, parts
	p.fuel = c.Fuel
	p.wordsRead = 0
	clear(p.variables[:gene.FirstInput])
	for i, kind := range p.layout.Inputs {
		if kind == gene.Number {
			p.variables[gene.FirstInput+i] = c.Inputs[i][0]
		}
	}
}

// runColumn returns the place of the next column's genes.
func (p *plain) runColumn(pc int, wanted []int32, isSkipped bool) int {
	p.wanted = wanted
	p.printed, p.wrong = 0, 0
	p.shortfall, p.distance = 0, Far
	p.stopped, p.starved = isSkipped, isSkipped
	p.variables[gene.Result] = 0
	p.loops = p.loops[:0]
	return p.endOfColumn(p.execute(pc)) + 1
}

func (p *plain) endOfColumn(pc int) int {
	for {
		op, arg := gene.Split(p.genes[pc])
		if op == gene.EndColumn {
			return pc
		}
		if op.HasData() {
			pc += arg
		}
		pc++
	}
}

// finish prints the result, if the column has one, and returns the column's error.
func (p *plain) finish(kind gene.OutputKind) uint32 {
	result := p.variables[gene.Result]
	if kind == gene.Truth {
		result = truth(result != 0)
	}
	if kind.HasResult() && !p.starved {
		p.print(result, kind == gene.Word)
	}
	points := p.measure.Missing*int32(len(p.wanted)) + p.measure.Wrong*p.wrong + truth(p.starved)
	if points != 0 {
		points += p.measure.Near * p.distance
	}
	return uint32(points)
}

// print compares a word with the next that is wanted. A number that is printed in decimal is compared whole.
func (p *plain) print(word int32, isWord bool) {
	if p.wrong >= p.measure.GiveUp {
		return
	}
	if p.layout.Bytes && isWord {
		word &= 255
	}
	p.printed++
	if len(p.wanted) > 0 && p.wanted[0] == word {
		p.wanted = p.wanted[1:]
		return
	}
	if len(p.wanted) > 0 {
		if p.wrong == 0 {
			p.shortfall = p.wanted[0] - word
			p.distance = distance(word, p.wanted[0])
		}
		p.wanted = p.wanted[p.measure.Advance:]
	}
	p.wrong++
	p.stopped = p.wrong >= p.measure.GiveUp
}

// distance takes the exponent of the difference as a float, and the first bit of its fraction.
func distance(a, b int32) int32 {
	const bitsOfOne = 127 << 1
	bits := int32(math.Float32bits(float32(a-b)) << 1 >> 23)
	return min(bits-bitsOfOne+2, Far)
}

func truth(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}

// execute runs the genes from pc until the column ends or stops, and returns the place that it has reached.
func (p *plain) execute(pc int) int {
	for !p.stopped {
		var value int32
		value, pc = p.evaluate(pc)
		switch op, arg := gene.Split(p.genes[pc]); op {
		case gene.Set:
			p.variables[arg] = value
		case gene.Print:
			p.print(value, true)
		case gene.PrintDecimal:
			p.printDecimal(int64(value))
		case gene.Say:
			for _, c := range p.genes[pc+1:][:arg] {
				p.print(int32(c), true)
			}
			pc += arg
		case gene.If:
			if value == 0 {
				pc = p.ends[pc]
			}
		case gene.Else:
			pc = p.ends[pc]
		case gene.While, gene.Repeat, gene.Each, gene.EachText:
			p.enterLoop(pc, value)
			pc = p.nextPass()
		case gene.EndLoop:
			pc = p.nextPass()
		case gene.Do:
			if value == 0 {
				pc = p.leaveLoop()
			}
		case gene.Break:
			if len(p.loops) == 0 {
				return pc
			}
			pc = p.leaveLoop()
		case gene.Stop, gene.EndColumn:
			return pc
		}
		pc++
	}
	return pc
}

func (p *plain) printDecimal(n int64) {
	if n < 0 {
		p.print('-', true)
		n = -n
	}
	if n >= 10 {
		p.printDecimal(n / 10)
	}
	p.print(int32('0'+n%10), true)
}

func (p *plain) enterLoop(pc int, count int32) {
	op, arg := gene.Split(p.genes[pc])
	source, _ := gene.SplitLoopArg(arg)
	l := loop{start: pc, limit: count}
	switch op {
	case gene.While:
		l.limit = math.MaxInt32
	case gene.Each:
		l.items = p.sequence(source)
		l.limit = int32(len(l.items))
	case gene.EachText:
		l.limit = int32(len(p.inputPart[source]))
	}
	p.loops = append(p.loops, l)
}

// nextPass begins a pass of the innermost loop, or leaves it. The run goes on after the place that it returns.
func (p *plain) nextPass() int {
	l := &p.loops[len(p.loops)-1]
	if l.passes >= l.limit {
		return p.leaveLoop()
	}
	if p.fuel == 0 {
		p.stopped, p.starved = true, true
		return l.start
	}
	p.fuel--
	op, arg := gene.Split(p.genes[l.start])
	source, backwards := gene.SplitLoopArg(arg)
	index := l.passes
	if backwards {
		index = l.limit - 1 - l.passes
	}
	l.passes++
	l.index = p.layout.Cut(index)
	switch op {
	case gene.Each:
		l.item = l.items[index]
	case gene.EachText:
		part := p.inputPart[source][index]
		l.text = p.inputs[source][part.Start:][:part.Length]
		l.item = int32(part.Length)
	default:
		l.item = p.layout.Cut(index + 1)
	}
	return l.start
}

// leaveLoop ends the innermost loop, and returns the place of its EndLoop.
func (p *plain) leaveLoop() int {
	start := p.loops[len(p.loops)-1].start
	p.loops = p.loops[:len(p.loops)-1]
	return p.ends[start]
}

func (p *plain) loopAt(depth int) *loop {
	if depth >= len(p.loops) {
		return &loop{}
	}
	return &p.loops[len(p.loops)-1-depth]
}

func (p *plain) sequence(s gene.Sequence) []int32 {
	if s < 0 {
		return p.loopAt(gene.LoopText(s)).text
	}
	return p.inputs[s]
}

// evaluate runs genes up to the next statement, and returns the place of that and the value for it, if any.
func (p *plain) evaluate(pc int) (value int32, statement int) {
	below := p.stack[:0] // the values under the top one
	for ; ; pc++ {
		switch op, arg := gene.Split(p.genes[pc]); {
		case op <= gene.Read:
			below = append(below, value)
			value = p.leaf(op, arg)
		case op == gene.Lookup:
			value = p.lookup(value, p.genes[pc+1:][:arg])
			pc += arg
		case op < gene.Add:
			value = p.function(op, arg, value)
		case op <= gene.AtMost:
			value = p.operator(op, below[len(below)-1], value)
			below = below[:len(below)-1]
		default:
			return value, pc
		}
	}
}

func (p *plain) leaf(op gene.Op, arg int) int32 {
	switch op {
	case gene.Constant:
		return p.layout.Cut(int32(arg))
	case gene.Variable:
		return p.variables[arg]
	case gene.Index:
		return p.loopAt(arg).index
	case gene.Item:
		return p.loopAt(arg).item
	case gene.Length:
		return int32(len(p.sequence(arg)))
	case gene.Sum, gene.Least, gene.Greatest:
		return p.layout.Summarize(op, p.inputs[arg])
	case gene.Printed:
		return p.layout.Cut(p.printed)
	}
	p.wordsRead++
	return at(p.inputs[arg], int32(p.wordsRead-1))
}

func at(items []int32, index int32) int32 {
	if index < 0 || int(index) >= len(items) {
		return 0
	}
	return items[index]
}

func (p *plain) lookup(x int32, entries []uint32) (found int32) {
	for _, entry := range entries {
		if key, value := gene.SplitEntry(entry); int32(key) == x {
			found = int32(value)
		}
	}
	return p.layout.Cut(found)
}

func is(class gene.Class, x int32) bool {
	first, last, bits := gene.SplitClass(class)
	return x|bits >= first && x|bits <= last
}

func (p *plain) function(op gene.Op, arg int, x int32) int32 {
	switch op {
	case gene.At:
		return at(p.sequence(arg), x)
	case gene.FromEnd:
		items := p.sequence(arg)
		return at(items, int32(len(items))-1-x)
	case gene.Count:
		var n int32
		for _, item := range p.sequence(arg) {
			n += truth(item == x)
		}
		return n
	case gene.Find:
		return p.layout.Cut(int32(slices.Index(p.sequence(arg), x)))
	case gene.Is:
		return truth(is(arg, x))
	case gene.Upper:
		return x - ('a'-'A')*truth(is(gene.LowerLetter, x))
	case gene.Lower:
		return x + ('a'-'A')*truth(is(gene.UpperLetter, x))
	case gene.Not:
		return truth(x == 0)
	}
	return p.layout.Cut(max(x, -x))
}

func (p *plain) operator(op gene.Op, a, b int32) int32 {
	switch op {
	case gene.Add:
		return p.layout.Cut(a + b)
	case gene.Subtract:
		return p.layout.Cut(a - b)
	case gene.Multiply:
		return p.layout.Cut(a * b)
	case gene.Divide:
		quotient, _ := p.layout.Divide(a, b)
		return quotient
	case gene.Remainder:
		_, remainder := p.layout.Divide(a, b)
		return remainder
	case gene.Min:
		return min(a, b)
	case gene.Max:
		return max(a, b)
	case gene.And:
		return a & b
	case gene.Or:
		return a | b
	case gene.Xor:
		return a ^ b
	case gene.Equal:
		return truth(a == b)
	case gene.Unequal:
		return truth(a != b)
	case gene.Less:
		return truth(a < b)
	}
	return truth(a <= b)
}
