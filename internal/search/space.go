package search

import (
	"context"
	"errors"
	"math"

	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
)

// A GeneSet says what the genes of a program stand for.
type GeneSet int

// The gene sets. A search may use both at once, on different islands.
const (
	Single GeneSet = iota // one instruction each
	Large                 // variables, loops and the like, which are compiled to instructions

	geneSets = 2
)

// A Genome is a program in either gene set.
type Genome struct {
	Set   GeneSet
	Genes []uint32
}

// An Opener checks a Problem, and returns the space of its gene set.
type Opener func(Problem) (Space, error)

// ErrNoLargeGenes is the error of an Opener whose machine has no large genes, or none that suit the problem.
var ErrNoLargeGenes = errors.New("there are no large genes for this problem")

// A Space is the programs of one machine in one gene set, measured against the
// cases of one Problem. A program is a row of genes, and a case is an index into
// the Problem's. A Space is safe for concurrent use.
type Space interface {
	// Problem returns the problem with its defaults filled in.
	Problem() Problem
	Traits() Traits
	// Seen returns all that a program can learn of a case's input.
	Seen(c int) string

	// IsProgram reports whether genes from a file or another computer may be given to the other methods.
	IsProgram(genes []uint32) bool
	// Breeder returns a Breeder that draws from r.
	Breeder(r *Rand) Breeder
	// Cut appends a parent without its genes from i up to j to the empty slice child. If that is no program, it appends the parent.
	Cut(child, parent []uint32, i, j int) []uint32
	// Constant returns a program that gives the output of a case whatever its input, or nil if it knows none.
	Constant(c int) []uint32

	// Grader returns a Grader for some of the cases.
	Grader(cases []int, view View) Grader
	// Complexity is what simplification brings down. It is about ten for each gene.
	Complexity(genes []uint32) int
	// Fits reports whether the program for some genes is within the machine's memory and the Problem's limits.
	Fits(genes []uint32) bool
	// Program writes down genes that fit.
	Program(genes []uint32) Program
}

// Traits are what the search has to know about a Space.
type Traits struct {
	Views   []View // for islands to draw from, if there is more than Exact
	Brood   int    // how many children of a parent are screened together
	Block   int    // how many cases a Grader runs for the price of one; 0 counts as 1
	Joint   bool   // whether grading one case costs as much as grading all
	Caution string // why the problem may well have no solution, if it seems so

	// SingleQuarters is for a space of large genes: how many islands in four should use single instructions instead.
	SingleQuarters int
}

// inBlocks reports whether cases are graded a block at a time. An island then tests on single
// cases and not on groups of them, and screens its children on a block and not on one case.
func (t Traits) inBlocks() bool { return t.Block > 1 }

// A Breeder makes programs for one goroutine. What it returns is valid until its next call.
type Breeder interface {
	// New returns a random program.
	New() []uint32
	// Choose sets the parent, a program to borrow from, and a case on which the parent should do better. It keeps neither program.
	Choose(parent, mate []uint32, c int)
	// Child returns a variant of the parent.
	Child() []uint32
}

// A View is one of a Space's ways to measure error. Any but Exact may fail a
// program that is right, but slow for the size of the cases.
type View int

// Exact is the view in which programs are compared across islands.
const Exact View = 0

// A Grader stores the errors of some programs: all those of the first, then those of the
// next. An error is 0 for a pass, and otherwise more the further the program is from one.
// A Grader serves one goroutine. After ctx has ended, the errors mean nothing.
type Grader func(ctx context.Context, programs [][]uint32, errors []uint32) Work

// Unjudged is the exception to that: a Joint Grader that is cut short gives it for every case, and any other error of its stands.
const Unjudged = math.MaxUint32

// Work is an estimate of effort that is the same on every CPU. A unit takes a fast one about a nanosecond.
type Work uint64

// A Program is what a search gives to people.
type Program struct {
	Genes   []uint32 // the words, cells or genes, if the program is a row of such
	Source  string   // loads back exactly, and carries the size of its machine
	Listing string   // loads back exactly too, and is the form that people read best, unless there is an Outline
	Outline string   // what its large genes do, a statement a line
	Brief   string   // one printable line, which may lose detail
	Length  int      // in Units
	Unit    string   // "word", "cell" or "line"

	// Words are the Genes, if the machine's programs are rows of words of any value.
	Words []uint32
	// Runnable is the program for its machine. It is nil if there is only a fitness function.
	Runnable vm.Program
}

// A Trial is the verdict on one of the Problem's cases.
type Trial struct {
	Index int // of the case in the Problem
	judge.Verdict
}
