package rodrego

import (
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A Form is a notation for programs.
type Form string

// The notations, each with a program that empties register 1.
const (
	Strict    Form = "rodrego"   // 1 DEB 1 1 2, then 2 END; read as people write it, too
	Cambridge Form = "cambridge" // L0: R1- -> L0, L1, then L1: HALT; stands for all listings in which a jump to no line halts
	Compact   Form = "compact"   // 1-A*
	Godel     Form = "godel"     // 1099511627776; never found from the content
)

// sample shows the notation in a message.
func (f Form) sample() string {
	switch f {
	case Cambridge:
		return `"L0: R2+ -> L1", then "L1: HALT"`
	case Compact:
		return `"2+B_0-B*"`
	case Godel:
		return "786432"
	}
	return `"1 INC 2 2", then "2 END"`
}

// ParseOptions say how to read a source. The zero value works.
type ParseOptions struct {
	Form  Form   // the notation, or "" to find it from the content
	Start string // the label to start on, or "" to leave that to the source

	// CountFrom is the number of the first line where lines have no labels:
	// "0", "1", or "" for whichever makes sense of the jumps.
	CountFrom string
}

// Parse reads a program. The error is of type [machine.Diagnostics], and holds
// every mistake in the source.
func Parse(src []byte, opts ParseOptions) (*Program, error) {
	source, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	if !slices.Contains([]string{"", "0", "1"}, opts.CountFrom) {
		return nil, text.Errorf(machine.Position{}, "lines count from 0 or from 1, not from %s", text.Quote(opts.CountFrom))
	}
	if !slices.Contains([]Form{"", Strict, Cambridge, Compact, Godel}, opts.Form) {
		return nil, text.Errorf(machine.Position{}, "%v", unknownForm(opts.Form))
	}
	p := parser{options: opts}
	program := p.read(source)
	if errorCount(program) > 0 && (program.form == Strict || program.form == Cambridge) {
		program = readPastMarkup(source, opts, program)
	}
	if err := program.warnings.Err(); err != nil {
		return nil, err
	}
	program.compile()
	return program, nil
}

// read returns a program that is not yet compiled, and has its errors among its warnings.
func (p *parser) read(source string) *Program {
	p.form = p.options.Form
	if p.form == "" && isCompact(source) {
		p.form = Compact
	}
	switch p.form {
	case Compact:
		p.readCompact(source)
	case Godel:
		p.readGodel(source)
	default:
		p.readListing(source)
	}
	program := p.link()
	p.chooseStart(program)
	program.warnings = p.Diagnostics
	return program
}

// readPastMarkup reads a listing again without its markup, and returns that reading if it has fewer errors than the first.
func readPastMarkup(source string, opts ParseOptions, first *Program) *Program {
	plain, found := withoutMarkup(source)
	if !found {
		return first
	}
	p := parser{options: opts, markedUp: true}
	second := p.read(plain)
	if !slices.ContainsFunc(second.code, func(in Instruction) bool { return in.Op != End }) || errorCount(second) >= errorCount(first) {
		return first
	}
	second.warnings.Add(machine.Note, second.positions[0], "markup round the instructions is passed over: brackets, quotes, words such as goto, LaTeX, Markdown and their comments")
	return second
}

func errorCount(p *Program) int {
	return countFunc(p.warnings, func(d machine.Diagnostic) bool { return d.Severity == machine.Error })
}

func unknownForm(form Form) error {
	return fmt.Errorf("RodRego has no form %s: its forms are %s, %s, %s and %s",
		text.Quote(string(form)), Strict, Cambridge, Compact, Godel)
}

// A parser holds a program that is being read, whose jumps still name labels. Linking makes a Program of it.
type parser struct {
	messages
	options    ParseOptions
	form       Form
	statements []statement
	unwritten  int // how many of the last statements are ENDs that the source does not write
	table      labelTable
	aliases    []alias

	markedUp     bool // whether markup has been taken out of the source
	countedLines bool // whether lines got their labels by being counted
	opensWithL0  bool // whether the first instruction has the label L0, written with its L
	hasEnd       bool // whether a listing writes an END

	// What a line above the program gives, if there is one.
	start  text.Field
	values []*big.Int // of registers 0, 1, 2 and so on
}

// A statement is an instruction that is being read. One with a mistake in it is
// kept as an END, so that a jump to it causes no second error.
type statement struct {
	label    text.Field
	op       Op
	register uint64
	targets  [2]text.Field // as many as op has; one with no Text is the next statement
}

// An alias is a second label of a statement.
type alias struct {
	label     text.Field
	statement int
}

// scanLines yields a scanner for each line that is not blank, a comment, or a spreadsheet's empty row.
func scanLines(source string) iter.Seq[scanner] {
	return func(yield func(scanner) bool) {
		for number, line := range text.Lines(source) {
			s := newScanner(number, line)
			if !s.done() && !text.MadeOf(s.rest, ",;") && !yield(s) {
				return
			}
		}
	}
}

// messages collects diagnostics, in bounded memory however bad the source is.
type messages struct{ machine.Diagnostics }

// maxMessages is where warnings and notes stop being kept. Errors stop at twice that.
const maxMessages = 100_000

func (m *messages) errorf(at machine.Position, format string, args ...any) {
	if len(m.Diagnostics) < 2*maxMessages {
		m.Add(machine.Error, at, format, args...)
	}
}

func (m *messages) remark(severity machine.Severity, at machine.Position, format string, args ...any) {
	if len(m.Diagnostics) < maxMessages {
		m.Add(severity, at, format, args...)
	}
}
