package wentel

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/wentel"
)

// maxCells bounds the memory, all of which has to be cleared for each program.
const maxCells = 1 << 16

// In searchSpace a gene is a cell.
type searchSpace struct {
	space.Row
	problem  search.Problem
	traits   search.Traits
	geometry wentel.Geometry
}

func (s *searchSpace) Problem() search.Problem { return s.problem }
func (s *searchSpace) Traits() search.Traits   { return s.traits }

// Problem is part of machines.Searchable.
func (Machine) Problem(opts vm.Options) search.Problem {
	size := geometry(opts)
	return search.Problem{Memory: uint64(size.Cells), WordSize: size.WordSize}
}

// Space is the search.Opener for Wentel programs, which have no input.
func (Machine) Space(p search.Problem) (search.Space, error) {
	if p.GeneSet == search.Large {
		return nil, search.ErrNoLargeGenes
	}
	empty, err := wentel.NewProgram(nil, wentel.Geometry{Cells: int(min(p.Memory, 1<<30)), WordSize: p.WordSize})
	if err != nil {
		return nil, err
	}
	s := &searchSpace{geometry: empty.Geometry()}
	p.Memory, p.WordSize = uint64(s.geometry.Cells), s.geometry.WordSize
	if s.geometry.Cells > maxCells {
		return nil, fmt.Errorf("a search takes a memory of at most %d cells, not %d; ask for fewer cells, or a smaller word size", maxCells, p.Memory)
	}
	if p.MaxLength > s.geometry.Cells {
		return nil, fmt.Errorf("a program of %d cells would not fit in a memory of %d", p.MaxLength, p.Memory)
	}
	wanted := 8 * len(p.Cases[0].Output)
	p.MaxSteps = space.StepLimit(p.MaxSteps, 4*uint64(wanted))
	p.MaxLength = cmp.Or(p.MaxLength, min(s.geometry.Cells, max(256, 2*wanted)))
	for i := range p.Cases {
		if err := space.Printable(p, i, 8); err != nil {
			return nil, err
		}
	}
	s.problem = p
	s.traits = search.Traits{Brood: space.Brood(p.MaxSteps)}
	if wanted > p.MaxLength {
		s.traits.Caution = fmt.Sprintf("the text has %d bits but a program at most %d cells, so only one with a loop can print it; a larger word size gives more room", wanted, p.MaxLength)
	}
	s.Row = space.Row{Most: p.MaxLength, MaxGene: 15}
	for cell := range uint32(16) {
		s.Alphabet = append(s.Alphabet, cell, uint32(wentel.Out0)+cell%2)
	}
	s.Alphabet = slices.DeleteFunc(s.Alphabet, s.excludes)
	return s, nil
}

func (*searchSpace) Seen(int) string { return "" }

func (s *searchSpace) program(genes []uint32) *wentel.Program {
	cells := make([]byte, len(genes))
	for i, gene := range genes {
		cells[i] = byte(gene)
	}
	p, _ := wentel.NewProgram(cells, s.geometry) // IsProgram keeps the genes within the geometry
	return p
}

func (s *searchSpace) Breeder(r *search.Rand) search.Breeder { return breeder{s.Editor(r)} }

// A breeder blames the end of a parent, since that is where it halts, and a wrong bit before makes it worse.
type breeder struct{ *space.Editor }

func (b breeder) Choose(parent, mate []uint32, c int) {
	b.Editor.Choose(parent, mate, c)
	b.Blamed = append(b.Blamed[:0], len(parent))
}

// Grader counts the bits that are missing after the first wrong one, since a step prints one bit.
func (s *searchSpace) Grader(chosen []int, _ search.View) search.Grader {
	var output bytes.Buffer
	m, _ := wentel.New(s.program(nil), wentel.Options{Output: &output})
	limit := machine.Steps(s.problem.MaxSteps)
	return space.EachProgram(func(ctx context.Context, genes, errors []uint32) search.Work {
		output.Reset()
		m.Load(s.program(genes))
		result, _ := m.Run(ctx, limit)
		for i, c := range chosen {
			errors[i] = bitError(output.Bytes(), m.LeftoverBits(), s.problem.Cases[c].Output, result.Status)
		}
		return search.Work(2000 + s.problem.Memory/8 + 2*result.Steps.Uint64())
	})
}

// bitError gives 4 for each wanted bit from the first that is wrong or missing,
// 2 for printing anything else, and 1 for not halting.
func bitError(got []byte, leftover string, want []byte, status machine.Status) uint32 {
	if bytes.Equal(got, want) {
		leftover = "" // such bits are lost
	}
	same := text.CommonPrefix(got, want)
	right, printed := 8*same, 8*len(got)+len(leftover)
	if same < len(want) && same < len(got) {
		right += bits.LeadingZeros8(got[same] ^ want[same])
	} else if same < len(want) {
		for i := 0; i < len(leftover) && leftover[i]-'0' == want[same]>>(7-i)&1; i++ {
			right++
		}
	}
	e := 4 * uint32(8*len(want)-right)
	if printed > right {
		e += 2
	}
	if status != machine.Halted {
		e++
	}
	return e
}

func (s *searchSpace) Program(genes []uint32) search.Program {
	p := s.program(genes)
	source, _ := p.Format(wentel.Asm)
	brief := make([]byte, len(genes))
	for i, gene := range genes {
		brief[i] = "0123456789abcdef"[gene]
	}
	return search.Program{
		Genes: append([]uint32{}, genes...), Length: len(genes), Unit: "cell",
		Source: string(source), Listing: string(source), Brief: string(brief), Runnable: newProgram(p),
	}
}
