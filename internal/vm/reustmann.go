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
	"github.com/tarpit/tarpit/reustmann"
)

type reustmannMachine struct{}

func (reustmannMachine) Info() Info {
	return Info{
		Name:       "reustmann",
		Title:      "Reustmann",
		Extensions: []string{".rm", ".iota"},
		Forms:      []string{string(reustmann.Short), string(reustmann.Long)},
		Options:    []string{"input", "raw", "length", "width"},
		Cases:      cases.Bytes,
	}
}

// resembles knows long form by its words. Any text is a short-form program, so
// that form is only ever possible: as one line that starts with mostly mnemonics.
func (reustmannMachine) resembles(s sample) likeness {
	if len(s.lines) == 1 {
		first, mnemonics := s.lines[0][0].Text, 0
		for i := range len(first) {
			if _, ok := reustmann.LookupShort(first[i]); ok {
				mnemonics++
			}
		}
		if 3*mnemonics >= 2*len(first) && !text.IsDigits(first) && (len(s.lines[0]) == 1 || len(first) >= 8) {
			return possibly
		}
	}
	return s.byLines(func(words []string) likeness {
		op, known := reustmann.LookupLong(words[0])
		switch {
		case slices.Contains([]string{".WORD", ".LENGTH", ".WIDTH", ".VERSION"}, words[0]):
			return plainly
		case !known || len(words) > 1:
			return unlike
		case op == reustmann.Nop, op == reustmann.Inc, op == reustmann.Dec, op == reustmann.Halt:
			return possibly // other machines have these words too
		}
		return plainly
	})
}

func (reustmannMachine) parse(src []byte, opts Options) (Program, error) {
	p, err := reustmann.Parse(src, reustmann.ParseOptions{
		Form: reustmann.Form(opts.Form),
		Rank: reustmann.Rank{Length: opts.Length, Width: opts.Width},
		Raw:  opts.Raw,
	})
	if err != nil {
		return nil, err
	}
	return reustmannProgram{p}, nil
}

type reustmannProgram struct{ *reustmann.Program }

func (reustmannProgram) Machine() Machine { return reustmannMachine{} }
func (p reustmannProgram) Form() string   { return string(p.Program.Form()) }

func (p reustmannProgram) format(form string) ([]byte, machine.Diagnostics, error) {
	src, err := p.Format(reustmann.Form(form))
	return src, p.Losses(reustmann.Form(form)), err
}

func (p reustmannProgram) Start(setup Setup) (Process, error) {
	m, err := reustmann.New(p.Program, reustmann.Options{Input: setup.Input, Output: setup.Output})
	return &reustmannProcess{m, p}, err
}

func (p reustmannProgram) Places() iter.Seq[uint64] { return span(0, p.Len()) }

func (p reustmannProgram) Place(name string) (uint64, error) {
	return parseAddress(name, p.Rank().Length)
}

func (reustmannProgram) PlaceName(place uint64) string { return strconv.FormatUint(place, 10) }

func (p reustmannProgram) Position(place uint64) machine.Position {
	return p.Program.Position(int(min(place, uint64(p.Len()))))
}

func (p reustmannProgram) Cell(name string) (Cell, error) {
	return addressedCell(p, name, reustmannPointers()...)
}

func reustmannPointers() []Cell {
	return []Cell{{Name: "pc", IsPlace: true}, {Name: "sp"}, {Name: "nz"}}
}

type reustmannProcess struct {
	*reustmann.Machine
	program reustmannProgram
}

func (p *reustmannProcess) Step() (bool, error) {
	op, err := p.Machine.Step()
	return op != reustmann.Halt, err
}

func (p *reustmannProcess) WriteState(w *bufio.Writer) {
	fmt.Fprintf(w, `{"pc":%d,"sp":%d,"nz":%t,`, p.PC(), p.SP(), p.NZ())
	writeMemory(w, p.Memory())
}

func (p *reustmannProcess) Next() uint64 { return uint64(p.PC()) }

func (p *reustmannProcess) Clone(setup Setup) Process {
	return &reustmannProcess{p.Machine.Clone(reustmann.Options{Input: setup.Input, Output: setup.Output}), p.program}
}

// Size counts a small memory whole, and a large one by the pages that are in use.
func (p *reustmannProcess) Size() int {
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

// Idle finds only long runs of zeros, since the search takes time in line with the words in use.
func (p *reustmannProcess) Idle() uint64 {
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

func (p *reustmannProcess) Line(place uint64) Line {
	word := p.Word(uint32(place))
	op := reustmann.Decode(word)
	line := Line{Place: place, Name: p.program.PlaceName(place), At: p.program.Position(place), Next: place == p.Next()}
	if line.Text, line.Short = op.String(), string(op.Short()); word >= reustmann.NumOps {
		line.Text, line.Short = strings.TrimSpace(fmt.Sprintf(".word %d %s", word, Character(uint64(word)))), ""
	}
	return line
}

// stackCell returns the cell so many words below the top of the stack.
func (p *reustmannProcess) stackCell(depth uint64) Cell {
	return memoryCell((uint64(p.SP()) + depth) % p.program.Rank().Length)
}

func (p *reustmannProcess) Targets() []Cell {
	above := p.stackCell(p.program.Rank().Length - 1)
	return append([]Cell{above, p.stackCell(0), p.stackCell(1)}, reustmannPointers()[1:]...)
}

func (p *reustmannProcess) Get(cell Cell, into *big.Int) *big.Int {
	var value uint32
	switch {
	case cell.numbered:
		value = p.Word(uint32(cell.number))
	case cell.IsPlace:
		value = p.PC()
	case cell.Name == "sp":
		value = p.SP()
	case p.NZ():
		value = 1
	}
	return into.SetUint64(uint64(value))
}

func (p *reustmannProcess) Set(cell Cell, value *big.Int) error {
	rank := p.program.Rank()
	highest := rank.Length - 1
	if cell.numbered {
		highest = 1<<rank.Width - 1
	} else if cell.Name == "nz" {
		highest = 1
	}
	n, err := within(cell, value, highest)
	switch {
	case err != nil:
		return err
	case cell.numbered:
		return p.SetWord(uint32(cell.number), uint32(n))
	case cell.IsPlace:
		return p.SetPC(uint32(n))
	case cell.Name == "sp":
		return p.SetSP(uint32(n))
	}
	p.SetNZ(n == 1)
	return nil
}

// View takes the stack to be the words from SP to the end of memory, where the first push goes.
func (p *reustmannProcess) View(w Window) View {
	w = w.filled()
	rank := p.program.Rank()
	var stack []Cell
	for depth := range min((rank.Length-uint64(p.SP()))%rank.Length, uint64(w.Lines)) {
		stack = append(stack, p.stackCell(depth))
	}
	const pastEnd = 5 // words listed after the program, or after PC if that has left it
	listed := min(rank.Length, max(uint64(p.program.Len()), p.Next()+1)+pastEnd)
	return View{
		Machine:  "Reustmann, " + rank.String(),
		Pointers: valuesOf(p.program, p, reustmannPointers()...),
		Listing:  listingOf(p, p.Next(), listed, w.Lines),
		Stack:    valuesOf(p.program, p, stack...),
		Memory: gridOf(rank.Length, w.Rows, func(address uint64) uint32 { return p.Word(uint32(address)) },
			Mark{"pc", p.Next()}, Mark{"sp", uint64(p.SP())}),
	}
}
