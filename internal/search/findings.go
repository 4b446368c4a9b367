package search

import (
	"context"
	"slices"
)

// findings are the best programs that the islands have offered. All of them fit the machine.
// A copy stays as it is when the original changes.
type findings struct {
	fronts      [geneSets][]*finding // by rising length, each with a lower error than all before it
	leaders     [geneSets]*finding   // the best on the pool alone, and so fit to be a migrant
	mostPassing *finding
	history     []Record
}

// A finding is a program with its errors on the cases that the coordinator measures.
type finding struct {
	Genome
	errors      []uint32
	total, pool uint64 // the sum of all errors, and of those on the pool
	passed      int

	// These are filled in when they are first needed.
	program *Program
	example *Trial
}

// maxFront bounds a front. A longer one loses a program from its middle.
const maxFront = 256

// A Record is a moment at which the best program got better, in the terms of a Generation.
type Record struct {
	Evaluations, Error uint64
	Passed             int
}

// maxHistory is how many Records are kept. At that number, every other one goes.
const maxHistory = 2048

func (s *Search) measure(ctx context.Context, g Genome) *finding {
	errors := make([]uint32, len(s.measured))
	s.graders[g.Set](ctx, [][]uint32{g.Genes}, errors)
	return s.newFinding(g, errors)
}

func (s *Search) newFinding(g Genome, errors []uint32) *finding {
	return &finding{Genome: g, errors: errors, total: sum(errors), pool: sum(errors[:s.pool]), passed: zeros(errors)}
}

// consider adds a program to the findings where it is better than they are.
func (s *Search) consider(ctx context.Context, g Genome) {
	front := s.fronts[g.Set]
	if slices.ContainsFunc(front, func(other *finding) bool { return slices.Equal(other.Genes, g.Genes) }) {
		return
	}
	f := s.measure(ctx, g)
	joinsFront := !slices.ContainsFunc(front, func(other *finding) bool { return other.dominates(f) })
	leader := s.leaders[g.Set]
	leads := leader == nil || f.pool < leader.pool || f.pool == leader.pool && len(f.Genes) < len(leader.Genes)
	passesMost := s.mostPassing == nil || f.passed > s.mostPassing.passed || f.passed == s.mostPassing.passed && f.total < s.mostPassing.total
	if !joinsFront && !leads && !passesMost || !s.spaces[g.Set].Fits(g.Genes) {
		return
	}
	if joinsFront {
		front = append(slices.DeleteFunc(slices.Clone(front), f.dominates), f)
		slices.SortFunc(front, func(a, b *finding) int { return len(a.Genes) - len(b.Genes) })
		if len(front) > maxFront {
			front = slices.Delete(front, maxFront/2, maxFront/2+1)
		}
		s.fronts[g.Set] = front
	}
	if leads {
		s.leaders[g.Set] = f
	}
	if passesMost {
		s.mostPassing = f
	}
}

// dominates reports whether a finding is no longer than another, and no worse.
func (f *finding) dominates(other *finding) bool {
	return len(f.Genes) <= len(other.Genes) && f.total <= other.total
}

// best returns the finding with the lowest error, or nil if there is none yet.
func (f *findings) best() (best *finding) {
	for _, front := range f.fronts {
		if n := len(front); n > 0 && (best == nil || front[n-1].total <= best.total) {
			best = front[n-1]
		}
	}
	return best
}

// noteRecord adds to the history if the best program has a new error.
func (s *Search) noteRecord() {
	best, n := s.best(), len(s.history)
	if best == nil || n > 0 && s.history[n-1].Error <= best.total {
		return
	}
	if n == maxHistory {
		var thinned []Record
		for i := 0; i < n; i += 2 {
			thinned = append(thinned, s.history[i])
		}
		s.history = thinned
	}
	s.history = append(s.history, Record{s.evaluations, best.total, best.passed})
}
