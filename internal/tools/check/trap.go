package check

import (
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// findTraps reports a program that cannot halt, and otherwise each loop that cannot be left.
func (c *checker) findTraps() {
	ends := c.open
	for i, b := range c.Blocks {
		ends = ends || c.reached[i] && b.Shape == vm.End
	}
	traps := c.traps()
	start := c.Blocks[c.Start].First
	switch {
	case ends:
		for _, places := range traps {
			c.add(trap, places[0], machine.Note,
				"there is no way from here to %s: a run that gets here goes round %s and never halts", c.Ending, c.list(places))
		}
	case len(traps) == 1 && !slices.ContainsFunc(c.Blocks, func(b vm.Block) bool { return b.Shape == vm.Fault }):
		c.add(noEnd, start, machine.Warning,
			"there is no way from the start to %s: every run ends up going round %s and never halts", c.Ending, c.list(traps[0]))
	default:
		c.add(noEnd, start, machine.Warning, "there is no way from the start to %s, so the program never halts properly", c.Ending)
	}
}

// traps returns the places of each loop that is reached and has no way out.
//
// These are the strongly connected components that nothing leaves. They are found
// by Kosaraju's algorithm on the reversed graph, which meets each component after
// all those that it leads to.
func (c *checker) traps() (traps [][]uint64) {
	component := make([]int, len(c.Blocks)) // counted from 1
	for _, root := range slices.Backward(c.finishOrder()) {
		if component[root] != 0 {
			continue
		}
		var places []uint64
		closed := len(c.Blocks[root].Exits) > 0
		component[root] = root + 1
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			places = append(places, placesOf(c.Blocks[queue[0]])...)
			for _, exit := range c.Blocks[queue[0]].Exits {
				if component[exit.To] == 0 {
					component[exit.To] = root + 1
					queue = append(queue, exit.To)
				}
				closed = closed && component[exit.To] == root+1
			}
		}
		if closed && len(places) > 0 {
			slices.Sort(places)
			traps = append(traps, slices.Compact(places))
		}
	}
	return traps
}

// finishOrder returns the reached blocks in the post-order of a depth-first search
// of the reversed graph. It keeps its own stack, since a program may be one chain of a million lines.
func (c *checker) finishOrder() (order []int) {
	from := make([][]int, len(c.Blocks))
	for i, b := range c.Blocks {
		for _, exit := range b.Exits {
			from[exit.To] = append(from[exit.To], i)
		}
	}
	todo := slices.Clone(c.reached)
	var stack []int
	visit := func(i int) {
		if todo[i] {
			todo[i] = false
			stack = append(stack, i)
		}
	}
	for root := range c.Blocks {
		visit(root)
		for len(stack) > 0 {
			if top := stack[len(stack)-1]; len(from[top]) == 0 {
				order = append(order, top)
				stack = stack[:len(stack)-1]
			} else {
				visit(from[top][0])
				from[top] = from[top][1:]
			}
		}
	}
	return order
}
