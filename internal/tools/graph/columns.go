package graph

import (
	"math"
	"slices"
)

// The least room between neighbours in a row.
const nodeGap, laneGap = 26.0, 16.0

// assignColumns gives each item its x, and returns how far all arrows run sideways.
// It solves twice: the first solution shows on which side of each node there is room for a side loop.
func (l *layout) assignColumns() (sideways float64) {
	for range 2 {
		for _, it := range l.items {
			if it.node != nil {
				it.node.chooseSides()
			}
		}
		s := l.keepApart()
		l.straighten(s)
		for i, x := range s.solve() {
			l.items[i].x = float64(x)
		}
	}
	for _, it := range l.items {
		for _, next := range it.below {
			sideways += math.Abs(next.x - it.x)
		}
	}
	return sideways
}

// keepApart returns a solver whose constraints keep each item far enough from its left neighbour.
func (l *layout) keepApart() *solver {
	footprints, neighbours := make([]box, len(l.items)), make([][]*item, len(l.items))
	for _, r := range l.rows {
		for i, it := range r.items {
			if it.node != nil {
				footprints[it.index] = it.node.footprint()
			}
			if i > 0 && !slices.Contains(neighbours[it.index], r.items[i-1]) {
				neighbours[it.index] = append(neighbours[it.index], r.items[i-1])
			}
		}
	}
	distance := func(a, b *item) int {
		left, right, gap := footprints[a.index], footprints[b.index], nodeGap
		if a.node == nil || b.node == nil {
			gap = laneGap
		}
		return int(left.at.x + left.half.x + gap + right.half.x - right.at.x)
	}
	s := newSolver(make([]int, len(l.items)))
	for i, it := range l.items {
		for _, left := range neighbours[i] {
			s.value[i] = max(s.value[i], s.value[left.index]+distance(left, it))
		}
		for _, left := range neighbours[i] {
			s.constrain(left.index, i, distance(left, it), forbidden, 1)
		}
	}
	return s
}

// straighten adds constraints that pull the ends of each arrow to one x. A node's main edge pulls
// hardest, so the main path is straight. A lane is pulled harder towards its tail than its head.
func (l *layout) straighten(s *solver) {
	for _, e := range rowEdges(l.edges) {
		pull := 12
		switch {
		case e.from.unreached && !e.to.unreached:
			pull = 2
		case e.from.unreached && e.lane == nil && e == e.from.mainEdge():
			pull = 24
		case e.rises:
			pull = 6
		case e.lane != nil:
			pull = 16
		case e == e.from.mainEdge():
			pull = 256
		}
		if e.lane == nil {
			s.constrain(e.from.item.index, e.to.item.index, 0, pull, pull)
			continue
		}
		tail, head := pull+4, pull
		if e.lane.x != e.from.item.x { // the first solution could not line it up there
			tail, head = head, tail
		}
		s.constrain(e.from.item.index, e.lane.index, 0, tail, tail)
		s.constrain(e.lane.index, e.to.item.index, 0, head, head)
	}
}

// mainEdge returns the arrow to the next row that starts the longest downward path, or nil.
func (n *node) mainEdge() (main *edge) {
	for _, e := range rowEdges(n.out) {
		if !e.rises && e.lane == nil && (main == nil || e.to.height > main.to.height) {
			main = e
		}
	}
	return main
}

// chooseSides puts a node's side loop on the right, unless more of its arrows go that way. A second goes opposite.
func (n *node) chooseSides() {
	bias := 0
	for _, other := range slices.Concat(n.item.above, n.item.below) {
		if other.x > n.item.x+radius {
			bias++
		} else if other.x < n.item.x-radius {
			bias--
		}
	}
	side := 1.0
	if bias > 0 {
		side = -1
	}
	for _, loop := range n.loops {
		loop.side = side
		side = -side
	}
	n.moveTo(point{})
}

func (n *node) moveTo(at point) {
	n.at = at
	for _, loop := range n.loops {
		loop.arrange(n)
	}
}

// labelSide returns the direction in which a node of a row has room for its label.
func (n *node) labelSide() point {
	if len(n.loops) > 0 {
		return point{-n.loops[0].side, 0}
	}
	return point{1, 0}
}

// footprint returns the box that a node of a row takes, with its side loops and labels.
func (n *node) footprint() box {
	b := n.box
	if n.label.text != "" {
		b = b.joined(n.labelAt(n.labelSide()))
	}
	for _, loop := range n.loops {
		b = b.joined(loop.bounds(n, true))
	}
	b.half.y += max(b.at.y-n.at.y, n.at.y-b.at.y)
	return b
}
