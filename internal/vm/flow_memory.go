package vm

import (
	"fmt"
	"iter"
	"slices"
)

// A reader says what the memory of a machine does when it is run. It counts
// cells from the program's first; a way out of the program is one of the numbers below.
type reader interface {
	// action returns what the instruction at a cell does.
	action(cell int) action
	// purpose guesses what a cell is for when no way leads to it.
	purpose(cell int) purpose
	// text returns the line that starts at a cell, and how many cells it covers, none from end on.
	text(cell, end int) (string, int)
	// name returns the place of a cell, and what people call it.
	name(cell int) (place uint64, label string)
	// way returns the cell at an address, or the way out that the address stands for.
	way(address uint64) int
}

// The ways out of a program.
const (
	toBlank    = -1 - iota // into empty memory, which leads to the program's first cell
	toEnd                  // to a halt
	toAnywhere             // to a computed address
)

type purpose int

const (
	meantToRun purpose = iota
	filler             // does nothing when run, so says nothing either way
	datum              // is read or written
	foreign            // is no instruction, so the cells round it are a text or a table too
)

// An action is an instruction as far as the flow goes.
type action struct {
	size  int
	jumps []Exit // to cells or ways out; nil if it just goes on to the next cell of the program
	stop  Shape  // End or Fault if the run ends here
	flaw  *Flaw
}

// plain reports whether the instruction can stand in the middle of a block.
func (a action) plain() bool { return a.jumps == nil && a.stop == "" }

// A chart gathers the instructions in a memory into blocks. It keeps one byte
// a cell, since a program may have millions.
type chart struct {
	reader
	cells   []cellUse
	outside []int // the ways out that are taken
	flow    Flow
}

type cellUse uint8

const (
	covered cellUse = 1 << iota // part of an instruction that was walked
	entered                     // an instruction starts here
	leader                      // a block starts here
)

// chartOf returns the blocks and flaws of a program of n cells that starts on its first.
func chartOf(r reader, n int) Flow {
	c := chart{reader: r, cells: make([]cellUse, n)}
	origin, _ := r.name(0)
	start := r.way(origin)
	c.walk(start)
	if slices.Contains(c.outside, toAnywhere) { // any other code may run, but may as well be data
		flaws := c.flow.Flaws
		for cell := range c.cells {
			if c.cells[cell] == 0 && c.purpose(cell) == meantToRun {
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
func (c *chart) walkStraight(cell int) []Exit {
	c.cells[cell] |= leader
	for c.cells[cell]&entered == 0 {
		a := c.action(cell)
		c.cells[cell] |= entered
		for i := range a.size {
			c.cells[cell+i] |= covered
		}
		if a.flaw != nil {
			c.flow.Flaws = append(c.flow.Flaws, *a.flaw)
		}
		if a.stop != "" {
			c.cells[cell] |= leader
		}
		if !a.plain() {
			return a.jumps
		}
		cell += a.size
	}
	c.cells[cell] |= leader // two ways join here
	return nil
}

// gather makes the blocks, and returns the index of each by its first cell. Their exits still lead to cells.
func (c *chart) gather() map[int]int {
	index := map[int]int{}
	add := func(cell int, block Block) {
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

func (c *chart) wayOut(way int) Block {
	switch way {
	case toEnd:
		return Block{Shape: End, Virtual: true, Text: []string{"end"}}
	case toAnywhere:
		return Block{Shape: Anywhere, Virtual: true, Text: []string{"a computed", "address"}}
	}
	back := 0
	if len(c.cells) == 0 {
		back = toBlank
	}
	return Block{Shape: Blank, Virtual: true, Text: []string{"the rest", "of memory"}, Exits: []Exit{{To: back}}}
}

// walked returns the block that starts at a leader.
func (c *chart) walked(first int) Block {
	a := c.action(first)
	end := first + a.size
	for a.plain() && c.cells[end]&leader == 0 {
		a = c.action(end)
		end += a.size
	}
	block := c.stretch(first, end)
	if block.Exits = a.jumps; a.plain() {
		block.Exits = []Exit{{To: end}}
	} else if a.stop != "" {
		block.Shape = a.stop
	}
	return block
}

// deadCode returns the first cell and the end of each stretch of code in the gap that starts at a cell.
func (c *chart) deadCode(cell int) (stretches [][2]int) {
	for joined := false; cell < len(c.cells) && c.cells[cell] == 0; {
		first, purpose := cell, c.purpose(cell)
		switch cell++; purpose {
		case foreign:
			return nil
		case datum:
			joined = false
		case meantToRun:
			for end := first + c.action(first).size; cell < end && c.cells[cell] == 0; {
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
func (c *chart) stretch(first, end int) Block {
	const head, tail = 14, 5 // the lines that are kept of a long block
	place, label := c.name(first)
	block := Block{Shape: Code, First: place, Last: place + uint64(end-first-1), Label: label}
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
			line, size := c.text(cell, end)
			count := 1
			for cell += size; cell < end; cell, count = cell+size, count+1 {
				var next string
				if next, size = c.text(cell, end); next != line {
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
