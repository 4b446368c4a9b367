package reustmann

import "context"

// Step runs one instruction and returns it. On a machine that has halted it
// does nothing and returns Halt.
//
// If output failed, the step was taken, and the byte is offered again by the
// next Step or Run. After any other error it was not: input failed, or the
// program has written to more than 2^25 words of a huge memory.
func (m *Machine) Step() (Op, error) {
	if m.halted {
		return Halt, m.out.Flush()
	}
	if err := m.memory.checkSize(); err != nil {
		return Nop, err
	}
	op, err := m.step(context.Background())
	if err != nil {
		return op, err
	}
	m.driver.Count(1)
	return op, m.out.Flush()
}

// step is the definition of the machine. Every engine is tested against it.
func (m *Machine) step(ctx context.Context) (Op, error) {
	op := Decode(m.memory.get(m.pc))
	under := m.wrap(uint64(m.sp) + 1)
	a, b := m.memory.get(under), m.memory.get(m.sp)
	next := m.pc + 1 // in 32 bits, and only then modulo L

	switch op {
	case Nop, Loop, Target:
	case Reset:
		next, m.sp, m.nz = 0, 0, false
	case Halt:
		next = m.pc
		m.halt()
	case In:
		word, err := m.read(ctx)
		if err != nil {
			return op, err
		}
		m.nz = m.push(word)
	case Out:
		m.nz = m.write(b)
		m.sp = under
	case Pop:
		m.nz = b != 0
		m.sp = under
	case Dup:
		m.nz = m.push(b)
	case PushPC:
		m.push(m.pc)
	case PopPC:
		next = b
		m.sp = under
	case PopSP:
		m.sp = m.wrap(uint64(b))
	case SPTgt:
		if target, ok := m.memory.after(m.pc, targets); ok {
			m.sp = target
		}
	case PushNZ:
		m.push(bit(m.nz))
	case Swap:
		m.store(under, b)
		m.store(m.sp, a)
	case Push0:
		m.nz = m.push(0)
	case Add:
		m.nz = m.push(a + b)
	case Sub:
		m.nz = m.push(a - b)
	case Inc:
		m.nz = m.store(m.sp, b+1)
	case Dec:
		m.nz = m.store(m.sp, b-1)
	case Mul:
		m.nz = m.push(a * b)
	case Div:
		quotient, remainder := m.rank.maxWord(), uint32(0)
		if b != 0 {
			quotient, remainder = a/b, a%b
		}
		m.nz = m.store(under, quotient)
		m.store(m.sp, remainder)
	case Xor:
		m.nz = m.push(a ^ b)
	case And:
		m.nz = m.push(a & b)
	case Or:
		m.nz = m.push(a | b)
	case Shl:
		m.nz = m.store(m.sp, b<<1)
	case Shr:
		m.nz = m.store(m.sp, b>>1)
	case Not:
		m.nz = m.store(m.sp, ^b)
	case BZ:
		next += bit(!m.nz)
	case BNZ:
		next += bit(m.nz)
	case BEQ:
		next += bit(a == b)
	case BGT:
		next += bit(a > b)
	case BLT:
		next += bit(a < b)
	case BGE:
		next += bit(a >= b)
	case EndL:
		if loop, ok := m.memory.before(m.pc, loops); ok {
			next = loop + 1
		}
	case Bran:
		if target, ok := m.memory.after(m.pc, targets); ok {
			next = target + 1
		}
	case Brap:
		if target, ok := m.memory.before(m.pc, targets); ok {
			next = target + 1
		}
	default: // Skip1 to Skip9
		next += uint32(op-Skip1) + 1
	}
	m.pc = m.wrap(uint64(next))
	return op, nil
}

// wrap takes an address modulo L.
func (m *Machine) wrap(address uint64) uint32 {
	if address >= m.rank.Length {
		address %= m.rank.Length
	}
	return uint32(address)
}

// store cuts a value to W bits, writes it, and reports whether it is not zero.
func (m *Machine) store(address, value uint32) bool {
	value &= m.rank.maxWord()
	if m.journal != nil {
		m.journal.Note(address, m.memory.get(address), value)
	}
	m.memory.set(address, value)
	return value != 0
}

// push lowers SP, stores a value there, and reports whether it is not zero.
func (m *Machine) push(value uint32) bool {
	m.sp = m.wrap(uint64(m.sp) + m.rank.Length - 1)
	return m.store(m.sp, value)
}

// read returns the next byte of input, or with types the next word. After the end it returns 0.
func (m *Machine) read(ctx context.Context) (uint32, error) {
	if m.words != nil {
		return m.readWord(ctx)
	}
	c, ok, err := m.nextByte(ctx)
	if !ok {
		return 0, err
	}
	m.events++
	return uint32(c), nil
}

// nextByte is input.next, but flushes the output before it waits, so that a prompt shows.
func (m *Machine) nextByte(ctx context.Context) (byte, bool, error) {
	if m.in.mayBlock() {
		if err := m.out.Flush(); err != nil {
			return 0, false, err
		}
	}
	return m.in.next(ctx)
}

// write prints the low byte of a word, or with types all of it, and reports whether that is not zero.
func (m *Machine) write(word uint32) bool {
	if m.words != nil {
		m.writeWord(word)
		return word != 0
	}
	m.out.Pending = append(m.out.Pending, byte(word))
	m.events++
	return byte(word) != 0
}

func bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
