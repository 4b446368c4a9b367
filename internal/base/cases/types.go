package cases

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A Type says what a column holds, and so how its values become words.
type Type byte

// The types, each with its words.
const (
	Int   Type = iota // one word
	Bool              // 1 or 0
	Text              // its UTF-8 bytes, then 0
	Ints              // the count, then each
	Texts             // the count, then each as Text
)

// Auto is what a user writes in place of types, to have them found from a file.
const Auto = "auto"

func typeNames() []string { return []string{"int", "bool", "text", "ints", "texts"} }

func (t Type) String() string { return typeNames()[t] }

func (t Type) isList() bool { return t == Ints || t == Texts }

// Types are the types of the input and output columns. They can be compared
// with ==. The zero value stands for no types: input and output are then bytes.
type Types struct {
	inputs, outputs string // a byte for each column, which is its Type
}

// NewTypes returns the types of some columns. There must be an output.
func NewTypes(inputs, outputs []Type) Types { return Types{string(inputs), string(outputs)} }

// ParseTypes reads types that are written as "ints,int:bool". The empty text gives no types.
func ParseTypes(written string) (Types, error) {
	if written == "" {
		return Types{}, nil
	}
	before, after, _ := strings.Cut(written, ":")
	inputs, inputErr := parseTypeList(before)
	outputs, outputErr := parseTypeList(after)
	switch {
	case strings.Count(written, ":") != 1, len(outputs) == 0 && outputErr == nil:
		return Types{}, errors.New("write the types of the inputs, a colon, and the types of the outputs, such as ints,int:bool")
	case inputErr != nil:
		return Types{}, inputErr
	case outputErr != nil:
		return Types{}, outputErr
	}
	return NewTypes(inputs, outputs), nil
}

func parseTypeList(written string) ([]Type, error) {
	if strings.TrimSpace(written) == "" {
		return nil, nil
	}
	var list []Type
	for name := range strings.SplitSeq(written, ",") {
		name = strings.TrimSpace(name)
		index := slices.Index(typeNames(), strings.ToLower(name))
		if index < 0 {
			return nil, fmt.Errorf("%s is not a type; use %s", text.Quote(name), text.List(typeNames(), "or"))
		}
		list = append(list, Type(index))
	}
	return list, nil
}

// IsZero reports whether there are no types.
func (t Types) IsZero() bool { return t == Types{} }

// Inputs returns the type of each input column.
func (t Types) Inputs() []Type { return []Type(t.inputs) }

// Outputs returns the type of each output column.
func (t Types) Outputs() []Type { return []Type(t.outputs) }

// String returns the types as ParseTypes reads them.
func (t Types) String() string {
	if t.IsZero() {
		return ""
	}
	return joinTypes(t.inputs) + ":" + joinTypes(t.outputs)
}

func joinTypes(columns string) string {
	var names []string
	for _, t := range []Type(columns) {
		names = append(names, t.String())
	}
	return strings.Join(names, ",")
}

// MarshalText is String, for JSON.
func (t Types) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText is ParseTypes, for JSON.
func (t *Types) UnmarshalText(written []byte) (err error) {
	*t, err = ParseTypes(string(written))
	return err
}

// Width returns the bits in a word where nobody has chosen them. It leaves
// room for larger values than examples hold, and for arithmetic on them.
func (t Types) Width() int {
	columns := []Type(t.inputs + t.outputs)
	if slices.Contains(columns, Int) || slices.Contains(columns, Ints) {
		return 32
	}
	return 16
}
