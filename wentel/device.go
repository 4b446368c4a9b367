package wentel

import (
	"errors"
	"strconv"

	"github.com/tarpit/tarpit/internal/drive"
)

// A Device runs one of the codes from 8 to 15. It is called with EP already
// on the next cell. It may read and set the machine's cells and pointers, but
// must not step or run it. An error ends the run, with the step taken.
type Device func(m *Machine) error

// noBits is the value of Machine.bits at the start of a byte.
const noBits = 1

// The ports are what a machine is connected to.
type ports struct {
	devices [cellMask + 1]Device
	bare    bool
	out     drive.Output
}

func connect(opts Options) ports {
	p := ports{bare: opts.Bare, out: drive.Output{To: opts.Output}}
	for code := Out0; code <= cellMask; code++ {
		p.devices[code] = opts.Devices[code]
	}
	return p
}

// knows reports whether op is an instruction of this machine.
func (p *ports) knows(op Op) bool {
	return op < Out0 || op <= Out1 && !p.bare || p.devices[op] != nil
}

func (m *Machine) useDevice(op Op) error {
	device := m.devices[op]
	if device == nil {
		m.writeBit(uint8(op - Out0))
		return nil
	}
	m.events++
	// The device may write to the same stream, after what was printed before it.
	return errors.Join(m.out.Flush(), device(m))
}

func (m *Machine) writeBit(bit uint8) {
	m.events++
	full := m.bits >= noBits<<7
	m.bits = m.bits<<1 | bit
	if full {
		m.out.Pending, m.bits = append(m.out.Pending, m.bits), noBits
	}
}

// LeftoverBits returns the output bits that do not yet make a byte, as up to
// seven of the digits 0 and 1. They are lost if the machine has stopped, which
// deserves a warning.
func (m *Machine) LeftoverBits() string {
	return strconv.FormatUint(uint64(m.bits), 2)[1:]
}
