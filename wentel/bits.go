package wentel

import (
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// A bitReader gathers digits into the cells of a program.
type bitReader struct {
	*Program
	cell       byte
	digits     int              // read so far into cell
	start      machine.Position // of cell's first digit
	misaligned machine.Position // of the first group of digits that ends within a cell
}

func parseBits(p *Program, source string) (diagnostics machine.Diagnostics) {
	var err error
	if p.geometry, err = p.geometry.resolve(); err != nil {
		diagnostics.Add(machine.Error, machine.Position{}, "%v", err)
		return diagnostics
	}
	r := bitReader{Program: p}
	for number, line := range text.Lines(source) {
		if tooManyErrors(&diagnostics, number) {
			break
		}
		r.readLine(number, uncomment(line), &diagnostics)
	}
	if len(diagnostics) == 0 && r.digits > 0 {
		diagnostics.Add(machine.Error, r.misaligned,
			"every cell needs 4 bits, but this one has fewer; the program has %s, which is no multiple of 4",
			text.Count(len(p.cells)*cellBits+r.digits, "bit"))
	}
	if len(p.cells) > p.geometry.Cells {
		diagnostics.Add(machine.Error, p.Position(p.geometry.Cells), "%v", p.geometry.tooSmall(len(p.cells)))
	}
	return diagnostics
}

func (r *bitReader) readLine(number int, line string, diagnostics *machine.Diagnostics) {
	at := machine.Position{Line: number}
	for _, c := range line {
		at.Column++
		switch {
		case c == '0' || c == '1':
			r.add(byte(c-'0'), at)
		case text.IsSpace(c):
			r.endGroup()
		default:
			diagnostics.Add(machine.Error, at, "%s is not a bit; write only 0 and 1, or start a comment with #", text.Quote(string(c)))
			return
		}
	}
	r.endGroup()
}

// endGroup notes where the groups of digits stopped lining up with cells. If the
// count of bits turns out wrong, the error points there, and not at the last cell.
func (r *bitReader) endGroup() {
	switch {
	case r.digits == 0:
		r.misaligned = machine.Position{}
	case r.misaligned == machine.Position{}:
		r.misaligned = r.start
	}
}

func (r *bitReader) add(bit byte, at machine.Position) {
	if r.digits == 0 {
		r.start = at
	}
	r.cell = r.cell<<1 | bit
	r.digits++
	if r.digits == cellBits {
		r.place(r.start)
		r.cells = append(r.cells, r.cell)
		r.cell, r.digits = 0, 0
	}
}

// place records the position of the next cell, in the last span if it fits there.
func (r *bitReader) place(at machine.Position) {
	if len(r.spans) > 0 {
		last := &r.spans[len(r.spans)-1]
		cells, columns := len(r.cells)-int(last.first), at.Column-last.at.Column
		if at.Line == last.at.Line && (cells == 1 || columns == cells*int(last.stride)) {
			last.stride = int32(columns / cells)
			return
		}
	}
	r.spans = append(r.spans, span{first: int32(len(r.cells)), at: at})
}

// formatBits writes cells on one line with no spaces, which is all that the
// original interpreter reads.
func formatBits(cells []byte) []byte {
	out := make([]byte, 0, cellBits*len(cells)+1)
	for _, cell := range cells {
		for shift := cellBits - 1; shift >= 0; shift-- {
			out = append(out, '0'+cell>>shift&1)
		}
	}
	return append(out, '\n')
}
