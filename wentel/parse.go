package wentel

import (
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A Form is a way of writing a program.
type Form string

// The forms of source.
const (
	Bits Form = "bits" // the digits 0 and 1, four to a cell
	Asm  Form = "asm"  // mnemonics, labels and directives
)

func (f Form) unknown() error {
	return fmt.Errorf("%s is not a form of Wentel source; the forms are bits and asm", text.Quote(string(f)))
}

// maxErrors is the number of mistakes at which a parser stops reading.
const maxErrors = 10_000

// ParseOptions say how to read a source. The zero value suits most files.
type ParseOptions struct {
	// Form is the form of the source, or "" to find it from the content.
	Form Form

	// Geometry is the size to run at. A field left at 0 comes from the source's
	// directives, and failing that is the default.
	Geometry Geometry
}

// Parse reads a program of up to 64 MiB. Its error is of type [machine.Diagnostics].
func Parse(src []byte, opts ParseOptions) (*Program, error) {
	source, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	p := &Program{form: opts.Form, geometry: opts.Geometry}
	if p.form == "" {
		p.form = findForm(source)
	}
	var diagnostics machine.Diagnostics
	switch p.form {
	case Bits:
		diagnostics = parseBits(p, source)
	case Asm:
		diagnostics = assemble(p, source)
	default:
		diagnostics.Add(machine.Error, machine.Position{}, "%v", p.form.unknown())
	}
	if err := diagnostics.Err(); err != nil {
		return nil, err
	}
	if len(p.cells) == 0 {
		diagnostics.Add(machine.Warning, machine.Position{Line: 1, Column: 1}, "the program is empty, so it halts at once")
	}
	p.warnings = diagnostics
	return p, nil
}

// findForm goes by what most lines look like, so that a typo on one line is
// reported in the terms of the form that was meant.
func findForm(source string) Form {
	lead := 0 // lines of bits, less lines of assembly
	for _, line := range text.Lines(source) {
		switch line := strings.TrimFunc(uncomment(line), text.IsSpace); {
		case line == "":
		case looksLikeBits(line):
			lead++
		default:
			lead--
		}
	}
	if lead < 0 {
		return Asm
	}
	return Bits
}

func looksLikeBits(line string) bool {
	if isDigit(rune(line[0])) {
		return true
	}
	digits := strings.Count(line, "0") + strings.Count(line, "1")
	return line[0] != '.' && !strings.ContainsAny(line, ":=") && 3*digits > 2*len(line)
}

// startsComment reports whether the rest of a line, which is not empty, is a comment.
func startsComment(rest string) bool {
	return rest[0] == '#' || rest[0] == ';' || strings.HasPrefix(rest, "//")
}

// uncomment drops the comment from a line, taking no notice of quotes.
func uncomment(line string) string {
	for i := range len(line) {
		if startsComment(line[i:]) {
			return line[:i]
		}
	}
	return line
}

// tooManyErrors reports whether a parser should stop before the given line, and if so adds an error that says why.
func tooManyErrors(diagnostics *machine.Diagnostics, line int) bool {
	if len(*diagnostics) < maxErrors {
		return false
	}
	diagnostics.Add(machine.Error, machine.Position{Line: line, Column: 1}, "there are too many mistakes to read on from here")
	return true
}
