package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A code is the kind of an error, for a client to act on.
type code string

const (
	invalid  code = "invalid"   // the request makes no sense
	mistakes code = "mistakes"  // a program or a cases file has errors, listed in the diagnostics
	tooLarge code = "too-large" // a limit on size
	gone     code = "gone"      // there is no such session or search, or no longer
	busy     code = "busy"      // a limit on time or on searches; it may work later
)

// Errors that a transport may have to report before the engine sees a request.
const (
	ErrTooLarge = constError("this is more than the playground takes in one request (1 MiB); the tarpit command has room for it")
	ErrBusy     = constError("the server is too busy just now; try again in a moment")
)

type constError string

func (f constError) Error() string { return string(f) }

// maxDiagnostics is how many messages about one text are sent.
const maxDiagnostics = 100

// An apiError is the "error" of a response.
type apiError struct {
	Code        code                `json:"code"`
	Message     string              `json:"message"`
	Diagnostics machine.Diagnostics `json:"diagnostics,omitempty"`
}

func (e apiError) Error() string { return e.Message }

func errorf(c code, format string, args ...any) error {
	return apiError{Code: c, Message: fmt.Sprintf(format, args...)}
}

// asMistakes makes any error about a text into diagnostics, for the page to list under that text.
func asMistakes(err error) error {
	all, ok := errors.AsType[machine.Diagnostics](err)
	if !ok {
		all.Add(machine.Error, machine.Position{}, "%v", err)
	}
	return apiError{Code: mistakes, Message: text.FirstError(all).Message, Diagnostics: firstDiagnostics(all)}
}

// firstDiagnostics returns up to maxDiagnostics messages. The second half of that room is kept for errors.
func firstDiagnostics(all machine.Diagnostics) machine.Diagnostics {
	kept := machine.Diagnostics{}
	for _, d := range all {
		if len(kept) < maxDiagnostics/2 || len(kept) < maxDiagnostics && d.Severity == machine.Error {
			d.Message = namingTheCommand(d.Message)
			kept = append(kept, d)
		}
	}
	return kept
}

// namingTheCommand says whose option a message advises, since the page has nowhere to type one.
func namingTheCommand(message string) string {
	return strings.NewReplacer("use --", "use the tarpit command with --", "say so with --", "tell the tarpit command so with --").Replace(message)
}

// ErrorResponse returns the response that reports an error.
func ErrorResponse(err error) []byte {
	e, ok := errors.AsType[apiError](err)
	switch {
	case ok:
	case err == ErrTooLarge:
		e = apiError{Code: tooLarge, Message: err.Error()}
	case err == ErrBusy:
		e = apiError{Code: busy, Message: err.Error()}
	case errors.Is(err, context.DeadlineExceeded):
		e = apiError{Code: busy, Message: "this took longer than the playground allows"}
	default:
		e = apiError{Code: invalid, Message: err.Error()}
	}
	response, _ := json.Marshal(map[string]apiError{"error": e})
	return response
}
