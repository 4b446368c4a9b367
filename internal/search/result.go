package search

import (
	"context"
	"slices"
	"time"
)

// A Generation is the state of a search after one island's turn.
type Generation struct {
	Number      uint64 // from 1
	Evaluations uint64
	Elapsed     time.Duration // in this call of Run

	// Best is the best program so far, on any island. Error and Passed are over
	// Total cases: all that the search may see, or a sample of a few hundred.
	Best          Program
	Error         uint64
	Passed, Total int
	Example       Trial // its smallest failure, or a pass if it has none

	Island int // whose turn it was, from 0
	Census Census
}

// A Tally is how a program did on a set of cases, by the plain stepper.
type Tally struct {
	Passed, Total int
	Failures      []Trial // in the order of the Problem, at most MaxFailures
}

// MaxFailures is how many failures a Tally keeps.
const MaxFailures = 1000

// A Result is the end of a search.
type Result struct {
	// Solved says that the plain stepper passed the program on every case, held out or not.
	Solved  bool
	Program Program
	Problem Problem // with its defaults filled in

	Training, Holdout Tally // a case that repeats another counts once

	Seed        uint64
	Evaluations uint64
	Generations uint64
	Elapsed     time.Duration

	History []Record // from the start of the search, before any checkpoint
	Sampled int      // the number of cases that History is about
}

// A Record is a moment at which the best program got better, in the terms of a Generation.
type Record struct {
	Evaluations, Error uint64
	Passed             int
}

// maxHistory is how many Records are kept. At that number, every other one goes.
const maxHistory = 2048

func (s *Search) record() {
	n := len(s.history)
	if n > 0 && s.history[n-1].Error == s.best.total {
		return
	}
	if n == maxHistory {
		for i := range n / 2 {
			s.history[i] = s.history[2*i]
		}
		s.history = s.history[:n/2]
	}
	s.history = append(s.history, Record{s.evaluations, s.best.total, s.best.passed})
}

// A leader is a program with its errors on the cases that every job has.
type leader struct {
	member
	passed int
}

func (s *Search) measure(ctx context.Context, genes []uint32) leader {
	l := leader{member: member{genes: genes, errors: make([]uint32, s.pool)}}
	s.grade(ctx, genes, l.errors)
	for _, e := range l.errors {
		if l.total += uint64(e); e == 0 {
			l.passed++
		}
	}
	return l
}

func (l leader) better(other leader) bool {
	if l.total != other.total {
		return l.total < other.total
	}
	return len(l.genes) < len(other.genes)
}

func (s *Search) describe(ctx context.Context, island int, census Census, elapsed time.Duration) Generation {
	all, example := s.space.Problem().Cases, 0
	for c, e := range s.best.errors {
		if e > 0 && (s.best.errors[example] == 0 || size(all[c]) < size(all[example])) {
			example = c
		}
	}
	return Generation{
		Number: s.generation, Evaluations: s.evaluations, Elapsed: elapsed,
		Best: s.space.Program(s.champion), Error: s.best.total, Passed: s.best.passed, Total: s.pool,
		Example: s.trial(ctx, s.champion, s.training[example]),
		Island:  island, Census: census,
	}
}

func (s *Search) trial(ctx context.Context, genes []uint32, c int) Trial {
	return Trial{c, s.whole.Check(ctx, genes, c)}
}

// conclude simplifies the best program, and has the plain stepper judge it.
func (s *Search) conclude(ctx context.Context) Result {
	genes := simplify(ctx, s.space, s.champion, NewRand(s.opts.Seed, simplifyStream), s.evaluations)
	ctx = context.WithoutCancel(ctx)
	training := s.tally(ctx, genes, s.training)
	if s.solved && training.Passed < training.Total {
		genes, training = s.champion, s.tally(ctx, s.champion, s.training)
	}
	holdout := s.tally(ctx, genes, s.held)
	return Result{
		Solved:  training.Passed == training.Total && holdout.Passed == holdout.Total,
		Program: s.space.Program(genes), Problem: s.whole.Problem(), Training: training, Holdout: holdout,
		Seed: s.opts.Seed, Evaluations: s.evaluations, Generations: s.generation, History: s.history, Sampled: s.pool,
	}
}

func (s *Search) tally(ctx context.Context, genes []uint32, cases []int) Tally {
	t := Tally{Total: len(cases)}
	for _, c := range slices.Sorted(slices.Values(cases)) {
		if trial := s.trial(ctx, genes, c); trial.Passed {
			t.Passed++
		} else if len(t.Failures) < MaxFailures {
			t.Failures = append(t.Failures, trial)
		}
	}
	return t
}
