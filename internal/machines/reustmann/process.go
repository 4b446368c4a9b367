package reustmann

import (
	"bufio"
	"fmt"
	"math/big"
	"strings"

	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// process is the vm.Process.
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
	size := 8 * branchBytes
	last := uint32(0) // the page of the previous word
	for address := range p.Memory() {
		if page := address / pageWords; page != last {
			size += pageBytes
			if page/pageWords != last/pageWords {
				size += 2 * branchBytes
			}
			last = page
		}
	}
	return size
}

func (p *process) MayExceed(size uint64) bool { return 5*p.program.Rank().Length > size }

func (p *process) Restart(setup vm.Setup) error {
	p.Machine.Restart(reustmann.Options{Input: setup.Input, Output: setup.Output})
	return nil
}

func (p *process) Line(place uint64) vm.Line {
	word := p.Word(uint32(place))
	op := reustmann.Decode(word)
	line := adapter.LineAt(p.program, p, place)
	if word < reustmann.NumOps {
		line.Text = op.String()
		line.Short = string(op.Short())
	} else {
		line.Text = strings.TrimSpace(fmt.Sprintf(".word %d %s", word, vm.Character(uint64(word))))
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
		Machine:  p.program.title(),
		Pointers: adapter.ValuesOf(p.program, p, pointers()...),
		Listing:  adapter.ListingOf(p, p.Next(), listed, w.Lines),
		Stack:    adapter.ValuesOf(p.program, p, stack...),
		Memory: adapter.GridOf(rank.Length, w.Rows, func(address uint64) uint32 { return p.Word(uint32(address)) },
			vm.Mark{Name: "pc", Address: p.Next()}, vm.Mark{Name: "sp", Address: uint64(p.SP())}),
	}
}
