package rodrego

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A scanner reads one line of a notation that has no use for white space.
type scanner struct {
	rest string           // never starts with white space
	at   machine.Position // of rest
}

// newScanner starts on a line, and leaves out its comment.
func newScanner(number int, line string) *scanner {
	s := &scanner{strings.Map(plainRune, cutComment(line)), machine.Position{Line: number, Column: 1}}
	s.cut(0)
	return s
}

// plainRune turns the characters of typeset notes into those of a keyboard.
func plainRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
	case r >= '₀' && r <= '₉':
		return r - '₀' + '0'
	case strings.ContainsRune("⁺₊", r):
		return '+'
	case strings.ContainsRune("⁻₋−–—‐‑", r):
		return '-'
	case strings.ContainsRune("⟶⇒⟹↦➔➝➞⇾", r):
		return '→'
	case r == '∗':
		return '*'
	}
	return r
}

// cut takes n bytes, and the white space after them.
func (s *scanner) cut(n int) text.Field {
	taken, rest := text.Field{Text: s.rest[:n], At: s.at}, strings.TrimLeftFunc(s.rest[n:], text.IsSpace)
	s.at.Column += utf8.RuneCountInString(s.rest[:len(s.rest)-len(rest)])
	s.rest = rest
	return taken
}

// accept takes the first of the choices that comes next, if one does.
func (s *scanner) accept(choices ...string) bool {
	for _, choice := range choices {
		if strings.HasPrefix(s.rest, choice) {
			s.cut(len(choice))
			return true
		}
	}
	return false
}

// span takes the characters that pass the test.
func (s *scanner) span(test func(rune) bool) text.Field {
	return s.cut(len(s.rest) - len(strings.TrimLeftFunc(s.rest, test)))
}

// word takes letters, digits and underscores.
func (s *scanner) word() text.Field {
	return s.span(func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// sign takes the + or - of an instruction. It returns End if there is neither.
func (s *scanner) sign() Op {
	switch {
	case s.accept("+", "^+"):
		return Inc
	case !strings.HasPrefix(s.rest, "->") && s.accept("-", "^-"):
		return Deb
	}
	return End
}

// A slip is a mistake on a line, after which the rest of the line is not read.
type slip struct {
	at      machine.Position
	message string
}

// expected says that something else should come next.
func (s *scanner) expected(what string) *slip {
	if s.rest == "" {
		return &slip{s.at, "the line ends too soon: " + what + " should come next"}
	}
	return &slip{s.at, what + " should come here, and not " + text.Quote(s.rest)}
}
