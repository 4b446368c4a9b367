package wentel

import (
	"slices"

	"github.com/tarpit/tarpit/internal/base/drive"
	"github.com/tarpit/tarpit/machine"
)

// runFast is the fast loop. It runs up to n steps, and returns how many it ran.
// It stops before the rare cases, which the plain stepper handles: a fault, a
// user's device, a word written across the end of memory.
// It also stops after a step that sets off the watch, unless that is nil.
func (m *Machine) runFast(n uint64, watch *machine.Watch) uint64 {
	m.out.Pending = slices.Grow(m.out.Pending, int(n/8+1))
	switch {
	case watch != nil:
		return runFastIn[[1]byte, drive.Watched](m, n, watch)
	case len(m.memory) == 1<<m.program.geometry.WordSize:
		return runFastIn[[0]byte, drive.Unwatched](m, n, nil)
	}
	return runFastIn[[1]byte, drive.Unwatched](m, n, nil)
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

func runFastIn[M memoryShape, S drive.WatchMode](m *Machine, n uint64, watch *machine.Watch) uint64 {
	switch m.program.geometry.wordCells() {
	case 1:
		return fastLoop[[1]byte, M, S](m, n, watch)
	case 2:
		return fastLoop[[2]byte, M, S](m, n, watch)
	case 3:
		return fastLoop[[3]byte, M, S](m, n, watch)
	case 4:
		return fastLoop[[4]byte, M, S](m, n, watch)
	case 5:
		return fastLoop[[5]byte, M, S](m, n, watch)
	}
	return fastLoop[[6]byte, M, S](m, n, watch)
}

// fastLoop calls nothing that is not inlined, so its variables stay in registers.
// It picks an instruction by comparisons, which is no slower than a jump table.
func fastLoop[W wordShape, M memoryShape, S drive.WatchMode](m *Machine, steps uint64, watch *machine.Watch) uint64 {
	var word W
	var wraps M
	var watching S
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
	touch := func(at uint) {
		if k > smallWord {
			m.touched[at/pageCells] = 1
		}
	}

	left := steps
	for ; left > 0 && ep < n; left-- {
		if len(watching) > 0 && left < steps && drive.Fires(watch, uint32(ep), memory) {
			break
		}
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
			touch(mp)
			ep++
		case op == Right:
			mp++
			if mp == n {
				mp = 0
			}
			ep++
		case op == Dec:
			memory[mp] = (memory[mp] - 1) & cellMask
			touch(mp)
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
			touch(mp)
			touch(mp + k - 1)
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
