package vm

import (
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// Options are the machine options that all commands share. A zero field is one that was not given.
type Options struct {
	Machine string `json:"machine"` // -m
	Form    string `json:"form"`    // --from

	Input  []byte `json:"input"` // only checked here: the caller passes it on in a Setup
	Raw    bool   `json:"raw"`
	Length uint64 `json:"length"`
	Width  int    `json:"width"`

	Cells    int `json:"cells"`
	WordSize int `json:"wordSize"`

	Registers []cases.Register `json:"-"` // from --values and --set; of two with one number, the later counts
	Start     string           `json:"start"`
}

// Check returns an error if an option was given that does not apply to m.
func (o Options) Check(m Machine) error {
	for _, option := range []struct {
		flag, written string
		given         bool
	}{
		{"raw", "--raw", o.Raw},
		{"length", "-L/--length", o.Length != 0},
		{"width", "-W/--width", o.Width != 0},
		{"cells", "--cells", o.Cells != 0},
		{"word-size", "--word-size", o.WordSize != 0},
		{"set", "--set or --values", o.Registers != nil},
		{"start", "--start", o.Start != ""},
	} {
		takes := func(info Info) bool { return slices.Contains(info.Options, option.flag) }
		if option.given && !takes(m.Info()) {
			owner := find(takes).Info()
			return fmt.Errorf("%s is an option for %s (-m %s), but this is a %s program", option.written, owner.Title, owner.Name, m.Info().Title)
		}
	}
	if o.Form == "" {
		return nil
	}
	return checkForm(m, o.Form)
}

func checkForm(m Machine, form string) error {
	if info := m.Info(); !slices.Contains(info.Forms, form) {
		return fmt.Errorf("%s is not a form of %s source; use %s", text.Quote(form), info.Title, text.List(info.Forms, "or"))
	}
	return nil
}

// Load is Find followed by Parse.
func Load(name string, src []byte, opts Options) (Program, error) {
	m, err := Find(name, src, opts)
	if err != nil {
		return nil, err
	}
	return Parse(m, src, opts)
}

// Parse reads a source for m. A mistake in the source gives a
// machine.Diagnostics, and an option that does not apply to m a plain error.
func Parse(m Machine, src []byte, opts Options) (Program, error) {
	if err := opts.Check(m); err != nil {
		return nil, err
	}
	return m.parse(src, opts)
}

// Convert writes p in one of its machine's forms, and warns of what that form loses.
func Convert(p Program, form string) (src []byte, losses machine.Diagnostics, err error) {
	if err := checkForm(p.Machine(), form); err != nil {
		return nil, nil, err
	}
	return p.format(form)
}
