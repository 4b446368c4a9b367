package wentel

import (
	"bufio"
	"fmt"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

// process is the vm.Process.
type process struct {
	*wentel.Machine
	program program
}

func (p *process) Step() (bool, error) {
	_, err := p.Machine.Step()
	return p.Status() == machine.Paused, err
}

func (p *process) WriteState(w *bufio.Writer) {
	fmt.Fprintf(w, `{"ep":%d,"mp":%d,`, p.EP(), p.MP())
	adapter.WriteMemory(w, p.Memory())
}

func (p *process) Next() uint64 { return uint64(p.EP()) }
func (p *process) Size() int    { return int(p.program.size()) }

func (p *process) Clone(setup vm.Setup) vm.Process {
	return &process{p.Machine.Clone(wentel.Options{Output: setup.Output}), p.program}
}

func (p *process) Restart(setup vm.Setup) error {
	p.Machine.Restart(wentel.Options{Output: setup.Output})
	return nil
}

func (p *process) Watching(places []uint64, cells []vm.Cell) vm.Stride {
	return adapter.Watching(p.Machine, func(address uint32) uint32 { return uint32(p.Machine.Cell(int(address))) }, places, cells)
}

func (p *process) Warning() string {
	bits := p.LeftoverBits()
	if bits == "" || p.Status() == machine.Paused {
		return ""
	}
	return fmt.Sprintf("the output ends with %s (%s); it takes 8 to print a byte",
		text.Count(len(bits), "leftover bit"), bits)
}

func (p *process) Line(place uint64) vm.Line {
	line, _ := p.lineAt(place)
	return line
}

// lineAt also returns how many cells the line takes.
func (p *process) lineAt(place uint64) (vm.Line, uint64) {
	line := adapter.LineAt(p.program, p, place)
	line.Label = text.Printable(p.program.labels[place])
	switch address := int(place); {
	case place == p.program.size():
		line.Text = "(the end)"
	case !line.Next && line.At.Line > 0 && p.program.IsData(address-p.program.Origin()):
		line.Text = fmt.Sprint(".data ", p.Machine.Cell(address))
	default:
		in := p.Instruction(address)
		line.Text = in.String()
		return line, uint64(in.Size)
	}
	return line, 1
}

// listing returns the lines round EP. Instructions differ in size, so it decodes
// from well before EP. It starts afresh at EP, which a jump can put inside an instruction.
func (p *process) listing(lines int) []vm.Line {
	const reach = 1024
	ep := p.Next()
	place := max(ep-min(ep, reach), min(ep, uint64(p.program.Origin())))
	var listing []vm.Line
	for place < ep {
		line, size := p.lineAt(place)
		listing = append(listing, line)
		place += size
	}
	current := len(listing)
	for place = ep; place <= p.program.size() && len(listing) < current+lines; {
		line, size := p.lineAt(place)
		listing = append(listing, line)
		place += size
	}
	first := int(adapter.Around(uint64(current), uint64(lines), uint64(len(listing))))
	return slices.Clone(listing[first:min(len(listing), first+lines)])
}

func (p *process) Targets() []vm.Cell {
	const cellBits = 4
	var cells []vm.Cell
	for i := range p.program.Geometry().WordSize / cellBits {
		cells = append(cells, vm.MemoryCell(uint64(p.MP()+i)%p.program.size()))
	}
	return append(cells, pointers()[1])
}

func (p *process) Get(cell vm.Cell, into *big.Int) *big.Int {
	switch {
	case cell.Numbered:
		return into.SetUint64(uint64(p.Machine.Cell(int(cell.Number))))
	case cell.IsPlace:
		return into.SetUint64(p.Next())
	}
	return into.SetUint64(uint64(p.MP()))
}

func (p *process) Set(cell vm.Cell, value *big.Int) error {
	highest := p.program.size() - 1
	if cell.Numbered {
		highest = 15
	}
	n, err := adapter.Within(cell, value, highest)
	switch {
	case err != nil:
	case cell.Numbered:
		err = p.SetCell(int(cell.Number), byte(n))
	case cell.IsPlace:
		err = p.SetEP(int(n))
	default:
		err = p.SetMP(int(n))
	}
	return err
}

func (p *process) View(w vm.Window) vm.View {
	w = w.WithDefaults()
	return vm.View{
		Machine:  "Wentel, " + p.program.Geometry().String(),
		Pointers: adapter.ValuesOf(p.program, p, pointers()...),
		Listing:  p.listing(w.Lines),
		Memory: adapter.GridOf(p.program.size(), w.Rows, func(address uint64) uint32 { return uint32(p.Machine.Cell(int(address))) },
			vm.Mark{Name: "ep", Address: p.Next()}, vm.Mark{Name: "mp", Address: uint64(p.MP())}),
		Bits: p.LeftoverBits(),
	}
}
