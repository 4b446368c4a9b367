package reustmann

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// In searchSpace a gene is a word.
type searchSpace struct {
	space.Row
	problem search.Problem
	traits  search.Traits
	usual   uint64 // the default step limit for the cases
	rank    reustmann.Rank
}

func (s *searchSpace) Problem() search.Problem { return s.problem }
func (s *searchSpace) Traits() search.Traits   { return s.traits }

// Problem is part of machines.Searchable.
func (Machine) Problem(opts vm.Options) search.Problem {
	rank := Rank(opts)
	return search.Problem{Memory: rank.Length, WordSize: rank.Width}
}

// Space is the search.Opener for Reustmann programs.
func (Machine) Space(p search.Problem) (search.Space, error) {
	empty, err := reustmann.NewProgram(nil, reustmann.Rank{Length: p.Memory, Width: p.WordSize})
	if err != nil {
		return nil, err
	}
	rank := empty.Rank()
	maxWord := uint32(1<<min(rank.Width, 8) - 1)
	longest, longestOutput := 0, 0
	for _, c := range p.Cases {
		longest, longestOutput = max(longest, len(c.Input)+len(c.Output)), max(longestOutput, len(c.Output))
	}
	p.Memory, p.WordSize = rank.Length, rank.Width
	p.MaxSteps = space.StepLimit(p.MaxSteps, 2*haste(longest))
	if uint64(p.MaxLength) > p.Memory {
		return nil, fmt.Errorf("a program of %d words would not fit in a memory of %d", p.MaxLength, p.Memory)
	}
	p.MaxLength = cmp.Or(p.MaxLength, int(min(p.Memory, uint64(min(search.MaxLength, max(128, 4*longestOutput))))))
	for i, c := range p.Cases {
		if err := space.Printable(p, i, 1); err != nil {
			return nil, err
		}
		if len(c.Output) > 0 && uint32(slices.Max(c.Output)) > maxWord {
			return nil, p.Refuse(i, "no program can print the byte %d with words of %d bits, which hold 0 to %d",
				slices.Max(c.Output), p.WordSize, maxWord)
		}
	}
	traits := search.Traits{
		MaxGene: maxWord, Turn: space.Turn(100_000, p.MaxSteps),
		Views: []search.View{search.Exact, viewTidy, viewNear, viewPrefix, viewPrefix, viewPrefix, viewPlaces, viewPlaces, viewPlaces},
	}
	return &searchSpace{space.Row{Alphabet: reustmannGenes(p.Cases), Most: p.MaxLength}, p, traits, space.StepLimit(0, 2*haste(longest)), rank}, nil
}

// Seen cuts the bytes to words, and drops final zeros, which read like the end of input.
func (s *searchSpace) Seen(c int) string {
	input := bytes.Clone(s.problem.Cases[c].Input)
	for i := range input {
		input[i] &= byte(s.traits.MaxGene)
	}
	return string(bytes.TrimRight(input, "\x00"))
}

func (s *searchSpace) program(genes []uint32) *reustmann.Program {
	p, _ := reustmann.NewProgram(genes, s.rank) // Traits and MaxLength keep the genes within the rank
	return p
}

func (s *searchSpace) Check(ctx context.Context, genes []uint32, c int) judge.Verdict {
	return judge.Step(ctx, program{Program: s.program(genes)}, s.problem.Cases[c], s.problem.MaxSteps)
}

func (s *searchSpace) Program(genes []uint32) search.Program {
	p := s.program(genes)
	long, _ := p.Format(reustmann.Long)
	short, _ := p.Format(reustmann.Short)
	listing := short
	if len(p.Losses(reustmann.Short)) > 0 {
		listing = long
	}
	return search.Program{
		Genes: p.Words(), Words: append([]uint32{}, genes...), Length: len(genes), Unit: "word",
		Source: string(long), Listing: string(listing), Brief: strings.TrimSuffix(string(short), "\n"),
	}
}
