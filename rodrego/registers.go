package rodrego

import (
	"math/big"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// Register returns the value of a register, as a new number.
func (m *Machine) Register(register uint64) *big.Int {
	if slot, named := m.program.slot(register); named {
		return m.state.Registers[slot].Int()
	}
	if value := m.unnamed[register]; value != nil {
		return new(big.Int).Set(value)
	}
	return new(big.Int)
}

// SetRegister gives a register a copy of value. It refuses one that is nil or negative.
func (m *Machine) SetRegister(register uint64, value *big.Int) error {
	err := checkValue(register, value)
	if err == nil {
		m.store(register, value)
	}
	return err
}

func (m *Machine) store(register uint64, value *big.Int) {
	switch slot, named := m.program.slot(register); {
	case named:
		m.state.Registers[slot].Set(value)
	case value.Sign() == 0:
		delete(m.unnamed, register)
	case m.unnamed == nil:
		m.unnamed = map[uint64]*big.Int{register: new(big.Int).Set(value)}
	default:
		m.unnamed[register] = new(big.Int).Set(value)
	}
}

// RegisterUint64 returns the value of a register, if it fits. For a value below
// 2^63 it allocates nothing.
func (m *Machine) RegisterUint64(register uint64) (uint64, bool) {
	if slot, named := m.program.slot(register); named {
		return m.state.Registers[slot].Uint64()
	}
	if value := m.unnamed[register]; value != nil {
		return value.Uint64(), value.IsUint64()
	}
	return 0, true
}

// SetRegisterUint64 gives a register a value. For a register that the program
// names, and a value below 2^63, it allocates nothing.
func (m *Machine) SetRegisterUint64(register, value uint64) {
	if slot, named := m.program.slot(register); named {
		m.state.Registers[slot].SetUint64(value)
	} else {
		m.store(register, new(big.Int).SetUint64(value))
	}
}

func checkValue(register uint64, value *big.Int) error {
	if value == nil || value.Sign() < 0 {
		return errkind.Errorf(machine.ErrDoesNotFit, "register %d can hold only a whole number from 0 up", register)
	}
	return nil
}
