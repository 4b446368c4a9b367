package wentel

import (
	"fmt"

	"github.com/tarpit/tarpit/internal/base/drive"
)

// Step runs one instruction, and returns its code. Once the machine has halted
// or faulted, it does nothing and returns Nop. The error is the output's or a
// device's; the step has been taken all the same.
func (m *Machine) Step() (Op, error) {
	op, steps, err := m.step(nil)
	m.driver.Count(steps)
	if err == nil {
		err = m.out.Flush()
	}
	return op, err
}

// step is the plain stepper, against which the fast loop is tested. It notes its
// writes in j, and returns the steps taken: 1, or 0 on a machine that cannot go on.
func (m *Machine) step(j *drive.Journal) (Op, uint64, error) {
	if m.stopped() {
		return Nop, 0, nil
	}
	n, k := len(m.memory), m.program.geometry.wordCells()
	here := m.ep
	in := decode(m.memory[here:], k)
	if in.Cut || !m.implements(in.Op) {
		m.faulted = true
		return in.Op, 0, nil
	}
	m.ep += in.Size

	switch in.Op {
	case Nop:
	case Jeq:
		if m.memory[m.mp] == m.memory[in.X%n] {
			m.ep = in.Y % n
		}
	case Point:
		m.mp = in.X % n
	case Here:
		for i := range k {
			m.store((m.mp+i)%n, wordCell(here, i, k), j)
		}
	case Inc:
		m.store(m.mp, m.memory[m.mp]+1, j)
	case Dec:
		m.store(m.mp, m.memory[m.mp]-1, j)
	case Left:
		m.mp = (m.mp + n - 1) % n
	case Right:
		m.mp = (m.mp + 1) % n
	default:
		return in.Op, 1, m.useDevice(in.Op)
	}
	return in.Op, 1, nil
}

func (m *Machine) store(address int, value byte, j *drive.Journal) {
	value &= cellMask
	j.Note(uint32(address), uint32(m.memory[address]), uint32(value))
	m.memory[address] = value
	m.touched.mark(address)
}

// stopped reports whether the machine has halted or faulted.
func (m *Machine) stopped() bool { return m.ep == len(m.memory) || m.faulted }

// faultReason explains why the instruction at EP cannot run.
func (m *Machine) faultReason() string {
	in := m.Instruction(m.ep)
	if in.Cut {
		return fmt.Sprintf("the %v at address %d is too close to the end of memory to have its operands", in.Op, m.ep)
	}
	return fmt.Sprintf("the code %04b at address %d is not an instruction: no device is attached to it", uint8(in.Op), m.ep)
}
