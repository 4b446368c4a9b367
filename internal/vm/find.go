package vm

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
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
