package search

import (
	"errors"
	"slices"
)

// The streams of a seed.
const (
	splitStream = iota
	simplifyStream
	firstTurnStream
)

// Every job has the first cases to breed on, up to these limits. They are called the pool.
const (
	poolCases = 256
	poolSize  = 256 << 10 // the sum of their sizes
)

// A Search is a problem that has been checked, and the progress made on it.
type Search struct {
	opts Options
	open Opener

	whole   Space   // of all the cases, in single instructions
	problem Problem // as it was given
	held    []int
	digest  []byte // see fingerprint

	// The training cases are first those to breed on, then the largest, which are reserved.
	training []int // the index of each among all
	breeding int   // how many are not reserved
	pool     int
	spaces   [geneSets]Space // of the training cases; nil for a gene set that does not suit

	// The coordinator measures programs on the pool and on some reserved cases.
	measured []int
	graders  [geneSets]Grader

	start       []Genome // Options.StartFrom, as it was read
	staleStart  []int    // see StaleStart
	startPasses bool     // whether the solution is one of those

	saveTo func([]byte) error // replaces the file of Options.Checkpoint, in a Series
	answer *Genome            // once it has been chosen

	progress
}

// New checks a problem and the options, and reads the checkpoint if there is
// one. An error about a case in a file is a machine.Diagnostics.
func New(open Opener, p Problem, opts Options) (*Search, error) {
	saved, err := readCheckpoint(opts.Checkpoint)
	if err == nil {
		err = refuseRuns(opts.Checkpoint, saved)
	}
	if err != nil {
		return nil, err
	}
	return newSearch(open, p, opts, saved)
}

// newSearch is New with the content of the checkpoint, or nil for none.
func newSearch(open Opener, p Problem, opts Options, saved []byte) (*Search, error) {
	opts, err := opts.complete()
	if err != nil {
		return nil, err
	}
	p.GeneSet, p.Form = Single, nil
	s := &Search{opts: opts, open: open, problem: p}
	if s.whole, err = openChecked(open, p); err != nil {
		return nil, err
	}
	var r *reader
	if saved != nil {
		r = newReader("checkpoint", saved, 1)
		s.readSeed(r)
	}
	if err := s.dealCases(); err != nil {
		return nil, err
	}
	if err := s.openSpaces(); err != nil {
		return nil, err
	}
	if saved == nil {
		s.planIslands(0)
	} else if err := s.resume(r); err != nil {
		return nil, refuseCheckpoint(opts.Checkpoint, err)
	}
	return s, nil
}

// dealCases decides which cases the search sees, which it breeds on, and which of those go into every job.
func (s *Search) dealCases() error {
	unique, err := distinct(s.whole)
	if err != nil {
		return err
	}
	if s.training, s.held, err = holdOut(unique, s.opts); err != nil {
		return err
	}
	if s.whole.Traits().Joint {
		s.breeding, s.pool = len(s.training), len(s.training)
		s.measured = upTo(s.pool)
		return nil
	}
	breeding, reserved := reserveLargest(s.problem, s.training)
	s.training = slices.Concat(breeding, reserved)
	s.breeding = len(breeding)
	all := upTo(len(s.training))
	s.pool = s.countWithin(breeding, poolCases, poolSize)
	s.measured = slices.Concat(all[:s.pool], all[s.breeding:][:s.countWithin(reserved, poolCases/4, poolSize/4)])
	return nil
}

// countWithin returns how many of the first of some cases are within a count and a total size.
func (s *Search) countWithin(cases []int, count, total int) int {
	for i, c := range cases {
		total -= size(s.problem.Cases[c])
		if i == count || total < 0 && i > 0 {
			return i
		}
	}
	return len(cases)
}

func (s *Search) openSpaces() (err error) {
	if s.spaces[Single], err = s.open(s.whole.Problem().only(s.training)); err != nil {
		return err
	}
	if !s.opts.SingleOnly {
		large := s.problem.only(s.training)
		large.GeneSet = Large
		space, err := s.open(large)
		if err == nil {
			s.spaces[Large] = space
		} else if !errors.Is(err, ErrNoLargeGenes) {
			return err
		}
	}
	for set, space := range s.spaces {
		if space != nil {
			s.graders[set] = space.Grader(s.measured, Exact)
		}
	}
	return s.readStart()
}

// planIslands gives each island its gene set. At least so many in four use single instructions.
func (s *Search) planIslands(singleQuarters int) {
	if len(s.startIn(Single)) > 0 {
		singleQuarters = max(singleQuarters, 2)
	}
	if s.spaces[Large] == nil {
		singleQuarters = 4
	} else {
		singleQuarters = max(singleQuarters, s.spaces[Large].Traits().SingleQuarters)
	}
	s.islands = make([]plan, s.opts.Islands)
	var counts [geneSets]int
	for i := range s.islands {
		// In each four, the islands turn to single instructions in the order 1, 3, 2, 0.
		if [...]int{3, 0, 2, 1}[i%4] >= singleQuarters && (len(s.islands) > 1 || singleQuarters < 2) {
			s.islands[i].set = Large
		}
		s.islands[i].rank = counts[s.islands[i].set]
		counts[s.islands[i].set]++
	}
}

// startIn returns the user's programs of one gene set.
func (s *Search) startIn(set GeneSet) (programs [][]uint32) {
	for _, g := range s.start {
		if g.Set == set {
			programs = append(programs, g.Genes)
		}
	}
	return programs
}

// Seed returns the seed, which may be that of the checkpoint.
func (s *Search) Seed() uint64 { return s.opts.Seed }

// Evaluations returns how many programs have been tried. Before Run, they are those of the checkpoint.
func (s *Search) Evaluations() uint64 { return s.evaluations }

// Generations is like Evaluations, but counts generations.
func (s *Search) Generations() uint64 { return s.generation }

// Caution says why the problem may well have no solution, or is empty.
func (s *Search) Caution() string { return s.whole.Traits().Caution }
