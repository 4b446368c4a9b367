package vm

import (
	"math/big"
	"slices"
)

// A Move is one step as a person would tell it: what ran, and what that changed.
type Move struct {
	Line    Line     `json:"line"`
	Changes []Change `json:"changes"`
	Remark  string   `json:"remark,omitempty"` // why it changed nothing, if that needs saying
}

// A Change is a cell that has a new value.
type Change struct {
	Cell Cell   `json:"cell"`
	From string `json:"from"`
	To   string `json:"to"`
}

// Observe is Process.Step that also says what the step did.
func Observe(p Process) (move Move, more bool, err error) {
	move.Line = p.Line(p.Next())
	if r, ok := p.(HasRemark); ok {
		move.Remark = r.Remark()
	}
	var cells []Cell
	var before []*big.Int
	for _, cell := range p.Targets() {
		if !slices.Contains(cells, cell) { // in a tiny memory, two targets can be one cell
			cells = append(cells, cell)
			before = append(before, p.Get(cell, new(big.Int)))
		}
	}
	more, err = p.Step()
	var after big.Int
	for i, cell := range cells {
		if p.Get(cell, &after).Cmp(before[i]) != 0 {
			move.Changes = append(move.Changes, Change{cell, before[i].String(), after.String()})
		}
	}
	return move, more, err
}
