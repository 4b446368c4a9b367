// Package machine holds the vocabulary that Tarpit's machines share: how a run
// is limited, how it ended, and how a mistake in a source text is reported.
//
// The packages reustmann, rodrego and wentel have one shape. Parse makes an
// immutable Program, New makes a Machine from it, Machine.Step runs one
// instruction, and Machine.Run runs up to a [Limit] and returns a [Result].
// Each also has a function Run that does all of this in one call.
package machine

import "math/big"

// A Status says why a machine is not running. Its text is the "status" field
// of the command line's JSON.
type Status string

// The ways in which a run can end.
const (
	Paused      Status = "paused"      // between two steps, and able to go on
	Halted      Status = "halted"      // the program ended by itself
	StepLimit   Status = "step-limit"  // the Limit was reached
	Loops       Status = "loops"       // the program was proved never to halt
	Fault       Status = "fault"       // the program did something that the machine forbids
	Interrupted Status = "interrupted" // the context was cancelled
)

// A Limit bounds one call of a machine's Run method. With the zero Limit, a run
// goes on until the program ends or is proved never to halt.
type Limit struct {
	// Steps is the most steps that the call may take, or nil for no bound.
	// The result is exactly that of so many plain steps, whatever shortcuts
	// were taken. A negative number counts as 0.
	Steps *big.Int

	// StopAtLoop lets a bounded run end early, as Loops, when the program is
	// proved never to halt. A run with no bound always does.
	StopAtLoop bool
}

// Steps returns the Limit of n steps.
func Steps(n uint64) Limit {
	return Limit{Steps: new(big.Int).SetUint64(n)}
}

// A Result says how a run ended.
type Result struct {
	Status Status

	// Steps counts every step since the machine was made or reset.
	Steps *big.Int

	// Reason explains a Fault or Loops in one sentence, and is otherwise empty.
	Reason string

	// Places lists, in rising order, the instruction that faulted or the
	// instructions of the endless loop: addresses for a machine with a memory,
	// and otherwise indexes into the program.
	Places []uint64
}
