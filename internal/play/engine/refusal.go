package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A code tells a program what kind of refusal it has met. The message tells a person.
type code string

const (
	invalid  code = "invalid"   // the request makes no sense
	mistakes code = "mistakes"  // a program or cases have some, listed in the diagnostics
	tooLarge code = "too-large" // a limit on size
	gone     code = "gone"      // there is no such session or search, or no longer
	busy     code = "busy"      // a limit on time or on searches; it may work later
)

// Refusals that a transport may have to make before the engine sees a request.
const (
	ErrTooLarge = fixed("this is more than the playground takes in one request (1 MiB); the tarpit command has room for it")
	ErrBusy     = fixed("the server is too busy just now; try again in a moment")
)

type fixed string

func (f fixed) Error() string { return string(f) }

// maxDiagnostics is how many messages about one text are sent.
const maxDiagnostics = 100

type problem struct {
	Code        code                `json:"code"`
	Message     string              `json:"message"`
	Diagnostics machine.Diagnostics `json:"diagnostics,omitempty"`
}

func (p problem) Error() string { return p.Message }

func refusal(c code, format string, args ...any) error {
	return problem{Code: c, Message: fmt.Sprintf(format, args...)}
}

// asMistakes makes any error about a text into diagnostics, for the page to list under that text.
func asMistakes(err error) error {
	all, ok := errors.AsType[machine.Diagnostics](err)
	if !ok {
		all.Add(machine.Error, machine.Position{}, "%v", err)
	}
	return problem{Code: mistakes, Message: text.FirstError(all).Message, Diagnostics: clipped(all)}
}

// clipped returns the first messages. If there are too many, warnings make way for errors.
func clipped(all machine.Diagnostics) machine.Diagnostics {
	kept := machine.Diagnostics{}
	for _, d := range all {
		if len(kept) < maxDiagnostics/2 || len(kept) < maxDiagnostics && d.Severity == machine.Error {
			kept = append(kept, d)
		}
	}
	return kept
}

// Refuse returns the response that reports an error.
func Refuse(err error) []byte {
	p := problem{Code: invalid, Message: err.Error()}
	switch {
	case errors.As(err, &p):
	case err == ErrTooLarge:
		p.Code = tooLarge
	case err == ErrBusy:
		p.Code = busy
	case errors.Is(err, context.DeadlineExceeded):
		p = problem{Code: busy, Message: "this took longer than the playground allows"}
	}
	response, _ := json.Marshal(map[string]problem{"error": p})
	return response
}
