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

// A Result says how a run ended, or what a machine's status is between runs.
type Result struct {
	Status Status `json:"status"`

	// Steps counts every step since the machine was made or reset.
	Steps *big.Int `json:"steps"`

	// Reason explains a Fault or Loops in one sentence, and is otherwise empty.
	Reason string `json:"reason,omitempty"`

	// Places lists, in rising order, the instruction that faulted or the
	// instructions of the endless loop: addresses for a machine with a memory,
	// and otherwise indexes into the program.
	Places []uint64 `json:"places,omitempty"`
}
