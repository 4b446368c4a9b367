package catalog

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/text"
	"github.com/tarpit/tarpit/machine"
)

// Names returns the names of the machines.
func Names() []string {
	var names []string
	for _, m := range All() {
		names = append(names, m.Info().Name)
	}
	return names
}

// Lookup returns the machine with a name, in any letter case.
func Lookup(name string) (Machine, error) {
	if m := find(func(info Info) bool { return strings.EqualFold(info.Name, name) }); m != nil {
		return m, nil
	}
	return nil, fmt.Errorf("there is no machine %s; use %s", text.Quote(name), text.List(Names(), "or"))
}

// ByExtension returns the machine that a file's name points to, or nil.
func ByExtension(name string) Machine {
	extension := strings.ToLower(path.Ext(name))
	return find(func(info Info) bool { return slices.Contains(info.Extensions, extension) })
}

// ByForm returns the machine that has a form of source, or nil.
func ByForm(form string) Machine {
	return find(func(info Info) bool { return slices.Contains(info.Forms, form) })
}

func find(match func(Info) bool) Machine {
	for _, m := range All() {
		if match(m.Info()) {
			return m
		}
	}
	return nil
}

// Find returns the machine for a source: the one in opts, or else the one that
// the file's extension, the form in opts, or the content points to. If the
// content plainly contradicts the extension, or nothing decides, the error is a
// machine.Diagnostics. With no file name to judge by, it is the first of All.
func Find(name string, src []byte, opts Options) (Machine, error) {
	named, formed := ByExtension(name), ByForm(opts.Form)
	switch {
	case opts.Machine != "":
		return Lookup(opts.Machine)
	case named != nil && (opts.Raw || opts.Form != ""):
		return named, nil
	case formed != nil:
		return formed, nil
	case name == "" || opts.Raw:
		return All()[0], nil
	}
	if err := text.RefuseDocument(src); err != nil {
		return nil, err
	}
	s := sampleOf(src)
	if named != nil && named.resembles(s) == plainly {
		return named, nil
	}
	seen, degree := s.likeliest()
	switch {
	case named == nil && seen == nil:
		return nil, text.Errorf(s.start(), "cannot tell which machine this is for; name it with -m: %s", text.List(Names(), "or"))
	case named == nil:
		return seen, nil
	case degree == plainly:
		return nil, text.Errorf(s.start(), "this looks like a %s program, but a %s file is for %s; choose with -m %s or -m %s",
			seen.Info().Title, path.Ext(name), named.Info().Title, seen.Info().Name, named.Info().Name)
	}
	return named, nil
}

// Recognise returns the machine whose source src plainly is, or nil.
func Recognise(src []byte) Machine {
	if m, degree := sampleOf(src).likeliest(); degree == plainly {
		return m
	}
	return nil
}

// A likeness is how much a source looks like one machine's.
type likeness int

const (
	unlike   likeness = iota
	possibly          // enough to go by if nothing else decides
	probably          // and more so than what is only possible
	plainly           // enough to doubt an extension
)

// A sample is a source with its first lines that hold more than a comment, split into fields.
type sample struct {
	src   []byte
	lines [][]text.Field
}

func sampleOf(src []byte) sample {
	const maxLines, maxWidth = 200, 400
	decoded, _ := text.Decode(src)
	if strings.Contains(decoded, "\x00") {
		return sample{} // a file that is no text resembles nothing
	}
	s := sample{src: src}
	for number, line := range text.Lines(decoded) {
		fields := text.Fields(number, line[:min(len(line), maxWidth)])
		comment := slices.IndexFunc(fields, func(f text.Field) bool {
			return f.Text[0] == '#' || f.Text == ";" || strings.HasPrefix(f.Text, "//")
		})
		if comment >= 0 {
			fields = fields[:comment]
		}
		if len(fields) > 0 {
			s.lines = append(s.lines, fields)
		}
		if len(s.lines) == maxLines {
			break
		}
	}
	return s
}

func (s sample) start() machine.Position {
	if len(s.lines) == 0 {
		return machine.Position{Line: 1, Column: 1}
	}
	return s.lines[0][0].At
}

// likeliest returns the one machine that s resembles most, or nil if there is a tie.
func (s sample) likeliest() (Machine, likeness) {
	var best Machine
	most := unlike
	for _, m := range All() {
		if degree := m.resembles(s); degree > most {
			best, most = m, degree
		} else if degree == most {
			best = nil
		}
	}
	if best == nil {
		return nil, unlike
	}
	return best, most
}

// byLines judges a sample by its lines, whose words it passes in capitals. Half
// of them must look like the machine's, and one plainly so for the whole to be plain.
func (s sample) byLines(judge func(words []string) likeness) likeness {
	alike, most := 0, unlike
	for _, fields := range s.lines {
		words := make([]string, len(fields))
		for i, f := range fields {
			words[i] = strings.ToUpper(f.Text)
		}
		if degree := judge(words); degree > unlike {
			alike, most = alike+1, max(most, degree)
		}
	}
	if 2*alike < len(s.lines) {
		return unlike
	}
	return most
}
