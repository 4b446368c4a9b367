package engine

import (
	"context"
	"time"
)

// MaxRequest is the most bytes in a request.
const MaxRequest = 1 << 20

// Limits on what a page may ask for. The command line has far higher ones.
const (
	maxSource     = 256 << 10 // bytes of a program, a file or the cases of a search
	maxInput      = 64 << 10  // bytes
	maxName       = 400       // bytes
	maxLink       = 100_000   // characters
	maxRegisters  = 1000      // that are given a value
	maxDigits     = 1000      // in such a value
	maxStepDigits = 10_000    // in a step count; no register can grow by more than that count
	maxBreaks     = 200
	maxLength     = 1 << 18 // words or cells in a program, which directives can make longer than its source
	maxGrowth     = 4 << 20 // bytes by which a run may grow its machine, as one with a huge memory does; moves slow down in line with it
	maxGraph      = 250     // instructions in a program that is drawn
)

// Limits on a search, which keep each of its generations short and its memory small.
const (
	maxSearches    = 4
	maxCases       = 1000
	maxCaseSize    = 256
	maxSearchSteps = 1_000_000        // in one run of a program
	searchIdle     = 15 * time.Second // after which its page is taken to have left
)

// Limits on what is kept between requests. When sessions are over theirs, the
// least lately used go, and their pages make them again.
const (
	maxSessions     = 128
	maxSessionBytes = 256 << 20
	sessionIdle     = 10 * time.Minute
)

// Limits on time.
const (
	requestTime = 20 * time.Second

	// sliceTime is how long a run goes on for one request. The debugger leaves
	// a snapshot every 30 ms, so even a move backwards gains ground in a slice.
	sliceTime = 60 * time.Millisecond
)

// A deadline is a context that looks at the clock whenever its Err is polled,
// as every engine does. Under WebAssembly no timer can fire while one runs.
type deadline struct {
	context.Context
	at time.Time
}

func withDeadline(ctx context.Context, after time.Duration) context.Context {
	return deadline{ctx, time.Now().Add(after)}
}

func (d deadline) Err() error {
	if err := d.Context.Err(); err != nil || time.Now().Before(d.at) {
		return err
	}
	return context.DeadlineExceeded
}
