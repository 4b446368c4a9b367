package wentel

import (
	"maps"
	"slices"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// begin notes where the cells that follow stand in the source.
func (a *assembler) begin(at machine.Position, data bool) {
	if a.secondPass {
		a.spans = append(a.spans, span{first: int32(len(a.cells)), at: at, data: data})
	}
}

func (a *assembler) cell(value byte) { a.fill(value, 1) }

func (a *assembler) fill(value byte, count int) {
	if a.grow(extent{cells: count}) {
		for range count {
			a.cells = append(a.cells, value)
		}
	}
}

func (a *assembler) print(bytes string) {
	for i := range 8 * len(bytes) {
		a.cell(byte(Out0) + bytes[i/8]>>(7-i%8)&1)
	}
}

func (a *assembler) word(o operand) {
	if a.grow(extent{words: 1}) {
		address := a.resolve(o)
		k := a.geometry.wordCells()
		for i := range k {
			a.cells = append(a.cells, wordCell(address, i, k))
		}
	}
}

// grow makes the program longer, and reports whether the new cells are to be
// written. Past the end of memory they are only counted.
func (a *assembler) grow(by extent) bool {
	before := a.size.inCells(a.geometry)
	a.size = extent{a.size.cells + by.cells, a.size.words + by.words}
	fits := a.size.inCells(a.geometry) <= a.geometry.Cells
	if a.secondPass && !fits && before <= a.geometry.Cells {
		a.diagnostics.Add(machine.Error, a.spans[len(a.spans)-1].at, "%v", a.geometry.tooSmall(a.total))
	}
	return a.secondPass && fits
}

// resolve returns the address that o stands for. A mistake here does not end
// the line, so that both passes count the same cells.
func (a *assembler) resolve(o operand) int {
	n, known := a.names[o.name]
	address := n.value + o.offset
	if n.label {
		address += a.origin + n.place.inCells(a.geometry)
	}
	switch {
	case len(a.diagnostics) >= maxErrors:
	case o.name != "" && !known:
		a.diagnostics.Add(machine.Error, o.at, "there is no label %s%s", text.Quote(o.name), a.suggestName(o.name))
	case n.label && a.origin < 0: // the program does not fit, which is reported once
	case n.label && o.offset == 0 && address == a.geometry.Cells:
		a.diagnostics.Add(machine.Error, o.at,
			"the label %s stands after the last cell, where no address can reach; put a NOP after it", text.Quote(o.name))
	case address < 0 || n.label && address >= a.geometry.Cells:
		a.diagnostics.Add(machine.Error, o.at, "this comes to %d, but addresses go from 0 to %d", address, a.geometry.Cells-1)
	case address >= 1<<a.geometry.WordSize:
		a.diagnostics.Add(machine.Error, o.at, "the address %d does not fit in a word of %d bits", address, a.geometry.WordSize)
	}
	return address
}

// suggestName suggests a name for a misspelt one. Each search reads all the names,
// so only the first few mistakes get one.
func (a *assembler) suggestName(misspelt string) string {
	if len(a.diagnostics) >= 20 || len(a.names) > 10_000 {
		return ""
	}
	return text.Hint(misspelt, slices.Sorted(maps.Keys(a.names)))
}
