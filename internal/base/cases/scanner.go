package cases

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A Scanner turns the input of a program into words, as its bytes come. The
// input is a JSON value for each column, with white space or commas between them.
type Scanner struct {
	encoding Encoding
	walker   walker
	err      error

	value                   []byte // the part of a value that has come
	inList, inText, escaped bool

	words []uint32 // those not yet taken
}

// Scanner returns a Scanner for the input of a program.
func (e Encoding) Scanner() Scanner { return Scanner{encoding: e, walker: e.Types.inputWalker()} }

// Clone returns an independent copy.
func (s Scanner) Clone() Scanner {
	s.value = slices.Clone(s.value)
	s.words = slices.Clip(s.words)
	return s
}

// Complete reports whether every column has had its value.
func (s *Scanner) Complete() bool { return s.walker.column == len(s.walker.columns) }

// Blank reports whether nothing but white space has come.
func (s *Scanner) Blank() bool { return s.walker.column == 0 && len(s.value) == 0 && s.err == nil }

// Err returns the mistake in the input, if one has been found.
func (s *Scanner) Err() error { return s.err }

// Words returns the words that are known and have not been taken.
func (s *Scanner) Words() []uint32 { return s.words }

// Take removes the first of Words.
func (s *Scanner) Take() uint32 {
	word := s.words[0]
	s.words = s.words[1:]
	return word
}

// Feed takes the next byte of the input.
func (s *Scanner) Feed(b byte) {
	if s.err != nil {
		return
	}
	if !s.inList && !s.inText && strings.IndexByte(blanks+",", b) >= 0 {
		s.endValue()
		return
	}
	s.value = append(s.value, b)
	closes := false
	switch {
	case len(s.value) > text.MaxFile:
		s.fail("has a value of more than 64 MiB")
	case s.escaped:
		s.escaped = false
	case s.inText && b == '\\':
		s.escaped = true
	case b == '"':
		s.inText = !s.inText
		closes = !s.inText && !s.inList
	case b == '[' && !s.inText:
		s.inList = true
	case b == ']' && !s.inText:
		s.inList = false
		closes = true
	}
	if closes {
		s.endValue()
	}
}

// End marks the end of the input.
func (s *Scanner) End() {
	s.endValue()
	switch {
	case s.Complete():
	case s.Blank():
		s.fail("is empty")
	default:
		s.fail("has " + text.Count(s.walker.column, "value"))
	}
}

func (s *Scanner) endValue() {
	written := strings.TrimPrefix(string(s.value), "\ufeff")
	s.value = s.value[:0]
	if written == "" || s.err != nil {
		return
	}
	if s.Complete() {
		s.fail("goes on with " + text.Quote(written))
		return
	}
	var r valueReader
	m := r.read(s.walker.currentType(), cell{text: written, isJSON: true})
	problem := m.String()
	if !m.exists() {
		_, problem = s.encoding.firstMisfit(s.walker, r.words)
	}
	if problem != "" {
		s.err = fmt.Errorf("%s: %s; %s", columnName(input, s.walker.column), problem, s.encoding.Types.Takes())
		return
	}
	s.words = append(s.words, s.encoding.cut(s.walker, r.words)...)
	s.walker.column++
}

func (s *Scanner) fail(problem string) {
	if s.err == nil {
		s.err = fmt.Errorf("the input %s, but %s", problem, s.encoding.Types.Takes())
	}
}

// ReadInput returns the words of a whole input.
func (e Encoding) ReadInput(src []byte) ([]uint32, error) {
	s := e.Scanner()
	for _, b := range src {
		s.Feed(b)
	}
	s.End()
	return s.words, s.err
}

// Takes says what input a program with the types takes.
func (t Types) Takes() string {
	if t.inputs == "" {
		return "the program takes no input"
	}
	return fmt.Sprintf("the program takes %s (%s), such as %s",
		text.Count(len(t.inputs), "value"), text.Clip(joinTypes(t.inputs), shownWidth), t.SampleInput())
}

// SampleInput returns an input of the types, to show how one is written.
func (t Types) SampleInput() string {
	var values []string
	for i, column := range t.Inputs() {
		samples := [...]string{Int: fmt.Sprint(12 + 6*i), Bool: "true", Text: `"abc"`, Ints: "[1, -2]", Texts: `["a", "b"]`}
		values = append(values, samples[column])
	}
	return text.Clip(strings.Join(values, " "), shownWidth)
}
