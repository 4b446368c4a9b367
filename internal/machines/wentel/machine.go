// Package wentel adapts the public package of that name to the contracts of
// package vm and to the search.
package wentel

import (
	"bufio"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

// Machine is Wentel as a vm.Machine.
type Machine struct{}

func (Machine) Info() vm.Info {
	return vm.Info{
		Name:       "wentel",
		Title:      "Wentel",
		Extensions: []string{".wentel"},
		Forms:      []string{string(wentel.Bits), string(wentel.Asm)},
		Options: vm.OptionList{
			{
				Name: "cells", Kind: vm.Number, Scope: vm.MachineScope, Most: math.MaxInt32,
				Usage: "cells of memory (default 2^word-size)", Label: "Cells", Hint: "in memory",
			},
			{
				Name: "word-size", Kind: vm.Number, Scope: vm.MachineScope, Most: math.MaxInt32,
				Usage: "bits in an address (default 8)", Label: "Word", Hint: "bits in an address",
			},
		},
		Cases:     cases.Bytes,
		Place:     "address",
		Places:    "addresses",
		HasOutput: true,
		Keywords:  `[A-Z]{2,}\d?|\.[a-z-]+`,
		Comments:  []string{"#", ";", "//"},
	}
}

func (Machine) Resembles(s vm.Sample) vm.Likeness {
	bits := 0
	degree := s.ByLines(func(words []string) vm.Likeness {
		if line := strings.Join(words, ""); text.MadeOf(line, "01") {
			bits += len(line)
			return vm.Possibly
		}
		return resemblesAssembly(words)
	})
	// A few digits may as well be another machine's program, or a number.
	const plainBits = 24
	if degree == vm.Possibly && bits >= plainBits {
		return vm.Plainly
	}
	return degree
}

func resemblesAssembly(words []string) vm.Likeness {
	if strings.HasSuffix(words[0], ":") {
		if words = words[1:]; len(words) == 0 {
			return vm.Possibly
		}
	}
	switch words[0] {
	case "JEQ", "POINT", "HERE", "LEFT", "RIGHT", "OUT0", "OUT1",
		".DATA", ".ADDRESS", ".ZERO", ".PRINT", ".CELLS", ".WORD-SIZE", ".WENTEL":
		return vm.Plainly
	case "NOP", "INC", "DEC":
		if len(words) <= 2 {
			return vm.Possibly
		}
	}
	return vm.Unlike
}

// geometry returns the size of machine that the options ask for.
func geometry(opts vm.Options) wentel.Geometry {
	return wentel.Geometry{Cells: int(opts.Numbers["cells"]), WordSize: int(opts.Numbers["word-size"])}
}

func (Machine) Parse(src []byte, opts vm.Options) (vm.Program, error) {
	p, err := wentel.Parse(src, wentel.ParseOptions{
		Form:     wentel.Form(opts.Form),
		Geometry: geometry(opts),
	})
	if err != nil {
		return nil, err
	}
	return newProgram(p), nil
}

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

// listing decodes from well before EP, since instructions differ in size. If
// that does not lead to EP, which a jump can put anywhere, it starts again there.
func (p *process) listing(lines int) []vm.Line {
	const reach = 1024
	ep := p.Next()
	place := max(ep-min(ep, reach), min(ep, uint64(p.program.Origin())))
	var listing []vm.Line
	for place < ep {
		line, size := p.lineAt(place)
		listing, place = append(listing, line), place+size
	}
	current := len(listing)
	for place = ep; place <= p.program.size() && len(listing) < current+lines; {
		line, size := p.lineAt(place)
		listing, place = append(listing, line), place+size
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
