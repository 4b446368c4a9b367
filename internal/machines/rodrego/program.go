package rodrego

import (
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

// program is the vm.Program.
type program struct {
	*rodrego.Program
	given []cases.Register
}

func (program) Machine() vm.Machine { return Machine{} }
func (p program) Form() string      { return string(p.Program.Form()) }

func (p program) Format(form string) ([]byte, machine.Diagnostics, error) {
	src, err := p.Program.Format(rodrego.Form(form))
	return src, nil, err
}

func (p program) Start(setup vm.Setup) (vm.Process, error) {
	m, err := rodrego.New(p.Program, rodrego.Options{})
	if err != nil {
		return nil, err
	}
	started := &process{Machine: m, program: p}
	return started, started.Restart(setup)
}

func (p program) Places() iter.Seq[uint64] { return adapter.Span(0, p.Len()) }

func (p program) Place(name string) (uint64, error) {
	if i, ok := p.Find(name); ok {
		return uint64(i), nil
	}
	return 0, fmt.Errorf("no line has the label %s", text.Quote(name))
}

func (p program) PlaceName(place uint64) string { return text.Printable(p.Label(int(place))) }

func (p program) Position(place uint64) machine.Position {
	return p.Program.Position(int(place))
}

func (p program) Cell(name string) (vm.Cell, error) {
	if strings.EqualFold(name, lineCell().Name) {
		return lineCell(), nil
	}
	number, err := regtext.ParseName(name)
	if err != nil {
		return vm.Cell{}, fmt.Errorf("there is no cell %s; use line or a register such as R1", text.Quote(name))
	}
	return registerCell(number), nil
}

func lineCell() vm.Cell { return vm.Cell{Name: "line", IsPlace: true} }

func registerCell(number uint64) vm.Cell {
	return vm.Cell{Name: "R" + strconv.FormatUint(number, 10), Numbered: true, Number: number}
}
