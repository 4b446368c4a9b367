// Package cases reads cases files: examples of what a program should give for
// an input, as JSON Lines, a JSON array, or a table saved from a spreadsheet.
package cases

import (
	"cmp"
	"math/big"
	"slices"
	"sync"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// The limits of a cases file, besides text.MaxFile.
const (
	maxCases    = 2_000_000
	maxValues   = 8_000_000 // register values in all its cases
	maxDigits   = 100_000   // in one value
	maxMessages = 200_000   // reading stops here, since each message costs memory
)

// A Kind says what a machine takes and gives.
type Kind string

// The kinds of case.
const (
	Bytes     Kind = "bytes"     // bytes are read, and bytes are printed
	Registers Kind = "registers" // registers are set at the start, and read at the end
	Values    Kind = "values"    // typed values are read and printed, as whole words
)

// A Register is a register's number with a value.
type Register struct {
	Number uint64
	Value  *big.Int
}

// A Case is one input with the result that is wanted for it.
type Case struct {
	At   machine.Position // where it starts in its file
	Row  int              // its row in a spreadsheet, its line in JSON Lines, or its place in a JSON array
	Name string           // the user's own name for it, if any: not yet safe to print

	Input, Output []byte     // for Bytes
	Given, Wanted []Register // for Registers, by rising number
	Words         Words      // for Values
	Types         *Types     // for Values: those of its file
}

// A File holds at least one case, and all are of one kind.
type File struct {
	Kind     Kind
	Cases    []Case
	Warnings machine.Diagnostics // warnings and notes

	Types   Types // for Values
	Guessed bool  // the types were found from the file

	readings *readings // nil unless the file was parsed
	parts    []*File   // if Join has made it
}

// Options say how to read a file. With the zero value, a file is read as bytes
// or registers if it can be, and otherwise with the types that are found from it.
type Options struct {
	Types Types // the types to read it with, if any
	Auto  bool  // find the types, even of a file that could be read as bytes

	// Each value must fit in a word of Width bits once Offset is added. 0 stands for the widest word.
	Width  int
	Offset int64
}

// Parse is ParseWith with no options.
func Parse(src []byte) (*File, error) { return ParseWith(src, Options{}) }

// ParseWith reads a cases file, whose format it finds from the content. The
// error is a machine.Diagnostics.
func ParseWith(src []byte, opts Options) (*File, error) {
	s, err := newSource(src)
	if err != nil {
		return nil, err
	}
	if opts.Auto || !opts.Types.IsZero() {
		return readTyped(s, opts)
	}
	c := s.collector()
	s.read(c)
	if c.needsTypes {
		return readTyped(s, opts)
	}
	c.advise()
	return s.finish(c)
}

// Width returns the bits in a word for typed cases, where nobody has chosen them.
func (f *File) Width() int {
	if width := f.Types.Width(); width < MaxWidth && (Encoding{Types: f.Types, Width: width}).Check(f.Cases) == nil {
		return width
	}
	return MaxWidth
}

// readings keeps the source of a file, and what it has given under other types.
type readings struct {
	source *source
	lock   sync.Mutex
	last   Encoding
	file   *File
	err    error
}

// As returns the cases as a program with an encoding takes them: the file is read again
// if its types are other ones. The error is a machine.Diagnostics. Goroutines may share f.
func (f *File) As(e Encoding) (*File, error) {
	if f.parts != nil {
		return f.joinedAs(e)
	}
	if f.Types == e.Types {
		return f, e.Check(f.Cases)
	}
	r := f.readings
	if r == nil {
		return nil, text.Errorf(machine.Position{}, "these cases are not of the types %v", e.Types)
	}
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.last != e {
		r.last = e
		r.file, r.err = readTyped(r.source, Options{Types: e.Types, Width: e.Width, Offset: e.Offset})
	}
	return r.file, r.err
}

// A collector gathers the cases and messages of one file, within the limits.
type collector struct {
	kind     Kind
	cases    []Case
	values   int
	messages machine.Diagnostics
	errors   int
	stopped  bool // reading cannot go on, after a syntax error or past a limit

	typed      rowTaker // takes the cases when they are read with types; otherwise nil
	needsTypes bool     // reading has stopped at something that only a typed file can hold
	lookout    lookout
	noted      []string
}

// stopForTypes ends a reading without types, so that one with types can begin.
func (c *collector) stopForTypes() {
	c.needsTypes = true
	c.stopped = true
}

func (c *collector) errorf(at machine.Position, format string, args ...any) {
	c.errors++
	c.report(machine.Error, at, format, args...)
}

func (c *collector) report(severity machine.Severity, at machine.Position, format string, args ...any) {
	if len(c.messages) < maxMessages {
		c.messages.Add(severity, at, format, args...)
	} else if c.errors > 0 {
		c.giveUp(at, "there are too many mistakes to read on")
	}
}

func (c *collector) giveUp(at machine.Position, format string, args ...any) {
	if !c.stopped {
		c.stopped = true
		c.errors++
		c.messages.Add(machine.Error, at, format, args...)
	}
}

func (c *collector) add(one Case) {
	if len(c.cases) == maxCases {
		c.giveUp(one.At, "a file can hold at most %d cases", maxCases)
	}
	for _, registers := range [][]Register{one.Given, one.Wanted} {
		slices.SortFunc(registers, func(a, b Register) int { return cmp.Compare(a.Number, b.Number) })
	}
	c.cases = append(c.cases, one)
}

// value reads the content of a register, or reports why it cannot.
func (c *collector) value(at machine.Position, written string) *big.Int {
	c.values++
	if c.values > maxValues {
		c.giveUp(at, "a file can hold at most %d register values", maxValues)
	}
	value, problem := parseValue(written)
	if value == nil {
		c.errorf(at, "%s %s", text.Quote(written), problem)
	}
	return value
}
