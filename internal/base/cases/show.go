package cases

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
)

// shownWidth is about the most characters that ShowBytes returns.
const shownWidth = 60

// ShowBytes returns an input or output for people: as quoted text if it is
// text, and otherwise as a list of numbers. It is printable and short.
func ShowBytes(data []byte) string {
	head := data[:min(len(data), utf8.UTFMax*shownWidth)]
	isText := !strings.ContainsFunc(text.Clip(string(head), shownWidth), func(r rune) bool {
		return r == utf8.RuneError || !unicode.IsGraphic(r) && r != '\n' && r != '\t' && r != '\r'
	})
	if isText {
		return strconv.QuoteToGraphic(text.Clip(string(head), shownWidth))
	}
	const most = shownWidth / 3
	if len(data) > most {
		return strings.TrimSuffix(fmt.Sprint(data[:most]), "]") + " …]"
	}
	return fmt.Sprint(data)
}

// ShowRegisters returns registers for people, such as "R1=3 R2=4".
func ShowRegisters(registers []Register) string {
	if len(registers) == 0 {
		return "all empty"
	}
	const most = 12
	var parts []string
	for _, r := range registers[:min(len(registers), most)] {
		parts = append(parts, fmt.Sprintf("R%d=%s", r.Number, number.Shorten(r.Value.String())))
	}
	if len(registers) > most {
		parts = append(parts, "…")
	}
	return strings.Join(parts, " ")
}

// String returns the values for people, such as `[1, -2], true`. It is printable and short.
func (values ValueList) String() string {
	if len(values) == 0 {
		return "nothing"
	}
	return text.Clip(strings.Join(values, ", "), shownWidth)
}

// MarshalJSON returns an array of the values.
func (values ValueList) MarshalJSON() ([]byte, error) {
	return []byte("[" + strings.Join(values, ",") + "]"), nil
}

// Show returns the input and the output of one of the file's cases for people.
func (f *File) Show(c Case) (input, output string) {
	switch f.Kind {
	case Values:
		return f.Types.InputValues(c.Words).String(), f.Types.OutputValues(c.Words).String()
	case Registers:
		return ShowRegisters(c.Given), ShowRegisters(c.Wanted)
	}
	return ShowBytes(c.Input), ShowBytes(c.Output)
}

// AppendNumbers appends bytes or words as a JSON array.
func AppendNumbers[T byte | uint32 | int64](to []byte, numbers []T) []byte {
	to = append(to, '[')
	for i, n := range numbers {
		if i > 0 {
			to = append(to, ',')
		}
		to = strconv.AppendInt(to, int64(n), 10)
	}
	return append(to, ']')
}
