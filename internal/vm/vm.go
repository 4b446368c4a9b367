// Package vm is the only place that lists the machines. It adapts each to
// three interfaces, through which every tool works: a [Machine] parses a
// [Program], which starts a [Process].
//
// What only some machines can do is a further small interface, such as
// [Leaper]. A tool asks for it with a type assertion.
//
// A new machine needs a file here that implements the three, and an entry in [All].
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

// All returns the machines. The first is the one taken when there is no file to judge by.
func All() []Machine {
	return []Machine{reustmannMachine{}, rodregoMachine{}, wentelMachine{}}
}

// A Machine is one design of computer.
type Machine interface {
	Info() Info

	// resembles says how much the start of a source looks like this machine's.
	resembles(sample sample) likeness

	// parse is called through Parse, which has checked that the options apply.
	parse(src []byte, opts Options) (Program, error)
}

// Info describes a Machine.
type Info struct {
	Name       string     `json:"name"`       // as given to -m
	Title      string     `json:"title"`      // as written in a sentence
	Extensions []string   `json:"extensions"` // with their dots, the usual one first
	Forms      []string   `json:"forms"`      // the forms of source
	Options    []string   `json:"options"`    // the machine options that apply, by their long flags
	Cases      cases.Kind `json:"cases"`      // what its programs take and give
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

	// format is called through Convert, which has checked the form.
	format(form string) (src []byte, losses machine.Diagnostics, err error)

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
	Registers []cases.Register // laid over those of the Options; Clone ignores them
}

// A Process is a running Program. It is not safe for concurrent use.
type Process interface {
	// Step runs one instruction with the plain stepper, and reports whether the
	// machine can go on. It does nothing on one that cannot.
	Step() (more bool, err error)
	// Run goes on with the fast engine. It may be called again, and mixed with Step.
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

// A Leaper is a Process whose fast engine can stop short of given places. Apart
// from the place, each of its steps changes at most one cell, and that by 1.
type Leaper interface {
	// Leap returns how many steps the process could take, up to the limit, without
	// arriving at one of places or at an instruction that may change one of cells.
	// The process stays where it is. If ctx is cancelled, fewer steps are returned.
	//
	// If it would never arrive at one, nor halt, and that is proved, endless is true.
	Leap(ctx context.Context, limit machine.Limit, places []uint64, cells []Cell) (steps *big.Int, endless bool)
}

// An Idler is a Process that can spend long stretches doing nothing.
type Idler interface {
	// Idle returns a number of steps in each of which the process will only go on to the next higher place.
	Idle() uint64
}

// A Cautioner is a Process that can have something to add when it has stopped.
type Cautioner interface {
	// Caution returns a warning about how the run ended, or "".
	Caution() string
}
