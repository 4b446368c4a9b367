package wentel

import (
	"io"
	"iter"
	"maps"
	"slices"

	"github.com/tarpit/tarpit/internal/base/drive"
	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// Options say what a Machine is connected to. The zero value gives the standard
// machine, with its output thrown away.
type Options struct {
	// Output gets a byte for every eight bits: at once from Step, and from Run
	// at short intervals.
	Output io.Writer

	// Devices attaches a Device to any of the codes from 8 to 15. One on Out0
	// or Out1 takes the place of the output device there. A nil one attaches nothing.
	Devices map[Op]Device

	// Bare leaves out the output device, so that Out0 and Out1 are faults.
	Bare bool
}

// A Machine is a running program, made by New. It is not safe for concurrent use.
type Machine struct {
	program *Program
	memory  []byte // a byte for each cell
	touched pageMarks
	ep, mp  int
	faulted bool
	bits    uint8  // output that is not yet a byte, below a leading 1
	events  uint64 // counts output bits and calls of devices
	driver  drive.Driver
	ports
}

// A State is a snapshot of a machine. EP equals the number of cells once the machine has halted.
type State struct {
	EP     int          `json:"ep"`
	MP     int          `json:"mp"`
	Memory map[int]byte `json:"memory"` // the cells that are not 0, by address
}

// New returns a machine at step 0 of a program. It refuses what Load does, and a
// device on a code below 8 or above 15.
func New(p *Program, opts Options) (*Machine, error) {
	for code := range opts.Devices {
		if code < Out0 || code > cellMask {
			return nil, errkind.Errorf(machine.ErrOptions, "a device needs a code from 8 to 15, not %d", uint8(code))
		}
	}
	m := &Machine{ports: connect(opts)}
	if err := m.Load(p); err != nil {
		return nil, err
	}
	return m, nil
}

// Load puts the machine at step 0 of a program, with that program's geometry. It
// refuses a nil or zero Program. It allocates nothing unless p needs more memory
// than the machine has had so far.
func (m *Machine) Load(p *Program) error {
	if err := p.check(); err != nil {
		return err
	}
	m.program = p
	m.memory = slices.Grow(m.memory[:0], p.geometry.Cells)[:p.geometry.Cells]
	m.touched = m.touched.resized(p.geometry)
	m.Reset()
	return nil
}

// Reset puts the machine back at step 0. The output and the devices stay attached.
// In a large memory, its time follows how much has been written to.
func (m *Machine) Reset() {
	m.restoreMemory()
	m.ep, m.mp, m.faulted = m.program.Origin(), 0, false
	m.bits, m.out.Pending = noBits, m.out.Pending[:0]
	m.driver = drive.Driver{}
}

// Restart is Reset, with the machine connected as opts say. Devices on codes that New would refuse are left out.
func (m *Machine) Restart(opts Options) {
	pending := m.out.Pending // for its room
	m.ports = connect(opts)
	m.out.Pending = pending
	m.Reset()
}

// Clone returns an independent machine in the same state, connected as opts
// say. Devices on codes that New would refuse are left out.
func (m *Machine) Clone(opts Options) *Machine {
	clone := *m
	clone.memory = slices.Clone(m.memory)
	clone.touched = slices.Clone(m.touched)
	clone.ports = connect(opts)
	return &clone
}

// Status returns Halted, Fault, or Paused while the machine can go on.
func (m *Machine) Status() machine.Status {
	switch {
	case m.faulted:
		return machine.Fault
	case m.stopped():
		return machine.Halted
	}
	return machine.Paused
}

// Result returns the status with the step count, and explains a fault.
func (m *Machine) Result() machine.Result {
	r := engine{Machine: m}.Result()
	r.Steps = m.driver.Steps()
	return r
}

// State returns a snapshot of the pointers and the memory.
func (m *Machine) State() State { return State{m.ep, m.mp, maps.Collect(m.Memory())} }

// Memory yields the address and value of each cell that is not 0, in rising order.
func (m *Machine) Memory() iter.Seq2[int, byte] {
	return func(yield func(int, byte) bool) {
		for at := zeros(m.memory); at < len(m.memory) && yield(at, m.memory[at]); {
			at += 1 + zeros(m.memory[at+1:])
		}
	}
}

// Program returns the program that is loaded.
func (m *Machine) Program() *Program { return m.program }

// EP returns the address of the next instruction, or the number of cells once the machine has halted.
func (m *Machine) EP() int { return m.ep }

// MP returns the memory pointer.
func (m *Machine) MP() int { return m.mp }

// Cell returns the value at address. Here and in Instruction, an address wraps
// round the memory.
func (m *Machine) Cell(address int) byte { return m.memory[m.wrap(address)] }

// Instruction returns the instruction at address, as memory holds it now.
func (m *Machine) Instruction(address int) Instruction {
	return decode(m.memory[m.wrap(address):], m.program.geometry.wordCells())
}

// SetEP moves the execution pointer, which lets a halted or faulted machine go
// on. Setting it to the number of cells halts the machine.
func (m *Machine) SetEP(address int) error {
	if err := m.checkAddress(address); err != nil && address != len(m.memory) {
		return err
	}
	m.ep, m.faulted = address, false
	return nil
}

// SetMP moves the memory pointer.
func (m *Machine) SetMP(address int) error {
	if err := m.checkAddress(address); err != nil {
		return err
	}
	m.mp = address
	return nil
}

// SetCell stores a value from 0 to 15. If that replaces the instruction on which
// the machine faulted, it can go on.
func (m *Machine) SetCell(address int, value byte) error {
	if err := m.checkAddress(address); err != nil {
		return err
	}
	if value > cellMask {
		return errkind.Errorf(machine.ErrDoesNotFit, "a cell can hold only 0 to 15, not %d", value)
	}
	m.store(address, value, nil)
	m.faulted = m.faulted && address != m.ep
	return nil
}

func (m *Machine) checkAddress(address int) error {
	if address < 0 || address >= len(m.memory) {
		return errkind.Errorf(machine.ErrDoesNotFit, "there is no address %d: they go from 0 to %d", address, len(m.memory)-1)
	}
	return nil
}

func (m *Machine) wrap(address int) int {
	n := len(m.memory)
	return (address%n + n) % n
}
