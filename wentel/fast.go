package wentel

import "slices"

// runFast is the fast loop. It runs up to n steps, and returns how many it ran.
// It stops before the rare cases, which the plain stepper handles: a fault, a
// user's device, a word written across the end of memory.
func (m *Machine) runFast(n uint64) uint64 {
	m.out.Pending = slices.Grow(m.out.Pending, int(n/8+1))
	if len(m.memory) == 1<<m.program.geometry.WordSize {
		return runFastIn[[0]byte](m, n)
	}
	return runFastIn[[1]byte](m, n)
}

// These array types pass constants, as their lengths, to the generic loop. The compiler
// makes a copy of it for each, in which reading an operand is a few loads. Leaving out
// a division that never runs frees registers, which saves about a tenth.
type (
	wordShape interface { // the length is the number of cells in a word
		[1]byte | [2]byte | [3]byte | [4]byte | [5]byte | [6]byte
	}
	memoryShape interface{ [0]byte | [1]byte } // the length is 1 if a word can point past the end of memory
)

func runFastIn[M memoryShape](m *Machine, n uint64) uint64 {
	switch m.program.geometry.wordCells() {
	case 1:
		return fastLoop[[1]byte, M](m, n)
	case 2:
		return fastLoop[[2]byte, M](m, n)
	case 3:
		return fastLoop[[3]byte, M](m, n)
	case 4:
		return fastLoop[[4]byte, M](m, n)
	case 5:
		return fastLoop[[5]byte, M](m, n)
	}
	return fastLoop[[6]byte, M](m, n)
}

// fastLoop calls nothing that is not inlined, so its variables stay in registers.
// It picks an instruction by comparisons, which is no slower than a jump table.
func fastLoop[W wordShape, M memoryShape](m *Machine, steps uint64) uint64 {
	var word W
	var wraps M
	k := uint(len(word))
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
		if len(wraps) > 0 && word >= n {
			word %= n
		}
		return word
	}

	left := steps
	for ; left > 0 && ep < n; left-- {
		switch op := Op(memory[ep]); {
		case op == Jeq:
			if ep+2*k >= n {
				goto done
			}
			if memory[mp] == memory[address(ep+1)] {
				ep = address(ep + 1 + k)
			} else {
				ep += 1 + 2*k
			}
		case op == Point:
			if ep+k >= n {
				goto done
			}
			mp = address(ep + 1)
			ep += 1 + k
		case op == Inc:
			memory[mp] = (memory[mp] + 1) & cellMask
			ep++
		case op == Right:
			mp++
			if mp == n {
				mp = 0
			}
			ep++
		case op == Dec:
			memory[mp] = (memory[mp] - 1) & cellMask
			ep++
		case op == Left:
			if mp == 0 {
				mp = n
			}
			mp--
			ep++
		case op == Nop:
			ep++
		case op == Here:
			if mp+k > n {
				goto done
			}
			cells := memory[mp : mp+k] // the usual word of two cells takes no loop
			cells[k-1] = byte(ep) & cellMask
			if k > 1 {
				cells[k-2] = byte(ep>>cellBits) & cellMask
			}
			for i := uint(2); i < k; i++ {
				cells[k-1-i] = byte(ep>>(cellBits*i)) & cellMask
			}
			ep++
		case op <= Out1:
			if !m.prints(op) {
				goto done
			}
			m.writeBit(op)
			ep++
		default:
			goto done
		}
	}
done:
	m.ep, m.mp = int(ep), int(mp)
	return steps - left
}
