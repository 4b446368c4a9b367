package search

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// A StartProgram is a program to begin with, as a user gives it.
type StartProgram struct {
	Source []byte
	Genes  []uint32 // single instructions, if Source is nil
}

// A Parser is a Space of single instructions that can read programs.
type Parser interface {
	// Parse returns the genes of a source, or the reason why it is no program of the space.
	Parse(src []byte) ([]uint32, error)
}

// A StartError is about one of Options.StartFrom.
type StartError struct {
	Index int
	Err   error
}

func (e *StartError) Error() string {
	return fmt.Sprintf("cannot start from program %d: %v", e.Index+1, e.Err)
}

func (e *StartError) Unwrap() error { return e.Err }

// genesLabel begins the comment that holds the large genes of a saved program. It has the version of their numbering.
const genesLabel = "tarpit genes 1:"

// withGenes adds that comment to a program of large genes.
func withGenes(p Program, g Genome) Program {
	if g.Set == Large {
		marker := p.Runnable.Machine().Info().Comments[0]
		p.Source += fmt.Sprintf("%s %s %s\n", marker, genesLabel, strings.Trim(fmt.Sprint(g.Genes), "[]"))
	}
	return p
}

// readStart reads Options.StartFrom.
func (s *Search) readStart() error {
	for i, p := range s.opts.StartFrom {
		source, _ := text.Decode(p.Source) // a damaged text is refused when it is parsed
		_, listed, hasGenes := strings.Cut(source, genesLabel)
		if hasGenes {
			genes, ok := s.largeGenes(listed, p.Source)
			if ok {
				s.start = append(s.start, Genome{Large, genes})
				continue
			}
			s.staleStart = append(s.staleStart, i)
		}
		genes, err := s.singleGenes(p)
		if err != nil && hasGenes {
			err = fmt.Errorf("%w (%s)", err, StaleGenes)
		}
		if err != nil {
			return &StartError{i, err}
		}
		s.start = append(s.start, Genome{Single, genes})
	}
	return nil
}

// StaleGenes explains why the genes in a program's comment were not used.
const StaleGenes = "the large genes in its last comment do not give this program with these cases and options, so it is read as single instructions"

// StaleStart lists those of Options.StartFrom to which StaleGenes applies.
func (s *Search) StaleStart() []int { return s.staleStart }

// largeGenes reads the genes that a line lists, and believes them only if they compile to the program in src.
func (s *Search) largeGenes(listed string, src []byte) (genes []uint32, ok bool) {
	if end := strings.IndexAny(listed, "\r\n"); end >= 0 {
		listed = listed[:end]
	}
	for field := range strings.FieldsSeq(listed) {
		gene, err := strconv.ParseUint(field, 10, 32)
		if err != nil {
			return nil, false
		}
		genes = append(genes, uint32(gene))
	}
	space := s.spaces[Large]
	if space == nil || !space.IsProgram(genes) || !space.Fits(genes) {
		return nil, false
	}
	compiled := space.Program(genes)
	m := compiled.Runnable.Machine()
	form := compiled.Runnable.Form()
	want := reformat(m, []byte(compiled.Source), form)
	return genes, want != nil && bytes.Equal(reformat(m, src, form), want)
}

// reformat returns a source without its comments and layout, or nil if it is no program.
func reformat(m vm.Machine, src []byte, form string) []byte {
	p, err := m.Parse(src, vm.Options{})
	if err != nil {
		return nil
	}
	formatted, _, _ := p.Format(form)
	return formatted
}

func (s *Search) singleGenes(p StartProgram) (genes []uint32, err error) {
	space := s.spaces[Single]
	genes = slices.Clone(p.Genes)
	if p.Source != nil {
		parser, ok := space.(Parser)
		if !ok {
			return nil, errors.New("this search takes genes, and no source")
		}
		genes, err = parser.Parse(p.Source)
	}
	switch limit := space.Problem().MaxLength; {
	case err != nil:
		return nil, err
	case len(genes) > limit:
		return nil, fmt.Errorf("the program's length is %d, but the search's cap on length is %d; raise the cap", len(genes), limit)
	case !space.IsProgram(genes):
		return nil, errors.New("the program has a gene that this search does not allow")
	}
	return genes, nil
}

// tryStart makes findings of the programs to begin with, so that the answer is no worse. The first that passes ends the search.
func (s *Search) tryStart(ctx context.Context) {
	for i, g := range s.start {
		before := s.findings
		if s.generation == 0 {
			s.consider(ctx, g)
		}
		passes := s.passesPlainly(ctx, g)
		if ctx.Err() != nil {
			s.findings = before
			return
		}
		if passes {
			s.solution = &solution{Genome: g}
			s.startPasses = true
			s.evaluations = max(s.evaluations, uint64(i+1))
			s.noteRecord()
			return
		}
	}
}
