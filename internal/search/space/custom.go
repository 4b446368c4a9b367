package space

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
)

// A Fitness stores a program's error for each goal, and reports whether it could.
// It may fail only if ctx has ended, or if it has ended the context of the search.
type Fitness func(ctx context.Context, genes, errors []uint32) (judged bool)

// In customSpace a user's function judges rows of genes, and a case stands for one of its goals.
type customSpace struct {
	Row
	problem search.Problem
	allowed []uint32 // the genes, in rising order
	goals   int
	memo    *memo
}

// Custom returns the problem of bringing all the errors that fitness gives to
// 0, with programs made of the genes, and the Opener for it.
func Custom(name string, genes []uint32, goals int, fitness Fitness) (search.Problem, search.Opener, error) {
	if goals < 1 || goals > search.MaxJointCases {
		return search.Problem{}, nil, fmt.Errorf("the number of goals must be from 1 to %d, not %d", search.MaxJointCases, goals)
	}
	problem := search.Problem{Machine: fmt.Sprintf("custom %q of %v", name, genes)}
	for goal := range uint16(goals) {
		problem.Cases = append(problem.Cases, cases.Case{Input: binary.BigEndian.AppendUint16(nil, goal)})
	}
	allowed := slices.Compact(slices.Sorted(slices.Values(genes)))
	remembered := &memo{fitness: fitness}
	return problem, func(p search.Problem) (search.Space, error) {
		if p.GeneSet == search.Large {
			return nil, search.ErrNoLargeGenes
		}
		p.MaxLength = cmp.Or(p.MaxLength, 128)
		return &customSpace{Row{genes, p.MaxLength, slices.Max(genes)}, p, allowed, goals, remembered}, nil
	}, nil
}

func (s *customSpace) Problem() search.Problem { return s.problem }
func (s *customSpace) Traits() search.Traits   { return search.Traits{Brood: 96, Joint: true} }

func (s *customSpace) Seen(c int) string { return string(s.problem.Cases[c].Input) }

func (s *customSpace) IsProgram(genes []uint32) bool {
	isUnknown := func(gene uint32) bool {
		_, found := slices.BinarySearch(s.allowed, gene)
		return !found
	}
	return len(genes) <= s.Most && !slices.ContainsFunc(genes, isUnknown)
}

func (s *customSpace) Grader(chosen []int, _ search.View) search.Grader {
	const workOfFitness = 25_000 // a guess, since a clock would make the result depend on the computer
	all := make([]uint32, s.goals)
	return EachProgram(func(ctx context.Context, genes, errors []uint32) search.Work {
		judged := s.memo.judge(ctx, genes, all)
		for i, c := range chosen {
			errors[i] = search.Unjudged
			if judged {
				errors[i] = all[binary.BigEndian.Uint16(s.problem.Cases[c].Input)]
			}
		}
		return workOfFitness
	})
}

func (s *customSpace) Program(genes []uint32) search.Program {
	return search.Program{Genes: slices.Clone(genes), Length: len(genes), Unit: "gene", Brief: strings.Trim(fmt.Sprint(genes), "[]")}
}
