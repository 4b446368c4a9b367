// Package space holds what the machines' search spaces share: step limits, and
// the mutation of programs that are plain rows of genes. It also has the space
// for a user's own fitness function.
package space

import (
	"cmp"

	"github.com/tarpit/tarpit/internal/search"
)

// ViewLimit returns the step limit of a view. All but the exact one are hasty: they
// allow what suits the size of their cases, or as many times more as the user has asked for.
// most is the limit of the problem, and usual the default for its cases.
func ViewLimit(view search.View, hasty, most, usual uint64) uint64 {
	if view == search.Exact {
		return most
	}
	return min(most, hasty*max(1, most/usual))
}

// StepLimit returns the limit that was given, or else one that leaves ample room for so much work.
func StepLimit(given, work uint64) uint64 {
	return cmp.Or(given, min(max(1000, work), search.MaxSteps))
}

// Turn returns the evaluations in a turn, given how many suit runs of up to 1,000 steps.
func Turn(usual int, steps uint64) int {
	return int(max(500, uint64(usual)*1000/max(steps, 1000)))
}

// Printable refuses a case whose output cannot be printed within the step limit, at so many steps a byte.
func Printable(p search.Problem, c, stepsPerByte int) error {
	if len(p.Cases[c].Given)+len(p.Cases[c].Wanted) > 0 {
		return p.Refuse(c, "this machine has no registers")
	}
	if n := len(p.Cases[c].Output); uint64(n*stepsPerByte) >= p.MaxSteps {
		return p.Refuse(c, "no program can print these %d bytes and halt within %d steps", n, p.MaxSteps)
	}
	return nil
}

// Distance returns how far apart two numbers are.
func Distance(a, b uint64) uint64 { return max(a, b) - min(a, b) }
