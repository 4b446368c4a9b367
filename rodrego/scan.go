package rodrego

import (
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A scanner moves along one line. To try a reading, scan with a copy.
type scanner struct {
	rest string           // never starts with white space
	at   machine.Position // of rest
	end  machine.Position // just past what was taken last
}

func newScanner(number int, line string) scanner {
	s := scanner{rest: line, at: machine.Position{Line: number, Column: 1}}
	s.take(0)
	return s
}

// done reports whether nothing is left but a comment.
func (s *scanner) done() bool { return s.rest == "" || startsComment(s.rest) }

// afterSpace reports whether white space stands between what was taken last and the rest.
func (s *scanner) afterSpace() bool { return s.at != s.end }

// take returns the next n bytes, and moves past them and any white space.
func (s *scanner) take(n int) text.Field {
	taken := text.Field{Text: s.rest[:n], At: s.at}
	s.at.Column += utf8.RuneCountInString(taken.Text)
	s.end = s.at
	rest := strings.TrimLeftFunc(s.rest[n:], text.IsSpace)
	s.at.Column += utf8.RuneCountInString(s.rest[n : len(s.rest)-len(rest)])
	s.rest = rest
	return taken
}

// takeWhile takes the characters that pass the test.
func (s *scanner) takeWhile(test func(rune) bool) text.Field {
	return s.take(len(s.rest) - len(strings.TrimLeftFunc(s.rest, test)))
}

// skip moves past the next character if it is in the set.
func (s *scanner) skip(set string) {
	if r, size := utf8.DecodeRuneInString(s.rest); size > 0 && strings.ContainsRune(set, r) {
		s.take(size)
	}
}

// nextIs reports whether the next character is in the set.
func (s *scanner) nextIs(set string) bool {
	r, size := utf8.DecodeRuneInString(s.rest)
	return size > 0 && strings.ContainsRune(set, r)
}

// field returns all up to the next white space, without taking it.
func (s *scanner) field() string {
	if end := strings.IndexFunc(s.rest, text.IsSpace); end >= 0 {
		return s.rest[:end]
	}
	return s.rest
}

// The signs, as keyboards and typeset notes have them.
const (
	plusSigns  = "+⁺₊"
	minusSigns = "-⁻₋−–—‐‑∸"
)

// takeSign takes a + or a -, raised or not, and returns its operation. If neither comes next, it returns End.
func (s *scanner) takeSign() (text.Field, Op) {
	after := *s
	after.skip("^")
	after.skip("{")
	op := Inc
	switch {
	case after.nextIs(plusSigns):
	case after.nextIs(minusSigns) && !strings.HasPrefix(after.rest, "->"):
		op = Deb
	default:
		return text.Field{}, End
	}
	_, size := utf8.DecodeRuneInString(after.rest)
	sign := after.take(size)
	after.skip("}")
	*s = after
	return sign, op
}

// arrowLength returns the length of the arrow with which s starts, or 0.
func arrowLength(s string) int {
	r, size := utf8.DecodeRuneInString(s)
	if strings.ContainsRune(">→⟶⇒⟹↦➔➝➞⇾↠⟼", r) {
		return size
	}
	if r == '\\' {
		for _, arrow := range []string{`\to`, `\rightarrow`, `\Rightarrow`, `\longrightarrow`, `\twoheadrightarrow`, `\mapsto`} {
			if strings.HasPrefix(s, arrow) {
				return len(arrow)
			}
		}
	}
	if r == '=' || strings.ContainsRune(minusSigns, r) {
		for _, head := range []string{">", "->"} {
			if strings.HasPrefix(s[size:], head) {
				return size + len(head)
			}
		}
	}
	return 0
}

// separatorLength returns the length of the comma, bracket or arrow with which s starts, or 0.
func separatorLength(s string) int {
	if s != "" && strings.ContainsAny(s[:1], ",;()") {
		return 1
	}
	return arrowLength(s)
}

// takeWord takes all up to the next white space, separator or comment.
func (s *scanner) takeWord() text.Field {
	for i, r := range s.rest {
		if text.IsSpace(r) || separatorLength(s.rest[i:]) > 0 || startsComment(s.rest[i:]) {
			return s.take(i)
		}
	}
	return s.take(len(s.rest))
}

// takeOperand takes the next operand, if there is one, and the separators before it.
// It leaves one of the odd labels whole, whatever is in it.
func (s *scanner) takeOperand(odd oddLabels) text.Field {
	for !s.done() {
		field := s.field()
		if n := odd.match(field); n > 0 {
			return s.take(n)
		}
		if field == "." {
			s.take(1)
			continue
		}
		separators := 0
		for n := separatorLength(field); n > 0; n = separatorLength(field[separators:]) {
			separators += n
		}
		if separators == 0 {
			return s.takeWord()
		}
		s.take(separators)
	}
	return text.Field{}
}

// takeRegisterName takes what may spell a register before a sign: 4, R4, R_4, R_{4} or R₄.
func (s *scanner) takeRegisterName() text.Field {
	return s.takeWhile(func(r rune) bool { return isDigit(r) || strings.ContainsRune("Rr_{}", r) })
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' || r >= '₀' && r <= '₉' }

// numberIn returns the digits of a name that is a number, bare or after the given
// capital in either case: 4, R4, r_4, R_{4} and R₄ all give "4". Any other name gives "".
func numberIn(name string, letter byte) string {
	number := text.TrimLetter(name, letter)
	if number != name {
		number = strings.TrimPrefix(number, "_")
		number = strings.TrimSuffix(strings.TrimPrefix(number, "{"), "}")
	}
	if number == "" || strings.TrimLeftFunc(number, isDigit) != "" {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if r >= '₀' {
			return r - '₀' + '0'
		}
		return r
	}, number)
}

func startsComment(s string) bool { return strings.HasPrefix(s, "#") || strings.HasPrefix(s, "//") }

// cutComment returns s up to its first # or //.
func cutComment(s string) string {
	s, _, _ = strings.Cut(s, "#")
	s, _, _ = strings.Cut(s, "//")
	return s
}
