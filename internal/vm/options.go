package vm

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// An Option is a setting that a machine declares in its Info. The command line
// makes a flag of it, and the playground a field. Machines that declare the same
// name share the flag, so they must agree on its Short and Kind.
type Option struct {
	Name  string // of the long flag, and the key in Options
	Short string // the flag's letter, or ""
	Kind  OptionKind
	Scope Scope
	Usage string // the flag's help; a `WORD` in backquotes names its value

	Most uint64 // the highest value of a Number, whose lowest is 1

	// Label and Hint name and explain the playground's field for a Number.
	Label, Hint string

	// Verbatim marks a Switch that has the source taken byte for byte, so that
	// its content says nothing about which machine it is for.
	Verbatim bool

	// ReadRegisters parses the value of a Register, or the file of a RegisterFile.
	ReadRegisters func(src []byte) ([]cases.Register, error)
}

// An OptionKind says what an option's value is, and where in Options it arrives.
type OptionKind int

// The kinds, in the order in which help lists them.
const (
	Switch       OptionKind = iota // on or off, in Options.Switches
	Number                         // a whole number, in Options.Numbers
	Text                           // any text, in Options.Texts
	Register                       // one starting value, in Options.Registers; it may be repeated
	RegisterFile                   // a file of starting values, in Options.Registers
	Input                          // what the program reads, in Options.Input
)

// A Scope says what an option affects, and so which commands take it.
type Scope int

// The scopes.
const (
	SourceScope  Scope = iota // how a source is read: all commands that read one
	MachineScope              // how the machine is built: those, and `evolve`
	RunScope                  // what one run starts with: `run` and `debug`
)

// An OptionList is the options of one machine or of several.
type OptionList []Option

// OfKind returns the first option of a kind, or nil.
func (l OptionList) OfKind(kind OptionKind) *Option {
	for i := range l {
		if l[i].Kind == kind {
			return &l[i]
		}
	}
	return nil
}

// Has reports whether an option has the name.
func (l OptionList) Has(name string) bool {
	return slices.ContainsFunc(l, func(o Option) bool { return o.Name == name })
}

// In returns the options that have one of the scopes.
func (l OptionList) In(scopes ...Scope) OptionList {
	return slices.DeleteFunc(slices.Clone(l), func(o Option) bool { return !slices.Contains(scopes, o.Scope) })
}

// MarshalJSON lists the options by name.
func (l OptionList) MarshalJSON() ([]byte, error) {
	names := []string{}
	for _, option := range l {
		names = append(names, option.Name)
	}
	return json.Marshal(names)
}

// Options are what a user has chosen. A zero value is one that was not given.
// Copies share their maps, so change a map only in a Clone.
type Options struct {
	Machine string // -m
	Form    string // --from

	// The values of the declared options, by name.
	Switches map[string]bool
	Numbers  map[string]uint64
	Texts    map[string]string

	// CaseTypes are those of the cases that a program is to run on. It takes them unless it is given others or names its own.
	CaseTypes cases.Types

	Registers []cases.Register // of two with one number, the later counts
	Input     []byte           // Parse ignores it; the caller passes it on in a Setup
}

// Clone returns a copy with maps of its own, none of them nil.
func (o Options) Clone() Options {
	o.Switches = cloneMap(o.Switches)
	o.Numbers = cloneMap(o.Numbers)
	o.Texts = cloneMap(o.Texts)
	return o
}

func cloneMap[V any](from map[string]V) map[string]V {
	to := map[string]V{}
	maps.Copy(to, from)
	return to
}

// Given reports whether an option has a value.
func (o Options) Given(option Option) bool {
	switch option.Kind {
	case Switch:
		return o.Switches[option.Name]
	case Number:
		return o.Numbers[option.Name] != 0
	case Text:
		return o.Texts[option.Name] != ""
	case Input:
		return len(o.Input) > 0
	}
	return o.Registers != nil
}
