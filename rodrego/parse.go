package rodrego

import (
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A Form is a notation for programs.
type Form string

// The notations, each with a program that empties register 1.
const (
	Strict    Form = "rodrego"   // 1 DEB 1 1 2, then 2 END; read as people write it, too
	Cambridge Form = "cambridge" // L0: R1- -> L0, L1, then L1: HALT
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
	Start string // the label to start on, or "" for the first instruction
}

// Parse reads a program. The error is of type [machine.Diagnostics], and holds
// every mistake in the source.
func Parse(src []byte, opts ParseOptions) (*Program, error) {
	source, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	d := draft{form: opts.Form}
	if d.form == "" {
		d.form, _ = detect(source)
	}
	switch d.form {
	case Strict:
		d.readStrict(source)
	case Cambridge:
		d.readCambridge(source)
	case Compact:
		d.readCompact(source)
	case Godel:
		d.readGodel(source)
	default:
		return nil, text.Errorf(machine.Position{}, "%v", unknownForm(d.form))
	}
	p := d.link()
	d.chooseStart(p, opts.Start)
	if err := d.Err(); err != nil {
		return nil, err
	}
	p.warnings = d.Diagnostics
	p.compile()
	return p, nil
}

func unknownForm(form Form) error {
	return fmt.Errorf("RodRego has no form %s: its forms are %s, %s, %s and %s",
		text.Quote(string(form)), Strict, Cambridge, Compact, Godel)
}

// Detect reports whether src looks like a RodRego program, with mistakes or
// without, and in which notation. It never answers Godel.
func Detect(src []byte) (Form, bool) {
	source, err := text.Decode(src)
	if err != nil {
		return Strict, false
	}
	return detect(source)
}

// detect lets one INC or DEB decide, since the title of a strict program may look like anything.
func detect(source string) (form Form, sure bool) {
	form = Strict
	for number, line := range text.Lines(source) {
		fields := leadingFields(number, line)
		if len(fields) == 0 {
			continue
		}
		switch r, line := splitRow(fields), line[:min(len(line), maxLine)]; {
		case r.known && r.op != End && r.hasRegister():
			return Strict, true
		case form != Strict:
		case looksCambridge(line):
			form, sure = Cambridge, true
		case !sure && looksCompact(line):
			form, sure = Compact, true
		case r.known && r.labelled() && len(r.operands) == 0 && text.StartsWithDigit(r.label.Text):
			sure = true
		}
	}
	return form, sure
}

// maxLine is the most bytes on a line of a program, not counting a comment.
const maxLine = 1 << 16

// leadingFields returns the fields of a line, as far as maxLine reaches, and
// none for a comment.
func leadingFields(number int, line string) []text.Field {
	fields := text.Fields(number, line[:min(len(line), maxLine)])
	if len(fields) > 0 && startsComment(fields[0].Text) {
		return nil
	}
	return fields
}

func startsComment(s string) bool { return strings.HasPrefix(s, "#") || strings.HasPrefix(s, "//") }

// cutComment returns s up to its first # or //.
func cutComment(s string) string {
	s, _, _ = strings.Cut(s, "#")
	s, _, _ = strings.Cut(s, "//")
	return s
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
