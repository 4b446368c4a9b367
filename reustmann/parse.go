package reustmann

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// ParseOptions say how to read a source. The zero value suits most files.
type ParseOptions struct {
	// Form is the form of the source, or "" to find it from the content.
	Form Form

	// Rank is the rank to run at. A field left at 0 comes from the source's
	// directives, and failing that is the default.
	Rank Rank

	// Raw reads the source as short form, byte for byte. Without it, a
	// byte-order mark and one final line end are dropped, and UTF-16 is decoded.
	Raw bool
}

// TypedOptions are ParseOptions that also give a program types.
type TypedOptions struct {
	ParseOptions
	Types  string // such as "ints,int:bool", or "" for those of the source's directive, if any
	Offset *int64 // or nil for that of the source's directive, and failing that 0
}

// Parse reads a program in short or long form. Its error is a machine.Diagnostics.
func Parse(src []byte, opts ParseOptions) (*Program, error) {
	return ParseTyped(src, TypedOptions{ParseOptions: opts})
}

// ParseTyped is Parse with more options. See [Program.WithTypes] for the width.
func ParseTyped(src []byte, opts TypedOptions) (*Program, error) {
	var nowhere machine.Position
	offset := *cmp.Or(opts.Offset, new(int64))
	types, typesErr := parseTyping(opts.Types, offset)
	rank, err := opts.Rank.resolve()
	switch {
	case err != nil || typesErr != nil:
		return nil, text.Errorf(nowhere, "%v", cmp.Or(err, typesErr))
	case len(src) > text.MaxFile:
		return nil, text.Errorf(nowhere, "%v", text.ErrTooLarge)
	case opts.Form != "" && opts.Form != Short && opts.Form != Long:
		return nil, text.Errorf(nowhere, "%v", unknownForm(opts.Form))
	case opts.Raw && opts.Form == Long:
		return nil, text.Errorf(nowhere, "a raw source is always in short form")
	}

	if !opts.Raw {
		decoded, err := text.Decode(src)
		if opts.Form == Long || err == nil && opts.Form == "" && looksLong(decoded) {
			if err != nil {
				return nil, err
			}
			return parseLong(decoded, opts, types)
		}
		if at, found := mnemonicList(decoded); found && opts.Form == "" {
			return nil, text.Errorf(at, "long form has one instruction on each line, with nothing between them; "+
				"if this is short form, say so with --from short")
		}
		if src, err = text.Unmark(src); err != nil {
			return nil, err
		}
		src = bytes.TrimSuffix(bytes.TrimSuffix(src, []byte("\n")), []byte("\r"))
	}
	p, err := parseShort(src, rank, opts.Rank != Rank{})
	if err != nil {
		return nil, err
	}
	p.widthGiven = opts.Rank.Width != 0
	if !opts.Raw {
		p.warnOfTrailingSpace(src)
	}
	if err == nil && !opts.Raw && opts.Form == "" && looksLikeListing(string(src)) {
		p.warnings = slices.Insert(p.warnings, 0, machine.Diagnostic{Position: p.positions[0], Severity: machine.Warning,
			Message: "this looks like a program for another machine, but runs as short form, one instruction " +
				"to each character; if that is meant, say so with --from short"})
	}
	if p, err = p.WithTypes(opts.Types, offset); err != nil {
		return nil, text.Errorf(nowhere, "%v", err)
	}
	return p, nil
}

// warnOfTrailingSpace warns of white space at the end of short form: it is invisible, but loads as code.
func (p *Program) warnOfTrailingSpace(src []byte) {
	if i := len(bytes.TrimRight(src, " \t\r\n")); i < len(src) {
		p.warnings.Add(machine.Warning, p.positions[i],
			"the white space at the end is part of the program: %q loads as %v", src[i], Decode(p.words[i]))
	}
}

func parseShort(src []byte, rank Rank, rankGiven bool) (*Program, error) {
	if err := rank.checkLength(len(src)); err != nil {
		return nil, text.Errorf(text.PositionAt(src, int(rank.Length)), "%v", err)
	}
	p := &Program{rank: rank, rankGiven: rankGiven, form: Short, positions: bytePositions(src)}
	table := shortTable(rank)
	p.words = make([]uint32, len(src))
	for i, c := range src {
		p.words[i] = uint32(table[c])
	}
	return p, nil
}

// shortTable returns the word that each byte of short form loads as.
func shortTable(rank Rank) (table [256]byte) {
	for c := range table {
		table[c] = byte(uint32(c) & rank.maxWord())
	}
	for op := range len(shortNames) {
		table[shortNames[op]] = byte(op)
	}
	return table
}

// bytePositions returns the position of each byte. The bytes of one character share theirs.
func bytePositions(src []byte) []machine.Position {
	positions := make([]machine.Position, 0, len(src))
	at := machine.Position{Line: 1, Column: 1}
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		for range size {
			positions = append(positions, at)
		}
		src = src[size:]
		at.Column++
		if r == '\n' || r == '\r' && !bytes.HasPrefix(src, []byte("\n")) {
			at = machine.Position{Line: at.Line + 1, Column: 1}
		}
	}
	return positions
}

// looksLong reports whether src is long form, or was probably meant to be. Any
// bytes are a short-form program, so a typo would otherwise run unnoticed.
func looksLong(src string) bool {
	if !strings.ContainsFunc(strings.TrimSuffix(strings.TrimSuffix(src, "\n"), "\r"), text.IsSpace) {
		return false
	}
	var right, nearly, wrong int
	for number, line := range text.Lines(src) {
		code, _, commented := strings.Cut(text.Clip(line, 4096), "//")
		switch fields := text.Fields(number, code); {
		case len(fields) == 0 && !commented:
		case len(fields) == 0, isDirective(fields[0].Text), len(fields) == 1 && isMnemonic(fields[0].Text):
			right++
		case nearlyLong(fields):
			nearly++
		default:
			wrong++
		}
	}
	// The majority of lines decides. A tie needs one line that is valid long form.
	return right+nearly > wrong || right > 0 && right+nearly == wrong
}

// nearlyLong reports whether a line that is not long form is a usual mistake
// for it: a misspelling, an operand, several mnemonics, or another kind of comment.
func nearlyLong(fields []text.Field) bool {
	first := fields[0].Text
	switch {
	case len(fields) == 1:
		return len(first) >= 3 && text.Suggest(first, longNames[:]) != ""
	case first[0] == '.':
		return text.Suggest(first, directives()) != ""
	}
	second := fields[1].Text
	return isMnemonic(first) && (isMnemonic(second) || strings.ContainsAny(second[:1], `#;/'"0123456789`))
}

// mnemonicList reports whether src is mostly long mnemonics with commas or the
// like between them, and returns where the first of those marks is.
func mnemonicList(src string) (at machine.Position, found bool) {
	const marks = `,;|[]"`
	words, mnemonics := 0, 0
	for word := range strings.FieldsFuncSeq(src, func(r rune) bool { return text.IsSpace(r) || strings.ContainsRune(marks, r) }) {
		words++
		if isMnemonic(word) {
			mnemonics++
		}
	}
	first := strings.IndexAny(src, marks)
	if first < 0 || mnemonics < 2 || 2*mnemonics <= words {
		return at, false
	}
	return text.PositionAt([]byte(src[:first]), first), true
}

// looksLikeListing reports whether src has several lines, of which half or more have a number among their operands.
func looksLikeListing(src string) bool {
	lines, alike := 0, 0
	for _, line := range text.Lines(src) {
		line = strings.TrimSpace(line)
		if line != "" {
			lines++
		}
		if strings.ContainsAny(line, text.Digits) && strings.ContainsAny(line, " \t,(") {
			alike++
		}
	}
	return lines >= 2 && 2*alike >= lines
}

func isMnemonic(name string) bool {
	_, ok := LookupLong(name)
	return ok
}
