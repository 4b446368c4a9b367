package cases

import (
	"bytes"
	"compress/gzip"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A source is the text of a cases file, which may be read more than once.
type source struct {
	text     string // with what is not part of the cases blanked out, so that positions stay
	isJSON   bool
	isValid  bool                // as JSON
	messages machine.Diagnostics // about what was blanked out

	notUTF8 machine.Position // the first letter whose code page was guessed, if any
}

// Decompress returns the content of a gzip file, and any other file as it is. The error is a machine.Diagnostics.
func Decompress(src []byte) ([]byte, error) {
	if !bytes.HasPrefix(src, []byte("\x1f\x8b")) {
		return src, nil
	}
	r, err := gzip.NewReader(bytes.NewReader(src))
	if err == nil {
		src, err = text.ReadAll(r)
	}
	switch {
	case errors.Is(err, text.ErrTooLarge):
		return nil, text.Errorf(machine.Position{}, "once it is unpacked, %v", err)
	case err != nil:
		return nil, text.Errorf(machine.Position{}, "this gzip file is damaged or cut short")
	}
	return src, nil
}

func newSource(src []byte) (*source, error) {
	src, err := Decompress(src)
	if err != nil {
		return nil, err
	}
	decoded, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	s := &source{text: decoded, notUTF8: firstGuessedLetter(src, decoded)}
	if strings.Contains(s.text, "\r") {
		s.text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(s.text)
	}
	s.unwrap()
	s.isValid = s.isJSON && isValidJSON(s.text)
	return s, s.messages.Err()
}

// firstGuessedLetter returns the position of the first letter that was read as Windows-1252, or the zero Position.
func firstGuessedLetter(src []byte, decoded string) machine.Position {
	unmarked, _ := text.Unmark(src)
	if utf8.Valid(unmarked) || bytes.IndexByte(unmarked, 0) >= 0 { // or it is UTF-16 with no mark
		return machine.Position{}
	}
	first := strings.IndexFunc(decoded, func(r rune) bool { return r >= utf8.RuneSelf })
	return text.PositionAt([]byte(decoded), first)
}

func (s *source) collector() *collector { return &collector{messages: slices.Clone(s.messages)} }

func (s *source) read(c *collector) {
	if s.isJSON {
		readJSON(c, s.text, s.isValid)
	} else {
		readTable(c, s.text)
	}
}

// finish returns what a collector has gathered.
func (s *source) finish(c *collector) (*File, error) {
	if c.errors == 0 && len(c.cases) == 0 {
		c.errorf(machine.Position{Line: 1, Column: 1}, "this file holds no cases")
	}
	// The code page decides what bytes the cases hold.
	if (c.kind == Bytes || c.kind == Values) && s.notUTF8 != (machine.Position{}) {
		c.report(machine.Warning, s.notUTF8, "this file is not UTF-8, so it is read as Windows-1252; if its letters look wrong here, save it as UTF-8")
	}
	if err := c.messages.Err(); err != nil {
		return nil, err
	}
	return &File{Kind: c.kind, Cases: c.cases, Warnings: c.messages, readings: &readings{source: s}}, nil
}
