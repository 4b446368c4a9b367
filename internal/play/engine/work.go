package engine

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// A work is a program with all that it is given. Share links and the browser's
// storage hold its JSON, so a field's name and meaning never change.
type work struct {
	Machine   string            `json:"machine"`
	Name      string            `json:"name"`
	Source    string            `json:"source"`
	Input     string            `json:"input,omitempty"`     // as escape writes it
	Registers map[string]string `json:"registers,omitempty"` // starting values, in decimal, by register number
	Sizes     map[string]uint64 `json:"sizes,omitempty"`     // by the names of the command line's options; 0 for the default
	Breaks    []int             `json:"breaks,omitempty"`    // source lines
	Exercise  string            `json:"exercise,omitempty"`  // the one that it answers
}

// check returns the work's machine and options, unless it is beyond the limits. It does not read the source.
func (w work) check() (vm.Machine, vm.Options, error) {
	m, err := vm.Lookup(w.Machine)
	if err != nil {
		return nil, vm.Options{}, err
	}
	for _, limit := range []struct {
		n, most int
		what    string
	}{
		{len(w.Source), maxSource, "bytes in a program"},
		{len(w.Input), maxInput, "bytes of input"},
		{len(w.Name) + len(w.Exercise), maxName, "bytes in a name"},
		{len(w.Registers), maxRegisters, "starting values"},
		{len(w.Breaks), maxBreaks, "breakpoints"},
	} {
		if limit.n > limit.most {
			return nil, vm.Options{}, overLimit(limit.most, limit.what)
		}
	}
	opts, err := w.options()
	return m, opts, err
}

func overLimit(most int, what string) error {
	return refusal(tooLarge, "the playground takes at most %s %s; the tarpit command has room for more", number.Grouped(big.NewInt(int64(most))), what)
}

func (w work) options() (vm.Options, error) {
	size := func(name string) int { return int(min(w.Sizes[name], 1<<30)) }
	opts := vm.Options{
		Input:  unescape(w.Input),
		Length: w.Sizes["length"], Width: size("width"), Cells: size("cells"), WordSize: size("word-size"),
	}
	for _, name := range slices.Sorted(maps.Keys(w.Registers)) {
		value := w.Registers[name]
		if len(value) > maxDigits {
			return opts, overLimit(maxDigits, "digits in a starting value")
		}
		register, err := vm.ParseAssignment(text.Clip(name, 40) + "=" + value)
		if err != nil {
			return opts, err
		}
		opts.Registers = append(opts.Registers, register)
	}
	return opts, nil
}

// parse returns the work's program and input. Whatever is wrong is reported as mistakes.
func (w work) parse() (vm.Program, []byte, error) {
	m, opts, err := w.check()
	if err != nil {
		return nil, nil, asMistakes(err)
	}
	p, err := vm.Parse(m, []byte(w.Source), opts)
	if err == nil && p.Len() > maxLength {
		err = overLimit(maxLength, "words or cells in a program")
	}
	if err != nil {
		return nil, nil, asMistakes(err)
	}
	return p, opts.Input, nil
}

// given returns the work with the input of a case. The registers that the case looks at are listed too, so that they are shown.
func (w work) given(c cases.Case) work {
	w.Input, w.Registers = escape(c.Input), registersOf(c.Given)
	for _, wanted := range c.Wanted {
		if name := strconv.FormatUint(wanted.Number, 10); w.Registers[name] == "" {
			w.Registers[name] = "0"
		}
	}
	return w
}

// bare returns the work without its inputs, for cases to give their own.
func (w work) bare() work {
	w.Input, w.Registers = "", nil
	return w
}

func registersOf(registers []cases.Register) map[string]string {
	values := map[string]string{}
	for _, r := range registers {
		values[strconv.FormatUint(r.Number, 10)] = r.Value.String()
	}
	return values
}

// escape writes bytes as one line of text that can be typed.
func escape(data []byte) string {
	var s strings.Builder
	for len(data) > 0 {
		r, n := utf8.DecodeRune(data)
		switch i := strings.IndexRune(escaped, r); {
		case i >= 0:
			s.WriteString(`\` + escapes[i:i+1])
		case r != utf8.RuneError && unicode.IsPrint(r):
			s.WriteRune(r)
		default:
			n = 1
			fmt.Fprintf(&s, `\x%02x`, data[0])
		}
		data = data[n:]
	}
	return s.String()
}

// The letters that may follow a backslash, and what each stands for.
const escapes, escaped = `nrt\`, "\n\r\t\\"

// unescape undoes escape. A backslash that starts no escape stands for itself.
func unescape(s string) []byte {
	var data []byte
	for ; s != ""; s = s[1:] {
		b := s[0]
		if b == '\\' && len(s) > 1 {
			if i := strings.IndexByte(escapes, s[1]); i >= 0 {
				b, s = escaped[i], s[1:]
			} else if len(s) > 3 && s[1] == 'x' {
				if value, err := strconv.ParseUint(s[2:4], 16, 8); err == nil {
					b, s = byte(value), s[3:]
				}
			}
		}
		data = append(data, b)
	}
	return data
}
