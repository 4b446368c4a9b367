package wentel

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// asmVersion is the version of the assembly language, as .wentel states it.
const asmVersion = 1

// An assembler reads its source twice. The first pass learns the geometry, the
// names and the size of the program; the second, which knows every address,
// writes the cells and reports the mistakes.
type assembler struct {
	*Program
	scanner
	diagnostics machine.Diagnostics
	secondPass  bool               // this is the second pass
	size        extent             // of what this pass has read
	origin      int                // known in the second pass
	total       int                // the cells in the program, likewise
	names       map[string]symbol  // labels and constants
	setting     map[string]setting // by directive
}

// An extent is a length in cells plus words, since the first pass does not know the size of a word.
type extent struct{ cells, words int }

func (e extent) inCells(g Geometry) int { return e.cells + e.words*g.wordCells() }

// A symbol is what a name stands for: a number or, if it is a label, a place in the program.
type symbol struct {
	at    machine.Position
	label bool
	place extent
	value int
}

type setting struct {
	at    machine.Position
	value int
}

func assemble(p *Program, source string) machine.Diagnostics {
	a := assembler{Program: p, names: map[string]symbol{}, setting: map[string]setting{}}
	a.pass(source)
	if !a.resolveGeometry() {
		return a.diagnostics
	}
	a.total = a.size.inCells(p.geometry)
	a.origin = p.geometry.Cells - a.total
	a.diagnostics, a.size = nil, extent{}
	a.secondPass = true
	a.pass(source)
	p.labels = map[string]int{}
	for spelling, n := range a.names {
		if n.label {
			p.labels[spelling] = a.origin + n.place.inCells(p.geometry)
		}
	}
	return a.diagnostics
}

func (a *assembler) pass(source string) {
	for number, line := range text.Lines(source) {
		if tooManyErrors(&a.diagnostics, number) {
			return
		}
		a.scanner = scanner{rest: line, at: machine.Position{Line: number, Column: 1}}
		a.take(0) // skips white space and a comment
		a.line()
		if a.rest != "" {
			a.fail(a.at, "%s is too much for this line; write one instruction a line, and start a comment with #", text.Quote(a.rest))
		}
		if a.mistake != nil {
			a.diagnostics = append(a.diagnostics, *a.mistake)
		}
	}
}

// resolveGeometry takes each size from the options, or else from a directive, or else its default.
func (a *assembler) resolveGeometry() bool {
	cells, wordSize := a.setting[".cells"], a.setting[".word-size"]
	if a.geometry.Cells != 0 {
		cells = setting{value: a.geometry.Cells}
	}
	g, err := Geometry{Cells: cells.value, WordSize: cmp.Or(a.geometry.WordSize, wordSize.value)}.resolve()
	if err != nil {
		a.diagnostics.Add(machine.Error, cells.at, "%v", err)
	}
	a.geometry = g
	return err == nil
}

func (a *assembler) line() {
	for a.rest != "" {
		if a.rest[0] == '.' {
			a.directive(a.takeWhile(func(r rune) bool { return r == '.' || r == '-' || inName(r) }))
			return
		}
		if a.atNumber() {
			a.fail(a.at, "a line of assembly cannot start with a digit; a label starts with a letter, and cells are written as in .data 9, 0b1001")
			return
		}
		switch word := a.takeWhile(inName); {
		case word.Text == "":
			a.expected("an instruction")
		case a.accept(":"):
			a.define(word, symbol{label: true, place: a.size})
		case a.accept("="):
			a.define(word, symbol{value: a.number("an address", maxCells-1)})
			return
		default:
			a.instruction(word)
			return
		}
	}
}

func (a *assembler) define(word text.Field, n symbol) {
	n.at = word.At
	if first, taken := a.names[word.Text]; !taken {
		a.names[word.Text] = n
	} else if a.secondPass && first.at != n.at {
		a.diagnostics.Add(machine.Error, n.at, "the name %s is already taken on line %d", text.Quote(word.Text), first.at.Line)
		if len(a.diagnostics) >= maxErrors {
			a.rest = ""
		}
	}
}

func (a *assembler) instruction(word text.Field) {
	known := mnemonics()
	code := slices.IndexFunc(known[:], func(m string) bool { return strings.EqualFold(m, word.Text) })
	if code < 0 {
		a.unknown(word, "an instruction", known[:Out1+1])
		return
	}
	a.begin(word.At, false)
	a.cell(byte(code))
	switch Op(code) {
	case Jeq:
		a.word(a.operand("the address of the cell to compare with"))
		a.accept(",")
		a.word(a.operand("the address to jump to"))
	case Point:
		a.word(a.operand("the address to point at"))
	}
}

func directives() []string {
	return []string{".data", ".address", ".zero", ".print", ".cells", ".word-size", ".wentel"}
}

func (a *assembler) directive(word text.Field) {
	switch directive := strings.ToLower(word.Text); directive {
	case ".data":
		a.begin(word.At, true)
		a.list(func() { a.cell(byte(a.number("a cell's value", cellMask))) })
	case ".address":
		a.begin(word.At, true)
		a.list(func() { a.word(a.operand("an address")) })
	case ".zero":
		a.begin(word.At, true)
		a.fill(0, a.number("a number of cells", maxCells))
	case ".print":
		a.begin(word.At, false)
		a.list(func() { a.print(a.quoted()) })
	case ".cells", ".word-size", ".wentel":
		a.set(directive)
	default:
		a.unknown(word, "a directive", directives())
	}
}

func (a *assembler) unknown(word text.Field, what string, known []string) {
	meant := text.Suggest(word.Text, slices.Concat(known, directives()))
	if dotted := "." + strings.ToLower(word.Text); slices.Contains(directives(), dotted) {
		meant = dotted
	}
	if meant != "" {
		a.fail(word.At, "%s is not %s; did you mean %s?", text.Quote(word.Text), what, meant)
		return
	}
	a.fail(word.At, "%s is not %s; use one of %s", text.Quote(word.Text), what, strings.Join(known, ", "))
}

// set reads .cells, .word-size or .wentel, which apply to the whole source.
func (a *assembler) set(directive string) {
	s := setting{at: a.at}
	s.value = a.number("a number", maxCells)
	first, given := a.setting[directive]
	switch {
	case a.mistake != nil:
	case given && first.value != s.value:
		a.fail(s.at, "%s was already given as %d on line %d", directive, first.value, first.at.Line)
	case directive == ".wentel" && s.value != asmVersion:
		a.fail(s.at, "this is version %d of the assembly language, but only version %d is known here", s.value, asmVersion)
	case directive == ".word-size" && checkWordSize(s.value) != nil:
		a.fail(s.at, "%v", checkWordSize(s.value))
	case s.value == 0:
		a.fail(s.at, "memory must have at least 1 cell")
	case !given:
		a.setting[directive] = s
	}
}
