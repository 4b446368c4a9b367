package search

import (
	"context"
	"slices"
)

// A Disguiser is a Space in which a program can pass its cases by an accident of their values.
type Disguiser interface {
	// Disguised returns a space whose cases are like this one's, but with values
	// that expose such accidents. It has none unless genes, a right program,
	// shows that their outputs can be guessed.
	Disguised(ctx context.Context, r *Rand, genes []uint32) Space
}

// A simplifier makes a program simpler and sturdier, and no worse on any case.
type simplifier struct {
	*meter
	rand      *Rand
	deadline  Work    // the meter's reading at which to stop
	stages    []stage // they grow, so that most bad programs cost one run
	disguised grader  // nil if there are no such cases

	current, best candidate
	bestFits      bool
}

// A stage is some of the cases, with the errors that must not rise.
type stage struct {
	grade   grader
	allowed []uint32
}

type candidate struct {
	genes      []uint32
	frailty    int // how many disguised cases it fails
	complexity int
}

// simplify does up to so much work. Unless it is given a program that does not fit the machine, it returns one that does.
func simplify(m *meter, genes []uint32, r *Rand, allowance Work) []uint32 {
	if m.ctx.Err() != nil {
		return genes
	}
	s := &simplifier{meter: m, rand: r, deadline: m.work + allowance}
	isRight := s.setStages(genes)
	s.current = candidate{slices.Clone(genes), 0, m.space.Complexity(genes)}
	if isRight {
		s.disguise(genes)
	}
	s.best = s.current
	s.bestFits = m.space.Fits(genes)
	s.trim()
	if isRight {
		s.wander(s.patience(allowance))
		s.current = s.best
		s.deadline = m.work + allowance/4
		s.trim()
	}
	return s.best.genes
}

// patience returns how long to wander without a gain. A few large genes have few simpler neighbours.
func (s *simplifier) patience(allowance Work) Work {
	const workPerComplexity = 200_000
	if s.space.Traits().inBlocks() {
		return min(allowance/2, workPerComplexity*Work(s.best.complexity))
	}
	return allowance / 2
}

// setStages reports whether the program passes all cases.
func (s *simplifier) setStages(genes []uint32) (isRight bool) {
	traits := s.space.Traits()
	left := upTo(len(s.space.Problem().Cases))
	isRight = true
	for n := max(1, traits.Block); len(left) > 0; n *= 8 {
		n = min(n, len(left))
		if traits.Joint {
			n = len(left)
		}
		grade := s.grader(left[:n], Exact)
		allowed := slices.Clone(grade(genes))
		s.stages = append(s.stages, stage{grade, allowed})
		isRight = isRight && sum(allowed) == 0
		left = left[n:]
	}
	return isRight
}

func (s *simplifier) disguise(genes []uint32) {
	d, ok := s.space.(Disguiser)
	if !ok {
		return
	}
	disguised := &meter{ctx: s.ctx, space: d.Disguised(s.ctx, s.rand, genes)}
	if n := len(disguised.space.Problem().Cases); n > 0 {
		grade := disguised.grader(upTo(n), Exact)
		s.disguised = func(programs ...[]uint32) []uint32 {
			disguised.work = 0
			errors := grade(programs...)
			s.work += disguised.work
			return errors
		}
		s.current.frailty = s.frailty(genes)
	}
}

func (s *simplifier) frailty(genes []uint32) int {
	if s.disguised == nil {
		return 0
	}
	errors := s.disguised(genes)
	return len(errors) - zeros(errors)
}

func (s *simplifier) goesOn() bool { return s.work < s.deadline && s.ctx.Err() == nil }

// try makes a child the current program if it is as good, and reports whether it did.
func (s *simplifier) try(child []uint32) bool {
	for _, st := range s.stages {
		if beats(st.allowed, st.grade(child)) {
			return false
		}
	}
	frailty := s.frailty(child)
	if frailty > s.current.frailty || s.ctx.Err() != nil {
		return false
	}
	s.current = candidate{append([]uint32{}, child...), frailty, s.space.Complexity(child)}
	if frailty < s.best.frailty || s.current.complexity < s.best.complexity || !s.bestFits && s.current.complexity == s.best.complexity {
		if fits := s.fits(child); fits || !s.bestFits {
			s.best, s.bestFits = s.current, fits
		}
	}
	return true
}

// fits counts the work of compiling. For a program that does not fit, every way to compile it has been tried.
func (s *simplifier) fits(genes []uint32) bool {
	const workToCompile, workToTryAll = 100_000, 3_000_000
	if s.space.Fits(genes) {
		s.work += workToCompile
		return true
	}
	s.work += workToTryAll
	return false
}

// trim cuts out spans of genes, the longest first, until none can go.
func (s *simplifier) trim() {
	var child []uint32
	for before := len(s.current.genes) + 1; len(s.current.genes) < before; {
		before = len(s.current.genes)
		for _, n := range []int{64, 16, 8, 6, 5, 4, 3, 2, 1} {
			for i := len(s.current.genes) - n; i >= 0 && s.goesOn(); i-- {
				if i+n > len(s.current.genes) {
					continue
				}
				child = s.space.Cut(child[:0], s.current.genes, i, i+n)
				if len(child) < len(s.current.genes) {
					s.try(child)
				}
			}
		}
	}
}

// wander drifts among right programs that are hardly more complex than the best, and so finds
// gains that take two changes or more. It gives up after so much work without one.
//
// Half of its parents first lose a long span, so that a loop can take the place of repeated
// code. Such a program is shorter, and also right for longer inputs than the cases have.
func (s *simplifier) wander(patience Work) {
	const slack, brood, workToDraw = 45, 16, 150
	breeder := s.space.Breeder(s.rand)
	lastGain, best := s.work, s.best
	var parent []uint32
	for s.goesOn() && s.work < lastGain+patience {
		genes := s.current.genes
		parent = append(parent[:0], genes...)
		if s.rand.OneIn(2) {
			i := s.rand.Below(len(genes))
			parent = s.space.Cut(parent[:0], genes, i, i+s.rand.Below(len(genes)-i+1))
		}
		breeder.Choose(parent, s.best.genes, s.rand.Below(len(s.space.Problem().Cases)))
		for range brood {
			s.work += workToDraw
			child := breeder.Child()
			complexity := s.space.Complexity(child)
			mayGrow := complexity <= s.best.complexity+slack && s.rand.OneIn(4)
			if (complexity <= s.current.complexity || mayGrow) && !slices.Equal(child, genes) && s.goesOn() && s.try(child) {
				break
			}
		}
		if s.best.complexity < best.complexity || s.best.frailty < best.frailty {
			lastGain, best = s.work, s.best
		}
	}
}
