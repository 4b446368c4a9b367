package rodrego

import "github.com/tarpit/tarpit/machine"

// Step runs one instruction and returns its operation. Once the machine has
// halted or faulted, Step does nothing and returns End. The error is always nil,
// since RodRego has no input or output.
//
// This is the plain stepper, with which every faster way to run is compared.
func (m *Machine) Step() (Op, error) {
	if m.Status() != machine.Paused {
		return End, nil
	}
	s := &m.state
	in, slot := m.program.code[s.Line], m.program.lines[s.Line].Slot
	s.Steps.Inc()
	switch in.Op {
	case Inc:
		s.Registers[slot].Inc()
		s.Line = in.Next
	case Deb:
		if s.Registers[slot].IsZero() {
			s.Line = in.Else
		} else {
			s.Registers[slot].Dec()
			s.Line = in.Next
		}
	case End:
		m.halted = true
	}
	return in.Op, nil
}
