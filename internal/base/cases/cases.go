// Package cases reads cases files: examples of what a program should give for
// an input, as JSON Lines, a JSON array, or a table saved from a spreadsheet.
package cases

import (
	"bytes"
	"cmp"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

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
)

// A Register is a register's number with a value.
type Register struct {
	Number uint64
	Value  *big.Int
}

// A Case is one input with the result that is wanted for it.
type Case struct {
	At   machine.Position // where it starts in its file
	Name string           // the user's own name for it, if any: not yet safe to print

	Input, Output []byte     // for Bytes
	Given, Wanted []Register // for Registers, by rising number
}

// A File holds at least one case, and all are of one kind.
type File struct {
	Kind     Kind
	Cases    []Case
	Warnings machine.Diagnostics // warnings and notes
}

// Parse reads a cases file, whose format it finds from the content. The error
// is a machine.Diagnostics.
func Parse(src []byte) (*File, error) {
	decoded, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	c := &collector{}
	if isJSON(decoded) {
		readJSON(c, decoded)
	} else {
		readTable(c, decoded)
	}
	if c.errors == 0 && len(c.cases) == 0 {
		c.errorf(machine.Position{Line: 1, Column: 1}, "this file holds no cases")
	}
	if c.kind == Bytes {
		c.checkEncoding(src, decoded)
	}
	if err := c.messages.Err(); err != nil {
		return nil, err
	}
	return &File{c.kind, c.cases, c.messages}, nil
}

// checkEncoding warns if a code page was guessed, since the guess decides what bytes the cases hold.
func (c *collector) checkEncoding(src []byte, decoded string) {
	unmarked, _ := text.Unmark(src)
	if utf8.Valid(unmarked) || bytes.IndexByte(unmarked, 0) >= 0 { // or it is UTF-16 with no mark
		return
	}
	first := len(decoded) - len(strings.TrimLeftFunc(decoded, func(r rune) bool { return r < utf8.RuneSelf }))
	c.report(machine.Warning, text.PositionAt([]byte(decoded), first),
		"this file is not UTF-8, so it is read as Windows-1252; if its letters look wrong here, save it as UTF-8")
}

func isJSON(src string) bool {
	rest, isList := strings.CutPrefix(strings.TrimLeftFunc(src, text.IsSpace), "[")
	rest = strings.TrimLeftFunc(rest, text.IsSpace)
	return strings.HasPrefix(rest, "{") || isList && (rest == "" || strings.ContainsAny(rest[:1], `[]"`))
}

// A collector gathers the cases and messages of one file, within the limits.
type collector struct {
	kind     Kind
	cases    []Case
	values   int
	messages machine.Diagnostics
	errors   int
	stopped  bool // reading cannot go on, after a syntax error or past a limit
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
