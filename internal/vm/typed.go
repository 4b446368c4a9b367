package vm

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// The names of the options by which a machine takes typed values.
const (
	TypesOption  = "types"
	OffsetOption = "offset"
	WidthOption  = "width"
)

// Takes reports whether the machine's programs can work on cases of a kind.
func (info Info) Takes(kind cases.Kind) bool {
	return kind == info.Cases || kind == cases.Values && info.Options.Has(TypesOption)
}

// ForCases returns what the options say about how to read a cases file.
func (o Options) ForCases() (opts cases.Options, err error) {
	if width := o.Numbers[WidthOption]; width <= cases.MaxWidth { // the machine refuses a larger one
		opts.Width = int(width)
	}
	if written := o.Texts[OffsetOption]; written != "" {
		if opts.Offset, err = cases.ParseOffset(written); err != nil {
			return opts, fmt.Errorf("--%s: %w", OffsetOption, err)
		}
	}
	written := o.Texts[TypesOption]
	opts.Auto = strings.EqualFold(written, cases.Auto)
	if opts.Auto {
		return opts, nil
	}
	if opts.Types, err = cases.ParseTypes(written); err != nil {
		return opts, fmt.Errorf("--%s: %w", TypesOption, err)
	}
	return opts, nil
}

// EncodingOf returns how a program's values become words, and whether it has types at all.
func EncodingOf(p Program) (e cases.Encoding, typed bool) {
	if able, ok := p.(HasTypes); ok {
		e = able.Encoding()
	}
	return e, !e.Types.IsZero()
}

// InputWords returns the words that a program with types gets from an input.
// A blank input gives none. So does any input to a program without types.
func InputWords(p Program, input []byte) ([]uint32, error) {
	e, typed := EncodingOf(p)
	if !typed || len(bytes.TrimSpace(input)) == 0 {
		return nil, nil
	}
	return e.ReadInput(input)
}
