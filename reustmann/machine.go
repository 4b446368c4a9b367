package reustmann

import (
	"cmp"
	"io"
	"iter"
	"maps"

	"github.com/tarpit/tarpit/internal/base/drive"
	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/scalar"
)

// Options connect a machine to the outside. The zero value has no input and discards output.
// For a program with types, the streams hold values as text: see [Program.Types].
type Options struct {
	// Input is read a byte at a time and never ahead, so a file or a pipe is
	// best wrapped in a bufio.Reader. Once it has ended it is not read again.
	Input io.Reader

	// Output gets what the program prints: at once from Step, and from Run at
	// short intervals and before any wait for input.
	Output io.Writer
}

// A Machine is a running program, made by New. It is not safe for concurrent use.
type Machine struct {
	program *Program
	rank    Rank

	memory memory
	pc, sp uint32
	nz     bool
	halted bool

	in      input
	out     drive.Output
	words   *wordStreams // nil if IN and OUT move bytes
	events  uint64       // bytes or words read and written
	driver  drive.Driver
	journal *drive.Journal // records memory writes during the search for an endless loop
}

// New returns a machine at step 0 of a program. It refuses what Load does.
func New(p *Program, opts Options) (*Machine, error) {
	m := &Machine{in: input{from: opts.Input}, out: drive.Output{To: opts.Output}}
	if err := m.Load(p); err != nil {
		return nil, err
	}
	return m, nil
}

// Load puts the machine at step 0 of a program, at that program's rank. The
// streams stay where they are. It refuses a nil or zero Program.
func (m *Machine) Load(p *Program) error {
	if err := p.check(); err != nil {
		return err
	}
	m.load(p)
	return nil
}

func (m *Machine) load(p *Program) {
	m.memory = m.startingMemory(p)
	words := newWordStreams(p, m.words != nil && m.words.packed)
	*m = Machine{program: p, rank: p.rank, memory: m.memory, in: m.in, out: m.out, words: words}
	m.in.ended = false
}

// startingMemory returns a memory with p in it, for which it reuses the machine's own if it can.
func (m *Machine) startingMemory(p *Program) memory {
	if t, ok := m.memory.(*tree); ok && p == m.program && t.frozen != nil {
		t.rewind()
		return t
	}
	if p.rank.Length > maxFlat {
		return newFrozenTree(p.rank.Length, p.words)
	}
	f, ok := m.memory.(*flat)
	if !ok || p.rank.Length != m.rank.Length {
		f = &flat{scalar.NewMemory(int(p.rank.Length))}
	}
	f.Load(p.words)
	return f
}

// Reset puts the machine back at step 0. The streams stay where they are. It is
// much quicker than New, and its time does not grow with a large memory.
func (m *Machine) Reset() { m.load(m.program) }

// Restart is Reset on other streams.
func (m *Machine) Restart(opts Options) {
	m.in = input{from: opts.Input}
	m.out = drive.Output{To: opts.Output, Pending: m.out.Pending[:0]}
	m.Reset()
}

// Clone returns an independent machine in the same state, on other streams.
func (m *Machine) Clone(opts Options) *Machine {
	clone := *m
	clone.memory = m.memory.clone()
	clone.words = m.words.clone()
	clone.in, clone.out = input{from: opts.Input}, drive.Output{To: opts.Output}
	return &clone
}

// Status returns Halted, or Paused while the machine can go on.
func (m *Machine) Status() machine.Status { return engine{Machine: m}.Result().Status }

// Result returns the status with the step count.
func (m *Machine) Result() machine.Result {
	result := engine{Machine: m}.Result()
	result.Steps = m.driver.Steps()
	return result
}

// A State is a copy of all that a machine holds.
type State struct {
	PC     uint32            `json:"pc"`
	SP     uint32            `json:"sp"`
	NZ     bool              `json:"nz"`
	Memory map[uint32]uint32 `json:"memory"` // by address, without the words that are 0
}

// State returns a copy of the machine's state.
func (m *Machine) State() State { return State{m.pc, m.sp, m.nz, maps.Collect(m.Memory())} }

// Memory yields the address and value of each word that is not 0, in rising order.
func (m *Machine) Memory() iter.Seq2[uint32, uint32] {
	return func(yield func(uint32, uint32) bool) {
		for address, ok := uint32(0), true; ok; address, ok = m.memory.after(address, nonzeros) {
			if word := m.memory.get(address); word != 0 && !yield(address, word) {
				return
			}
		}
	}
}

// Program returns the program that was loaded.
func (m *Machine) Program() *Program { return m.program }

// PC returns the address of the next instruction.
func (m *Machine) PC() uint32 { return m.pc }

// SP returns the address of the top of the stack.
func (m *Machine) SP() uint32 { return m.sp }

// NZ returns the flag that says whether the last result was not zero.
func (m *Machine) NZ() bool { return m.nz }

// Word returns the word at an address, which is taken modulo L.
func (m *Machine) Word(address uint32) uint32 { return m.memory.get(m.wrap(uint64(address))) }

// SetPC moves PC. A machine that has halted can then go on.
func (m *Machine) SetPC(address uint32) error {
	if err := m.checkAddress(address); err != nil {
		return err
	}
	m.pc, m.halted = address, false
	return nil
}

// SetSP moves SP.
func (m *Machine) SetSP(address uint32) error {
	if err := m.checkAddress(address); err != nil {
		return err
	}
	m.sp = address
	return nil
}

// SetNZ sets the flag.
func (m *Machine) SetNZ(nz bool) { m.nz = nz }

// SetWord stores a word at an address.
func (m *Machine) SetWord(address, word uint32) error {
	if err := cmp.Or(m.checkAddress(address), m.rank.checkWord(word)); err != nil {
		return err
	}
	m.memory.set(address, word)
	return nil
}

func (m *Machine) checkAddress(address uint32) error {
	if uint64(address) >= m.rank.Length {
		return errkind.Errorf(machine.ErrDoesNotFit, "there is no address %d: the last is %d", address, m.rank.Length-1)
	}
	return nil
}
