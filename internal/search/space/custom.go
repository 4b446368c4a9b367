package space

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
)

// In customSpace a user's function judges rows of genes, and a case stands for one of its goals.
type customSpace struct {
	Row
	problem search.Problem
	goals   int
	fitness func(genes, errors []uint32)
}

// Custom returns the problem of bringing all the errors that fitness gives to
// 0, with programs made of the genes, and the Opener for it.
func Custom(name string, genes []uint32, goals int, fitness func(genes, errors []uint32)) (search.Problem, search.Opener, error) {
	switch {
	case fitness == nil:
		return search.Problem{}, nil, errors.New("there is no fitness function")
	case goals < 1 || goals > search.MaxJointCases:
		return search.Problem{}, nil, fmt.Errorf("the number of goals must be from 1 to %d, not %d", search.MaxJointCases, goals)
	}
	problem := search.Problem{Machine: fmt.Sprintf("custom %q of %v", name, genes)}
	for goal := range uint16(goals) {
		problem.Cases = append(problem.Cases, cases.Case{Input: binary.BigEndian.AppendUint16(nil, goal)})
	}
	remembered := (&memo{fitness: fitness}).judge
	return problem, func(p search.Problem) (search.Space, error) {
		if p.GeneSet == search.Large {
			return nil, search.ErrNoLargeGenes
		}
		p.MaxLength = cmp.Or(p.MaxLength, 128)
		return &customSpace{Row{genes, p.MaxLength, slices.Max(genes)}, p, goals, remembered}, nil
	}, nil
}

func (s *customSpace) Problem() search.Problem { return s.problem }
func (s *customSpace) Traits() search.Traits   { return search.Traits{Brood: 96, Joint: true} }

func (s *customSpace) Seen(c int) string { return string(s.problem.Cases[c].Input) }

func (s *customSpace) Grader(chosen []int, _ search.View) search.Grader {
	const workOfFitness = 25_000 // a guess, since a clock would make the result depend on the computer
	all := make([]uint32, s.goals)
	return EachProgram(func(_ context.Context, genes, errors []uint32) search.Work {
		s.fitness(genes, all)
		for i, c := range chosen {
			errors[i] = all[binary.BigEndian.Uint16(s.problem.Cases[c].Input)]
		}
		return workOfFitness
	})
}

func (s *customSpace) Program(genes []uint32) search.Program {
	return search.Program{Genes: slices.Clone(genes), Length: len(genes), Unit: "gene", Brief: strings.Trim(fmt.Sprint(genes), "[]")}
}
