package machines

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// Load is Find followed by Parse.
func (l List) Load(name string, src []byte, opts vm.Options) (vm.Program, error) {
	m, err := l.Find(name, src, opts)
	if err != nil {
		return nil, err
	}
	return l.Parse(m, src, opts)
}

// Parse reads a source for m. A mistake in the source gives a
// machine.Diagnostics, and an option that does not apply to m a plain error.
func (l List) Parse(m vm.Machine, src []byte, opts vm.Options) (vm.Program, error) {
	if err := l.CheckOptions(m, opts); err != nil {
		return nil, err
	}
	return m.Parse(src, opts)
}

// Options returns the options of all the machines, each name once, in the order of their kinds.
func (l List) Options() vm.OptionList {
	var all vm.OptionList
	for _, m := range l {
		for _, option := range m.Info().Options {
			if !all.Has(option.Name) {
				all = append(all, option)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b vm.Option) int { return cmp.Compare(a.Kind, b.Kind) })
	return all
}

// CheckOptions returns an error if an option was given that is another machine's
// and not m's. Input is let through, so that one script can drive any machine.
func (l List) CheckOptions(m vm.Machine, opts vm.Options) error {
	info := m.Info()
	takesRegisters := slices.ContainsFunc(info.Options, givesRegisters)
	for _, option := range l.Options() {
		allowed := info.Options.Has(option.Name) || option.Kind == vm.Input || givesRegisters(option) && takesRegisters
		if opts.Given(option) && !allowed {
			owner := l.WithOption(option.Name).first().Info()
			return fmt.Errorf("%s is an option for %s (-m %s), but this is a %s program", flagName(option, owner), owner.Title, owner.Name, info.Title)
		}
	}
	if opts.Form == "" {
		return nil
	}
	return info.CheckForm(opts.Form)
}

func givesRegisters(option vm.Option) bool { return option.ReadRegisters != nil }

// flagName returns how a user writes an option. Options do not record which flag
// gave a register its value, so for those it names all that could have.
func flagName(option vm.Option, owner vm.Info) string {
	if option.Short != "" {
		return "-" + option.Short + "/--" + option.Name
	}
	var names []string
	for _, other := range owner.Options {
		if other.Name == option.Name || givesRegisters(option) && givesRegisters(other) {
			names = append(names, "--"+other.Name)
		}
	}
	return text.List(names, "or")
}
