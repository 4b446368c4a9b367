package rodrego

import (
	"bufio"
	"encoding/json"
	"maps"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

// process is the vm.Process.
type process struct {
	*rodrego.Machine
	program program
	given   []cases.Register // at the start
	shown   []uint64         // see shownRegisters; nil until that is first called
	probe   probe
}

func (p *process) Restart(setup vm.Setup) error {
	p.Reset()
	p.given = slices.Concat(p.program.given, setup.Registers)
	p.shown = nil
	for _, register := range p.given {
		if err := p.SetRegister(register.Number, register.Value); err != nil {
			return err
		}
	}
	return nil
}

// shownRegisters returns the registers that the program names or that were given a value, in rising order.
func (p *process) shownRegisters() []uint64 {
	if p.shown == nil {
		p.shown = slices.AppendSeq(p.program.Registers(), maps.Keys(p.program.Values()))
		for _, register := range p.given {
			p.shown = append(p.shown, register.Number)
		}
		slices.Sort(p.shown)
		p.shown = slices.Compact(p.shown)
	}
	return p.shown
}

func (p *process) Step() (bool, error) {
	_, err := p.Machine.Step()
	return p.Status() == machine.Paused, err
}

func (p *process) WriteState(w *bufio.Writer) {
	state, _ := json.Marshal(p.State()) // strings and numbers cannot fail
	w.Write(state)
}

func (p *process) Next() uint64 { return uint64(p.Machine.Line()) }

func (p *process) Clone(vm.Setup) vm.Process {
	return &process{Machine: p.Machine.Clone(), program: p.program, given: p.given, shown: slices.Clone(p.shown)}
}

func (p *process) Size() int {
	const registerBytes = 24
	size, value := 0, new(big.Int)
	for _, register := range p.shownRegisters() {
		size += registerBytes + p.Get(vm.Cell{Number: register}, value).BitLen()/8
	}
	return size
}

func (p *process) Line(place uint64) vm.Line {
	line := adapter.LineAt(p.program, p, place)
	line.Text = "(no such line)"
	if int(place) < p.program.Len() {
		line.Text = text.Printable(p.program.Text(int(place)))
	}
	return line
}

func (p *process) Targets() []vm.Cell {
	if p.Status() == machine.Paused {
		if in := p.program.Instruction(p.Machine.Line()); in.Op != rodrego.End {
			return []vm.Cell{registerCell(in.Register)}
		}
	}
	return nil
}

func (p *process) Remark() string {
	for _, cell := range p.Targets() {
		if p.program.Instruction(p.Machine.Line()).Op == rodrego.Deb && p.Get(cell, new(big.Int)).Sign() == 0 {
			return cell.Name + " is empty"
		}
	}
	return ""
}

func (p *process) Get(cell vm.Cell, into *big.Int) *big.Int {
	if cell.IsPlace {
		return into.SetUint64(p.Next())
	}
	if value, fits := p.RegisterUint64(cell.Number); fits {
		return into.SetUint64(value)
	}
	return into.Set(p.Register(cell.Number))
}

func (p *process) Set(cell vm.Cell, value *big.Int) error {
	if cell.IsPlace {
		return p.SetLine(int(value.Int64()))
	}
	if i, have := slices.BinarySearch(p.shownRegisters(), cell.Number); !have {
		p.shown = slices.Insert(p.shown, i, cell.Number)
	}
	return p.SetRegister(cell.Number, value)
}

// View shows, of more registers than there is room for, those round the one that the next step uses.
func (p *process) View(w vm.Window) vm.View {
	w = w.WithDefaults()
	shown := p.shownRegisters()
	centre := 0
	for _, cell := range p.Targets() {
		centre, _ = slices.BinarySearch(shown, cell.Number)
	}
	first := int(adapter.Around(uint64(centre), uint64(w.Registers), uint64(len(shown))))
	var cells []vm.Cell
	for _, register := range shown[first:][:min(len(shown), w.Registers)] {
		cells = append(cells, registerCell(register))
	}
	here := p.Next()
	if result := p.Result(); result.Status == machine.Fault {
		here = result.Places[0]
	}
	return vm.View{
		Machine:   "RodRego",
		Pointers:  adapter.ValuesOf(p.program, p, lineCell()),
		Listing:   adapter.ListingOf(p, here, uint64(p.program.Len()), w.Lines),
		Registers: adapter.ValuesOf(p.program, p, cells...),
		Hidden:    len(shown) - len(cells),
	}
}
