package engine

import (
	"bytes"
	"cmp"
	"errors"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// opened is the answer to "open": a program, or else starting values for the one on the page.
type opened struct {
	Project   *project          `json:"work,omitempty"`
	Registers map[string]string `json:"registers,omitempty"`
	Note      string            `json:"note,omitempty"`
}

// openFile decodes a file that a user chose in the browser. If neither its name
// nor its text tells which machine it is for, it is taken to be for the current one.
func openFile(name string, data []byte, currentMachine string) (*opened, error) {
	if len(data) > maxSource {
		return nil, overLimit(maxSource, "bytes in a file")
	}
	m, err := machines.All().Lookup(currentMachine)
	if err != nil {
		return nil, err
	}
	if valuesFile := m.Info().Options.OfKind(vm.RegisterFile); valuesFile != nil && machines.All().ByExtension(name) == nil {
		values, err := valuesFile.ReadRegisters(data)
		switch {
		case err == nil && len(values) > 0:
			proj := project{Machine: currentMachine, Registers: link.RegistersOf(values)}
			_, _, err := proj.check()
			return &opened{Registers: proj.Registers}, err
		case strings.EqualFold(path.Ext(name), ".values"):
			return nil, unreadable(name, cmp.Or(err, errors.New("it holds no values")))
		}
	}
	found, _ := machines.All().Find(name, data, vm.Options{})
	m = cmp.Or(found, machines.All().Recognise(data), m)

	source, err := text.Decode(data)
	if err != nil {
		return nil, unreadable(name, err)
	}
	source = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source)
	o := &opened{Project: &project{Machine: m.Info().Name, Name: text.Tame(strings.TrimSuffix(name, path.Ext(name)), 80), Source: source}}
	if source == string(data) {
		return o, nil
	}
	// Decoding changed some bytes. If that changed the program too, show the original in a form that is plain text.
	if exact, form := losslessSource(m, data); exact != "" {
		if decoded, _ := losslessSource(m, []byte(source)); decoded != exact {
			o.Project.Source = exact
			o.Note = "this file has bytes that an editor would change, so it is shown in " + form + " form"
		}
	}
	return o, nil
}

// losslessSource writes a program in the first of its machine's forms that loses nothing and that an editor can hold.
func losslessSource(m vm.Machine, src []byte) (source, form string) {
	p, err := machines.All().Parse(m, src, vm.Options{})
	if err != nil || p.Len() > maxLength {
		return "", ""
	}
	for _, form := range m.Info().Forms {
		if written, losses, err := vm.Convert(p, form); err == nil && len(losses) == 0 && utf8.Valid(written) && !bytes.ContainsRune(written, '\r') {
			return string(written), form
		}
	}
	return "", ""
}

func unreadable(name string, err error) error {
	if all, ok := errors.AsType[machine.Diagnostics](err); ok {
		first := text.FirstError(all)
		return errorf(invalid, "%s cannot be read: line %d: %s", text.Quote(name), max(1, first.Line), first.Message)
	}
	return errorf(invalid, "%s cannot be read: %v", text.Quote(name), err)
}
