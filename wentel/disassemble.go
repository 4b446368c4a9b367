package wentel

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// A disassembler writes cells as assembly. Every address inside the program
// becomes a label, so the result can be edited. It works in indexes of cells, not addresses.
type disassembler struct {
	*Program
	out    bytes.Buffer
	starts []bool         // where instructions start, when decoded in order from the first cell
	names  map[int]string // the labels, each on such a start
}

func disassemble(p *Program) []byte {
	d := disassembler{Program: p, starts: make([]bool, len(p.cells)), names: map[int]string{}}
	d.header()
	d.findLabels()
	for i := 0; i < len(p.cells); {
		statement, size := d.statement(i)
		label := ""
		if name, ok := d.names[i]; ok {
			label = name + ":"
		}
		fmt.Fprintf(&d.out, "%-7s %s\n", label, statement)
		i += size
	}
	return d.out.Bytes()
}

func (d *disassembler) header() {
	fmt.Fprintf(&d.out, ".wentel %d\n", asmVersion)
	if d.geometry.WordSize != defaultWordSize {
		fmt.Fprintf(&d.out, ".word-size %d\n", d.geometry.WordSize)
	}
	if d.geometry.Cells != 1<<d.geometry.WordSize {
		fmt.Fprintf(&d.out, ".cells %d\n", d.geometry.Cells)
	}
	d.out.WriteByte('\n')
}

// decodeAt returns the instruction that starts at the i-th cell.
func (d *disassembler) decodeAt(i int) Instruction {
	return decode(d.cells[i:], d.geometry.wordCells())
}

// findLabels names the instructions that operands point into, from the top down.
func (d *disassembler) findLabels() {
	for i := 0; i < len(d.cells); i += d.decodeAt(i).Size {
		d.starts[i] = true
	}
	for i := 0; i < len(d.cells); {
		in := d.decodeAt(i)
		for _, address := range []int{in.X, in.Y}[:in.Op.operands()] {
			if start, ok := d.startOf(address); ok && !in.Cut {
				d.names[start] = ""
			}
		}
		i += in.Size
	}
	for n, i := range slices.Sorted(maps.Keys(d.names)) {
		d.names[i] = "L" + strconv.Itoa(n+1)
	}
}

// startOf returns the start of the instruction that holds address, if one does.
func (d *disassembler) startOf(address int) (int, bool) {
	i := address - d.Origin()
	if i < 0 || i >= len(d.cells) {
		return 0, false
	}
	for !d.starts[i] {
		i--
	}
	return i, true
}

func (d *disassembler) address(address int) string {
	start, ok := d.startOf(address)
	switch offset := address - d.Origin() - start; {
	case !ok:
		return strconv.Itoa(address)
	case offset > 0:
		return fmt.Sprintf("%s+%d", d.names[start], offset)
	}
	return d.names[start]
}

// statement returns the line that starts at i, and the number of cells that it covers.
func (d *disassembler) statement(i int) (string, int) {
	in := d.decodeAt(i)
	switch {
	case in.Cut || in.Op > Out1:
		return fmt.Sprintf(".data %d", d.cells[i]), 1
	case in.Op == Nop:
		if n := d.runOf(i, Nop, Nop, len(d.cells)); n >= 4 {
			return fmt.Sprintf(".zero %d", n), n
		}
	case in.Op >= Out0:
		const longest = 48 // bytes on a line
		if n := d.runOf(i, Out0, Out1, 8*longest) / 8; n > 0 {
			return ".print " + strconv.QuoteToASCII(printed(d.cells[i:i+8*n])), 8 * n
		}
	}
	return in.format(d.address), in.Size
}

// runOf counts up to most cells from i that hold codes from low to high, and stops at a label.
func (d *disassembler) runOf(i int, low, high Op, most int) int {
	n := 0
	for _, cell := range d.cells[i:min(i+most, len(d.cells))] {
		if Op(cell) < low || Op(cell) > high || n > 0 && d.names[i+n] != "" {
			break
		}
		n++
	}
	return n
}

// printed returns the bytes that a run of output instructions writes.
func printed(cells []byte) string {
	out := make([]byte, len(cells)/8)
	for i, cell := range cells {
		out[i/8] = out[i/8]<<1 | (cell - byte(Out0))
	}
	return string(out)
}
