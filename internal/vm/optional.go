package vm

import (
	"context"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
)

// The optional interfaces. A tool asks for one with a type assertion, and does
// without it if it can. One more, machines.Searchable, is declared beside the
// list of machines, because it refers to the search.

// HasFlow is a Program that can say, without running, where a run may go.
// `check` and `graph` need it.
type HasFlow interface {
	Flow() Flow
}

// HasLabels is a Machine whose users know a line by its label, and not by counting from the top.
type HasLabels interface {
	// NameLine returns printable words for a line of a source, which may be full of mistakes.
	NameLine(src []byte, number int) string
}

// HasTypes is a Program that may work on typed values. Its machine declares the option TypesOption.
// With types, the streams of its processes hold values as text: JSON values in, and one value a line out.
type HasTypes interface {
	// Encoding has zero Types if the program works on bytes.
	Encoding() cases.Encoding
	// Packed returns the same program, but its processes' streams hold words, as cases.Pack writes them.
	Packed() Program
}

// HasRegisters is a Process with numbered registers. A machine needs it if its
// cases are of the kind cases.Registers.
type HasRegisters interface {
	// Register returns a copy of a register's value.
	Register(number uint64) *big.Int
}

// HasWarning is a Process that can have something to add when it has stopped.
type HasWarning interface {
	// Warning returns a warning about how the run ended, or "".
	Warning() string
}

// HasRemark is a Process that can explain a step that has no effect.
type HasRemark interface {
	// Remark says why the next step will change nothing, or returns "".
	Remark() string
}

// Restartable is a Process that goes back to step 0 in less time than Program.Start takes. The judge reuses it.
type Restartable interface {
	Restart(Setup) error
}

// HasWatch is a Process whose fast engine can look out for breakpoints and watchpoints as it runs.
type HasWatch interface {
	// Watching returns a Stride that ends, at the latest, with a step that arrives at one
	// of places or changes one of cells. It returns nil if one of cells cannot be watched.
	Watching(places []uint64, cells []Cell) Stride
}

// A Stride moves a process on by at most n steps, in a short while. It returns
// how many steps it took, and whether the process can go on.
type Stride func(n uint64) (steps uint64, more bool)

// HasLookahead is a Process that can work out how far off a breakpoint or a
// watchpoint is, so that the debugger can use the fast engine up to there. Apart
// from the place, each of its steps must change at most one cell, and that by 1.
type HasLookahead interface {
	// StepsBefore returns how many steps the process could take, up to the limit, without
	// arriving at one of places or at an instruction that may change one of cells.
	// The process stays where it is. If ctx is cancelled, fewer steps are returned.
	//
	// If it would never arrive at one, nor halt, and that is proved, endless is true.
	StepsBefore(ctx context.Context, limit machine.Limit, places []uint64, cells []Cell) (steps *big.Int, endless bool)
}

// Growable is a Process that takes memory as it runs. The judge watches its Size.
type Growable interface {
	// MayExceed reports whether it could ever take more than so many bytes.
	MayExceed(size uint64) bool
}
