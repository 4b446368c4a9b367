package machine

import "errors"

// Kinds of error, for errors.Is. The errors themselves say more. Parse reports all
// that is wrong with a source text as a [Diagnostics], which has none of these kinds.
var (
	// ErrOptions is for a rank, geometry, device, engine or evaluator's step limit that is out of range.
	ErrOptions = errors.New("the options cannot be used")
	// ErrNoProgram is for a Program that is nil, or came from neither Parse nor NewProgram.
	ErrNoProgram = errors.New("there is no program")
	// ErrDoesNotFit is for a program, value or address that the machine has no place for.
	ErrDoesNotFit = errors.New("it does not fit the machine")
	// ErrTooLarge is for a run that needs more memory, output or digits than Tarpit allows.
	ErrTooLarge = errors.New("the run is too large")
)
