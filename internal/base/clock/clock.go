// Package clock gives a time limit to code that polls a context's Err, as every engine does.
package clock

import (
	"context"
	"time"
)

// WithTimeout returns a context whose Err reads the clock, and gives
// [context.DeadlineExceeded] once the timeout has passed. It has no timer,
// because under WebAssembly none can fire while an engine runs. So there is
// nothing to cancel, and Done and Deadline are those of the parent.
func WithTimeout(parent context.Context, timeout time.Duration) context.Context {
	return polled{parent, time.Now().Add(timeout)}
}

type polled struct {
	context.Context
	deadline time.Time
}

func (p polled) Err() error {
	if err := p.Context.Err(); err != nil || time.Now().Before(p.deadline) {
		return err
	}
	return context.DeadlineExceeded
}
