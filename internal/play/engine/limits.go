package engine

import (
	"time"

	"github.com/tarpit/tarpit/internal/base/link"
)

// MaxRequest is the most bytes in a request.
const MaxRequest = 1 << 20

// Limits on what a page may ask for. The command line has far higher ones.
const (
	maxSource     = 256 << 10 // bytes of a program, a file or the cases of a search
	maxInput      = 64 << 10  // bytes
	maxName       = 400       // bytes
	maxLink       = link.MaxLength
	maxRegisters  = 1000   // that are given a value
	maxDigits     = 1000   // in such a value
	maxStepDigits = 10_000 // in a step count; no register can grow by more than that count
	maxBreaks     = 200
	maxLength     = 1 << 18 // words or cells in a program, which directives can make longer than its source
	maxGrowth     = 4 << 20 // bytes of a huge memory that a run may fill; moves slow down in proportion
	maxGraph      = 250     // instructions in a program that is drawn
)

// Limits on a search, which keep each run of a program short and its memory small.
const (
	maxSearches    = 4
	maxCases       = 1000
	maxCaseSize    = 256
	maxSearchSteps = 1_000_000        // in one run of a program
	searchIdle     = 15 * time.Second // after which its page is taken to have left
)

// Limits on what is kept between requests. When sessions exceed them, the
// least recently used are dropped, and their pages load them again.
const (
	maxSessions     = 128
	maxSessionBytes = 256 << 20
	sessionIdle     = 10 * time.Minute
)

// Limits on the classes that are being marked.
const (
	maxClass   = 64 << 20 // bytes of what was handed in
	maxClasses = 4
	classIdle  = 2 * time.Minute
)

// Limits on time.
const (
	requestTime = 20 * time.Second

	// sliceTime is how long a run goes on for one request. The debugger leaves
	// a snapshot every 30 ms, so the next request can resume even a replay.
	sliceTime = 60 * time.Millisecond
)
