package reustmann

import (
	"iter"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// program is the vm.Program.
type program struct {
	*reustmann.Program
	packed bool // see vm.HasTypes
}

func (p program) Encoding() cases.Encoding {
	types, _ := cases.ParseTypes(p.Types()) // a program's own are valid
	return cases.Encoding{Types: types, Width: p.Rank().Width, Offset: p.Offset()}
}

func (p program) Packed() vm.Program {
	p.packed = true
	return p
}

func (program) Machine() vm.Machine { return Machine{} }
func (p program) Form() string      { return string(p.Program.Form()) }

func (p program) Format(form string) ([]byte, machine.Diagnostics, error) {
	src, err := p.Program.Format(reustmann.Form(form))
	return src, p.Losses(reustmann.Form(form)), err
}

func (p program) Start(setup vm.Setup) (vm.Process, error) {
	start := reustmann.New
	if p.packed {
		start = reustmann.NewPacked
	}
	m, err := start(p.Program, reustmann.Options{Input: setup.Input, Output: setup.Output})
	return &process{m, p}, err
}

func (p program) Places() iter.Seq[uint64] { return adapter.Span(0, p.Len()) }

func (p program) Place(name string) (uint64, error) {
	return adapter.ParseAddress(name, p.Rank().Length)
}

func (program) PlaceName(place uint64) string { return strconv.FormatUint(place, 10) }

func (p program) Position(place uint64) machine.Position {
	return p.Program.Position(int(min(place, uint64(p.Len()))))
}

func (p program) Cell(name string) (vm.Cell, error) {
	return adapter.AddressedCell(p, name, pointers()...)
}

func pointers() []vm.Cell {
	return []vm.Cell{{Name: "pc", IsPlace: true}, {Name: "sp"}, {Name: "nz"}}
}

// title names the machine that the program runs on.
func (p program) title() string {
	title := "Reustmann, " + p.Rank().String()
	if p.Types() != "" {
		title += ", types " + p.Types()
	}
	if p.Offset() != 0 {
		title += ", offset " + strconv.FormatInt(p.Offset(), 10)
	}
	return title
}
