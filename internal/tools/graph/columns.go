package graph

import (
	"math"
	"slices"
)

// The least room between neighbours in a row.
const nodeGap, laneGap = 26.0, 16.0

// assignColumns gives each item its x, and returns how far all arrows run sideways.
// A first try shows on which side of each node its arrows leave room for a petal.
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

// keepApart returns the system in which no item comes too near its neighbour.
func (l *layout) keepApart() *system {
	rooms, neighbours := make([]box, len(l.items)), make([][]*item, len(l.items))
	for _, r := range l.rows {
		for i, it := range r.items {
			if it.node != nil {
				rooms[it.index] = it.node.room()
			}
			if i > 0 && !slices.Contains(neighbours[it.index], r.items[i-1]) {
				neighbours[it.index] = append(neighbours[it.index], r.items[i-1])
			}
		}
	}
	distance := func(a, b *item) int {
		left, right, gap := rooms[a.index], rooms[b.index], nodeGap
		if a.node == nil || b.node == nil {
			gap = laneGap
		}
		return int(left.at.x + left.half.x + gap + right.half.x - right.at.x)
	}
	s := newSystem(make([]int, len(l.items)))
	for i, it := range l.items {
		for _, left := range neighbours[i] {
			s.value[i] = max(s.value[i], s.value[left.index]+distance(left, it))
		}
		for _, left := range neighbours[i] {
			s.tie(left.index, i, distance(left, it), forbidden, 1)
		}
	}
	return s
}

// straighten pulls the ends of each arrow into line. The main way on pulls
// hardest, and so becomes the spine. A lane would rather be in line with its tail than its head.
func (l *layout) straighten(s *system) {
	for _, e := range rowEdges(l.edges) {
		pull := 12
		switch {
		case e.from.faint && !e.to.faint:
			pull = 2
		case e.from.faint && e.lane == nil && e == e.from.main():
			pull = 24
		case e.rises:
			pull = 6
		case e.lane != nil:
			pull = 16
		case e == e.from.main():
			pull = 256
		}
		if e.lane == nil {
			s.tie(e.from.item.index, e.to.item.index, 0, pull, pull)
			continue
		}
		tail, head := pull+4, pull
		if e.lane.x != e.from.item.x { // the first try could not line it up there
			tail, head = head, tail
		}
		s.tie(e.from.item.index, e.lane.index, 0, tail, tail)
		s.tie(e.lane.index, e.to.item.index, 0, head, head)
	}
}

// main returns the arrow to the next row that leads on furthest, or nil.
func (n *node) main() (main *edge) {
	for _, e := range rowEdges(n.out) {
		if !e.rises && e.lane == nil && (main == nil || e.to.height > main.to.height) {
			main = e
		}
	}
	return main
}

// chooseSides puts a node's petal on the right, unless more of its arrows go that way.
func (n *node) chooseSides() {
	lean := 0
	for _, other := range slices.Concat(n.item.above, n.item.below) {
		if other.x > n.item.x+radius {
			lean++
		} else if other.x < n.item.x-radius {
			lean--
		}
	}
	side := 1.0
	if lean > 0 {
		side = -1
	}
	for _, p := range n.petals {
		p.side, side = side, -side
	}
	n.moveTo(point{})
}

func (n *node) moveTo(at point) {
	n.at = at
	for _, p := range n.petals {
		p.arrange(n)
	}
}

// labelSide returns the direction in which a node of a row has room for its label.
func (n *node) labelSide() point {
	if len(n.petals) > 0 {
		return point{-n.petals[0].side, 0}
	}
	return point{1, 0}
}

// room returns the box that a node of a row takes, with its petals and labels.
func (n *node) room() box {
	b := n.box
	if n.label.text != "" {
		b = b.joined(n.labelAt(n.labelSide()))
	}
	for _, p := range n.petals {
		b = b.joined(p.bounds(n, true))
	}
	b.half.y += max(b.at.y-n.at.y, n.at.y-b.at.y)
	return b
}
