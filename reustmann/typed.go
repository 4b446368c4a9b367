package reustmann

import (
	"errors"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// Types returns the program's types, such as "ints,int:bool", or "" if it reads and prints bytes.
//
// With types, IN and OUT move whole words. A Machine reads a JSON value for each
// input, with white space or commas between them, and prints one value a line.
// A blank input gives no words; any other must hold a right value for each input.
func (p *Program) Types() string { return p.types.String() }

// Offset returns what is added to each int, and each item of ints, to give its word.
func (p *Program) Offset() int64 { return p.offset }

// WithTypes returns the program with other types and another offset. Unless its
// width was given, that becomes 32 if a type is int or ints, and otherwise 16.
func (p *Program) WithTypes(types string, offset int64) (*Program, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	parsed, err := parseTyping(types, offset)
	if err != nil {
		return nil, err
	}
	if parsed.IsZero() && offset != 0 {
		return nil, errOffsetWithoutTypes()
	}
	typed := *p
	typed.types = parsed
	typed.offset = offset
	if !p.widthGiven {
		typed.rank.Width = defaultWidth(parsed)
	}
	if err := typed.rank.checkProgram(p.words); err != nil {
		return nil, err
	}
	return &typed, nil
}

// parseTyping reads types, and checks the range of an offset.
func parseTyping(types string, offset int64) (cases.Types, error) {
	if _, err := cases.ParseOffset(strconv.FormatInt(offset, 10)); err != nil {
		return cases.Types{}, err
	}
	return cases.ParseTypes(types)
}

func errOffsetWithoutTypes() error {
	return errors.New("an offset is added to typed numbers, but the program has no types")
}

// defaultWidth returns the width of a program that does not give one.
func defaultWidth(types cases.Types) int {
	if types.IsZero() {
		return DefaultWidth
	}
	return types.Width()
}

func (p *Program) encoding() cases.Encoding {
	return cases.Encoding{Types: p.types, Width: p.rank.Width, Offset: p.offset}
}
