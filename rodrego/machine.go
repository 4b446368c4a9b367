package rodrego

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego/internal/fold"
)

// Options set up a Machine. The zero value starts every register at 0, unless the program gives it a value.
type Options struct {
	Registers map[uint64]*big.Int // starting values, which are copied
}

// A Machine is a running program, made by New. It is not safe for concurrent use.
type Machine struct {
	program *Program
	initial map[uint64]*big.Int // never changed
	state   fold.State
	unnamed map[uint64]*big.Int // registers that the program never touches; values are never changed
	halted  bool
}

// A State is a snapshot of a Machine.
type State struct {
	// Line is the label of the instruction that runs next, of the END that
	// has run, or of the missing line to which the program jumped.
	Line string `json:"line"`

	// Registers holds those that are not 0.
	Registers map[uint64]*big.Int `json:"registers"`
}

// New returns a machine at step 0 of a program. It refuses what Load does, and a
// starting value that is nil or negative.
func New(p *Program, opts Options) (*Machine, error) {
	m := new(Machine)
	if len(opts.Registers) > 0 {
		m.initial = make(map[uint64]*big.Int, len(opts.Registers))
	}
	for register, value := range opts.Registers {
		if err := checkValue(register, value); err != nil {
			return nil, err
		}
		m.initial[register] = new(big.Int).Set(value)
	}
	if err := m.Load(p); err != nil {
		return nil, err
	}
	return m, nil
}

// Load puts the machine at step 0 of a program, with the starting values that New
// was given. It refuses a nil or zero Program.
func (m *Machine) Load(p *Program) error {
	if err := p.check(); err != nil {
		return err
	}
	m.program = p
	m.state.Registers = slices.Grow(m.state.Registers[:0], len(p.registers))[:len(p.registers)]
	m.Reset()
	return nil
}

// Reset puts the machine back at step 0, with the starting values that New was given.
func (m *Machine) Reset() {
	clear(m.state.Registers)
	clear(m.unnamed)
	m.state = fold.State{Line: m.program.start, Registers: m.state.Registers}
	m.halted = false
	for register, value := range m.program.values {
		m.store(uint64(register), value)
	}
	for register, value := range m.initial {
		m.store(register, value)
	}
}

// Clone returns an independent machine in the same state.
func (m *Machine) Clone() *Machine {
	clone := *m
	clone.state.Registers = slices.Clone(m.state.Registers)
	clone.unnamed = maps.Clone(m.unnamed)
	return &clone
}

// Program returns the program that is loaded.
func (m *Machine) Program() *Program { return m.program }

// Status returns Halted, Fault, or Paused while the machine can go on.
func (m *Machine) Status() machine.Status {
	switch {
	case m.halted:
		return machine.Halted
	case m.state.Line >= len(m.program.code):
		return machine.Fault
	}
	return machine.Paused
}

// Result returns the status with the step count, and explains a fault.
func (m *Machine) Result() machine.Result {
	result := machine.Result{Status: m.Status(), Steps: m.state.Steps.Int()}
	if result.Status == machine.Fault {
		p := m.program
		from := p.jumpers[m.state.Line-len(p.code)]
		result.Places = []uint64{uint64(from)}
		result.Reason = fmt.Sprintf("line %s jumps to %s, but no line has that label",
			p.showLabel(from), text.Quote(p.Label(m.state.Line)))
	}
	return result
}

// State returns a snapshot, which shares nothing with the machine.
func (m *Machine) State() State {
	registers := map[uint64]*big.Int{}
	for slot, register := range m.program.registers {
		if counter := &m.state.Registers[slot]; !counter.IsZero() {
			registers[register] = counter.Int()
		}
	}
	for register, value := range m.unnamed {
		registers[register] = new(big.Int).Set(value)
	}
	return State{m.program.Label(m.state.Line), registers}
}

// Line returns the index of the current instruction. After a fault it is the
// target that stands for the missing label.
func (m *Machine) Line() int { return m.state.Line }

// SetLine makes the i-th instruction the next to run, even after a halt or a fault.
func (m *Machine) SetLine(i int) error {
	if i < 0 || i >= len(m.program.code) {
		return errkind.Errorf(machine.ErrDoesNotFit, "the program has no instruction with the index %d", i)
	}
	m.state.Line, m.halted = i, false
	return nil
}
