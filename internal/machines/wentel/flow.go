package wentel

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/adapter"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

// Flow follows MP as far as it is the same on every path to an instruction. That
// finds the JEQs that always jump, and the code that is rewritten.
func (p program) Flow() vm.Flow {
	m, _ := wentel.New(p.Program, wentel.Options{}) // only a device can be refused
	d := &decoder{program: p, memory: m, mp: make([]int32, p.Len()), written: map[int]bool{}, read: map[int]bool{}}
	d.followMP()
	flow := adapter.FlowOf(d, p.Len())
	flow.Ending = "the end of memory"
	flow.Doubt = d.doubt()
	return flow
}

// decoder is the adapter.Decoder for Wentel.
type decoder struct {
	program
	memory     *wentel.Machine // as loaded, and never run
	mp         []int32         // on arrival at each cell: unvisited, unknownMP, or 1 + the address
	written    map[int]bool    // the addresses that are known to be written
	read       map[int]bool    // the addresses that an operand names as a cell
	blindWrite bool            // something is written where MP is unknown
	runsBlank  bool            // a path leads through the memory below the program
}

const unvisited, unknownMP = 0, -1

// followMP fills mp. A cell is visited at most twice: with a known MP, and with an unknown one.
func (d *decoder) followMP() {
	var todo []int
	arrive := func(cell int, mp int32) {
		if cell == adapter.ToBlank {
			cell = 0
			d.runsBlank = true
		}
		if cell < 0 || d.mp[cell] == mp || d.mp[cell] == unknownMP {
			return
		}
		if d.mp[cell] != unvisited {
			mp = unknownMP
		}
		d.mp[cell] = mp
		todo = append(todo, cell)
	}
	arrive(d.CellAt(uint64(d.Origin())), 1)
	for len(todo) > 0 {
		cell := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		in := d.instruction(cell)
		if faults(in) {
			continue
		}
		mp := d.effect(in, d.mp[cell])
		if in.Op != wentel.Jeq || !d.alwaysJumps(cell, in) {
			arrive(d.after(cell, in), mp)
		}
		if in.Op == wentel.Jeq {
			arrive(d.target(in), mp)
		}
	}
}

// effect notes what an instruction reads and writes, and returns the entry of mp for after it.
func (d *decoder) effect(in wentel.Instruction, mp int32) int32 {
	n := d.Geometry().Cells
	writes := 0 // cells from MP on
	switch in.Op {
	case wentel.Jeq:
		d.read[in.X%n] = true
	case wentel.Point:
		d.read[in.X%n] = true
		return int32(in.X%n) + 1
	case wentel.Inc, wentel.Dec:
		writes = 1
	case wentel.Here:
		writes = d.wordCells()
	}
	if mp == unknownMP {
		d.blindWrite = d.blindWrite || writes > 0
		return mp
	}
	address := int(mp - 1)
	for i := range writes {
		d.written[(address+i)%n] = true
	}
	if in.Op == wentel.Left {
		address += n - 1
	} else if in.Op == wentel.Right {
		address++
	}
	return int32(address%n) + 1
}

// alwaysJumps reports whether a JEQ compares a cell with itself. Where MP is
// unknown, it assumes so if the source puts data other than zeros after the JEQ.
func (d *decoder) alwaysJumps(cell int, in wentel.Instruction) bool {
	if d.mp[cell] > 0 {
		return int(d.mp[cell]-1) == in.X%d.Geometry().Cells
	}
	next := cell + in.Size
	for d.IsData(next) && d.instruction(next).Op == wentel.Nop {
		next++
	}
	return d.IsData(next)
}

// rewritten reports whether one of so many cells is known to be written.
func (d *decoder) rewritten(cell, count int) bool {
	for i := range count {
		if d.written[d.Origin()+cell+i] {
			return true
		}
	}
	return false
}

func (d *decoder) doubt() string {
	for cell, mp := range d.mp {
		if mp != unvisited && d.rewritten(cell, d.instruction(cell).Size) {
			return "the program writes into its own code"
		}
	}
	switch {
	case d.blindWrite:
		return "the program writes to cells that are known only in a run, which may be its own code"
	case d.runsBlank && len(d.written) > 0:
		return "the program runs memory in which it may have written"
	}
	return ""
}

func (d *decoder) Action(cell int) adapter.Action {
	in := d.instruction(cell)
	a := adapter.Action{Size: in.Size}
	next := d.after(cell, in)
	switch {
	case faults(in) && d.rewritten(cell, 1):
		a.Jumps = []vm.Exit{{To: adapter.ToAnywhere}}
		a.Flaw = d.fault(cell, in)
		a.Flaw.Severity = machine.Note
		a.Flaw.Message += ", unless the program has rewritten it by then"
	case faults(in):
		a.Stop = vm.Fault
		a.Flaw = d.fault(cell, in)
	case in.Op == wentel.Jeq:
		k := d.wordCells() // in each of the two operands
		jump := vm.Exit{To: d.target(in)}
		if d.rewritten(cell+1+k, k) {
			jump.To = adapter.ToAnywhere
		}
		a.Jumps = []vm.Exit{jump}
		if !d.alwaysJumps(cell, in) || d.rewritten(cell, 1+k) {
			a.Jumps = []vm.Exit{{To: next}, {To: jump.To, When: "equal"}}
		}
	case next < 0:
		a.Jumps = []vm.Exit{{To: next}}
	}
	return a
}

func (d *decoder) fault(cell int, in wentel.Instruction) *vm.Flaw {
	const outcome = "so the program faults if it gets here"
	address := d.Origin() + cell
	if in.Cut {
		return vm.FlawAt(d.Position(uint64(address)), "invalid-code",
			"the %v at address %d has no room for its operands before the end of memory, %s", in.Op, address, outcome)
	}
	return vm.FlawAt(d.Position(uint64(address)), "invalid-code",
		"the code %04b at address %d is invalid (no device is attached to it), %s", uint8(in.Op), address, outcome)
}

func faults(in wentel.Instruction) bool { return in.Cut || in.Op > wentel.Out1 }

func (d *decoder) wordCells() int { return d.Geometry().WordSize / 4 }

func (d *decoder) instruction(cell int) wentel.Instruction {
	return d.memory.Instruction(d.Origin() + cell)
}

func (d *decoder) after(cell int, in wentel.Instruction) int {
	return d.CellAt(uint64(d.Origin() + cell + in.Size))
}

func (d *decoder) target(in wentel.Instruction) int { return d.CellAt(uint64(in.Y) % d.size()) }

func (d *decoder) CellAt(address uint64) int {
	if address == d.size() {
		return adapter.ToEnd
	}
	return max(int(address)-d.Origin(), adapter.ToBlank)
}

func (d *decoder) Name(cell int) (uint64, string) {
	return uint64(d.Origin() + cell), d.address(d.Origin() + cell)
}

func (d *decoder) address(address int) string {
	return cmp.Or(text.Printable(d.labels[uint64(address)]), strconv.Itoa(address))
}

func (d *decoder) Purpose(cell int) adapter.Purpose {
	address := d.Origin() + cell
	switch in := d.instruction(cell); {
	case d.IsData(cell), d.written[address], d.read[address]:
		return adapter.Data
	case faults(in):
		return adapter.NotCode
	case in.Op == wentel.Nop:
		return adapter.Filler
	}
	return adapter.Code
}

func (d *decoder) Text(cell, end int) (string, int) {
	switch in := d.instruction(cell); {
	case faults(in):
		return fmt.Sprintf("code %04b", uint8(in.Op)), 1
	case in.Op == wentel.Jeq:
		return fmt.Sprintf("%v %s, %s", in.Op, d.address(in.X), d.address(in.Y)), in.Size
	case in.Op == wentel.Point:
		return fmt.Sprintf("%v %s", in.Op, d.address(in.X)), in.Size
	default:
		if printed := d.printed(cell, end); len(printed) > 0 {
			return ".print " + strconv.QuoteToASCII(string(printed)), 8 * len(printed)
		}
		return in.Op.String(), 1
	}
}

// printed returns up to 16 whole bytes that a row of OUT0 and OUT1 prints, from cell up to end.
func (d *decoder) printed(cell, end int) (bytes []byte) {
	const longest = 16
	var b byte
	for i := range min(end-cell, 8*longest) {
		bit := d.memory.Cell(d.Origin()+cell+i) - byte(wentel.Out0)
		if bit > 1 {
			break
		}
		b = b<<1 | bit
		if i%8 == 7 {
			bytes = append(bytes, b)
		}
	}
	return bytes
}
