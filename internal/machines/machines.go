// Package machines lists the machines, and finds the one that a file is for.
// Each has a folder here with all that adapts it to the tools and to the search.
package machines

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/reustmann"
	"github.com/tarpit/tarpit/internal/machines/rodrego"
	"github.com/tarpit/tarpit/internal/machines/wentel"
	"github.com/tarpit/tarpit/internal/vm"
)

// A List is some machines. The first is taken when there is no file to judge by.
type List []vm.Machine

// All returns Tarpit's machines.
func All() List {
	return List{reustmann.Machine{}, rodrego.Machine{}, wentel.Machine{}}
}

// Names returns the names of the machines.
func (l List) Names() []string {
	var names []string
	for _, m := range l {
		names = append(names, m.Info().Name)
	}
	return names
}

// Lookup returns the machine with a name, in any letter case.
func (l List) Lookup(name string) (vm.Machine, error) {
	m := l.where(func(info vm.Info) bool { return strings.EqualFold(info.Name, name) }).first()
	if m == nil {
		return nil, fmt.Errorf("there is no machine %s; use %s", text.Quote(name), text.List(l.Names(), "or"))
	}
	return m, nil
}

// ByExtension returns the machine that a file's name points to, or nil.
func (l List) ByExtension(name string) vm.Machine {
	extension := strings.ToLower(path.Ext(name))
	return l.where(func(info vm.Info) bool { return slices.Contains(info.Extensions, extension) }).first()
}

// ForCases returns the machines whose programs take cases of a kind.
func (l List) ForCases(kind cases.Kind) []vm.Machine {
	return l.where(func(info vm.Info) bool { return info.Takes(kind) })
}

// WithOption returns the machines that declare an option.
func (l List) WithOption(name string) List {
	return l.where(func(info vm.Info) bool { return info.Options.Has(name) })
}

func (l List) where(match func(vm.Info) bool) List {
	var matching List
	for _, m := range l {
		if match(m.Info()) {
			matching = append(matching, m)
		}
	}
	return matching
}

func (l List) first() vm.Machine {
	if len(l) == 0 {
		return nil
	}
	return l[0]
}
