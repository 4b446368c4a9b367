package search

import (
	"context"
	"slices"
	"time"
)

// progress is what a checkpoint holds.
type progress struct {
	generation  uint64 // the next to be taken in
	evaluations uint64
	effort

	islands []plan
	findings
	solution *solution // the best program that passes all training cases, if any
	solvedAt Work      // when the first was found
	rivals   uint64    // how many programs have passed all cases since the solution did, and been no better
}

// A plan is all that decides an island's next job.
type plan struct {
	set       GeneSet
	rank      int // its place among the islands that began with its gene set
	state     []byte
	restart   bool
	newcomers [][]uint32
	extra     []int // cases beyond the pool, on which its fits have failed

	best       []uint32 // of its last turn, for other islands to take in
	sawLargest bool     // whether reserved cases may have shaped its members
}

// maxExtra is the most cases that a job has beyond the pool.
const maxExtra = 64

// severalRivals confirm a solution of large genes, by passing all cases and being no simpler.
const severalRivals = 6

// A solution is a program that the plain stepper has passed on all training cases.
type solution struct {
	Genome
	sawLargest bool
}

// isDone reports whether the search has a solution, and has looked long enough for a better one.
// The first is often more complex than it need be, and then more often wrong on other inputs.
// One that was bred on the largest cases may well be a mere table, which is worth a longer look.
// So is one of large genes, which can fit cases by accident, until several rivals have been no simpler.
func (s *Search) isDone() bool {
	const second Work = 1_000_000_000
	looked := s.work - s.solvedAt
	switch {
	case s.solution == nil:
		return false
	case s.startPasses || len(s.training) == 1 || s.whole.Traits().Joint:
		return true
	case s.solution.sawLargest:
		return looked >= min(4*second+8*s.solvedAt, 30*second)
	case s.solution.Set == Large && s.rivals < severalRivals:
		return looked >= min(2*second+8*s.solvedAt, 30*second)
	case s.seeksSingle():
		return looked >= min(second+s.solvedAt, 10*second)
	}
	return looked >= min(second/4+s.solvedAt, 10*second)
}

// seeksSingle reports whether a solution of large genes is confirmed, but would give way to a
// shorter one of single instructions. Then the islands turn to those for the rest of the search.
func (s *Search) seeksSingle() bool {
	isConfirmed := s.solution != nil && s.solution.Set == Large && !s.solution.sawLargest && s.rivals >= severalRivals
	return isConfirmed && !s.prefersLarge() && s.spaces[Large].Traits().SingleQuarters > 0
}

// takeIn makes a generation part of the progress, wholly or, if ctx ends, not at all.
func (s *Search) takeIn(ctx context.Context, o outcome, start time.Time) error {
	island := s.islandOf(s.generation)
	before := s.progress
	failed := s.takeFindings(ctx, island, o)
	if err := ctx.Err(); err != nil {
		s.progress = before
		return err
	}
	s.planNextTurn(island, o, failed)
	s.endGeneration(ctx, island, o.census, start)
	return nil
}

func (s *Search) endGeneration(ctx context.Context, island int, census Census, start time.Time) {
	s.generation++
	if s.opts.Watch != nil {
		s.opts.Watch(s.describe(ctx, island, census, time.Since(start)))
	}
}

// takeFindings counts a turn's effort, and keeps what is worth keeping of its programs.
// If it has a fit that fails a training case, it returns that case, and otherwise −1.
func (s *Search) takeFindings(ctx context.Context, island int, o outcome) (failed int) {
	s.evaluations += uint64(o.tried)
	s.work += o.work
	s.executions += o.executions
	p := &s.islands[island]
	for _, genes := range o.offers {
		s.consider(ctx, Genome{p.set, genes})
	}
	s.noteRecord()
	if o.fit == nil {
		return -1
	}
	failed = firstFailure(ctx, s.spaces[p.set], o.fit, upTo(len(s.training))[s.pool:])
	if failed < 0 {
		s.considerSolution(ctx, &solution{Genome{p.set, o.fit}, p.sawLargest})
	}
	return failed
}

// considerSolution keeps the better of the solution and a program that has passed all training cases.
func (s *Search) considerSolution(ctx context.Context, rival *solution) {
	switch {
	case s.solution != nil && !s.prefers(rival, s.solution):
		s.rivals++
	case s.passesPlainly(ctx, rival.Genome):
		if s.solution == nil {
			s.solvedAt = s.work
		}
		s.solution, s.rivals = rival, 0
	}
}

// prefers reports whether one solution is more likely than another to be right on other inputs.
func (s *Search) prefers(a, b *solution) bool {
	switch {
	case a.sawLargest != b.sawLargest:
		return b.sawLargest
	case a.Set == b.Set:
		return s.spaces[a.Set].Complexity(a.Genes) < s.spaces[b.Set].Complexity(b.Genes)
	case s.prefersLarge():
		return a.Set == Large
	}
	return s.program(a.Genome).Length < s.program(b.Genome).Length
}

// prefersLarge reports whether inputs may be longer than the cases have. Large genes keep
// their data apart from their code, where a long input often overwrites single instructions.
func (s *Search) prefersLarge() bool { return s.hasReserve() && len(s.problem.Cases[0].Wanted) == 0 }

func (s *Search) hasReserve() bool { return s.breeding < len(s.training) }

// countIslands returns how many islands use a gene set.
func (s *Search) countIslands(set GeneSet) (count int) {
	for _, p := range s.islands {
		if p.set == set {
			count++
		}
	}
	return count
}

// planNextTurn decides what an island gets for its next turn.
//
// Three islands in four take in no programs, since that would undo their restarts, and
// never see a reserved case: they start again when their fit fails one. The fourth collects.
// It is the most patient, carries on the work of the rest, and learns from reserved cases too,
// so that the search ends with a program that passes all cases even if it finds no general one.
func (s *Search) planNextTurn(island int, o outcome, failed int) {
	p := &s.islands[island]
	p.state, p.best = o.population, o.offers[0]
	p.restart, p.newcomers = false, nil
	count := s.countIslands(p.set)
	collects := (p.rank%4 == 3 || p.rank == count-1) && s.solution == nil
	switch {
	case p.set == Large && s.seeksSingle():
		*p = plan{set: Single, rank: p.rank}
	case p.sawLargest && s.solution != nil:
		p.state, p.extra, p.sawLargest = nil, nil, false
	case failed >= 0 && (failed < s.breeding || collects):
		p.addExtra(failed)
		p.sawLargest = p.sawLargest || failed >= s.breeding
	case o.fit != nil:
		p.restart = true
	}
	if collects && count > 1 {
		s.sendMigrant(island)
	}
}

// addExtra gives an island a case that its fit has failed. When it has too many,
// it starts again, since its members' errors would be for cases that are gone.
func (p *plan) addExtra(c int) {
	if len(p.extra) == maxExtra {
		p.state = nil
		p.extra = p.extra[maxExtra/2:]
	}
	p.extra = append(slices.Clip(p.extra), c)
}

// sendMigrant gives a collecting island the best program of another, each in turn. Every other collector gets the best of all instead.
func (s *Search) sendMigrant(island int) {
	p := &s.islands[island]
	var others []*plan
	for i := range s.islands {
		if other := &s.islands[i]; other != p && other.set == p.set && other.best != nil {
			others = append(others, other)
		}
	}
	if len(others) == 0 {
		return
	}
	round := s.generation / uint64(len(s.islands))
	from := others[round%uint64(len(others))]
	migrant, sawLargest := from.best, from.sawLargest
	if leader := s.leaders[p.set]; p.rank%8 == 7 && leader != nil {
		migrant = leader.Genes
		sawLargest = slices.ContainsFunc(others, func(other *plan) bool { return other.sawLargest })
	}
	p.newcomers = [][]uint32{migrant}
	p.sawLargest = p.sawLargest || sawLargest
}
