package space

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// In reustmannSpace a gene is a word.
type reustmannSpace struct {
	base
	row
	rank reustmann.Rank
}

// Reustmann is the search.Opener for Reustmann programs.
func Reustmann(p search.Problem) (search.Space, error) {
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
	p.MaxSteps = stepLimit(p.MaxSteps, 2*haste(longest))
	if uint64(p.MaxLength) > p.Memory {
		return nil, fmt.Errorf("a program of %d words would not fit in a memory of %d", p.MaxLength, p.Memory)
	}
	p.MaxLength = cmp.Or(p.MaxLength, int(min(p.Memory, uint64(min(search.MaxLength, max(128, 4*longestOutput))))))
	for i, c := range p.Cases {
		if err := printable(p, i, 1); err != nil {
			return nil, err
		}
		if len(c.Output) > 0 && uint32(slices.Max(c.Output)) > maxWord {
			return nil, p.Refuse(i, "no program can print the byte %d with words of %d bits, which hold 0 to %d",
				slices.Max(c.Output), p.WordSize, maxWord)
		}
	}
	traits := search.Traits{
		MaxGene: maxWord, Turn: turn(100_000, p.MaxSteps),
		Views: []search.View{search.Exact, viewTidy, viewNear, viewPrefix, viewPrefix, viewPrefix, viewPlaces, viewPlaces, viewPlaces},
	}
	return &reustmannSpace{base{p, traits, stepLimit(0, 2*haste(longest))}, row{reustmannGenes(p.Cases), p.MaxLength}, rank}, nil
}

// printable refuses a case whose output cannot be printed within the step limit, at so many steps a byte.
func printable(p search.Problem, c, stepsPerByte int) error {
	if len(p.Cases[c].Given)+len(p.Cases[c].Wanted) > 0 {
		return p.Refuse(c, "this machine has no registers")
	}
	if n := len(p.Cases[c].Output); uint64(n*stepsPerByte) >= p.MaxSteps {
		return p.Refuse(c, "no program can print these %d bytes and halt within %d steps", n, p.MaxSteps)
	}
	return nil
}

// Seen cuts the bytes to words, and drops final zeros, which read like the end of input.
func (s *reustmannSpace) Seen(c int) string {
	input := bytes.Clone(s.problem.Cases[c].Input)
	for i := range input {
		input[i] &= byte(s.traits.MaxGene)
	}
	return string(bytes.TrimRight(input, "\x00"))
}

func (s *reustmannSpace) program(genes []uint32) *reustmann.Program {
	p, _ := reustmann.NewProgram(genes, s.rank) // Traits and MaxLength keep the genes within the rank
	return p
}

func (s *reustmannSpace) Check(ctx context.Context, genes []uint32, c int) search.Trial {
	var output bytes.Buffer
	want := s.problem.Cases[c]
	m, _ := reustmann.New(s.program(genes), reustmann.Options{Input: bytes.NewReader(want.Input), Output: &output})
	return s.step(ctx, &output, want.Output, func() machine.Status {
		if op, _ := m.Step(); op == reustmann.Halt {
			return machine.Halted
		}
		return machine.Paused
	})
}

// step runs a machine that prints to output by calling its plain stepper, which says how it stands afterwards.
func (b *base) step(ctx context.Context, output *bytes.Buffer, want []byte, step func() machine.Status) search.Trial {
	status := machine.Paused
	for n := uint64(0); status == machine.Paused; n++ {
		if n == b.problem.MaxSteps || output.Len() > len(want)+floodMargin || n%1024 == 1023 && ctx.Err() != nil {
			status = machine.StepLimit
		} else {
			status = step()
		}
	}
	return search.Trial{Status: status, Output: output.Bytes(), Passed: status == machine.Halted && bytes.Equal(output.Bytes(), want)}
}

func (s *reustmannSpace) Program(genes []uint32) search.Program {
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
