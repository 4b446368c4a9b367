package debug

import (
	"context"
	"time"
)

// A clock cuts a long move into slices, with a snapshot after each. Slices are
// of time and not of steps, since an engine may take 10^30 steps in one moment
// and 10^6 in the next. They lengthen as the move goes on, so that snapshots
// and interruptions never cost more than a small share of it.
type clock struct{ start time.Time }

func startClock() clock { return clock{time.Now()} }

// deadline returns the end of a slice that begins now.
func (c clock) deadline() time.Time {
	const shortest, share = 30 * time.Millisecond, 32
	return time.Now().Add(max(shortest, time.Since(c.start)/share))
}

// slice returns a context that ends with the next slice.
func (c clock) slice(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline := c.deadline()
	inner, cancel := context.WithDeadline(ctx, deadline)
	return slice{inner, ctx, deadline}, cancel
}

// A slice looks at the time, and asks its parent, whenever it is polled. Under
// WebAssembly no timer can fire while an engine runs.
type slice struct {
	context.Context
	parent   context.Context
	deadline time.Time
}

func (s slice) Err() error {
	if err := s.parent.Err(); err != nil || time.Now().Before(s.deadline) {
		return err
	}
	return context.DeadlineExceeded
}
