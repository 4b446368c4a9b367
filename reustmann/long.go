package reustmann

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// The versions of the long form. The later is written only for a program that needs it.
const (
	untypedVersion = 1
	typedVersion   = 2 // adds .types and .offset
)

// maxDiagnostics bounds the messages that are kept about one source.
const maxDiagnostics = 10_000

func directives() []string {
	return []string{".word", ".length", ".width", ".version", ".types", ".offset"}
}

func isDirective(name string) bool { return slices.Contains(directives(), strings.ToLower(name)) }

// A longParser reads the long form.
type longParser struct {
	program     Program
	diagnostics machine.Diagnostics
	settings    map[string]setting // by directive
	hint        string             // added to some errors if the form was only guessed
}

// A setting is the number that a directive gave.
type setting struct {
	value uint64
	at    machine.Position
}

func parseLong(src string, opts TypedOptions, types cases.Types) (*Program, error) {
	p := longParser{program: Program{form: Long}, settings: map[string]setting{}}
	if opts.Form == "" {
		p.hint = " (if this is short form, say so with --from short)"
	}
	for number, line := range text.Lines(src) {
		if len(p.diagnostics) >= maxDiagnostics {
			break
		}
		p.line(tokens(number, line))
	}
	p.resolveTypes(types, opts.Offset)
	p.resolveRank(opts.Rank)
	if err := p.diagnostics.Err(); err != nil {
		return nil, err
	}
	p.program.warnings = p.diagnostics
	return &p.program, nil
}

func (p *longParser) fail(at machine.Position, format string, args ...any) {
	if len(p.diagnostics) < maxDiagnostics {
		p.diagnostics.Add(machine.Error, at, format, args...)
	}
}

func (p *longParser) emit(word uint32, at machine.Position) {
	p.program.words = append(p.program.words, word)
	p.program.positions = append(p.program.positions, at)
}

func (p *longParser) line(fields []text.Field) {
	if len(fields) == 0 {
		return
	}
	first, rest := fields[0], fields[1:]
	op, isOp := LookupLong(first.Text)
	switch name := strings.ToLower(first.Text); {
	case isOp && len(rest) > 0:
		p.fail(rest[0].At, "%s takes nothing after it: write one instruction a line, and start a comment with //%s", op, p.hint)
	case isOp:
		p.emit(uint32(op), first.At)
	case name == ".word" && len(rest) == 0:
		p.fail(first.At, `.word needs something to store, such as 72, 'H' or "Hello"`)
	case name == ".word":
		for _, item := range rest {
			p.data(item)
		}
	case name == ".types", name == ".offset":
		p.typing(name, first.At, rest)
	case isDirective(name):
		p.setting(name, first.At, rest)
	default:
		advice := ""
		if meant := text.Suggest(name, append(directives(), longNames[:]...)); meant != "" {
			advice = "; did you mean " + meant + "?"
		} else if strings.ContainsAny(name[:1], `'"0123456789`) {
			advice = "; to store data, write .word before it"
		}
		p.fail(first.At, "%s is not an instruction%s%s", text.Quote(first.Text), advice, p.hint)
	}
}

// data stores a number, a character, or the bytes of a string.
func (p *longParser) data(item text.Field) {
	quote := item.Text[0]
	if quote != '"' && quote != '\'' {
		if n, ok := number(item.Text); ok && n < 1<<MaxWidth {
			p.emit(uint32(n), item.At)
		} else {
			p.fail(item.At, "%s is not a whole number from 0 to 4294967295, a 'c'haracter or a \"string\"", text.Quote(item.Text))
		}
		return
	}
	s, err := strconv.Unquote(item.Text)
	if err != nil || quote == '\'' && len(s) == 0 {
		p.fail(item.At, `this cannot be read: write one character as 'H' and a string as "Hello\n", with both quotes`)
		return
	}
	if quote == '\'' {
		r, _, _, _ := strconv.UnquoteChar(item.Text[1:], quote)
		p.emit(uint32(r), item.At)
		return
	}
	for i := range len(s) {
		p.emit(uint32(s[i]), item.At)
	}
}

// number reads decimal, or hexadecimal after 0x, or binary after 0b. A leading 0 is not octal.
func number(s string) (uint64, bool) {
	base := 10
	if len(s) > 2 && s[0] == '0' && strings.ContainsAny(s[1:2], "xXbB") {
		base = 0
	}
	n, err := strconv.ParseUint(s, base, 64)
	return n, err == nil
}

func (p *longParser) setting(name string, at machine.Position, rest []text.Field) {
	if len(rest) != 1 {
		p.fail(at, "%s needs exactly one number", name)
		return
	}
	least, most := uint64(1), uint64(MaxLength)
	if name == ".width" {
		least, most = MinWidth, MaxWidth
	}
	n, ok := number(rest[0].Text)
	switch earlier, twice := p.settings[name]; {
	case twice:
		p.fail(at, "%s was already given on line %d", name, earlier.at.Line)
	case name == ".version" && n != untypedVersion && n != typedVersion:
		p.fail(rest[0].At, "this Tarpit reads versions %d and %d of the long form, not %s", untypedVersion, typedVersion, text.Quote(rest[0].Text))
	case !ok || n < least || n > most:
		p.fail(rest[0].At, "%s needs a whole number from %d to %d, not %s", name, least, most, text.Quote(rest[0].Text))
	default:
		p.settings[name] = setting{n, rest[0].At}
	}
}

// resolveRank chooses between the rank asked for and the source's own, and checks the words against it.
func (p *longParser) resolveRank(asked Rank) {
	choose := func(name string, asked uint64) uint64 {
		own := p.settings[name]
		if asked != 0 && own.value != 0 && asked != own.value {
			p.warnOfOverride(name, own.value, asked)
		}
		return cmp.Or(asked, own.value)
	}
	rank := Rank{choose(".length", asked.Length), int(choose(".width", uint64(asked.Width)))}
	p.program.rankGiven = rank != Rank{}
	p.program.widthGiven = rank.Width != 0
	rank.Width = cmp.Or(rank.Width, defaultWidth(p.program.types))
	rank, _ = rank.resolve() // each field has been checked
	p.program.rank = rank

	if err := rank.checkLength(p.program.Len()); err != nil {
		p.fail(p.program.positions[rank.Length], "%v", err)
	}
	for i, word := range p.program.words {
		if len(p.diagnostics) >= maxDiagnostics {
			break
		}
		if err := rank.checkWord(word); err != nil {
			p.fail(p.program.positions[i], "%v", err)
		}
	}
}

// tokens splits a line at white space and commas, up to a comment. Quoted text is one token.
func tokens(number int, line string) []text.Field {
	var fields []text.Field
	for column := 1; line != "" && !strings.HasPrefix(line, "//"); {
		r, size := utf8.DecodeRuneInString(line)
		if !text.IsSpace(r) && (r != ',' || len(fields) == 0) {
			size = tokenEnd(line)
			fields = append(fields, text.Field{Text: line[:size], At: machine.Position{Line: number, Column: column}})
		}
		column += utf8.RuneCountInString(line[:size])
		line = line[size:]
	}
	return fields
}

// tokenEnd returns the length of the token at the start of s.
func tokenEnd(s string) int {
	quoted, escaped := s[0] == '"' || s[0] == '\'', false
	for i, r := range s {
		switch {
		case i == 0:
		case escaped:
			escaped = false
		case quoted && r == rune(s[0]):
			return i + 1
		case quoted:
			escaped = r == '\\'
		case text.IsSpace(r) || r == ',' || strings.HasPrefix(s[i:], "//"):
			return i
		}
	}
	return len(s)
}
