package rodrego

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/machines/rodrego/gene"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/rodrego"
)

// In a largeSpace the genes are those of package gene.
type largeSpace struct {
	space.Row
	single    *singleSpace
	problem   search.Problem
	registers []uint64 // those of single, and the one through which a number is copied
}

func openLarge(p search.Problem, single *singleSpace) (search.Space, error) {
	const mostGenes, moreSteps = 32, 100 // a copy or a loop takes several steps for each bean
	p.MaxLength = cmp.Or(p.MaxLength, maxLines)
	p.MaxSteps = cmp.Or(p.MaxSteps, min(moreSteps*single.usual, search.MaxSteps))
	return &largeSpace{
		Row:    space.Row{Alphabet: gene.Alphabet(len(single.registers)), Most: mostGenes, MaxGene: math.MaxUint32},
		single: single, problem: p, registers: append(slices.Clip(single.registers), firstUnused(single.registers)),
	}, nil
}

func (s *largeSpace) Problem() search.Problem { return s.problem }
func (s *largeSpace) Seen(c int) string       { return s.single.Seen(c) }
func (s *largeSpace) Traits() search.Traits   { return search.Traits{Brood: 96, SingleQuarters: 2} }

func (s *largeSpace) IsProgram(genes []uint32) bool {
	isUnknown := func(g uint32) bool { return !gene.IsValid(g, len(s.single.registers)) }
	return len(genes) <= maxLines && !slices.ContainsFunc(genes, isUnknown)
}

func (s *largeSpace) Complexity(genes []uint32) int { return gene.Complexity(genes) }

func (s *largeSpace) Fits(genes []uint32) bool {
	code, _ := gene.Compile(genes, s.registers)
	return len(code)-1 <= s.problem.MaxLength
}

func (s *largeSpace) Constant(c int) []uint32 {
	genes := gene.Giving(s.single.indexed(s.problem.Cases[c].Wanted), len(s.single.registers)-1)
	if !s.IsProgram(genes) {
		return nil
	}
	return genes
}

// Grader lets a run have as many genes as a quick view of single instructions has steps.
func (s *largeSpace) Grader(chosen []int, _ search.View) search.Grader {
	examples := s.single.examples(chosen, viewQuick)
	m := gene.NewInterpreter(len(s.registers))
	return space.EachProgram(func(ctx context.Context, genes, errors []uint32) (work search.Work) {
		m.Load(genes)
		for i := 0; i < len(examples) && (work < space.WorkPerPoll || ctx.Err() == nil); i++ {
			ran, halted := m.Run(examples[i].given, examples[i].limit, s.problem.MaxSteps)
			errors[i] = examples[i].errorOf(m.Registers, halted)
			work += search.Work(20 + 4*ran)
		}
		return work
	})
}

// Program puts a comment above the lines of each gene.
func (s *largeSpace) Program(genes []uint32) search.Program {
	code, comments := gene.Compile(genes, s.registers)
	compiled, _ := rodrego.NewProgram(code) // every jump stays inside
	p := describe(compiled)
	var source strings.Builder
	for i, line := range slices.Collect(strings.Lines(p.Source)) {
		for _, comment := range comments[i] {
			source.WriteString("# " + comment + "\n")
		}
		source.WriteString(line)
	}
	p.Source = source.String()
	p.Listing = p.Source
	return p
}
