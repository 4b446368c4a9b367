package wentel

import (
	"cmp"
	"fmt"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

const (
	defaultWordSize = 8
	maxWordSize     = 24
	maxCells        = 1 << maxWordSize
)

// A Geometry is the size of a machine. A zero field takes its default.
type Geometry struct {
	// Cells is the size of memory: at most 2^WordSize, which is the default.
	Cells int

	// WordSize is the number of bits in an address: 4 to 24 in steps of 4, and 8 by default.
	WordSize int
}

// String returns the geometry as "256 cells, words of 8 bits".
func (g Geometry) String() string {
	return fmt.Sprintf("%s, words of %d bits", text.Count(g.Cells, "cell"), g.WordSize)
}

// resolve fills in the defaults, and refuses a machine that cannot be built.
func (g Geometry) resolve() (Geometry, error) {
	g.WordSize = cmp.Or(g.WordSize, defaultWordSize)
	if err := checkWordSize(g.WordSize); err != nil {
		return g, err
	}
	g.Cells = cmp.Or(g.Cells, 1<<g.WordSize)
	switch {
	case g.Cells < 1 || g.Cells > maxCells:
		return g, errkind.Errorf(machine.ErrOptions, "memory must have from 1 to %d cells, not %d", maxCells, g.Cells)
	case g.Cells > 1<<g.WordSize:
		return g, errkind.Errorf(machine.ErrOptions, "a word of %d bits can address only %d cells; %d cells need a word size of %d",
			g.WordSize, 1<<g.WordSize, g.Cells, wordSizeFor(g.Cells))
	}
	return g, nil
}

func checkWordSize(bits int) error {
	if bits < cellBits || bits > maxWordSize || bits%cellBits != 0 {
		return errkind.Errorf(machine.ErrOptions, "the word size must be 4, 8, 12, 16, 20 or 24 bits, not %d", bits)
	}
	return nil
}

// wordCells returns the number of cells in a word.
func (g Geometry) wordCells() int { return g.WordSize / cellBits }

// wordSizeFor returns the smallest word size that can address so many cells.
func wordSizeFor(cells int) int {
	bits := cellBits
	for 1<<bits < cells {
		bits += cellBits
	}
	return bits
}

// tooSmall explains that a program of so many cells does not fit, and what would help.
func (g Geometry) tooSmall(cells int) error {
	advice := "give the machine more cells"
	switch {
	case cells > maxCells:
		advice = fmt.Sprintf("no machine has more than %d", maxCells)
	case cells > 1<<g.WordSize:
		advice = fmt.Sprintf("it needs a word size of at least %d", wordSizeFor(cells))
	}
	return errkind.Errorf(machine.ErrDoesNotFit, "the program has %d cells, but memory has only %d; %s", cells, g.Cells, advice)
}
