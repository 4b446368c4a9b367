// Package space holds what the machines' search spaces share: step limits, and
// the mutation of programs that are plain rows of genes. It also has the space
// for a user's own fitness function.
package space

import (
	"cmp"
	"context"

	"github.com/tarpit/tarpit/internal/search"
)

// ViewLimit returns the step limit of a view. All but the exact one allow only
// what suits the size of their cases, or as many times more as the user has asked for.
// most is the limit of the problem, and usual the default for its cases.
func ViewLimit(view search.View, suitable, most, usual uint64) uint64 {
	if view == search.Exact {
		return most
	}
	return min(most, suitable*max(1, most/usual))
}

// StepLimit returns the limit that was given, or else one that leaves ample room for so much work.
func StepLimit(given, work uint64) uint64 {
	return cmp.Or(given, min(max(1000, work), search.MaxSteps))
}

// Brood returns how many children to screen together, so that a brood is short even if each runs to the step limit.
func Brood(maxSteps uint64) int { return int(min(max(10_000_000/maxSteps, 1), 96)) }

// WorkPerPoll is how much a Grader may do before it has to look whether its context has ended.
const WorkPerPoll = 1_000_000

// EachProgram makes a search.Grader from a function that grades one program.
func EachProgram(grade func(ctx context.Context, genes, errors []uint32) search.Work) search.Grader {
	return func(ctx context.Context, programs [][]uint32, errors []uint32) (work search.Work) {
		n := len(errors) / max(1, len(programs))
		for i, genes := range programs {
			work += grade(ctx, genes, errors[i*n:][:n])
		}
		return work
	}
}

// Printable refuses a case whose output cannot be printed within the step limit, at so many steps a byte.
func Printable(p search.Problem, c, stepsPerByte int) error {
	if len(p.Cases[c].Given)+len(p.Cases[c].Wanted) > 0 {
		return p.Refuse(c, "this machine has no registers")
	}
	if n := len(p.Cases[c].Output) + len(p.Cases[c].Words.Output); uint64(n*stepsPerByte) >= p.MaxSteps {
		return p.Refuse(c, "no program can print these %d bytes and halt within %d steps", n, p.MaxSteps)
	}
	return nil
}

// Distance returns how far apart two numbers are.
func Distance(a, b uint64) uint64 { return max(a, b) - min(a, b) }
