package graph

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// clearance is how far an arrow keeps from a node that it passes.
const clearance = 7.0

// route draws the arrows: first those of side loops, which have no choice, then the short, then the long.
func (l *layout) route() {
	for _, n := range l.nodes {
		for _, loop := range n.loops {
			loop.route(n)
			for _, e := range loop.edges {
				e.recordEnds()
			}
		}
	}
	edges := rowEdges(l.edges)
	span := func(e *edge) float64 { return e.to.at.minus(e.from.at).length() }
	slices.SortStableFunc(edges, func(a, b *edge) int { return cmp.Compare(span(a), span(b)) })
	for _, e := range edges {
		c := l.routeDown(e)
		if e.rises {
			c = c.reversed()
		}
		e.draw(c)
		e.recordEnds()
	}
}

// recordEnds tells both nodes of a routed arrow, so that later arrows keep clear of it.
func (e *edge) recordEnds() {
	e.from.drawn = append(e.from.drawn, e.line)
	e.to.drawn = append(e.to.drawn, append(curve{bow(e.tip, e.base(), 0)}, e.line.reversed()...))
}

// routeDown returns the curve of an arrow from its upper node to its lower one.
func (l *layout) routeDown(e *edge) curve {
	upper, lower := e.ends()
	top, bottom := upper.item.top, lower.item.top
	if e.lane == nil {
		return l.bestCurve(l.shortCurves(e), top, bottom, upper, lower)
	}
	leave := l.bestCurve(l.laneCurves(e, upper, top+1), top, top+1, upper, nil)
	arrive := l.bestCurve(l.laneCurves(e, lower, bottom-1), bottom-1, bottom, lower, nil).reversed()
	if from, to := leave[len(leave)-1][3], arrive[0][0]; from != to {
		leave = append(leave, bow(from, to, 0))
	}
	return append(leave, arrive...)
}

// shortCurves returns candidate curves for an arrow between neighbouring rows, the plainest first.
func (l *layout) shortCurves(e *edge) []curve {
	upper, lower := e.ends()
	from, to := upper.port(e, 1), lower.port(e, -1)
	a, b := upper.endPoint(from), lower.endPoint(to)
	bows := []float64{0, 10, -10, 20, -20, 34, -34}
	parallel := slices.DeleteFunc(upper.edgesTo(1), func(other *edge) bool { return other.otherEnd(upper) != lower.item })
	if len(parallel) > 1 && (isRound(upper.Shape) || isRound(lower.Shape)) { // they bow away from each other
		by := 26*float64(slices.Index(parallel, e)) - 13*float64(len(parallel)-1)
		bows = []float64{by, by / 2, 1.6 * by}
	}
	var curves []curve
	for _, by := range bows {
		curves = append(curves, curve{bow(a, b, by)})
	}
	return append(curves, l.aroundLoop(upper, to, lower.item.top), l.aroundLoop(lower, from, upper.item.top).reversed(),
		l.safeCurve(from, upper.item.top, to, lower.item.top))
}

// laneCurves returns candidate curves from a node to its arrow's lane in the middle of the next row, the roundest first.
func (l *layout) laneCurves(e *edge, n *node, next int) []curve {
	r := l.rows[next]
	dir := float64(next - n.item.top)
	port := n.port(e, dir)
	middle, rim := point{e.lane.x, r.y}, point{e.lane.x, r.y - dir*r.half}
	var curves []curve
	for _, end := range []point{middle, rim} {
		for _, share := range []float64{0.12, 0.45, -0.15, 0.75} {
			from := n.endPoint(port)
			if math.Abs(end.x-n.at.x) > n.half.x+clearance && share < 0.4 && from == port {
				from = point{n.at.x, n.at.y + dir*max(0, n.half.y-24)} // out through the side of the box
			}
			if share > 0.4 || math.Abs(end.x-from.x) > radius {
				curves = append(curves, curve{bend(from, point{end.x, from.y + share*(end.y-from.y)}, end)})
			}
		}
	}
	corner := point{rim.x, n.at.y}
	curves = append(curves, curve{{n.at, corner, corner, rim}}, l.aroundLoop(n, rim, next), l.safeCurve(port, n.item.top, rim, next))
	for i, c := range curves { // all go equally far, so that their crossings can be compared
		if c[len(c)-1][3] != middle {
			curves[i] = append(c, bow(rim, middle, 0))
		}
	}
	return curves
}

// aroundLoop returns a curve that avoids the side loops of n: it leaves the row steeply, and only then turns towards to.
func (l *layout) aroundLoop(n *node, to point, next int) curve {
	dir := float64(next - n.item.top)
	near, far := l.rows[n.item.top], l.rows[next]
	slant := point{math.Copysign(min(0.45, math.Abs(to.x-n.at.x)/near.half/3), to.x-n.at.x), dir}
	out := n.at.plus(slant.times(near.half))
	gap := math.Abs(far.y-near.y) - far.half - near.half
	return curve{bow(n.at, out, 0), {out, out.plus(slant.times(gap * 0.8)), {to.x, out.y + dir*gap*0.2}, to}}
}

// safeCurve is clear of every node: it runs upright within the rows, and sideways only between them.
func (l *layout) safeCurve(from point, fromRow int, to point, toRow int) curve {
	dir := float64(toRow - fromRow)
	near, far := l.rows[fromRow], l.rows[toRow]
	a, b := point{from.x, near.y + dir*near.half}, point{to.x, far.y - dir*far.half}
	middle := (a.y + b.y) / 2
	c := curve{bow(from, a, 0), {a, {a.x, middle}, {b.x, middle}, b}}
	if b != to {
		c = append(c, bow(b, to, 0))
	}
	return c
}

// bestCurve picks a curve that runs through no node, preferring early ones and those clear of other arrows.
// The last curve must be known to run through no node. Each starts in first and, unless that is nil, ends in last.
func (l *layout) bestCurve(curves []curve, top, bottom int, first, last *node) curve {
	best, least := curves[len(curves)-1], math.Inf(1)
	for i, c := range curves {
		cost := float64(i) + first.crowding(c)
		if last != nil {
			cost += last.crowding(c.reversed())
		}
		if cost < least && (i == len(curves)-1 || l.isClear(c, top, bottom, first, last)) {
			best, least = c, cost
		}
	}
	return best
}

// crowding is the cost of starting a curve at n near the ends of other arrows, or across them.
// It looks only at the latest few arrows, to stay fast at a node that has many.
func (n *node) crowding(c curve) (cost float64) {
	const apart, few, parts = 13, 8, 3
	c = c.outside(n.figure, 0)
	for _, other := range n.drawn[max(0, len(n.drawn)-few):] {
		cost += 3 * max(0, apart-c[0][0].minus(other[0][0]).length())
		if c.crosses(other[:min(len(other), parts)]) {
			cost += 60
		}
	}
	return cost
}

func (l *layout) isClear(c curve, top, bottom int, own ...*node) bool {
	for p := range c.points(5) {
		if p.y < l.rows[top].y-l.rows[top].half || p.y > l.rows[bottom].y+l.rows[bottom].half {
			return false
		}
		for _, r := range l.rows[top : bottom+1] {
			if math.Abs(p.y-r.y) < r.half+clearance && r.blocks(p, own) {
				return false
			}
		}
	}
	return true
}

// blocks reports whether p is too near a side loop in the row, or a node other than the arrow's own.
func (r row) blocks(p point, own []*node) bool {
	i := sort.Search(len(r.items), func(i int) bool { return r.items[i].x > p.x })
	for _, it := range r.items[max(i-1, 0):min(i+1, len(r.items))] {
		n := it.node
		if n == nil {
			continue
		}
		if !slices.Contains(own, n) && n.distance(box{at: p}) < clearance {
			return true
		}
		for _, loop := range n.loops {
			if loop.bounds(n, false).grown(clearance).overlaps(box{at: p}) {
				return true
			}
		}
	}
	return false
}

// otherEnd returns the item next to n along an arrow: its lane if it has one, or else its other node.
func (e *edge) otherEnd(n *node) *item {
	if n == e.from {
		return cmp.Or(e.lane, e.to.item)
	}
	return cmp.Or(e.lane, e.from.item)
}

// edgesTo returns the arrows that join n to the row below (dir 1) or above (dir -1), from left to right.
func (n *node) edgesTo(dir float64) []*edge {
	edges := slices.DeleteFunc(slices.Concat(n.in, n.out), func(e *edge) bool {
		upper, _ := e.ends()
		return e.inLoop || (upper == n) != (dir > 0)
	})
	slices.SortStableFunc(edges, func(a, b *edge) int {
		if order := cmp.Compare(a.otherEnd(n).index, b.otherEnd(n).index); order != 0 || a.rises == b.rises {
			return order
		}
		if a.rises {
			return -1
		}
		return 1
	})
	return edges
}

// port returns the point, just within the bottom (dir 1) or top (dir -1) of n, that belongs to an arrow.
// An arrow that runs straight down has the middle, and the others keep to their sides of it.
func (n *node) port(e *edge, dir float64) point {
	edges := n.edgesTo(dir)
	middle := float64(len(edges)-1) / 2
	straight := func(e *edge) bool { return e.otherEnd(n).x == n.at.x }
	if i := slices.IndexFunc(edges, straight); i >= 0 && !slices.ContainsFunc(edges[i+1:], straight) {
		middle = float64(i)
	}
	step := min(20, 0.7*n.half.x/max(middle, float64(len(edges)-1)-middle, 1))
	return n.at.plus(point{(float64(slices.Index(edges, e)) - middle) * step, dir * (n.half.y - max(n.radius, 8))})
}

// endPoint returns where a curve should end: in the centre of a circle, or at the port of a box.
func (n *node) endPoint(port point) point {
	if n.radius == n.half.y {
		return n.at
	}
	return port
}
