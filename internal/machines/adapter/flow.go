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
	// action returns what the instruction at a cell does.
	Action(cell int) Action
	// purpose guesses what a cell is for when no way leads to it.
	Purpose(cell int) Purpose
	// text returns the line that starts at a cell, and how many cells it covers, none from end on.
	Text(cell, end int) (string, int)
	// name returns the place of a cell, and what people call it.
	Name(cell int) (place uint64, label string)
	// way returns the cell at an address, or the way out that the address stands for.
	Target(address uint64) int
}

// The ways out of a program.
const (
	ToBlank    = -1 - iota // into empty memory, which leads to the program's first cell
	ToEnd                  // to a halt
	ToAnywhere             // to a computed address
)

type Purpose int

const (
	Code    Purpose = iota
	Filler          // does nothing when run, so says nothing either way
	Data            // is read or written
	NotCode         // is no instruction, so the cells round it are a text or a table too
)

// An action is an instruction as far as the flow goes.
type Action struct {
	Size  int
	Jumps []vm.Exit // to cells or ways out; nil if it just goes on to the next cell of the program
	Stop  vm.Shape  // End or Fault if the run ends here
	Flaw  *vm.Flaw
}

// plain reports whether the instruction can stand in the middle of a block.
func (a Action) plain() bool { return a.Jumps == nil && a.Stop == "" }

// A chart gathers the instructions in a memory into blocks. It keeps one byte
// a cell, since a program may have millions.
type chart struct {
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
func FlowOf(r Decoder, n int) vm.Flow {
	c := chart{Decoder: r, cells: make([]cellUse, n)}
	origin, _ := r.Name(0)
	start := r.Target(origin)
	c.walk(start)
	if slices.Contains(c.outside, ToAnywhere) { // any other code may run, but may as well be data
		flaws := c.flow.Flaws
		for cell := range c.cells {
			if c.cells[cell] == 0 && c.Purpose(cell) == Code {
				c.walk(cell)
			}
		}
		c.flow.Flaws = flaws
	}
	index := c.gather()
	for _, block := range c.flow.Blocks {
		for i, exit := range block.Exits {
			block.Exits[i].To = index[exit.To]
		}
	}
	c.flow.Start = index[start]
	return c.flow
}

// walk marks all that can follow a cell.
func (c *chart) walk(from int) {
	for todo := []int{from}; len(todo) > 0; {
		cell := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if cell < 0 {
			if !slices.Contains(c.outside, cell) {
				c.outside = append(c.outside, cell)
			}
			continue
		}
		for _, jump := range c.walkStraight(cell) {
			todo = append(todo, jump.To)
		}
	}
}

// walkStraight marks instructions up to the first that jumps, and returns its jumps.
func (c *chart) walkStraight(cell int) []vm.Exit {
	c.cells[cell] |= leader
	for c.cells[cell]&entered == 0 {
		a := c.Action(cell)
		c.cells[cell] |= entered
		for i := range a.Size {
			c.cells[cell+i] |= covered
		}
		if a.Flaw != nil {
			c.flow.Flaws = append(c.flow.Flaws, *a.Flaw)
		}
		if a.Stop != "" {
			c.cells[cell] |= leader
		}
		if !a.plain() {
			return a.Jumps
		}
		cell += a.Size
	}
	c.cells[cell] |= leader // two ways join here
	return nil
}

// gather makes the blocks, and returns the index of each by its first cell. Their exits still lead to cells.
func (c *chart) gather() map[int]int {
	index := map[int]int{}
	add := func(cell int, block vm.Block) {
		index[cell], c.flow.Blocks = len(c.flow.Blocks), append(c.flow.Blocks, block)
	}
	for cell, use := range c.cells {
		if use&leader != 0 {
			add(cell, c.walked(cell))
		} else if use == 0 && (cell == 0 || c.cells[cell-1] != 0) {
			for _, dead := range c.deadCode(cell) {
				add(dead[0], c.stretch(dead[0], dead[1]))
			}
		}
	}
	for _, way := range c.outside {
		add(way, c.wayOut(way))
	}
	return index
}

func (c *chart) wayOut(way int) vm.Block {
	switch way {
	case ToEnd:
		return vm.Block{Shape: vm.End, Virtual: true, Text: []string{"end"}}
	case ToAnywhere:
		return vm.Block{Shape: vm.Anywhere, Virtual: true, Text: []string{"a computed", "address"}}
	}
	back := 0
	if len(c.cells) == 0 {
		back = ToBlank
	}
	return vm.Block{Shape: vm.Blank, Virtual: true, Text: []string{"the rest", "of memory"}, Exits: []vm.Exit{{To: back}}}
}

// walked returns the block that starts at a leader.
func (c *chart) walked(first int) vm.Block {
	a := c.Action(first)
	end := first + a.Size
	for a.plain() && c.cells[end]&leader == 0 {
		a = c.Action(end)
		end += a.Size
	}
	block := c.stretch(first, end)
	if block.Exits = a.Jumps; a.plain() {
		block.Exits = []vm.Exit{{To: end}}
	} else if a.Stop != "" {
		block.Shape = a.Stop
	}
	return block
}

// deadCode returns the first cell and the end of each stretch of code in the gap that starts at a cell.
func (c *chart) deadCode(cell int) (stretches [][2]int) {
	for joined := false; cell < len(c.cells) && c.cells[cell] == 0; {
		first, purpose := cell, c.Purpose(cell)
		switch cell++; purpose {
		case NotCode:
			return nil
		case Data:
			joined = false
		case Code:
			for end := first + c.Action(first).Size; cell < end && c.cells[cell] == 0; {
				cell++
			}
			if !joined {
				stretches, joined = append(stretches, [2]int{first}), true
			}
			stretches[len(stretches)-1][1] = cell
		}
	}
	return stretches
}

// stretch returns a block of the cells from first up to end, with no exits.
func (c *chart) stretch(first, end int) vm.Block {
	const head, tail = 14, 5 // the lines that are kept of a long block
	place, label := c.Name(first)
	block := vm.Block{Shape: vm.Code, First: place, Last: place + uint64(end-first-1), Label: label}
	dropped := 0
	for line := range c.lines(first, end) {
		if block.Text = append(block.Text, line); len(block.Text) > head+1+tail {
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
func (c *chart) lines(cell, end int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for cell < end {
			line, size := c.Text(cell, end)
			count := 1
			for cell += size; cell < end; cell, count = cell+size, count+1 {
				var next string
				if next, size = c.Text(cell, end); next != line {
					break
				}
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
