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

// Flow follows MP as far as it is the same on every way to an instruction. That
// finds the JEQs that always jump, and the code that is rewritten.
func (p program) Flow() vm.Flow {
	m, _ := wentel.New(p.Program, wentel.Options{}) // only a device can be refused
	r := &decoder{program: p, memory: m, mp: make([]int32, p.Len()), written: map[int]bool{}, read: map[int]bool{}}
	r.followMP()
	flow := adapter.FlowOf(r, p.Len())
	flow.Ending, flow.Doubt = "the end of memory", r.doubt()
	return flow
}

type decoder struct {
	program
	memory   *wentel.Machine // as loaded, and never run
	mp       []int32         // on arrival at each cell: unvisited, unknownMP, or 1 + the address
	written  map[int]bool    // the addresses that are known to be written
	read     map[int]bool    // the addresses that an operand names as a cell
	strays   bool            // something is written where MP is unknown
	viaBlank bool            // a way leads through the memory below the program
}

const unvisited, unknownMP = 0, -1

// followMP fills mp. A cell is visited at most twice: with a known MP, and with an unknown one.
func (r *decoder) followMP() {
	var todo []int
	arrive := func(cell int, mp int32) {
		if cell == adapter.ToBlank {
			cell, r.viaBlank = 0, true
		}
		if cell < 0 || r.mp[cell] == mp || r.mp[cell] == unknownMP {
			return
		}
		if r.mp[cell] != unvisited {
			mp = unknownMP
		}
		r.mp[cell], todo = mp, append(todo, cell)
	}
	for arrive(r.Target(uint64(r.Origin())), 1); len(todo) > 0; {
		cell := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		in := r.instruction(cell)
		if faults(in) {
			continue
		}
		mp := r.effect(in, r.mp[cell])
		if in.Op != wentel.Jeq || !r.alwaysJumps(cell, in) {
			arrive(r.after(cell, in), mp)
		}
		if in.Op == wentel.Jeq {
			arrive(r.target(in), mp)
		}
	}
}

// effect notes what an instruction reads and writes, and returns the entry of mp for after it.
func (r *decoder) effect(in wentel.Instruction, mp int32) int32 {
	n, writes := r.Geometry().Cells, 0
	switch in.Op {
	case wentel.Jeq:
		r.read[in.X%n] = true
	case wentel.Point:
		r.read[in.X%n] = true
		return int32(in.X%n) + 1
	case wentel.Inc, wentel.Dec:
		writes = 1
	case wentel.Here:
		writes = r.wordCells()
	}
	if mp == unknownMP {
		r.strays = r.strays || writes > 0
		return mp
	}
	address := int(mp - 1)
	for i := range writes {
		r.written[(address+i)%n] = true
	}
	if in.Op == wentel.Left {
		address += n - 1
	} else if in.Op == wentel.Right {
		address++
	}
	return int32(address%n) + 1
}

// alwaysJumps reports whether a JEQ compares a cell with itself. Where MP is
// unknown, a source is taken at its word if it puts data next, and not only zeros.
func (r *decoder) alwaysJumps(cell int, in wentel.Instruction) bool {
	if r.mp[cell] > 0 {
		return int(r.mp[cell]-1) == in.X%r.Geometry().Cells
	}
	next := cell + in.Size
	for r.IsData(next) && r.instruction(next).Op == wentel.Nop {
		next++
	}
	return r.IsData(next)
}

// rewritten reports whether one of so many cells is known to be written.
func (r *decoder) rewritten(cell, count int) bool {
	for i := range count {
		if r.written[r.Origin()+cell+i] {
			return true
		}
	}
	return false
}

func (r *decoder) doubt() string {
	for cell, mp := range r.mp {
		if mp != unvisited && r.rewritten(cell, r.instruction(cell).Size) {
			return "the program writes into its own code"
		}
	}
	switch {
	case r.strays:
		return "the program writes to cells that are known only in a run, which may be its own code"
	case r.viaBlank && len(r.written) > 0:
		return "the program runs memory in which it may have written"
	}
	return ""
}

func (r *decoder) Action(cell int) adapter.Action {
	in, k := r.instruction(cell), r.wordCells()
	a, next := adapter.Action{Size: in.Size}, r.after(cell, in)
	switch {
	case faults(in) && r.rewritten(cell, 1):
		a.Jumps, a.Flaw = []vm.Exit{{To: adapter.ToAnywhere}}, r.fault(cell, in)
		a.Flaw.Severity, a.Flaw.Message = machine.Note, a.Flaw.Message+", unless the program has rewritten it by then"
	case faults(in):
		a.Stop, a.Flaw = vm.Fault, r.fault(cell, in)
	case in.Op == wentel.Jeq:
		jump := vm.Exit{To: r.target(in)}
		if r.rewritten(cell+1+k, k) {
			jump.To = adapter.ToAnywhere
		}
		if a.Jumps = []vm.Exit{jump}; !r.alwaysJumps(cell, in) || r.rewritten(cell, 1+k) {
			a.Jumps = []vm.Exit{{To: next}, {To: jump.To, When: "equal"}}
		}
	case next < 0:
		a.Jumps = []vm.Exit{{To: next}}
	}
	return a
}

func (r *decoder) fault(cell int, in wentel.Instruction) *vm.Flaw {
	const outcome = "so the program faults if it gets here"
	address := r.Origin() + cell
	if in.Cut {
		return vm.FlawAt(r.Position(uint64(address)), "invalid-code",
			"the %v at address %d has no room for its operands before the end of memory, %s", in.Op, address, outcome)
	}
	return vm.FlawAt(r.Position(uint64(address)), "invalid-code",
		"the code %04b at address %d is invalid (no device is attached to it), %s", uint8(in.Op), address, outcome)
}

func faults(in wentel.Instruction) bool { return in.Cut || in.Op > wentel.Out1 }

func (r *decoder) wordCells() int { return r.Geometry().WordSize / 4 }

func (r *decoder) instruction(cell int) wentel.Instruction {
	return r.memory.Instruction(r.Origin() + cell)
}

func (r *decoder) after(cell int, in wentel.Instruction) int {
	return r.Target(uint64(r.Origin() + cell + in.Size))
}

func (r *decoder) target(in wentel.Instruction) int { return r.Target(uint64(in.Y) % r.size()) }

func (r *decoder) Target(address uint64) int {
	if address == r.size() {
		return adapter.ToEnd
	}
	return max(int(address)-r.Origin(), adapter.ToBlank)
}

func (r *decoder) Name(cell int) (uint64, string) {
	return uint64(r.Origin() + cell), r.address(r.Origin() + cell)
}

func (r *decoder) address(address int) string {
	return cmp.Or(text.Printable(r.labels[uint64(address)]), strconv.Itoa(address))
}

func (r *decoder) Purpose(cell int) adapter.Purpose {
	switch in, address := r.instruction(cell), r.Origin()+cell; {
	case r.IsData(cell), r.written[address], r.read[address]:
		return adapter.Data
	case faults(in):
		return adapter.NotCode
	case in.Op == wentel.Nop:
		return adapter.Filler
	}
	return adapter.Code
}

func (r *decoder) Text(cell, end int) (string, int) {
	switch in := r.instruction(cell); {
	case faults(in):
		return fmt.Sprintf("code %04b", uint8(in.Op)), 1
	case in.Op == wentel.Jeq:
		return fmt.Sprintf("%v %s, %s", in.Op, r.address(in.X), r.address(in.Y)), in.Size
	case in.Op == wentel.Point:
		return fmt.Sprintf("%v %s", in.Op, r.address(in.X)), in.Size
	default:
		if printed := r.printed(cell, end); len(printed) > 0 {
			return ".print " + strconv.QuoteToASCII(string(printed)), 8 * len(printed)
		}
		return in.Op.String(), 1
	}
}

// printed returns a line's worth of the whole bytes that the cells before end write.
func (r *decoder) printed(cell, end int) (bytes []byte) {
	const longest = 16
	var b byte
	for i := range min(end-cell, 8*longest) {
		bit := r.memory.Cell(r.Origin()+cell+i) - byte(wentel.Out0)
		if bit > 1 {
			break
		}
		if b = b<<1 | bit; i%8 == 7 {
			bytes = append(bytes, b)
		}
	}
	return bytes
}
