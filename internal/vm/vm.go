// Package vm holds the contracts through which every tool works on every
// machine: a [Machine] parses a [Program], which starts a [Process].
//
// What only some machines can do is a further small interface. All of those
// are in optional.go. The package imports no machine; the implementations are
// in the folders of internal/machines.
package vm

import (
	"bufio"
	"context"
	"io"
	"iter"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
)

// A Machine is one design of computer. Tools compare Machines with ==.
type Machine interface {
	Info() Info

	// Resembles says how much the start of a source looks like this machine's.
	Resembles(Sample) Likeness

	// Parse reads a source. The caller has checked that the options are this
	// machine's. A mistake in the source gives a machine.Diagnostics.
	Parse(src []byte, opts Options) (Program, error)
}

// A Finder knows some machines, and tells which of them a file is for.
// machines.List implements it, and describes the methods.
type Finder interface {
	ByExtension(name string) Machine
	ForCases(kind cases.Kind) []Machine
	Recognise(src []byte) Machine
	Find(name string, src []byte, opts Options) (Machine, error)
	Load(name string, src []byte, opts Options) (Program, error)
}

// A Program is a parsed source with its options. It never changes, so goroutines may share it.
//
// A place is where an instruction stands, as in machine.Result.Places: an
// address for a machine with a memory, and otherwise an index into the program.
type Program interface {
	Machine() Machine
	Form() string
	Len() int // in words, cells or instructions
	Warnings() machine.Diagnostics

	// Format writes the program in one of its machine's forms, and warns of what that form loses.
	Format(form string) (src []byte, losses machine.Diagnostics, err error)

	// Start returns the program at step 0.
	Start(Setup) (Process, error)

	// Places yields the places that the source fills, in rising order.
	Places() iter.Seq[uint64]
	// Place returns the place that a user means by an address or a label.
	Place(name string) (uint64, error)
	// PlaceName returns a printable name that Place reads back.
	PlaceName(place uint64) string
	// Position returns where a place stands in the source, if anywhere.
	Position(place uint64) machine.Position

	// Cell returns the register or memory cell that a user means by name.
	Cell(name string) (Cell, error)
}

// A Setup connects a Process to the outside. Its zero value works, and a machine ignores what it has no use for.
type Setup struct {
	Input     io.Reader // read a byte at a time, and never ahead
	Output    io.Writer
	Registers []cases.Register // override those of the Options; Clone ignores them
}

// A Process is a running Program. It is not safe for concurrent use.
type Process interface {
	// Step runs one instruction with the plain stepper, and reports whether the
	// machine can go on. It does nothing on one that cannot.
	Step() (more bool, err error)
	// Run goes on with the fast engine. It may be called again, and mixed with Step.
	// It returns once ctx is cancelled, even during a wait for input.
	Run(context.Context, machine.Limit) (machine.Result, error)
	// Result has the status Paused while the machine can go on.
	Result() machine.Result
	// WriteState writes the "state" of the command line's JSON. An error stays in w.
	WriteState(w *bufio.Writer)

	// Clone returns an independent copy on other streams.
	Clone(Setup) Process
	// Size returns about how many bytes a clone takes.
	Size() int

	// Next returns the place of the next instruction.
	Next() uint64
	// Line returns the instruction at a place, as it stands now.
	Line(place uint64) Line
	// Targets returns the cells that the next step may change, apart from the place of the next instruction.
	Targets() []Cell
	// Get stores the value of a cell in into, and returns that.
	Get(cell Cell, into *big.Int) *big.Int
	// Set changes a cell, unless it cannot hold the value.
	Set(cell Cell, value *big.Int) error
	// View returns as much of the state as the window asks for, at a cost that does not grow with the memory.
	View(Window) View
}
