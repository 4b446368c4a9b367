package reustmann

import (
	"cmp"
	"fmt"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/reustmann"
)

// Mnemonics is part of machines.Restrictable.
func (Machine) Mnemonics() (names []string) {
	for op := range reustmann.Op(reustmann.NumOps) {
		names = append(names, op.String())
	}
	return names
}

// Parse is part of search.Parser.
func (s *singleSpace) Parse(src []byte) ([]uint32, error) {
	// A program that needs the search's rank, and does not say so, cannot be read alone.
	if alone, err := reustmann.Parse(src, reustmann.ParseOptions{}); err == nil {
		err = cmp.Or(s.checkInstructions(alone), s.checkDirectives(alone))
		if err != nil {
			return nil, err
		}
	}
	p, err := reustmann.Parse(src, reustmann.ParseOptions{Rank: s.rank})
	if err != nil {
		return nil, err
	}
	return p.Words(), s.checkInstructions(p)
}

func (t *task) checkInstructions(p *reustmann.Program) error {
	for i, word := range p.Words() {
		if t.without.has(word) {
			return text.Errorf(p.Position(i), "%v is not among the instructions of this search", reustmann.Op(word))
		}
	}
	return nil
}

// checkDirectives refuses a program that asks for other types than the search's, or for another rank than its or the default.
func (t *task) checkDirectives(p *reustmann.Program) error {
	usualWidth := reustmann.DefaultWidth
	if p.Types() != "" {
		types, _ := cases.ParseTypes(p.Types()) // a program's own are valid
		usualWidth = types.Width()
	}
	rank, types := p.Rank(), t.problem.Types.String()
	otherLength := rank.Length != t.rank.Length && rank.Length != reustmann.DefaultLength
	otherWidth := rank.Width != t.rank.Width && rank.Width != usualWidth
	switch {
	case p.Types() != "" && types == "":
		return fmt.Errorf("the program has the types %s, but the cases have none", p.Types())
	case p.Types() != "" && p.Types() != types:
		return fmt.Errorf("the program has the types %s, but the cases have %s", p.Types(), types)
	case p.Types() != "" && p.Offset() != t.problem.Offset:
		return fmt.Errorf("the program has the offset %d, but the search has %d", p.Offset(), t.problem.Offset)
	case otherLength || otherWidth:
		return fmt.Errorf("the program is for %v, but the search is for %v", rank, t.rank)
	}
	return nil
}
