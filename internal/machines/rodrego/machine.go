// Package rodrego adapts the public package of that name to the contracts of
// package vm and to the search.
package rodrego

import (
	"bufio"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"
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

// Machine is RodRego as a vm.Machine.
type Machine struct{}

func (Machine) Info() vm.Info {
	return vm.Info{
		Name:       "rodrego",
		Title:      "RodRego",
		Extensions: []string{".rgo", ".rap", ".rodrego"},
		Forms:      []string{string(rodrego.Strict), string(rodrego.Cambridge), string(rodrego.Compact), string(rodrego.Godel)},
		Options: vm.OptionList{
			{Name: "set", Kind: vm.Register, Scope: vm.RunScope, ReadRegisters: readAssignment, Usage: "start register R at N, as `R=N` (repeatable)"},
			{Name: "values", Kind: vm.RegisterFile, Scope: vm.RunScope, ReadRegisters: readValues, Usage: "a `FILE` of starting values"},
			{Name: "start", Kind: vm.Text, Scope: vm.SourceScope, Usage: "the `LABEL` to start on"},
		},
		Cases:          cases.Registers,
		Place:          "line",
		Places:         "lines",
		ListsRegisters: true,
		Keywords:       `[A-Z]{2,}\d?|inc|deb|end`,
		Comments:       []string{"#", "//"},
		Primer:         primer,
		Presets:        []vm.Preset{{Title: "Add two registers", Cases: "in1,in2,out3\n0,0,0\n1,0,1\n0,2,2\n1,1,2\n2,3,5\n4,1,5\n3,6,9\n7,5,12\n"}},
	}
}

const primer = `1 DEB 1 2 3   take a bean from box 1 and go to line 2,
              or to line 3 if the box is empty
2 INC 2 1     put a bean in box 2 and go to line 1
3 END         stop`

// Resembles is less sure of the compact form, which could also be a line of Reustmann.
func (Machine) Resembles(s vm.Sample) vm.Likeness {
	switch form, ok := rodrego.Detect(s.Source); {
	case !ok:
		return vm.Unlike
	case form == rodrego.Compact:
		return vm.Probably
	}
	return vm.Plainly
}

func (Machine) Parse(src []byte, opts vm.Options) (vm.Program, error) {
	p, err := rodrego.Parse(src, rodrego.ParseOptions{Form: rodrego.Form(opts.Form), Start: opts.Texts["start"]})
	if err != nil {
		return nil, err
	}
	return program{p, opts.Registers}, nil
}

// readValues reads a values file. The error is a machine.Diagnostics.
func readValues(src []byte) ([]cases.Register, error) {
	values, err := rodrego.ParseValues(src)
	registers := make([]cases.Register, 0, len(values))
	for _, number := range slices.Sorted(maps.Keys(values)) {
		registers = append(registers, cases.Register{Number: number, Value: values[number]})
	}
	return registers, err
}

// readAssignment reads one starting value, such as "2=10".
func readAssignment(src []byte) ([]cases.Register, error) {
	number, value, _, err := regtext.ParseEntry(string(src))
	return []cases.Register{{Number: number, Value: value}}, err
}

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
	values := map[uint64]*big.Int{}
	for _, register := range slices.Concat(p.given, setup.Registers) {
		values[register.Number] = register.Value
	}
	m, err := rodrego.New(p.Program, rodrego.Options{Registers: values})
	shown := slices.AppendSeq(p.Registers(), maps.Keys(values))
	slices.Sort(shown)
	return &process{Machine: m, program: p, shown: slices.Compact(shown)}, err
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

type process struct {
	*rodrego.Machine
	program program
	shown   []uint64 // the registers that the program names or that were given a value, rising; shared by clones
	fenced  fenced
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
	return &process{Machine: p.Machine.Clone(), program: p.program, shown: p.shown}
}

func (p *process) Size() int {
	const registerBytes = 24
	size, value := 0, new(big.Int)
	for _, register := range p.shown {
		size += registerBytes + p.Get(vm.Cell{Number: register}, value).BitLen()/8
	}
	return size
}

func (p *process) Line(place uint64) vm.Line {
	line := adapter.LineAt(p.program, p, place)
	if line.Text = "(no such line)"; int(place) < p.program.Len() {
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
	if i, have := slices.BinarySearch(p.shown, cell.Number); !have {
		p.shown = slices.Insert(slices.Clone(p.shown), i, cell.Number)
	}
	return p.SetRegister(cell.Number, value)
}

// View shows, of more registers than there is room for, those round the one that the next step uses.
func (p *process) View(w vm.Window) vm.View {
	w = w.WithDefaults()
	centre := 0
	for _, cell := range p.Targets() {
		centre, _ = slices.BinarySearch(p.shown, cell.Number)
	}
	first := int(adapter.Around(uint64(centre), uint64(w.Registers), uint64(len(p.shown))))
	var cells []vm.Cell
	for _, register := range p.shown[first:][:min(len(p.shown), w.Registers)] {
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
		Hidden:    len(p.shown) - len(cells),
	}
}
