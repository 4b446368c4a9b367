package machines

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// Find returns the machine for a source: the one in opts, or else the one that
// the file's extension, the form in opts, or the content points to. If the
// content plainly contradicts the extension, or nothing decides, the error is a
// machine.Diagnostics. With no file name to judge by, it is the first of the list.
func (l List) Find(name string, src []byte, opts vm.Options) (vm.Machine, error) {
	named := l.ByExtension(name)
	implied := l.impliedBy(opts)
	switch {
	case opts.Machine != "":
		return l.Lookup(opts.Machine)
	case named != nil && (implied != nil || opts.Form != ""):
		return named, nil
	case implied != nil:
		return implied, nil
	case name == "":
		return l.first(), nil
	}
	if err := text.RefuseDocument(src); err != nil {
		return nil, err
	}
	sample := vm.SampleOf(src)
	if named != nil && named.Resembles(sample) == vm.Plainly {
		return named, nil
	}
	seen, likeness := l.likeliest(sample)
	other, at := foreignMachine(sample)
	switch {
	case other != "" && (named == nil || len(sample.Lines) > 1):
		return nil, text.Errorf(at, "this is written for %s, which Tarpit does not run", other)
	case named == nil && seen == nil:
		return nil, text.Errorf(sample.Start(), "cannot tell which machine this is for; name it with -m: %s", text.List(l.Names(), "or"))
	case named == nil:
		return seen, nil
	case likeness == vm.Plainly:
		return nil, text.Errorf(sample.Start(), "this looks like a %s program, but a %s file is for %s; choose with -m %s or -m %s",
			seen.Info().Title, path.Ext(name), named.Info().Title, seen.Info().Name, named.Info().Name)
	}
	return named, nil
}

// impliedBy returns the machine that has the form in opts, or else one that opts tell to read its source verbatim, or nil.
func (l List) impliedBy(opts vm.Options) vm.Machine {
	hasForm := func(info vm.Info) bool { return slices.Contains(info.Forms, opts.Form) }
	readsVerbatim := func(info vm.Info) bool {
		return slices.ContainsFunc(info.Options, func(o vm.Option) bool { return o.Verbatim && opts.Given(o) })
	}
	return cmp.Or(l.where(hasForm).first(), l.where(readsVerbatim).first())
}

// Recognise returns the machine whose source src plainly is, or nil.
func (l List) Recognise(src []byte) vm.Machine {
	m, likeness := l.likeliest(vm.SampleOf(src))
	if likeness != vm.Plainly {
		return nil
	}
	return m
}

// Doubt returns a machine for which src is more probably written than for the
// one that Find chose, or nil. There is no doubt where opts decide.
func (l List) Doubt(chosen vm.Machine, src []byte, opts vm.Options) vm.Machine {
	if opts.Machine != "" || l.impliedBy(opts) != nil {
		return nil
	}
	sample := vm.SampleOf(src)
	if chosen.Resembles(sample) >= vm.Probably {
		return nil
	}
	seen, likeness := l.likeliest(sample)
	if likeness < vm.Probably {
		return nil
	}
	return seen
}

// foreignMachine names the machine that a third or more of a sample's lines are
// for, if Tarpit knows it but does not run it, and returns where the first of them is.
func foreignMachine(sample vm.Sample) (name string, at machine.Position) {
	count := 0
	for _, fields := range sample.Lines {
		var words []string
		for _, field := range fields {
			words = append(words, field.Text)
		}
		other := regtext.OtherMachine(strings.Join(words, " "))
		if other == "" {
			continue
		}
		if count == 0 {
			name, at = other, fields[0].At
		}
		count++
	}
	if 3*count < len(sample.Lines) {
		return "", machine.Position{}
	}
	return name, at
}

// likeliest returns the one machine that a sample resembles most, or nil if there is a tie.
func (l List) likeliest(sample vm.Sample) (vm.Machine, vm.Likeness) {
	var best vm.Machine
	most := vm.Unlike
	for _, m := range l {
		switch likeness := m.Resembles(sample); {
		case likeness > most:
			best, most = m, likeness
		case likeness == most:
			best = nil
		}
	}
	if best == nil {
		return nil, vm.Unlike
	}
	return best, most
}
