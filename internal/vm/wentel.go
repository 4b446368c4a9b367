package vm

import (
	"bufio"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

type wentelMachine struct{}

func (wentelMachine) Info() Info {
	return Info{
		Name:       "wentel",
		Title:      "Wentel",
		Extensions: []string{".wentel"},
		Forms:      []string{string(wentel.Bits), string(wentel.Asm)},
		Options:    []string{"cells", "word-size"},
		Cases:      cases.Bytes,
	}
}

func (wentelMachine) resembles(s sample) likeness {
	bits := 0
	degree := s.byLines(func(words []string) likeness {
		if line := strings.Join(words, ""); text.MadeOf(line, "01") {
			bits += len(line)
			return possibly
		}
		return resemblesAssembly(words)
	})
	// A few digits may as well be another machine's program, or a number.
	const plainBits = 24
	if degree == possibly && bits >= plainBits {
		return plainly
	}
	return degree
}

func resemblesAssembly(words []string) likeness {
	if strings.HasSuffix(words[0], ":") {
		if words = words[1:]; len(words) == 0 {
			return possibly
		}
	}
	switch words[0] {
	case "JEQ", "POINT", "HERE", "LEFT", "RIGHT", "OUT0", "OUT1",
		".DATA", ".ADDRESS", ".ZERO", ".PRINT", ".CELLS", ".WORD-SIZE", ".WENTEL":
		return plainly
	case "NOP", "INC", "DEC":
		if len(words) <= 2 {
			return possibly
		}
	}
	return unlike
}

func (wentelMachine) parse(src []byte, opts Options) (Program, error) {
	p, err := wentel.Parse(src, wentel.ParseOptions{
		Form:     wentel.Form(opts.Form),
		Geometry: wentel.Geometry{Cells: opts.Cells, WordSize: opts.WordSize},
	})
	if err != nil {
		return nil, err
	}
	return newWentelProgram(p), nil
}

type wentelProgram struct {
	*wentel.Program
	labels map[uint64]string // by address
}

func newWentelProgram(p *wentel.Program) wentelProgram {
	labels := map[uint64]string{}
	for label, address := range p.Labels() {
		if other, taken := labels[uint64(address)]; !taken || label < other {
			labels[uint64(address)] = label
		}
	}
	return wentelProgram{p, labels}
}

func (wentelProgram) Machine() Machine { return wentelMachine{} }
func (p wentelProgram) Form() string   { return string(p.Program.Form()) }
func (p wentelProgram) size() uint64   { return uint64(p.Geometry().Cells) }

func (p wentelProgram) format(form string) ([]byte, machine.Diagnostics, error) {
	src, err := p.Format(wentel.Form(form))
	return src, p.Losses(wentel.Form(form)), err
}

func (p wentelProgram) Start(setup Setup) (Process, error) {
	m, err := wentel.New(p.Program, wentel.Options{Output: setup.Output})
	return &wentelProcess{m, p}, err
}

func (p wentelProgram) Places() iter.Seq[uint64] { return span(p.Origin(), p.Len()) }

func (p wentelProgram) Place(name string) (uint64, error) {
	if address, ok := p.Labels()[name]; ok && uint64(address) < p.size() {
		return uint64(address), nil
	}
	address, err := parseAddress(name, p.size())
	if err != nil && len(p.labels) > 0 && !text.IsDigits(name) {
		err = fmt.Errorf("no cell has the label %s", text.Quote(name))
	}
	return address, err
}

func (wentelProgram) PlaceName(place uint64) string { return strconv.FormatUint(place, 10) }

func (p wentelProgram) Position(place uint64) machine.Position {
	if place < uint64(p.Origin()) || place >= p.size() {
		return machine.Position{}
	}
	return p.Program.Position(int(place) - p.Origin())
}

func (p wentelProgram) Cell(name string) (Cell, error) {
	return addressedCell(p, name, wentelPointers()...)
}

func wentelPointers() []Cell { return []Cell{{Name: "ep", IsPlace: true}, {Name: "mp"}} }

type wentelProcess struct {
	*wentel.Machine
	program wentelProgram
}

func (p *wentelProcess) Step() (bool, error) {
	_, err := p.Machine.Step()
	return p.Status() == machine.Paused, err
}

func (p *wentelProcess) WriteState(w *bufio.Writer) {
	fmt.Fprintf(w, `{"ep":%d,"mp":%d,`, p.EP(), p.MP())
	writeMemory(w, p.Memory())
}

func (p *wentelProcess) Next() uint64 { return uint64(p.EP()) }
func (p *wentelProcess) Size() int    { return int(p.program.size()) }

func (p *wentelProcess) Clone(setup Setup) Process {
	return &wentelProcess{p.Machine.Clone(wentel.Options{Output: setup.Output}), p.program}
}

func (p *wentelProcess) Caution() string {
	bits := p.LeftoverBits()
	if bits == "" || p.Status() == machine.Paused {
		return ""
	}
	return fmt.Sprintf("the output ends with %s (%s); it takes 8 to print a byte",
		text.Count(len(bits), "leftover bit"), bits)
}

func (p *wentelProcess) Line(place uint64) Line {
	line, _ := p.lineAt(place)
	return line
}

// lineAt also returns how many cells the line takes.
func (p *wentelProcess) lineAt(place uint64) (Line, uint64) {
	line := Line{Place: place, Name: p.program.PlaceName(place), At: p.program.Position(place), Next: place == p.Next()}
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
func (p *wentelProcess) listing(lines int) []Line {
	const reach = 1024
	ep := p.Next()
	place := max(ep-min(ep, reach), min(ep, uint64(p.program.Origin())))
	var listing []Line
	for place < ep {
		line, size := p.lineAt(place)
		listing, place = append(listing, line), place+size
	}
	current := len(listing)
	for place = ep; place <= p.program.size() && len(listing) < current+lines; {
		line, size := p.lineAt(place)
		listing, place = append(listing, line), place+size
	}
	first := int(around(uint64(current), uint64(lines), uint64(len(listing))))
	return slices.Clone(listing[first:min(len(listing), first+lines)])
}

func (p *wentelProcess) Targets() []Cell {
	const cellBits = 4
	var cells []Cell
	for i := range p.program.Geometry().WordSize / cellBits {
		cells = append(cells, memoryCell(uint64(p.MP()+i)%p.program.size()))
	}
	return append(cells, wentelPointers()[1])
}

func (p *wentelProcess) Get(cell Cell, into *big.Int) *big.Int {
	switch {
	case cell.numbered:
		return into.SetUint64(uint64(p.Machine.Cell(int(cell.number))))
	case cell.IsPlace:
		return into.SetUint64(p.Next())
	}
	return into.SetUint64(uint64(p.MP()))
}

func (p *wentelProcess) Set(cell Cell, value *big.Int) error {
	highest := p.program.size() - 1
	if cell.numbered {
		highest = 15
	}
	n, err := within(cell, value, highest)
	switch {
	case err != nil:
	case cell.numbered:
		err = p.SetCell(int(cell.number), byte(n))
	case cell.IsPlace:
		err = p.SetEP(int(n))
	default:
		err = p.SetMP(int(n))
	}
	return err
}

func (p *wentelProcess) View(w Window) View {
	w = w.filled()
	return View{
		Machine:  "Wentel, " + p.program.Geometry().String(),
		Pointers: valuesOf(p.program, p, wentelPointers()...),
		Listing:  p.listing(w.Lines),
		Memory: gridOf(p.program.size(), w.Rows, func(address uint64) uint32 { return uint32(p.Machine.Cell(int(address))) },
			Mark{"ep", p.Next()}, Mark{"mp", uint64(p.MP())}),
		Bits: p.LeftoverBits(),
	}
}
