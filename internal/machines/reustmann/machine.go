// Package reustmann adapts the public package of that name to the contracts of
// package vm and to the search.
package reustmann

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
	"github.com/tarpit/tarpit/reustmann"
)

// Machine is Reustmann as a vm.Machine.
type Machine struct{}

func (Machine) Info() vm.Info {
	return vm.Info{
		Name:       "reustmann",
		Title:      "Reustmann",
		Extensions: []string{".rm", ".iota"},
		Forms:      []string{string(reustmann.Short), string(reustmann.Long)},
		Options: vm.OptionList{
			{Name: "input", Kind: vm.Input, Scope: vm.RunScope, Usage: "the `TEXT` that the program reads"},
			{Name: "raw", Kind: vm.Switch, Scope: vm.SourceScope, Verbatim: true, Usage: "read the source as short form, byte for byte"},
			{
				Name: "length", Short: "L", Kind: vm.Number, Scope: vm.MachineScope, Most: 1 << 32,
				Usage: "words of memory (default 256)", Label: "L", Hint: "words of memory",
			},
			{
				Name: "width", Short: "W", Kind: vm.Number, Scope: vm.MachineScope, Most: math.MaxInt32,
				Usage: "bits in a word (default 8)", Label: "W", Hint: "bits in a word",
			},
		},
		Cases:     cases.Bytes,
		Place:     "address",
		Places:    "addresses",
		HasOutput: true,
		Keywords:  `[A-Z]{2,}\d?|\.[a-z-]+`,
		Comments:  []string{"//"},
		Presets: []vm.Preset{
			{Title: "Print a greeting", Target: "Hello!"},
			{Title: "Reverse a word", Cases: "input,output\na,a\nno,on\ntar,rat\npit,tip\nbean,naeb\namber,rebma\nfossil,lissof\nmammoth,htommam\n"},
		},
	}
}

// Resembles knows long form by its words. Any text is a short-form program, so
// that form is only ever possible: as one line that starts with mostly mnemonics.
func (Machine) Resembles(s vm.Sample) vm.Likeness {
	if len(s.Lines) == 1 {
		first, mnemonics := s.Lines[0][0].Text, 0
		for i := range len(first) {
			if _, ok := reustmann.LookupShort(first[i]); ok {
				mnemonics++
			}
		}
		if 3*mnemonics >= 2*len(first) && !text.IsDigits(first) && (len(s.Lines[0]) == 1 || len(first) >= 8) {
			return vm.Possibly
		}
	}
	return s.ByLines(func(words []string) vm.Likeness {
		op, known := reustmann.LookupLong(words[0])
		switch {
		case slices.Contains([]string{".WORD", ".LENGTH", ".WIDTH", ".VERSION"}, words[0]):
			return vm.Plainly
		case !known || len(words) > 1:
			return vm.Unlike
		case op == reustmann.Nop, op == reustmann.Inc, op == reustmann.Dec, op == reustmann.Halt:
			return vm.Possibly // other machines have these words too
		}
		return vm.Plainly
	})
}

// Rank returns the size of machine that the options ask for.
func Rank(opts vm.Options) reustmann.Rank {
	return reustmann.Rank{Length: opts.Numbers["length"], Width: int(opts.Numbers["width"])}
}

func (Machine) Parse(src []byte, opts vm.Options) (vm.Program, error) {
	p, err := reustmann.Parse(src, reustmann.ParseOptions{
		Form: reustmann.Form(opts.Form),
		Rank: Rank(opts),
		Raw:  opts.Switches["raw"],
	})
	if err != nil {
		return nil, err
	}
	return program{p}, nil
}

type program struct{ *reustmann.Program }

func (program) Machine() vm.Machine { return Machine{} }
func (p program) Form() string      { return string(p.Program.Form()) }

func (p program) Format(form string) ([]byte, machine.Diagnostics, error) {
	src, err := p.Program.Format(reustmann.Form(form))
	return src, p.Losses(reustmann.Form(form)), err
}

func (p program) Start(setup vm.Setup) (vm.Process, error) {
	m, err := reustmann.New(p.Program, reustmann.Options{Input: setup.Input, Output: setup.Output})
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

type process struct {
	*reustmann.Machine
	program program
}

func (p *process) Step() (bool, error) {
	op, err := p.Machine.Step()
	return op != reustmann.Halt, err
}

func (p *process) WriteState(w *bufio.Writer) {
	fmt.Fprintf(w, `{"pc":%d,"sp":%d,"nz":%t,`, p.PC(), p.SP(), p.NZ())
	adapter.WriteMemory(w, p.Memory())
}

func (p *process) Next() uint64 { return uint64(p.PC()) }

func (p *process) Clone(setup vm.Setup) vm.Process {
	return &process{p.Machine.Clone(reustmann.Options{Input: setup.Input, Output: setup.Output}), p.program}
}

// Size counts a small memory whole, and a large one by the pages that are in use.
func (p *process) Size() int {
	const whole, pageWords, pageBytes, branchBytes = 1 << 16, 64, 320, 640
	if length := p.program.Rank().Length; length <= whole {
		return 5 * int(length)
	}
	size, last := 8*branchBytes, uint32(0)
	for address := range p.Memory() {
		if page := address / pageWords; page != last {
			if size += pageBytes; page/pageWords != last/pageWords {
				size += 2 * branchBytes
			}
			last = page
		}
	}
	return size
}

func (p *process) MayExceed(size uint64) bool { return 5*p.program.Rank().Length > size }

// IdleSteps finds only long runs of zeros, since the search takes time in line with the words in use.
func (p *process) IdleSteps() uint64 {
	const long = 1 << 10
	pc, end := p.Next(), p.program.Rank().Length-1
	for address := pc; address < pc+long; address++ {
		if address > end || p.Word(uint32(address)) != 0 {
			return 0
		}
	}
	for address := range p.Memory() {
		if uint64(address) > pc {
			return uint64(address) - pc
		}
	}
	return end - pc
}

func (p *process) Line(place uint64) vm.Line {
	word := p.Word(uint32(place))
	op := reustmann.Decode(word)
	line := adapter.LineAt(p.program, p, place)
	if line.Text, line.Short = op.String(), string(op.Short()); word >= reustmann.NumOps {
		line.Text, line.Short = strings.TrimSpace(fmt.Sprintf(".word %d %s", word, vm.Character(uint64(word)))), ""
	}
	return line
}

// stackCell returns the cell so many words below the top of the stack.
func (p *process) stackCell(depth uint64) vm.Cell {
	return vm.MemoryCell((uint64(p.SP()) + depth) % p.program.Rank().Length)
}

func (p *process) Targets() []vm.Cell {
	above := p.stackCell(p.program.Rank().Length - 1)
	return append([]vm.Cell{above, p.stackCell(0), p.stackCell(1)}, pointers()[1:]...)
}

func (p *process) Get(cell vm.Cell, into *big.Int) *big.Int {
	var value uint32
	switch {
	case cell.Numbered:
		value = p.Word(uint32(cell.Number))
	case cell.IsPlace:
		value = p.PC()
	case cell.Name == "sp":
		value = p.SP()
	case p.NZ():
		value = 1
	}
	return into.SetUint64(uint64(value))
}

func (p *process) Set(cell vm.Cell, value *big.Int) error {
	rank := p.program.Rank()
	highest := rank.Length - 1
	if cell.Numbered {
		highest = 1<<rank.Width - 1
	} else if cell.Name == "nz" {
		highest = 1
	}
	n, err := adapter.Within(cell, value, highest)
	switch {
	case err != nil:
		return err
	case cell.Numbered:
		return p.SetWord(uint32(cell.Number), uint32(n))
	case cell.IsPlace:
		return p.SetPC(uint32(n))
	case cell.Name == "sp":
		return p.SetSP(uint32(n))
	}
	p.SetNZ(n == 1)
	return nil
}

// View takes the stack to be the words from SP to the end of memory, where the first push goes.
func (p *process) View(w vm.Window) vm.View {
	w = w.WithDefaults()
	rank := p.program.Rank()
	var stack []vm.Cell
	for depth := range min((rank.Length-uint64(p.SP()))%rank.Length, uint64(w.Lines)) {
		stack = append(stack, p.stackCell(depth))
	}
	const pastEnd = 5 // words listed after the program, or after PC if that has left it
	listed := min(rank.Length, max(uint64(p.program.Len()), p.Next()+1)+pastEnd)
	return vm.View{
		Machine:  "Reustmann, " + rank.String(),
		Pointers: adapter.ValuesOf(p.program, p, pointers()...),
		Listing:  adapter.ListingOf(p, p.Next(), listed, w.Lines),
		Stack:    adapter.ValuesOf(p.program, p, stack...),
		Memory: adapter.GridOf(rank.Length, w.Rows, func(address uint64) uint32 { return p.Word(uint32(address)) },
			vm.Mark{Name: "pc", Address: p.Next()}, vm.Mark{Name: "sp", Address: uint64(p.SP())}),
	}
}
