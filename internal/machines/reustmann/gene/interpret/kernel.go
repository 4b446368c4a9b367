package interpret

//lint:file-ignore U1000 Most of what is declared here is used only by the assembly.

import (
	"unsafe"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// A kernel is the assembly for one instruction set, with the memory that it works in.
type kernel struct {
	state *state
	run   func(*state)
	width int // the lanes of a vector. A block takes Lanes / width runs
}

// state is what Go shares with the assembly, which finds the fields through go_asm.h.
// In a mask, a lane is −1 for true and 0 for false.
type state struct {
	// Constants, the same in all lanes.
	lowest, wordMask, printMask            row
	missing, wrong, near, giveUp, advance  row
	far, one, ten, nextItem, exponentOfOne row

	// The results of a run.
	errors, passes row

	// What a run keeps, apart from its registers.
	fuel, wordsRead                        row
	wantedAt, wantedLeft                   row // the start and the length of the words that have not been reached
	printed, wrongWords, distance, starved row
	variables                              [gene.MaxVariables]row
	values                                 [gene.MaxGenes]row // the stack of an expression
	branches                               [gene.MaxGenes]branch
	frames                                 [firstFrame + gene.MaxGenes/2]frame

	genes      *uint32
	block      *row   // at its first lane
	header     *int32 // the block's first row, at the first lane of this run
	inputBytes int    // the size of the input columns' part of the header
	column     int    // the output column that is being run
	columns    int
	kinds      [gene.MaxColumns]gene.OutputKind
	outputs    *int32 // the header of that column
}

// A branch is an `if` that is running.
type branch struct {
	outer     row // the mask from before it
	otherwise row // the mask for its `else`
}

// A frame is a loop that is running. The frames up to firstFrame stand for no loop, and hold zeros.
type frame struct {
	textStart, textLength row // in the order of a column's header
	index, item           row

	inside, outer row // masks: the lanes that have not left the loop, and those from before it
	passes, limit row
	source        row // the start of what it goes through

	body *uint32
	gene uint32 // that opened it
	_    [unsafe.Sizeof(row{}) - unsafe.Sizeof(uintptr(0)) - 4]byte
}

// firstFrame is the frame of the statements that are in no loop.
const firstFrame = gene.MaxDepth

// For the assembly, which cannot see the constants of another package.
const (
	firstInput = gene.FirstInput
	opEach     = gene.Each
	opEachText = gene.EachText
	kindWord   = gene.Word
	kindTruth  = gene.Truth
	kindWords  = gene.Words
)

func newKernel(name string, layout *gene.Layout, m Measure) *kernel {
	k := kernelNamed(name)
	k.state = new(state) // so large that it starts a page, which aligns the rows
	s := k.state
	lowest, mask := layout.Range()
	s.lowest, s.wordMask, s.printMask = filled(lowest), filled(mask), filled(-1)
	if layout.Bytes {
		s.printMask = filled(255)
	}
	s.missing, s.wrong, s.near = filled(m.Missing), filled(m.Wrong), filled(m.Near)
	s.giveUp, s.advance = filled(m.GiveUp), filled(-m.Advance)
	s.far, s.one, s.ten = filled(Far), filled(1), filled(10)
	s.nextItem, s.exponentOfOne = filled(Lanes), filled(127<<1-2)
	s.inputBytes = rowsPerInput * len(layout.Inputs) * int(unsafe.Sizeof(row{}))
	s.columns = len(layout.Outputs)
	for i, output := range layout.Outputs {
		s.kinds[i] = output.Kind
	}
	return &k
}

func filled(n int32) (r row) {
	for lane := range r {
		r[lane] = n
	}
	return r
}

// grade stores the errors on a block, and returns the most loop passes in any of its cases.
func (k *kernel) grade(genes []uint32, b block, errors []uint32) (passes int32) {
	s := k.state
	s.genes, s.block = &genes[0], &b[0]
	for first := 0; first < len(errors); first += k.width {
		s.header = &b[0][first]
		k.run(s)
		for lane := range min(k.width, len(errors)-first) {
			errors[first+lane] = uint32(s.errors[lane])
			passes = max(passes, s.passes[lane])
		}
	}
	return passes
}
