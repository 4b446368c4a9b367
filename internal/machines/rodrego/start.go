package rodrego

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/rodrego"
)

// Mnemonics is part of machines.Restrictable.
func (Machine) Mnemonics() []string {
	return []string{rodrego.End.String(), rodrego.Inc.String(), rodrego.Deb.String()}
}

func (s *singleSpace) excludes(op rodrego.Op) bool {
	return slices.Contains(s.problem.Without, int(op))
}

// checkWithout refuses to do without more than one of INC and DEB.
func (s *singleSpace) checkWithout() error {
	if s.excludes(rodrego.End) || len(s.problem.Without) > 1 {
		return errors.New("a search for a RodRego program needs END, and INC or DEB")
	}
	return nil
}

// isExcluded reports whether the search must do without the instruction of a gene.
func (s *singleSpace) isExcluded(gene uint32) bool {
	if unpack(gene).deb {
		return s.excludes(rodrego.Deb)
	}
	return s.excludes(rodrego.Inc)
}

// restrict turns each line with an excluded instruction into one with the other.
func (s *singleSpace) restrict(genes []uint32) []uint32 {
	for i, gene := range genes {
		if s.isExcluded(gene) {
			l := unpack(gene)
			l.deb = !l.deb
			genes[i] = l.pack()
		}
	}
	return genes
}

// Parse is part of search.Parser. The line that runs first becomes the first gene, and every END the one after the last.
func (s *singleSpace) Parse(src []byte) (genes []uint32, err error) {
	p, err := rodrego.Parse(src, rodrego.ParseOptions{})
	if err != nil {
		return nil, err
	}
	if len(p.Values()) > 0 {
		return nil, errors.New("the program gives registers their starting values, which in a search only the cases may do")
	}
	if p.Len() == 0 || p.Instruction(p.Start()).Op == rodrego.End {
		return nil, nil
	}
	order := []int{p.Start()}
	for i := range p.Len() {
		if i != p.Start() && p.Instruction(i).Op != rodrego.End {
			order = append(order, i)
		}
	}
	if len(order) > s.problem.MaxLength {
		return nil, fmt.Errorf("the program has %d lines besides END, but the search's cap on length is %d; raise the cap", len(order), s.problem.MaxLength)
	}
	registers, err := s.placeRegisters(p.Registers())
	if err != nil {
		return nil, err
	}
	place := func(jump int) int {
		if at := slices.Index(order, jump); at >= 0 {
			return at
		}
		return len(order)
	}
	for _, i := range order {
		in := p.Instruction(i)
		if s.excludes(in.Op) {
			return nil, text.Errorf(p.Position(i), "%v is not among the instructions of this search", in.Op)
		}
		if jump := max(in.Next, in.Else); jump >= p.Len() {
			return nil, text.Errorf(p.Position(i), "this line jumps to %s, which no line has as its label", text.Quote(p.Label(jump)))
		}
		genes = append(genes, line{in.Op == rodrego.Deb, registers[in.Register], place(in.Next), place(in.Else)}.pack())
	}
	return genes, nil
}

// placeRegisters gives each register of a program its index in the space. Those that the space lacks take its unused spare ones.
func (s *singleSpace) placeRegisters(used []uint64) (map[uint64]int, error) {
	var free []int
	for i := len(s.registers) - spareRegisters; i < len(s.registers); i++ {
		if !slices.Contains(used, s.registers[i]) {
			free = append(free, i)
		}
	}
	places := map[uint64]int{}
	for _, register := range used {
		places[register] = slices.Index(s.registers, register)
		if places[register] >= 0 {
			continue
		}
		if len(free) == 0 {
			return nil, fmt.Errorf("the program uses more than %d registers that no case names; give R%d a value in a case, if only 0", spareRegisters, register)
		}
		places[register] = free[0]
		free = free[1:]
	}
	return places, nil
}
