package rodrego

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego/internal/fold"
)

// Limits on what is read and written.
const (
	MaxInstructions = 2_000_000         // in a program
	MaxDigits       = regtext.MaxDigits // in a register's starting value, or in a Gödel number
)

// An Op is what an instruction does.
type Op uint8

// The three operations.
const (
	End Op = iota // stop
	Inc           // add 1 to a register
	Deb           // take 1 from a register, or branch if it is empty
)

// String returns "END", "INC" or "DEB".
func (op Op) String() string {
	if op > Deb {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return [...]string{End: "END", Inc: "INC", Deb: "DEB"}[op]
}

// An Instruction is one line of a program. Fields that its Op does not use are 0.
//
// Next and Else are indexes into the program. A jump to a label that no line
// has gets an index of its own, at or above [Program.Len], for which
// [Program.Label] and [Program.Position] still answer.
type Instruction struct {
	Op       Op
	Register uint64
	Next     int // where to go after adding or taking 1
	Else     int // where a DEB goes when its register is empty
}

// targets returns the places to which in can jump: none for END, Next for INC,
// and Next and Else for DEB.
func (in Instruction) targets() []int {
	return []int{in.Next, in.Else}[:min(in.Op, Deb)]
}

// A Program is a list of instructions and the one to start on. It is made by
// Parse or NewProgram and never changes, so any number of machines may share it.
type Program struct {
	code      []Instruction
	start     int
	written   int                // code[written:] are ENDs that the source does not write
	labels    []string           // of code, then of the missing labels; nil means 1, 2, 3 and so on
	positions []machine.Position // likewise
	jumpers   []int              // for each missing label, the instruction that names it
	values    []*big.Int         // what the source puts in registers 0, 1, 2 and so on
	form      Form
	warnings  machine.Diagnostics

	registers []uint64    // those named, in rising order; an index here is a slot
	lines     []fold.Line // code with slots for registers, then a stop for each missing label
}

// NewProgram makes a program from a copy of code, with no source text. Its lines
// are labelled 1, 2, 3 and so on, and it starts on the first. Every jump must
// stay inside it.
func NewProgram(code []Instruction) (*Program, error) {
	if len(code) == 0 || len(code) > MaxInstructions {
		return nil, fmt.Errorf("a program needs from 1 to %d instructions", MaxInstructions)
	}
	p := &Program{code: slices.Clone(code), written: len(code), form: Strict}
	for i := range p.code {
		if err := p.code[i].normalize(len(code)); err != nil {
			return nil, fmt.Errorf("instruction %d: %w", i, err)
		}
	}
	p.compile()
	return p, nil
}

// normalize clears the fields that in does not use, and checks the others
// against a program of n instructions.
func (in *Instruction) normalize(n int) error {
	switch in.Op {
	case End:
		*in = Instruction{}
	case Inc:
		in.Else = 0
	case Deb:
	default:
		return errors.New("its operation is none of End, Inc and Deb")
	}
	if min(in.Next, in.Else) < 0 || max(in.Next, in.Else) >= n {
		return errors.New("it jumps outside the program")
	}
	return nil
}

// compile gives the registers dense slots, so that nothing depends on how large
// their numbers are.
func (p *Program) compile() {
	p.registers = make([]uint64, 0, len(p.code))
	for _, in := range p.code {
		if in.Op != End {
			p.registers = append(p.registers, in.Register)
		}
	}
	slices.Sort(p.registers)
	p.registers = slices.Compact(p.registers)

	p.lines = make([]fold.Line, len(p.code)+len(p.jumpers))
	for i, in := range p.code {
		slot, _ := p.slot(in.Register)
		p.lines[i] = fold.Line{Op: fold.Op(in.Op), Slot: int32(slot), Next: int32(in.Next), Else: int32(in.Else)}
	}
	fold.Link(p.lines)
}

// slot returns where a register is kept, if the program names it.
func (p *Program) slot(register uint64) (int, bool) {
	return slices.BinarySearch(p.registers, register)
}

// Len returns the number of instructions. In every form but Strict, it counts an
// END for each label that the program jumps to but does not define, such as the
// compact form's *. They follow the written ones.
func (p *Program) Len() int { return len(p.code) }

// Instruction returns the i-th instruction. It panics unless 0 <= i < p.Len().
func (p *Program) Instruction(i int) Instruction { return p.code[i] }

// Start returns the index of the instruction on which a run starts.
func (p *Program) Start() int { return p.start }

// check refuses a nil or zero Program.
func (p *Program) check() error {
	if p == nil || len(p.code) == 0 {
		return errkind.Errorf(machine.ErrNoProgram, "a program must come from Parse or NewProgram")
	}
	return nil
}

// Form returns the notation in which the program was written.
func (p *Program) Form() Form { return p.form }

// Warnings returns the warnings and notes about the source, in its order.
func (p *Program) Warnings() machine.Diagnostics { return slices.Clone(p.warnings) }

// Registers returns the registers that the program names, in rising order.
func (p *Program) Registers() []uint64 { return slices.Clone(p.registers) }

// Values returns a copy of the starting values that the source gives, on a line
// such as "registers 10 5". Those in [Options] go over them.
func (p *Program) Values() map[uint64]*big.Int {
	values := make(map[uint64]*big.Int, len(p.values))
	for register, value := range p.values {
		values[uint64(register)] = new(big.Int).Set(value)
	}
	return values
}

// Label returns the label of the i-th instruction as it was written, or the
// missing label that the target i stands for. For any other i it is "".
func (p *Program) Label(i int) string {
	if i < 0 || i >= len(p.code)+len(p.jumpers) {
		return ""
	}
	if p.labels == nil {
		return strconv.Itoa(i + 1)
	}
	return p.labels[i]
}

// showLabel returns the i-th label, shortened and made safe for use in a message.
func (p *Program) showLabel(i int) string {
	return text.Printable(text.Clip(p.Label(i), 40))
}

// Position returns where the i-th instruction starts in the source. For a
// missing label or an END that is not written, it returns the place of the jump to it.
// With no source, it is the zero Position.
func (p *Program) Position(i int) machine.Position {
	if i < 0 || i >= len(p.positions) {
		return machine.Position{}
	}
	return p.positions[i]
}

// Find returns the index of the instruction that a jump to label would reach.
func (p *Program) Find(label string) (int, bool) {
	table := newLabelTable(len(p.code))
	for i := range p.code {
		table.define(p.Label(i), i)
	}
	i := table.find(label)
	if i < 0 && p.form == Compact {
		i = table.find(strings.ToUpper(label))
	}
	return max(i, 0), i >= 0
}

// Text returns the i-th instruction in strict form, without its label: "DEB 1 2 5".
// It panics unless 0 <= i < p.Len().
func (p *Program) Text(i int) string {
	return p.code[i].text(p.Label)
}

func (in Instruction) text(label func(int) string) string {
	s := in.Op.String()
	if in.Op != End {
		s += " " + strconv.FormatUint(in.Register, 10)
	}
	for _, target := range in.targets() {
		s += " " + label(target)
	}
	return s
}
