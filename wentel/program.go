package wentel

import (
	"maps"
	"slices"
	"sort"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
)

// A Program is a row of cells with the geometry that it was made for. It is made
// by Parse or NewProgram and never changes, so any number of machines may share it.
type Program struct {
	cells    []byte
	geometry Geometry
	form     Form
	spans    []span
	labels   map[string]int
	warnings machine.Diagnostics
}

// A span places a run of cells in the source: the first one at a position, and
// each further one stride columns to the right. It ends where the next begins.
type span struct {
	first, stride int32
	at            machine.Position
	data          bool
}

// NewProgram returns the program made of a copy of cells, each from 0 to 15.
func NewProgram(cells []byte, g Geometry) (*Program, error) {
	g, err := g.resolve()
	if err != nil {
		return nil, err
	}
	if len(cells) > g.Cells {
		return nil, g.tooSmall(len(cells))
	}
	for i, cell := range cells {
		if cell > cellMask {
			return nil, errkind.Errorf(machine.ErrDoesNotFit, "cell %d holds %d, but a cell can hold only 0 to 15", i, cell)
		}
	}
	return &Program{cells: slices.Clone(cells), geometry: g, form: Bits}, nil
}

// check refuses a nil or zero Program.
func (p *Program) check() error {
	if p == nil || p.geometry.Cells == 0 {
		return errkind.Errorf(machine.ErrNoProgram, "a program must come from Parse or NewProgram")
	}
	return nil
}

// Form returns the form in which the program was written: Bits if it came from NewProgram.
func (p *Program) Form() Form { return p.form }

// Warnings returns what Parse had to say about the source.
func (p *Program) Warnings() machine.Diagnostics { return slices.Clone(p.warnings) }

// Geometry returns the size of the program's machine, with the defaults filled in.
func (p *Program) Geometry() Geometry { return p.geometry }

// Len returns the number of cells in the program.
func (p *Program) Len() int { return len(p.cells) }

// Cells returns a copy of the program's cells.
func (p *Program) Cells() []byte { return slices.Clone(p.cells) }

// Origin returns the address of the program's first cell, where EP starts.
func (p *Program) Origin() int { return p.geometry.Cells - len(p.cells) }

// Labels returns the address of each label in an assembly source.
func (p *Program) Labels() map[string]int { return maps.Clone(p.labels) }

// Position returns the place in the source of the i-th cell, which is loaded at
// Origin() + i. It is the zero Position if there is no such cell, or no source.
func (p *Program) Position(i int) machine.Position {
	s := p.spanOf(i)
	s.at.Column += (i - int(s.first)) * int(s.stride)
	return s.at
}

// IsData reports whether an assembly source gave the i-th cell as data, and not
// as part of an instruction. The machine makes no such difference.
func (p *Program) IsData(i int) bool { return p.spanOf(i).data }

func (p *Program) spanOf(i int) span {
	after := sort.Search(len(p.spans), func(j int) bool { return int(p.spans[j].first) > i })
	if after == 0 || i >= len(p.cells) {
		return span{}
	}
	return p.spans[after-1]
}

// Format returns the program as source in the given form. Either form gives the
// same cells when parsed, but only assembly carries the geometry: see Losses.
func (p *Program) Format(form Form) ([]byte, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	switch form {
	case Bits:
		return formatBits(p.cells), nil
	case Asm:
		return disassemble(p), nil
	}
	return nil, form.unknown()
}

// Losses returns a warning if what Format writes would not load back as the
// same program, which is so for bits whose geometry is not the default.
func (p *Program) Losses(form Form) (lost machine.Diagnostics) {
	if g := p.geometry; form == Bits && g != (Geometry{1 << defaultWordSize, defaultWordSize}) {
		lost.Add(machine.Warning, machine.Position{},
			"bits do not carry the machine's size; run them with --cells %d --word-size %d", g.Cells, g.WordSize)
	}
	return lost
}
