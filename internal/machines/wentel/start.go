package wentel

import (
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/wentel"
)

// Mnemonics is part of machines.Restrictable.
func (Machine) Mnemonics() (names []string) {
	for op := range wentel.Op(16) {
		names = append(names, op.String())
	}
	return names
}

// excludes reports whether the search must do without a cell. Any cell may come to be run, an operand too.
func (s *searchSpace) excludes(cell uint32) bool {
	return slices.Contains(s.problem.Without, int(cell))
}

func (s *searchSpace) IsProgram(genes []uint32) bool {
	return s.Row.IsProgram(genes) && !slices.ContainsFunc(genes, s.excludes)
}

// Parse is part of search.Parser.
func (s *searchSpace) Parse(src []byte) (genes []uint32, err error) {
	usual, _ := wentel.NewProgram(nil, wentel.Geometry{}) // the default is valid
	alone, err := wentel.Parse(src, wentel.ParseOptions{})
	if err == nil && alone.Geometry() != s.geometry && alone.Geometry() != usual.Geometry() {
		return nil, fmt.Errorf("the program is for %v, but the search is for %v", alone.Geometry(), s.geometry)
	}
	p, err := wentel.Parse(src, wentel.ParseOptions{Geometry: s.geometry})
	if err != nil {
		return nil, err
	}
	for i, cell := range p.Cells() {
		if s.excludes(uint32(cell)) {
			return nil, text.Errorf(p.Position(i), "a cell here is %v, which is not among the instructions of this search", wentel.Op(cell))
		}
		genes = append(genes, uint32(cell))
	}
	return genes, nil
}
