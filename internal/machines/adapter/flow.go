package adapter

import (
	"fmt"
	"iter"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
)

// A Decoder says what the memory of a machine does when it is run. It counts
// cells from the program's first; a way out of the program is one of the numbers below.
type Decoder interface {
	// Action returns what the instruction at a cell does.
	Action(cell int) Action
	// Purpose guesses what a cell is for when nothing leads to it.
	Purpose(cell int) Purpose
	// Text returns the line that starts at a cell, and how many cells it covers. It stops short of end.
	Text(cell, end int) (string, int)
	// Name returns the place of a cell, and what people call it.
	Name(cell int) (place uint64, label string)
	// CellAt returns the cell at an address, or the way out that the address stands for.
	CellAt(address uint64) int
}

// The ways out of a program.
const (
	ToBlank    = -1 - iota // into empty memory, which leads to the program's first cell
	ToEnd                  // to a halt
	ToAnywhere             // to a computed address
)

// A Purpose is what a cell seems to be for.
type Purpose int

// The purposes.
const (
	Code    Purpose = iota
	Filler          // does nothing when run, so says nothing either way
	Data            // is read or written
	NotCode         // is no instruction, so the cells round it are a text or a table too
)

// An Action is what one instruction means for the flow.
type Action struct {
	Size  int
	Jumps []vm.Exit // to cells or ways out; nil if it just goes on to the next cell of the program
	Stop  vm.Shape  // End or Fault if the run ends here
	Flaw  *vm.Flaw
}

// fallsThrough reports whether the instruction can stand in the middle of a block.
func (a Action) fallsThrough() bool { return a.Jumps == nil && a.Stop == "" }

// A flowBuilder gathers the instructions in a memory into blocks. It keeps one byte
// a cell, since a program may have millions.
type flowBuilder struct {
	Decoder
	cells   []cellUse
	outside []int // the ways out that are taken
	flow    vm.Flow
}

type cellUse uint8

const (
	covered cellUse = 1 << iota // part of an instruction that was walked
	entered                     // an instruction starts here
	leader                      // a block starts here
)

// FlowOf returns the blocks and flaws of a program of n cells that starts on its first.
func FlowOf(d Decoder, n int) vm.Flow {
	b := flowBuilder{Decoder: d, cells: make([]cellUse, n)}
	origin, _ := d.Name(0)
	start := d.CellAt(origin)
	b.walk(start)
	if slices.Contains(b.outside, ToAnywhere) {
		// A computed jump may lead to any other code. That may also be data, so its flaws are dropped.
		flaws := b.flow.Flaws
		for cell := range b.cells {
			if b.cells[cell] == 0 && b.Purpose(cell) == Code {
				b.walk(cell)
			}
		}
		b.flow.Flaws = flaws
	}
	index := b.gather()
	for _, block := range b.flow.Blocks {
		for i, exit := range block.Exits {
			block.Exits[i].To = index[exit.To]
		}
	}
	b.flow.Start = index[start]
	return b.flow
}

// walk marks all that can follow a cell.
func (b *flowBuilder) walk(from int) {
	for todo := []int{from}; len(todo) > 0; {
		cell := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if cell < 0 {
			if !slices.Contains(b.outside, cell) {
				b.outside = append(b.outside, cell)
			}
			continue
		}
		for _, jump := range b.walkStraight(cell) {
			todo = append(todo, jump.To)
		}
	}
}

// walkStraight marks instructions up to the first that jumps, and returns its jumps.
func (b *flowBuilder) walkStraight(cell int) []vm.Exit {
	b.cells[cell] |= leader
	for b.cells[cell]&entered == 0 {
		a := b.Action(cell)
		b.cells[cell] |= entered
		for i := range a.Size {
			b.cells[cell+i] |= covered
		}
		if a.Flaw != nil {
			b.flow.Flaws = append(b.flow.Flaws, *a.Flaw)
		}
		if a.Stop != "" {
			b.cells[cell] |= leader
		}
		if !a.fallsThrough() {
			return a.Jumps
		}
		cell += a.Size
	}
	b.cells[cell] |= leader // two paths join here
	return nil
}

// gather makes the blocks, and returns the index of each by its first cell. Their exits still lead to cells.
func (b *flowBuilder) gather() map[int]int {
	index := map[int]int{}
	add := func(cell int, block vm.Block) {
		index[cell] = len(b.flow.Blocks)
		b.flow.Blocks = append(b.flow.Blocks, block)
	}
	for cell, use := range b.cells {
		if use&leader != 0 {
			add(cell, b.blockAt(cell))
		} else if use == 0 && (cell == 0 || b.cells[cell-1] != 0) {
			for _, dead := range b.deadCode(cell) {
				add(dead.first, b.codeBlock(dead.first, dead.end))
			}
		}
	}
	for _, way := range b.outside {
		add(way, b.wayOut(way))
	}
	return index
}

func (b *flowBuilder) wayOut(way int) vm.Block {
	switch way {
	case ToEnd:
		return vm.Block{Shape: vm.End, Virtual: true, Text: []string{"end"}}
	case ToAnywhere:
		return vm.Block{Shape: vm.Anywhere, Virtual: true, Text: []string{"a computed", "address"}}
	}
	back := 0
	if len(b.cells) == 0 {
		back = ToBlank
	}
	return vm.Block{Shape: vm.Blank, Virtual: true, Text: []string{"the rest", "of memory"}, Exits: []vm.Exit{{To: back}}}
}

// blockAt returns the block that starts at a leader.
func (b *flowBuilder) blockAt(first int) vm.Block {
	a := b.Action(first)
	end := first + a.Size
	for a.fallsThrough() && b.cells[end]&leader == 0 {
		a = b.Action(end)
		end += a.Size
	}
	block := b.codeBlock(first, end)
	block.Exits = a.Jumps
	if a.fallsThrough() {
		block.Exits = []vm.Exit{{To: end}}
	} else if a.Stop != "" {
		block.Shape = a.Stop
	}
	return block
}

// A cellRange is the cells from first up to end.
type cellRange struct{ first, end int }

// deadCode returns the code among the cells that were not walked, from one of those up to the next that was.
func (b *flowBuilder) deadCode(cell int) []cellRange {
	var found []cellRange
	inCode := false // no data has come since the last range found
	for cell < len(b.cells) && b.cells[cell] == 0 {
		first := cell
		cell++
		switch b.Purpose(first) {
		case NotCode:
			return nil
		case Data:
			inCode = false
		case Code:
			end := first + b.Action(first).Size
			for cell < end && b.cells[cell] == 0 {
				cell++
			}
			if !inCode {
				found = append(found, cellRange{first: first})
				inCode = true
			}
			found[len(found)-1].end = cell
		}
	}
	return found
}

// codeBlock returns a block of the cells from first up to end, with no exits.
func (b *flowBuilder) codeBlock(first, end int) vm.Block {
	const head, tail = 14, 5 // the lines that are kept of a long block
	place, label := b.Name(first)
	block := vm.Block{Shape: vm.Code, First: place, Last: place + uint64(end-first-1), Label: label}
	dropped := 0
	for line := range b.lines(first, end) {
		block.Text = append(block.Text, line)
		if len(block.Text) > head+1+tail {
			block.Text = slices.Delete(block.Text, head, head+1)
			dropped++
		}
	}
	if dropped > 0 {
		block.Text[head] = fmt.Sprintf("… %d more …", dropped+1)
	}
	return block
}

// lines yields the text of a stretch, with a count in place of each run of equal lines.
func (b *flowBuilder) lines(cell, end int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for cell < end {
			line, size := b.Text(cell, end)
			cell += size
			count := 1
			for cell < end {
				next, size := b.Text(cell, end)
				if next != line {
					break
				}
				cell += size
				count++
			}
			if count > 1 {
				line = fmt.Sprintf("%s ×%d", line, count)
			}
			if !yield(line) {
				return
			}
		}
	}
}
