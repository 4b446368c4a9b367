package evolve

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/internal/search"
)

// Kinds of error, for errors.Is. An error from a function of your own is wrapped, so errors.Is finds that too.
var (
	// ErrProblem is for a problem that is incomplete, contradicts itself, or
	// cannot be solved on its machine within the options, such as a Holdout that leaves no case.
	ErrProblem = errors.New("the problem cannot be searched")
	// ErrOptions is for options that are out of range, or do not go together.
	ErrOptions = errors.New("the options cannot be used")
	// ErrCheckpoint is for a checkpoint that is damaged, or from another search.
	ErrCheckpoint = search.ErrCheckpoint
	// ErrOperator is for a child or an index from [Operators] that the search cannot use.
	ErrOperator = search.ErrOperator
)

// A StartError says why one of Options.StartFrom does not suit the search.
type StartError struct {
	Index int   // in Options.StartFrom
	Err   error // a machine.Diagnostics, if there is a place in the source to blame
}

func (e *StartError) Error() string {
	return fmt.Sprintf("cannot start from StartFrom[%d]: %v", e.Index, e.Err)
}

func (e *StartError) Unwrap() error { return e.Err }

// classify gives an error in preparing a search its public kind.
func classify(err error) error {
	if start, ok := errors.AsType[*search.StartError](err); ok {
		return &StartError{start.Index, start.Err}
	}
	_, isAboutFile := errors.AsType[*fs.PathError](err)
	if isAboutFile || errors.Is(err, ErrCheckpoint) {
		return err
	}
	return errkind.Mark(ErrProblem, err)
}
