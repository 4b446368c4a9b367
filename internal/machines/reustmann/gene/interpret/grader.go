// Package interpret runs genes as they are, without compiling them, and measures
// how far they are from passing each case. That is what makes the search fast.
//
// The interpreter in plain.go defines what the genes do. The kernels in kernel.h
// give the same results for a block of cases at once, with one case in each lane
// of a vector. An `if` runs both of its branches there, each in its own lanes,
// and a loop goes on until its last lane is done.
package interpret

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// Lanes is the number of cases in a block.
const Lanes = 16

// A Measure turns what is wrong with a column of output into points. A result counts as one printed word.
type Measure struct {
	Missing int32 // for each wanted word that was not reached
	Wrong   int32 // for each wrong word; at least 1
	Near    int32 // times the distance of the first wrong word from the wanted one, on a scale of 2 to Far

	GiveUp  int32 // the number of wrong words at which a column is abandoned; at least 1
	Advance int32 // 1 if a wrong word takes the place of the wanted one, and 0 if that is still awaited
}

// Far is the distance of a word that was never printed. A distance is about twice the bits of the difference.
const Far = 64

// A Case is an example with its fuel, which is how many passes all the loops of a run may make together.
type Case struct {
	gene.Case
	Fuel int32
}

// A Grader measures programs on some cases. It serves one goroutine.
type Grader struct {
	plain  plain
	cases  []Case
	blocks []block
	kernel *kernel // nil for the plain interpreter
}

// New returns a Grader on one of the Kernels, or for any other name on the plain interpreter.
func New(layout *gene.Layout, cases []Case, measure Measure, kernelName string) *Grader {
	g := &Grader{plain: plain{layout: layout, measure: measure}, cases: cases}
	if !slices.Contains(Kernels(), kernelName) {
		g.plain.divideTexts(cases)
		return g
	}
	g.kernel = newKernel(kernelName, layout, measure)
	for some := range slices.Chunk(cases, Lanes) {
		g.blocks = append(g.blocks, newBlock(layout, some))
	}
	return g
}

// Grade stores a program's error on each case, which is 0 if it passes the case.
//
// It returns the work that this was, which is the same on every CPU: for each
// block, the length of the program times the most loop passes in any of its cases.
func (g *Grader) Grade(genes, errors []uint32) (work uint64) {
	const passesToStart = 4 // what it costs to set a block up
	for first := 0; len(errors) > 0; first += Lanes {
		some := errors[:min(Lanes, len(errors))]
		var passes int32
		if g.kernel != nil {
			passes = g.kernel.grade(genes, g.blocks[first/Lanes], some)
		} else {
			passes = g.plain.grade(genes, g.cases, first, some)
		}
		work += uint64(len(genes)) * uint64(passesToStart+passes)
		errors = errors[len(some):]
	}
	return work
}
