package graph

import (
	"math"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
)

// An item stands at one x through a stretch of rows: a node in one row, or the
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
	return slices.DeleteFunc(slices.Clone(edges), func(e *edge) bool { return e.onPetal })
}

// assignRows makes an item of each node that is on no petal. Arrows go down, but
// for those that close a loop. What is reached stands as high as it can, and the rest near where it leads.
//
// With endsLast, an end
// goes below all else, where arrows from anywhere can reach it round the outside.
func (l *layout) assignRows(endsLast bool) {
	finished, roots := l.explore()
	depth := make([]int, len(l.items))
	for _, n := range slices.Backward(finished) {
		for _, e := range rowEdges(n.out) {
			if !e.rises {
				depth[e.to.item.index] = max(depth[e.to.item.index], depth[n.item.index]+1)
			}
		}
	}
	s := newSystem(depth)
	last := slices.Max(depth) + 1
	for i, it := range l.items[1:] {
		if n := it.node; endsLast && n.Shape == vm.End && len(n.in) > 1 {
			depth[1+i] = last
			s.tie(0, 1+i, last, forbidden, 1)
		} else if len(roots) == 1 || 1+i < roots[1].item.index {
			s.tie(0, 1+i, 0, 0, 64)
		}
	}
	for _, e := range rowEdges(l.edges) {
		upper, lower := e.ends()
		s.tie(upper.item.index, lower.item.index, 1, forbidden, 16)
	}
	for _, root := range roots[1:] {
		s.tie(0, root.item.index, 1, 1, 1)
	}
	depth = s.solve()
	first := slices.Min(depth)
	for i, it := range l.items {
		it.top, it.bottom = depth[i]-first, depth[i]-first
	}
	l.rows = make([]row, slices.Max(depth)-first+1)
}

// explore goes through the graph depth first, from the start and then from what
// that did not reach. It makes the items, and marks the arrows that rise.
func (l *layout) explore() (finished, roots []*node) {
	open := map[*node]bool{}
	var visit func(n *node)
	visit = func(n *node) {
		n.item, open[n] = l.addItem(&item{node: n}), true
		for _, e := range rowEdges(n.out) {
			if e.rises = open[e.to]; e.to.item == nil {
				visit(e.to)
			}
			if !e.rises {
				n.height = max(n.height, e.to.height+1)
			}
		}
		finished, open[n] = append(finished, n), false
	}
	for _, n := range l.nodes {
		if n.item == nil && !n.isMember() {
			roots = append(roots, n)
			visit(n)
		}
	}
	return finished, roots
}

func (l *layout) addItem(it *item) *item {
	it.index, l.items = len(l.items), append(l.items, it)
	return it
}

// addLanes joins the items, through a lane where an arrow passes rows. It returns the sum of those rows.
func (l *layout) addLanes() (passed int) {
	join := func(upper, lower *item) {
		upper.below, lower.above = append(upper.below, lower), append(lower.above, upper)
	}
	for _, e := range rowEdges(l.edges) {
		upper, lower := e.ends()
		if top, bottom := upper.item.top+1, lower.item.top-1; top <= bottom {
			e.lane = l.addItem(&item{top: top, bottom: bottom, rises: e.rises})
			join(upper.item, e.lane)
			join(e.lane, lower.item)
			passed += bottom - top + 1
		} else {
			join(upper.item, lower.item)
		}
	}
	return passed
}

// spaceRows gives each row its y, with more room where arrows run far sideways, and so settles the nodes.
func (l *layout) spaceRows() {
	const shortestArrow, leastGap, mostGap = 36, 22, 110
	var bottom, lastHalf, lastBody, sideways float64
	for i := range l.rows {
		r := &l.rows[i]
		body, reach := 0.0, 0.0
		for _, it := range r.items {
			if it.node != nil {
				r.half, body = max(r.half, it.node.room().half.y), max(body, it.node.half.y)
			}
			for _, next := range it.below {
				if it.bottom == i {
					reach = max(reach, math.Abs(next.x-it.x))
				}
			}
		}
		between := shortestArrow + min(sideways/9, mostGap)
		r.y = bottom + max(leastGap+min(sideways/16, mostGap), between-(lastHalf-lastBody)-(r.half-body)) + r.half
		bottom, lastHalf, lastBody, sideways = r.y+r.half, r.half, body, reach
	}
	for _, it := range l.items {
		if it.node != nil {
			it.node.moveTo(point{it.x, l.rows[it.top].y})
		}
	}
}
