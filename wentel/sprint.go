package wentel

import "slices"

// sprint is the fast loop. It runs up to n steps, and returns how many it ran.
// It stops short of what is rare and left to the plain stepper: a fault, a
// user's device, a word written across the end of memory.
func (m *Machine) sprint(n uint64) uint64 {
	m.out.Pending = slices.Grow(m.out.Pending, int(n/8+1))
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

// A wordShape gives the cells in a word. The compiler makes a copy of the loop
// for each shape, in which reading an operand is a few loads with no loop.
type wordShape interface {
	[1]byte | [2]byte | [3]byte | [4]byte | [5]byte | [6]byte
}

// sprint calls nothing that is not inlined, so its variables stay in registers.
// It picks an instruction by comparisons, which predict better than a jump table.
func sprint[W wordShape](m *Machine, steps uint64) uint64 {
	var shape W
	k := uint(len(shape))
	memory, ep, mp := m.memory, uint(m.ep), uint(m.mp)
	n := uint(len(memory))
	address := func(at uint) uint {
		word := uint(memory[at])
		if k > 1 {
			word = word<<cellBits | uint(memory[at+1])
		}
		if k > 2 {
			word = word<<cellBits | uint(memory[at+2])
		}
		if k > 3 {
			word = word<<cellBits | uint(memory[at+3])
		}
		if k > 4 {
			word = word<<cellBits | uint(memory[at+4])
		}
		if k > 5 {
			word = word<<cellBits | uint(memory[at+5])
		}
		if word >= n {
			word %= n
		}
		return word
	}

	left := steps
loop:
	for ; left > 0 && ep < n && mp < n; left-- {
		switch op := Op(memory[ep]); {
		case op == Jeq:
			if ep+2*k >= n {
				break loop
			}
			if memory[mp] == memory[address(ep+1)] {
				ep = address(ep + 1 + k)
				continue
			}
			ep += 2 * k
		case op == Point:
			if ep+k >= n {
				break loop
			}
			mp = address(ep + 1)
			ep += k
		case op == Inc:
			memory[mp] = (memory[mp] + 1) & cellMask
		case op == Nop:
		case op >= Out0:
			if !m.prints(op) {
				break loop
			}
			m.writeBit(op)
		case op == Dec:
			memory[mp] = (memory[mp] - 1) & cellMask
		case op == Right:
			if mp++; mp == n {
				mp = 0
			}
		case op == Left:
			if mp == 0 {
				mp = n
			}
			mp--
		default: // Here
			if mp+k > n {
				break loop
			}
			for i, word := k, ep; i > 0; i, word = i-1, word>>cellBits {
				memory[mp+i-1] = byte(word) & cellMask
			}
		}
		ep++
	}
	m.ep, m.mp = int(ep), int(mp)
	return steps - left
}
