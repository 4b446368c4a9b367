// Package errkind makes errors that say one thing to people, and match a general kind for errors.Is.
package errkind

import "fmt"

type marked struct{ kind, cause error }

func (e *marked) Error() string        { return e.cause.Error() }
func (e *marked) Unwrap() error        { return e.cause }
func (e *marked) Is(target error) bool { return target == e.kind }

// Mark returns err with its text unchanged, as one of a kind. It returns nil for nil.
func Mark(kind, err error) error {
	if err == nil {
		return nil
	}
	return &marked{kind, err}
}

// Errorf is fmt.Errorf for an error of a kind.
func Errorf(kind error, format string, args ...any) error {
	return &marked{kind, fmt.Errorf(format, args...)}
}
