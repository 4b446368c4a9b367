package wentel

import (
	"fmt"
	"iter"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

// program is the vm.Program.
type program struct {
	*wentel.Program
	labels map[uint64]string // by address
}

func newProgram(p *wentel.Program) program {
	labels := map[uint64]string{}
	for label, address := range p.Labels() {
		if other, taken := labels[uint64(address)]; !taken || label < other {
			labels[uint64(address)] = label
		}
	}
	return program{p, labels}
}

func (program) Machine() vm.Machine { return Machine{} }
func (p program) Form() string      { return string(p.Program.Form()) }
func (p program) size() uint64      { return uint64(p.Geometry().Cells) }

func (p program) Format(form string) ([]byte, machine.Diagnostics, error) {
	src, err := p.Program.Format(wentel.Form(form))
	return src, p.Losses(wentel.Form(form)), err
}

func (p program) Start(setup vm.Setup) (vm.Process, error) {
	m, err := wentel.New(p.Program, wentel.Options{Output: setup.Output})
	return &process{m, p}, err
}

func (p program) Places() iter.Seq[uint64] { return adapter.Span(p.Origin(), p.Len()) }

func (p program) Place(name string) (uint64, error) {
	if address, ok := p.Labels()[name]; ok && uint64(address) < p.size() {
		return uint64(address), nil
	}
	address, err := adapter.ParseAddress(name, p.size())
	if err != nil && len(p.labels) > 0 && !text.IsDigits(name) {
		err = fmt.Errorf("no cell has the label %s", text.Quote(name))
	}
	return address, err
}

func (program) PlaceName(place uint64) string { return strconv.FormatUint(place, 10) }

func (p program) Position(place uint64) machine.Position {
	if place < uint64(p.Origin()) || place >= p.size() {
		return machine.Position{}
	}
	return p.Program.Position(int(place) - p.Origin())
}

func (p program) Cell(name string) (vm.Cell, error) {
	return adapter.AddressedCell(p, name, pointers()...)
}

func pointers() []vm.Cell { return []vm.Cell{{Name: "ep", IsPlace: true}, {Name: "mp"}} }
