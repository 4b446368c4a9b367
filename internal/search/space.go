package search

import (
	"context"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
)

// A Problem says what is searched for. A number left at 0 takes its default.
type Problem struct {
	Machine string
	Cases   []cases.Case

	// Memory and WordSize are the machine's, if it has such: L and W for Reustmann.
	Memory   uint64
	WordSize int

	MaxSteps  uint64 // in a run on one case
	MaxLength int    // of a program, in genes
}

// An Opener checks a Problem, and returns the space in which to search.
type Opener func(Problem) (Space, error)

// A Space is the programs of one machine, measured against the cases of one
// Problem. A program is a row of genes, and a case is an index into the
// Problem's. A Space is safe for concurrent use.
type Space interface {
	// Problem returns the problem with its defaults filled in.
	Problem() Problem
	Traits() Traits
	// Seen returns all that a program can learn of a case's input.
	Seen(c int) string

	// Random appends a new program to the empty slice child.
	Random(r *Rand, child []uint32) []uint32
	// Mutate appends a variant of a program to the empty slice child.
	Mutate(r *Rand, child []uint32, from Parents) []uint32
	// Blame returns the places in a program that most likely need a change for it to pass a case.
	Blame(genes []uint32, c int) []int
	// Cut appends parent, without its genes from i up to j, to the empty slice child.
	Cut(child, parent []uint32, i, j int) []uint32

	// Grader returns a Grader for some of the cases.
	Grader(cases []int, view View) Grader
	// Check runs a program on one case with the plain stepper. After ctx has ended, the verdict means nothing.
	Check(ctx context.Context, genes []uint32, c int) judge.Verdict
	// Program writes genes down.
	Program(genes []uint32) Program
}

// Traits are what the search has to know about a Space.
type Traits struct {
	MaxGene uint32 // every row of genes up to this is a program
	Turn    int    // how many evaluations take about a tenth of a second
	Views   []View // for islands to draw from, if there is more than Exact
	Caution string // why the problem may well have no solution, if it seems so
	Joint   bool   // whether grading one case costs as much as grading all
}

// Parents are what a mutation starts from.
type Parents struct {
	Genes  []uint32
	Blamed []int    // places in Genes, or none
	Mate   []uint32 // another program, to borrow from
}

// A View is one of a Space's ways to measure error. Any but Exact may fail a
// program that is right, but slow for the size of the cases.
type View int

// Exact is the view in which programs are compared across islands.
const Exact View = 0

// A Grader stores a program's error on each of its cases: 0 for a pass, and
// otherwise more the further it is from one. It serves one goroutine. After ctx
// has ended, the errors mean nothing.
type Grader func(ctx context.Context, genes, errors []uint32)

// A Program is what a search gives to people.
type Program struct {
	Genes   []uint32 // if they mean something outside the search
	Source  string   // loads back exactly, and carries the size of its machine
	Listing string   // loads back exactly too, and is the form that people read best
	Brief   string   // one printable line, which may lose detail
	Length  int      // in Units
	Unit    string   // "word", "cell" or "line"

	// Words are the Genes, if the machine's programs are rows of words of any value.
	Words []uint32
}

// A Trial is the verdict of the plain stepper on one of the Problem's cases.
type Trial struct {
	Index int // of the case in the Problem
	judge.Verdict
}
