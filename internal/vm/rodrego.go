package vm

import (
	"bufio"
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/regtext"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

type rodregoMachine struct{}

func (rodregoMachine) Info() Info {
	return Info{
		Name:       "rodrego",
		Title:      "RodRego",
		Extensions: []string{".rgo", ".rap", ".rodrego"},
		Forms:      []string{string(rodrego.Strict), string(rodrego.Cambridge), string(rodrego.Compact), string(rodrego.Godel)},
		Options:    []string{"set", "values", "start"},
		Cases:      cases.Registers,
	}
}

// resembles is less sure of the compact form, which could also be a line of Reustmann.
func (rodregoMachine) resembles(s sample) likeness {
	switch form, ok := rodrego.Detect(s.src); {
	case !ok:
		return unlike
	case form == rodrego.Compact:
		return probably
	}
	return plainly
}

func (rodregoMachine) parse(src []byte, opts Options) (Program, error) {
	p, err := rodrego.Parse(src, rodrego.ParseOptions{Form: rodrego.Form(opts.Form), Start: opts.Start})
	if err != nil {
		return nil, err
	}
	return rodregoProgram{p, opts.Registers}, nil
}

// ParseValues reads a values file for Options.Registers. The error is a machine.Diagnostics.
func ParseValues(src []byte) ([]cases.Register, error) {
	values, err := rodrego.ParseValues(src)
	registers := make([]cases.Register, 0, len(values))
	for _, number := range slices.Sorted(maps.Keys(values)) {
		registers = append(registers, cases.Register{Number: number, Value: values[number]})
	}
	return registers, err
}

// ParseAssignment reads an entry for Options.Registers, such as "2=10".
func ParseAssignment(s string) (cases.Register, error) {
	number, value, _, err := regtext.ParseEntry(s)
	return cases.Register{Number: number, Value: value}, err
}

type rodregoProgram struct {
	*rodrego.Program
	given []cases.Register
}

func (rodregoProgram) Machine() Machine { return rodregoMachine{} }
func (p rodregoProgram) Form() string   { return string(p.Program.Form()) }

func (p rodregoProgram) format(form string) ([]byte, machine.Diagnostics, error) {
	src, err := p.Format(rodrego.Form(form))
	return src, nil, err
}

func (p rodregoProgram) Start(setup Setup) (Process, error) {
	values := map[uint64]*big.Int{}
	for _, register := range slices.Concat(p.given, setup.Registers) {
		values[register.Number] = register.Value
	}
	m, err := rodrego.New(p.Program, rodrego.Options{Registers: values})
	shown := slices.AppendSeq(p.Registers(), maps.Keys(values))
	slices.Sort(shown)
	return &rodregoProcess{Machine: m, program: p, shown: slices.Compact(shown)}, err
}

func (p rodregoProgram) Places() iter.Seq[uint64] { return span(0, p.Len()) }

func (p rodregoProgram) Place(name string) (uint64, error) {
	if i, ok := p.Find(name); ok {
		return uint64(i), nil
	}
	return 0, fmt.Errorf("no line has the label %s", text.Quote(name))
}

func (p rodregoProgram) PlaceName(place uint64) string { return text.Printable(p.Label(int(place))) }

func (p rodregoProgram) Position(place uint64) machine.Position {
	return p.Program.Position(int(place))
}

func (p rodregoProgram) Cell(name string) (Cell, error) {
	if strings.EqualFold(name, lineCell().Name) {
		return lineCell(), nil
	}
	number, err := regtext.ParseName(name)
	if err != nil {
		return Cell{}, fmt.Errorf("there is no cell %s; use line or a register such as R1", text.Quote(name))
	}
	return registerCell(number), nil
}

func lineCell() Cell { return Cell{Name: "line", IsPlace: true} }

func registerCell(number uint64) Cell {
	return Cell{Name: "R" + strconv.FormatUint(number, 10), numbered: true, number: number}
}

type rodregoProcess struct {
	*rodrego.Machine
	program rodregoProgram
	shown   []uint64 // the registers that the program names or that were given a value, rising; shared by clones
	fenced  fenced
}

func (p *rodregoProcess) Step() (bool, error) {
	_, err := p.Machine.Step()
	return p.Status() == machine.Paused, err
}

func (p *rodregoProcess) WriteState(w *bufio.Writer) { writeValue(w, p.State()) }

func (p *rodregoProcess) Next() uint64 { return uint64(p.Machine.Line()) }

func (p *rodregoProcess) Clone(Setup) Process {
	return &rodregoProcess{Machine: p.Machine.Clone(), program: p.program, shown: p.shown}
}

func (p *rodregoProcess) Size() int {
	const registerBytes = 24
	size, value := 0, new(big.Int)
	for _, register := range p.shown {
		size += registerBytes + p.Get(Cell{number: register}, value).BitLen()/8
	}
	return size
}

func (p *rodregoProcess) Line(place uint64) Line {
	line := Line{Place: place, Name: p.program.PlaceName(place), At: p.program.Position(place), Next: place == p.Next()}
	if line.Text = "(no such line)"; int(place) < p.program.Len() {
		line.Text = text.Printable(p.program.Text(int(place)))
	}
	return line
}

func (p *rodregoProcess) Targets() []Cell {
	if p.Status() == machine.Paused {
		if in := p.program.Instruction(p.Machine.Line()); in.Op != rodrego.End {
			return []Cell{registerCell(in.Register)}
		}
	}
	return nil
}

func (p *rodregoProcess) remark() string {
	for _, cell := range p.Targets() {
		if p.program.Instruction(p.Machine.Line()).Op == rodrego.Deb && p.Get(cell, new(big.Int)).Sign() == 0 {
			return cell.Name + " is empty"
		}
	}
	return ""
}

func (p *rodregoProcess) Get(cell Cell, into *big.Int) *big.Int {
	if cell.IsPlace {
		return into.SetUint64(p.Next())
	}
	if value, fits := p.RegisterUint64(cell.number); fits {
		return into.SetUint64(value)
	}
	return into.Set(p.Register(cell.number))
}

func (p *rodregoProcess) Set(cell Cell, value *big.Int) error {
	if cell.IsPlace {
		return p.SetLine(int(value.Int64()))
	}
	if i, have := slices.BinarySearch(p.shown, cell.number); !have {
		p.shown = slices.Insert(slices.Clone(p.shown), i, cell.number)
	}
	return p.SetRegister(cell.number, value)
}

// View shows, of more registers than there is room for, those round the one that the next step uses.
func (p *rodregoProcess) View(w Window) View {
	w = w.filled()
	centre := 0
	for _, cell := range p.Targets() {
		centre, _ = slices.BinarySearch(p.shown, cell.number)
	}
	first := int(around(uint64(centre), uint64(w.Registers), uint64(len(p.shown))))
	var cells []Cell
	for _, register := range p.shown[first:][:min(len(p.shown), w.Registers)] {
		cells = append(cells, registerCell(register))
	}
	here := p.Next()
	if result := p.Result(); result.Status == machine.Fault {
		here = result.Places[0]
	}
	return View{
		Machine:   "RodRego",
		Pointers:  valuesOf(p.program, p, lineCell()),
		Listing:   listingOf(p, here, uint64(p.program.Len()), w.Lines),
		Registers: valuesOf(p.program, p, cells...),
		Hidden:    len(p.shown) - len(cells),
	}
}
