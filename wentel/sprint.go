package wentel

// sprint is the fast loop. It runs up to n steps and returns how many it ran.
// It stops short of a fault or a user's device, which are the plain stepper's.
func (m *Machine) sprint(n uint64) uint64 {
	switch m.program.geometry.wordCells() {
	case 1:
		return sprint[[1]byte](m, n)
	case 2:
		return sprint[[2]byte](m, n)
	case 3:
		return sprint[[3]byte](m, n)
	case 4:
		return sprint[[4]byte](m, n)
	case 5:
		return sprint[[5]byte](m, n)
	}
	return sprint[[6]byte](m, n)
}

type wordShape interface {
	[1]byte | [2]byte | [3]byte | [4]byte | [5]byte | [6]byte
}

func sprint[W wordShape](m *Machine, steps uint64) uint64 {
	var shape W
	k := uint(len(shape))
	memory, ep, mp := m.memory, uint(m.ep), uint(m.mp)
	n := uint(len(memory))
	left := steps
loop:
	for ; left > 0 && ep < n && mp < n; left-- {
		switch Op(memory[ep]) {
		case Nop:
			ep++
		case Jeq:
			if ep+2*k >= n {
				break loop
			}
			if memory[mp] == memory[wrapped(word(memory, ep+1, k), n)] {
				ep = wrapped(word(memory, ep+1+k, k), n)
			} else {
				ep += 1 + 2*k
			}
		case Point:
			if ep+k >= n {
				break loop
			}
			mp = wrapped(word(memory, ep+1, k), n)
			ep += 1 + k
		case Here:
			for i := range k {
				memory[wrapped(mp+i, n)] = wordCell(int(ep), int(i), int(k))
			}
			ep++
		case Inc:
			memory[mp] = (memory[mp] + 1) & cellMask
			ep++
		case Dec:
			memory[mp] = (memory[mp] - 1) & cellMask
			ep++
		case Left:
			if mp == 0 {
				mp = n
			}
			mp--
			ep++
		case Right:
			if mp++; mp == n {
				mp = 0
			}
			ep++
		case Out0, Out1:
			if m.bare || m.devices[memory[ep]] != nil {
				break loop
			}
			m.writeBit(memory[ep] & 1)
			ep++
		default:
			break loop
		}
	}
	m.ep, m.mp = int(ep), int(mp)
	return steps - left
}

func word(memory []byte, at, k uint) uint {
	w := uint(0)
	for i := range k {
		w = w<<cellBits | uint(memory[at+i])
	}
	return w
}

func wrapped(address, n uint) uint {
	if address >= n {
		return address % n
	}
	return address
}
