package link

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// A Project is a program with its inputs and settings. Share links and the browser's
// storage hold its JSON, so a field's name and meaning never change.
type Project struct {
	Machine   string            `json:"machine"`
	Name      string            `json:"name"`
	Source    string            `json:"source"`
	Input     string            `json:"input,omitempty"`     // as Escape writes it
	Registers map[string]string `json:"registers,omitempty"` // starting values, in decimal, by register number
	Sizes     map[string]uint64 `json:"sizes,omitempty"`     // by the names of the command line's options; 0 for the default
	Breaks    []int             `json:"breaks,omitempty"`    // source lines
	Exercise  string            `json:"exercise,omitempty"`  // the ID of the one that it answers

	// A link with either of these is of version 2.
	Task   *Task  `json:"task,omitempty"`   // that exercise, if no playground has it built in
	Author string `json:"author,omitempty"` // the name that a student gave on handing it in
}

// A Task is all that a student may see of an exercise. A student can change the
// one in a link, so it is never what a teacher marks against.
type Task struct {
	Title string `json:"title"`
	Text  string `json:"text"`  // in Markdown
	Start string `json:"start"` // the program to start from
	Cases string `json:"cases"` // a cases file
}

// WithCase returns the project with the inputs of a case. A register that the case
// only checks is set to 0, so that the page shows it even if the program never uses it.
func (proj Project) WithCase(c cases.Case) Project {
	proj.Input, proj.Registers = Escape(c.Input), RegistersOf(c.Given)
	if c.Types != nil {
		proj.Input = strings.Join(c.Types.InputValues(c.Words), " ")
	}
	for _, wanted := range c.Wanted {
		if name := strconv.FormatUint(wanted.Number, 10); proj.Registers[name] == "" {
			proj.Registers[name] = "0"
		}
	}
	return proj
}

// RegistersOf returns registers as a Project holds them.
func RegistersOf(registers []cases.Register) map[string]string {
	values := map[string]string{}
	for _, r := range registers {
		values[strconv.FormatUint(r.Number, 10)] = r.Value.String()
	}
	return values
}

// Escape writes bytes as one line of text that can be typed.
func Escape(data []byte) string {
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

// Unescape undoes Escape. A backslash that starts no escape stands for itself.
func Unescape(s string) []byte {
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
