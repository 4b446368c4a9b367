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
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
)

// A project is a program with its inputs and settings. Share links and the browser's
// storage hold its JSON, so a field's name and meaning never change. In the
// protocol, a field that holds one is called "work".
type project struct {
	Machine   string            `json:"machine"`
	Name      string            `json:"name"`
	Source    string            `json:"source"`
	Input     string            `json:"input,omitempty"`     // as escape writes it
	Registers map[string]string `json:"registers,omitempty"` // starting values, in decimal, by register number
	Sizes     map[string]uint64 `json:"sizes,omitempty"`     // by the names of the command line's options; 0 for the default
	Breaks    []int             `json:"breaks,omitempty"`    // source lines
	Exercise  string            `json:"exercise,omitempty"`  // the ID of the one that it answers
}

// check returns the project's machine and options, unless it is beyond the limits. It does not read the source.
func (proj project) check() (vm.Machine, vm.Options, error) {
	m, err := machines.All().Lookup(proj.Machine)
	if err != nil {
		return nil, vm.Options{}, err
	}
	for _, limit := range []struct {
		n, most int
		what    string
	}{
		{len(proj.Source), maxSource, "bytes in a program"},
		{len(proj.Input), maxInput, "bytes of input"},
		{len(proj.Name) + len(proj.Exercise), maxName, "bytes in a name"},
		{len(proj.Registers), maxRegisters, "starting values"},
		{len(proj.Breaks), maxBreaks, "breakpoints"},
	} {
		if limit.n > limit.most {
			return nil, vm.Options{}, overLimit(limit.most, limit.what)
		}
	}
	opts, err := proj.options()
	return m, opts, err
}

func overLimit(most int, what string) error {
	return errorf(tooLarge, "the playground takes at most %s %s; the tarpit command has room for more", number.Grouped(big.NewInt(int64(most))), what)
}

func (proj project) options() (vm.Options, error) {
	declared := machines.All().Options()
	opts := vm.Options{Input: unescape(proj.Input), Numbers: map[string]uint64{}}
	for _, option := range declared {
		opts.Numbers[option.Name] = min(proj.Sizes[option.Name], option.Most)
	}
	for _, name := range slices.Sorted(maps.Keys(proj.Registers)) {
		value := proj.Registers[name]
		if len(value) > maxDigits {
			return opts, overLimit(maxDigits, "digits in a starting value")
		}
		registers, err := declared.OfKind(vm.Register).ReadRegisters([]byte(text.Clip(name, 40) + "=" + value))
		if err != nil {
			return opts, err
		}
		opts.Registers = append(opts.Registers, registers...)
	}
	return opts, nil
}

// parse returns the project's program and input. Whatever is wrong is reported as mistakes.
func (proj project) parse() (vm.Program, []byte, error) {
	m, opts, err := proj.check()
	if err != nil {
		return nil, nil, asMistakes(err)
	}
	p, err := machines.All().Parse(m, []byte(proj.Source), opts)
	if err == nil && p.Len() > maxLength {
		err = overLimit(maxLength, "words or cells in a program")
	}
	if err != nil {
		return nil, nil, asMistakes(err)
	}
	return p, opts.Input, nil
}

// withCase returns the project with the inputs of a case. A register that the case
// only checks is set to 0, so that the page shows it even if the program never uses it.
func (proj project) withCase(c cases.Case) project {
	proj.Input, proj.Registers = escape(c.Input), registersOf(c.Given)
	for _, wanted := range c.Wanted {
		if name := strconv.FormatUint(wanted.Number, 10); proj.Registers[name] == "" {
			proj.Registers[name] = "0"
		}
	}
	return proj
}

// withoutInputs returns the project without its inputs, for cases to give their own.
func (proj project) withoutInputs() project {
	proj.Input, proj.Registers = "", nil
	return proj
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
		i := strings.IndexRune(escaped, r)
		switch {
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
	for s != "" {
		b, length := s[0], 1
		if len(s) >= 2 && s[0] == '\\' && strings.IndexByte(escapes, s[1]) >= 0 {
			b, length = escaped[strings.IndexByte(escapes, s[1])], 2
		} else if len(s) >= 4 && s[:2] == `\x` {
			if value, err := strconv.ParseUint(s[2:4], 16, 8); err == nil {
				b, length = byte(value), 4
			}
		}
		data = append(data, b)
		s = s[length:]
	}
	return data
}
