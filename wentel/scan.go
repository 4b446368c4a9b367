package wentel

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A scanner reads the tokens of one line of assembly. It keeps the first
// mistake, and drops the rest of the line after it.
type scanner struct {
	rest    string
	at      machine.Position // of rest
	mistake *machine.Diagnostic
}

func (s *scanner) fail(at machine.Position, format string, args ...any) {
	if s.mistake == nil {
		s.mistake = &machine.Diagnostic{Position: at, Severity: machine.Error, Message: fmt.Sprintf(format, args...)}
	}
	s.rest = ""
}

// expected fails because something else stands where the given thing should.
func (s *scanner) expected(what string) {
	if s.rest == "" {
		s.fail(s.at, "%s is missing here", what)
		return
	}
	s.fail(s.at, "expected %s here, not %s", what, text.Quote(s.rest))
}

// take returns the next n bytes, and skips the white space and any comment after them.
func (s *scanner) take(n int) text.Field {
	token := text.Field{Text: s.rest[:n], At: s.at}
	rest := strings.TrimLeftFunc(s.rest[n:], text.IsSpace)
	s.at.Column += utf8.RuneCountInString(s.rest[:len(s.rest)-len(rest)])
	s.rest = rest
	if rest != "" && startsComment(rest) {
		s.rest = ""
	}
	return token
}

// accept takes mark if it is next.
func (s *scanner) accept(mark string) bool {
	if !strings.HasPrefix(s.rest, mark) {
		return false
	}
	s.take(len(mark))
	return true
}

// takeWhile takes the characters that belong, which may be none.
func (s *scanner) takeWhile(belongs func(rune) bool) text.Field {
	return s.take(len(s.rest) - len(strings.TrimLeftFunc(s.rest, belongs)))
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || isDigit(r) || unicode.IsMark(r) }

func (s *scanner) atNumber() bool { return s.rest != "" && isDigit(rune(s.rest[0])) }

// number takes a number in decimal, or after 0x or 0b, from 0 to most.
func (s *scanner) number(what string, most int) int {
	if !s.atNumber() {
		s.expected(what)
		return 0
	}
	word := s.takeWhile(inName)
	n, err := strconv.ParseUint(word.Text, 0, 64)
	switch {
	case len(word.Text) > 1 && word.Text[0] == '0' && !unicode.IsLetter(rune(word.Text[1])):
		s.fail(word.At, "%s could be bits or a decimal number; put 0b before bits, or leave out the leading zeros", text.Quote(word.Text))
	case err != nil && n == 0: // a number out of range comes back as the largest
		s.fail(word.At, "%s is not a number", text.Quote(word.Text))
	case n > uint64(most):
		s.fail(word.At, "%s is too large for %s, which goes up to %d", text.Quote(word.Text), what, most)
	default:
		return int(n)
	}
	return 0
}

// An operand is an address: a name, a number, or a name with a number added.
type operand struct {
	name   string
	offset int
	at     machine.Position
}

func (s *scanner) operand(what string) operand {
	const most = maxCells - 1
	o := operand{at: s.at}
	if s.atNumber() {
		o.offset = s.number("an address", most)
		return o
	}
	o.name = s.takeWhile(inName).Text
	switch {
	case o.name == "":
		s.expected(what)
	case s.accept("+"):
		o.offset = s.number("a number of cells", most)
	case s.accept("-"):
		o.offset = -s.number("a number of cells", most)
	}
	return o
}

// quoted takes a text in double quotes, with Go's escapes.
func (s *scanner) quoted() string {
	if !strings.HasPrefix(s.rest, `"`) {
		s.expected(`a text in straight double quotes (")`)
		return ""
	}
	literal, err := strconv.QuotedPrefix(s.rest)
	if err == nil {
		literal, err = strconv.Unquote(s.take(len(literal)).Text)
	}
	if err != nil {
		s.fail(s.at, `this text has no closing quote, or a \ that starts no escape such as \n, \", \\ or \x41`)
	}
	return literal
}

// list calls item for each of one or more items, with or without commas between them.
func (s *scanner) list(item func()) {
	item()
	for s.accept(",") || s.rest != "" {
		item()
	}
}
