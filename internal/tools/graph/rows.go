package graph

import (
	"math"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
)

// An item is what has one x through a stretch of rows: a node in one row, or the
// lane of a long arrow in all the rows that it passes.
type item struct {
	node         *node // nil for a lane
	rises        bool  // it is the lane of an arrow that rises
	top, bottom  int
	above, below []*item // what it is joined to in the row above its top, and below its bottom
	index        int     // in layout.items
	x            float64
}

// A row is a band across the picture. Within it a lane runs straight down.
type row struct {
	y, half float64
	items   []*item // from left to right
}

// rowEdges returns those of edges that run between rows.
func rowEdges(edges []*edge) []*edge {
	return slices.DeleteFunc(slices.Clone(edges), func(e *edge) bool { return e.inLoop })
}

// assignRows makes an item of each node that is not in a side loop, and chooses its row. Arrows go down,
// except those that close a loop. Reachable nodes stand as high as they can, and the rest near what they lead to.
// With endsLast, an end that several arrows lead to goes below all else, so that they can pass round the outside.
func (l *layout) assignRows(endsLast bool) {
	postorder, roots := l.explore()
	depth := make([]int, len(l.items))
	for _, n := range slices.Backward(postorder) {
		for _, e := range rowEdges(n.out) {
			if !e.rises {
				depth[e.to.item.index] = max(depth[e.to.item.index], depth[n.item.index]+1)
			}
		}
	}
	s := newSolver(depth)
	last := slices.Max(depth) + 1
	for i, it := range l.items[1:] {
		if n := it.node; endsLast && n.Shape == vm.End && len(n.in) > 1 {
			depth[1+i] = last
			s.constrain(0, 1+i, last, forbidden, 1)
		} else if len(roots) == 1 || 1+i < roots[1].item.index {
			s.constrain(0, 1+i, 0, 0, 64)
		}
	}
	for _, e := range rowEdges(l.edges) {
		upper, lower := e.ends()
		s.constrain(upper.item.index, lower.item.index, 1, forbidden, 16)
	}
	for _, root := range roots[1:] {
		s.constrain(0, root.item.index, 1, 1, 1)
	}
	depth = s.solve()
	first := slices.Min(depth)
	for i, it := range l.items {
		it.top, it.bottom = depth[i]-first, depth[i]-first
	}
	l.rows = make([]row, slices.Max(depth)-first+1)
}

// explore searches the graph depth first, from the start and then from each node not yet reached,
// which are the roots. It makes the items, marks the back edges as rising, and returns the nodes in postorder.
func (l *layout) explore() (postorder, roots []*node) {
	onStack := map[*node]bool{}
	var visit func(n *node)
	visit = func(n *node) {
		n.item = l.addItem(&item{node: n})
		onStack[n] = true
		for _, e := range rowEdges(n.out) {
			e.rises = onStack[e.to]
			if e.to.item == nil {
				visit(e.to)
			}
			if !e.rises {
				n.height = max(n.height, e.to.height+1)
			}
		}
		postorder = append(postorder, n)
		onStack[n] = false
	}
	for _, n := range l.nodes {
		if n.item == nil && !n.isLoopMember() {
			roots = append(roots, n)
			visit(n)
		}
	}
	return postorder, roots
}

func (l *layout) addItem(it *item) *item {
	it.index = len(l.items)
	l.items = append(l.items, it)
	return it
}

// addLanes links the items at the ends of each arrow, through a new lane if rows lie between them.
// It returns the number of such rows, summed over the arrows.
func (l *layout) addLanes() (passed int) {
	link := func(upper, lower *item) {
		upper.below = append(upper.below, lower)
		lower.above = append(lower.above, upper)
	}
	for _, e := range rowEdges(l.edges) {
		upper, lower := e.ends()
		if top, bottom := upper.item.top+1, lower.item.top-1; top <= bottom {
			e.lane = l.addItem(&item{top: top, bottom: bottom, rises: e.rises})
			link(upper.item, e.lane)
			link(e.lane, lower.item)
			passed += bottom - top + 1
		} else {
			link(upper.item, lower.item)
		}
	}
	return passed
}

// spaceRows gives each row its y, with more room where arrows run far sideways, and moves the nodes there.
func (l *layout) spaceRows() {
	const shortestArrow, leastGap, mostGap = 36, 22, 110
	var bottom, previousHalf, previousBody, sideways float64
	for i := range l.rows {
		r := &l.rows[i]
		var body, reach float64 // half the height of the tallest node, and the furthest that an arrow runs sideways
		for _, it := range r.items {
			if it.node != nil {
				r.half = max(r.half, it.node.footprint().half.y)
				body = max(body, it.node.half.y)
			}
			for _, next := range it.below {
				if it.bottom == i {
					reach = max(reach, math.Abs(next.x-it.x))
				}
			}
		}
		between := shortestArrow + min(sideways/9, mostGap)
		r.y = bottom + max(leastGap+min(sideways/16, mostGap), between-(previousHalf-previousBody)-(r.half-body)) + r.half
		bottom = r.y + r.half
		previousHalf, previousBody, sideways = r.half, body, reach
	}
	for _, it := range l.items {
		if it.node != nil {
			it.node.moveTo(point{it.x, l.rows[it.top].y})
		}
	}
}
