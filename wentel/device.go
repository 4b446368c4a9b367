package wentel

import (
	"errors"
	"slices"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/drive"
)

// A Device runs one of the codes from 8 to 15. It is called with EP already
// on the next cell, and its own step not yet counted. It may read the machine and
// set its cells and pointers, but must not step, run, reset or load it. An error
// ends the run with the step taken, and is returned by Step or Run.
type Device func(m *Machine) error

// noBits is the value of Machine.bits at the start of a byte: the leading 1 alone.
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

// prints reports whether op, a device's code, belongs to the output device.
func (p *ports) prints(op Op) bool { return op <= Out1 && !p.bare && p.devices[op] == nil }

// implements reports whether op is an instruction of this machine.
func (p *ports) implements(op Op) bool { return op < Out0 || p.prints(op) || p.devices[op] != nil }

func (m *Machine) useDevice(op Op) error {
	if m.prints(op) {
		m.out.Pending = slices.Grow(m.out.Pending, 1)
		m.writeBit(op)
		return nil
	}
	m.events++
	// The device may write to the same stream, after what was printed before it.
	flushed := m.out.Flush()
	err := m.devices[op](m)
	if flushed != nil {
		return errors.Join(flushed, err)
	}
	return err
}

// writeBit runs Out0 or Out1. The pending output must have room for a byte,
// so that the fast loop needs no call to grow it.
func (m *Machine) writeBit(op Op) {
	m.events++
	full := m.bits >= noBits<<7
	m.bits = m.bits<<1 | uint8(op-Out0)
	if full {
		n := len(m.out.Pending)
		m.out.Pending = m.out.Pending[:n+1]
		m.out.Pending[n] = m.bits
		m.bits = noBits
	}
}

// LeftoverBits returns the output bits that do not yet make a byte, as up to
// seven of the digits 0 and 1. They are lost if the machine has stopped, which
// deserves a warning.
func (m *Machine) LeftoverBits() string {
	return strconv.FormatUint(uint64(m.bits), 2)[1:]
}
