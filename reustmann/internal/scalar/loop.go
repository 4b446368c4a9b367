// Package scalar is Reustmann's fast loop in pure Go, for any width and any
// memory that is small enough to be an array. It serves single runs, and as an
// [Engine] it runs a program on one case after another.
//
// It keeps the registers in locals, wraps without dividing, skips a run of
// NOPs in one go, and searches eight or more words at a time.
package scalar

import (
	"bytes"

	"github.com/tarpit/tarpit/internal/base/drive"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/batch"
	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// A Stop is the reason why Run returned.
type Stop int

// The reasons to stop.
const (
	StepLimit  Stop = iota // Left is 0
	Halted                 // the step has been counted
	NeedsInput             // the next instruction is IN, and Input is empty but has not Ended
	OutputFull             // Output has been filled to its capacity
	Watched                // the last step set off Runner.Watch
	triggered              // a backward jump set off Runner.trigger
)

// A Runner is the state on which the fast loop works. T is what IN and OUT move.
type Runner[T batch.Unit] struct {
	Memory
	Mask   uint32 // 2^W − 1
	PC, SP int
	NZ     bool

	Left   int // steps that Run may take
	Input  []T
	Ended  bool
	Output []T // must have room for one more

	Watch *machine.Watch // or nil

	trigger trigger
}

// A trigger stops Run after a backward jump, so that the caller can look for a cycle.
// It fires if PC and SP match, or if due reaches 0. The zero trigger never fires.
type trigger struct {
	place int // PC + 1, so that 0 matches nothing
	sp    int
	due   int // backward jumps until the next snapshot
}

// Run runs until it has a reason to stop.
func (r *Runner[T]) Run() Stop {
	if r.Watch == nil {
		return fastLoop[drive.Unwatched](r)
	}
	stop := fastLoop[drive.Watched](r)
	if stop == OutputFull && drive.Fires(r.Watch, uint32(r.PC), r.Words) {
		return Watched
	}
	return stop
}

func fastLoop[W drive.WatchMode, T batch.Unit](r *Runner[T]) Stop {
	var watching W
	ops, pc, sp, left := r.ops, r.PC, r.SP, r.Left
	words := r.Words[:len(ops)]
	var nz uint32 // true unless 0
	if r.NZ {
		nz = 1
	}
	under := func() int {
		if sp+1 == len(ops) {
			return 0
		}
		return sp + 1
	}
	set := func(address int, word uint32) { words[address], ops[address] = word, decode(word) }
	push := func(word uint32) {
		if sp == 0 {
			sp = len(ops)
		}
		sp--
		set(sp, word)
	}

	stop := StepLimit
steps:
	for left > 0 {
		if uint(pc) >= uint(len(ops)) {
			pc = wrap(pc, len(ops))
			goto jumpedBack
		}
		if len(watching) > 0 && left < r.Left && drive.Fires(r.Watch, uint32(pc), words) {
			stop = Watched
			break
		}
		left--
		pc++
		switch ops[pc-1] {
		case isa.Nop:
			if pc < len(ops) && ops[pc] == isa.Nop {
				n := min(countNops(ops[pc:]), left)
				if len(watching) > 0 {
					n = int(drive.Unhindered(r.Watch, uint32(pc), uint64(n)))
				}
				pc += n
				left -= n
			}
		case isa.Reset:
			pc, sp, nz = 0, 0, 0
			goto jumpedBack
		case isa.Halt:
			pc--
			stop = Halted
			break steps
		case isa.In:
			if len(r.Input) > 0 {
				nz = uint32(r.Input[0]) & r.Mask
				r.Input = r.Input[1:]
			} else if r.Ended {
				nz = 0
			} else {
				pc, left = pc-1, left+1 // undo the fetch
				stop = NeedsInput
				break steps
			}
			push(nz)
		case isa.Out:
			n := len(r.Output)
			nz = uint32(T(words[sp]))
			sp = under()
			r.Output = r.Output[:n+1]
			r.Output[n] = T(nz)
			if n+1 == cap(r.Output) {
				stop = OutputFull
				break steps
			}
		case isa.Pop:
			nz = words[sp]
			sp = under()
		case isa.Dup:
			nz = words[sp]
			push(nz)
		case isa.PushPC:
			push(uint32(pc-1) & r.Mask)
		case isa.PopPC:
			pc = wrapWord(words[sp], len(ops))
			sp = under()
			goto jumpedBack
		case isa.PopSP:
			sp = wrapWord(words[sp], len(ops))
		case isa.SPTgt:
			if n := bytes.IndexByte(ops[pc:], isa.Target); n >= 0 {
				sp = pc + n
			}
		case isa.PushNZ:
			push(min(nz, 1))
		case isa.Swap:
			a, b := words[under()], words[sp]
			set(under(), b)
			set(sp, a)
		case isa.Push0:
			nz = 0
			push(nz)
		case isa.Add:
			nz = (words[under()] + words[sp]) & r.Mask
			push(nz)
		case isa.Sub:
			nz = (words[under()] - words[sp]) & r.Mask
			push(nz)
		case isa.Inc:
			nz = (words[sp] + 1) & r.Mask
			set(sp, nz)
		case isa.Dec:
			nz = (words[sp] - 1) & r.Mask
			set(sp, nz)
		case isa.Mul:
			nz = words[under()] * words[sp] & r.Mask
			push(nz)
		case isa.Div:
			a, b := words[under()], words[sp]
			nz = r.Mask
			if b != 0 {
				nz, b = a/b, a%b
			}
			set(under(), nz)
			set(sp, b)
		case isa.Xor:
			nz = words[under()] ^ words[sp]
			push(nz)
		case isa.And:
			nz = words[under()] & words[sp]
			push(nz)
		case isa.Or:
			nz = words[under()] | words[sp]
			push(nz)
		case isa.Shl:
			nz = words[sp] << 1 & r.Mask
			set(sp, nz)
		case isa.Shr:
			nz = words[sp] >> 1
			set(sp, nz)
		case isa.Not:
			nz = words[sp] ^ r.Mask
			set(sp, nz)
		case isa.BZ:
			if nz == 0 {
				pc++
			}
		case isa.BNZ:
			if nz != 0 {
				pc++
			}
		case isa.BEQ:
			if words[under()] == words[sp] {
				pc++
			}
		case isa.BGT:
			if words[under()] > words[sp] {
				pc++
			}
		case isa.BLT:
			if words[under()] < words[sp] {
				pc++
			}
		case isa.BGE:
			if words[under()] >= words[sp] {
				pc++
			}
		case isa.Loop, isa.Target:
		case isa.EndL:
			if at := findLast(ops[:pc], isa.Loop); at >= 0 {
				pc = at + 1
				goto jumpedBack
			}
		case isa.Bran:
			pc += bytes.IndexByte(ops[pc:], isa.Target) + 1
		case isa.Brap:
			if at := findLast(ops[:pc], isa.Target); at >= 0 {
				pc = at + 1
				goto jumpedBack
			}
		default:
			pc += int(ops[pc-1]) - isa.Skip1 + 1
		}
		continue

	jumpedBack:
		r.trigger.due--
		if r.trigger.due == 0 || sp == r.trigger.sp && pc+1 == r.trigger.place {
			stop = triggered
			break
		}
	}
	r.PC, r.SP, r.NZ, r.Left = wrap(pc, len(ops)), sp, nz != 0, left
	return stop
}

// wrap returns address modulo length. It subtracts, since an address is never far past the end.
func wrap(address, length int) int {
	for address >= length {
		address -= length
	}
	return address
}

// wrapWord takes any word modulo the length.
func wrapWord(word uint32, length int) int {
	if word >= uint32(length) {
		word %= uint32(length)
	}
	return int(word)
}
