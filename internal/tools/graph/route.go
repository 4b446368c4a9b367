package graph

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// clearance is how far an arrow keeps from a node that it passes.
const clearance = 7.0

// route draws the arrows: first those of petals, which have no choice, then the short, then the long.
func (l *layout) route() {
	for _, n := range l.nodes {
		for _, p := range n.petals {
			p.route(n)
			for _, e := range p.edges {
				e.noteEnds()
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
		e.noteEnds()
	}
}

func (e *edge) noteEnds() {
	e.from.drawn = append(e.from.drawn, e.line)
	e.to.drawn = append(e.to.drawn, append(curve{bow(e.tip, e.base(), 0)}, e.line.reversed()...))
}

// routeDown returns the curve of an arrow from its upper node to its lower one.
func (l *layout) routeDown(e *edge) curve {
	upper, lower := e.ends()
	top, bottom := upper.item.top, lower.item.top
	if e.lane == nil {
		return l.clearest(l.shortCurves(e), top, bottom, upper, lower)
	}
	leave := l.clearest(l.laneCurves(e, upper, top+1), top, top+1, upper, nil)
	arrive := l.clearest(l.laneCurves(e, lower, bottom-1), bottom-1, bottom, lower, nil).reversed()
	if from, to := leave[len(leave)-1][3], arrive[0][0]; from != to {
		leave = append(leave, bow(from, to, 0))
	}
	return append(leave, arrive...)
}

// shortCurves returns ways for an arrow between neighbouring rows, the plainest first.
func (l *layout) shortCurves(e *edge) []curve {
	upper, lower := e.ends()
	from, to := upper.port(e, 1), lower.port(e, -1)
	a, b := upper.aim(from), lower.aim(to)
	bows := []float64{0, 10, -10, 20, -20, 34, -34}
	twins := slices.DeleteFunc(upper.edgesTo(1), func(other *edge) bool { return other.far(upper) != lower.item })
	if len(twins) > 1 && (isRound(upper.Shape) || isRound(lower.Shape)) { // they bow away from each other
		by := 26*float64(slices.Index(twins, e)) - 13*float64(len(twins)-1)
		bows = []float64{by, by / 2, 1.6 * by}
	}
	var curves []curve
	for _, by := range bows {
		curves = append(curves, curve{bow(a, b, by)})
	}
	return append(curves, l.underPetal(upper, to, lower.item.top), l.underPetal(lower, from, upper.item.top).reversed(),
		l.safeCurve(from, upper.item.top, to, lower.item.top))
}

// laneCurves returns ways from a node to its arrow's lane in the middle of the next row, the roundest first.
func (l *layout) laneCurves(e *edge, n *node, next int) []curve {
	r, way := l.rows[next], float64(next-n.item.top)
	port := n.port(e, way)
	middle, rim := point{e.lane.x, r.y}, point{e.lane.x, r.y - way*r.half}
	var curves []curve
	for _, end := range []point{middle, rim} {
		for _, share := range []float64{0.12, 0.45, -0.15, 0.75} {
			from := n.aim(port)
			if math.Abs(end.x-n.at.x) > n.half.x+clearance && share < 0.4 && from == port {
				from = point{n.at.x, n.at.y + way*max(0, n.half.y-24)} // out through the side of the box
			}
			if share > 0.4 || math.Abs(end.x-from.x) > radius {
				curves = append(curves, curve{bend(from, point{end.x, from.y + share*(end.y-from.y)}, end)})
			}
		}
	}
	corner := point{rim.x, n.at.y}
	curves = append(curves, curve{{n.at, corner, corner, rim}}, l.underPetal(n, rim, next), l.safeCurve(port, n.item.top, rim, next))
	for i, c := range curves { // all go equally far, so that their crossings can be compared
		if c[len(c)-1][3] != middle {
			curves[i] = append(c, bow(rim, middle, 0))
		}
	}
	return curves
}

// underPetal slants steeply out of the row of n, and only then swings across to a point of the next row.
func (l *layout) underPetal(n *node, to point, next int) curve {
	way, near, far := float64(next-n.item.top), l.rows[n.item.top], l.rows[next]
	slant := point{math.Copysign(min(0.45, math.Abs(to.x-n.at.x)/near.half/3), to.x-n.at.x), way}
	out, gap := n.at.plus(slant.times(near.half)), math.Abs(far.y-near.y)-far.half-near.half
	return curve{bow(n.at, out, 0), {out, out.plus(slant.times(gap * 0.8)), {to.x, out.y + way*gap*0.2}, to}}
}

// safeCurve is clear of every node: it runs upright within the rows, and sideways only between them.
func (l *layout) safeCurve(from point, fromRow int, to point, toRow int) curve {
	way, near, far := float64(toRow-fromRow), l.rows[fromRow], l.rows[toRow]
	a, b := point{from.x, near.y + way*near.half}, point{to.x, far.y - way*far.half}
	middle := (a.y + b.y) / 2
	c := curve{bow(from, a, 0), {a, {a.x, middle}, {b.x, middle}, b}}
	if b != to {
		c = append(c, bow(b, to, 0))
	}
	return c
}

// clearest picks a curve that passes no node, and that touches its own nodes
// where no other arrow does. The last curve is known to pass no node. A curve
// starts in first and, unless that is nil, ends in last.
func (l *layout) clearest(curves []curve, top, bottom int, first, last *node) curve {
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
// At a hub it looks only at the latest few.
func (n *node) crowding(c curve) (cost float64) {
	const apart, few, parts = 13, 8, 3
	c = c.outside(n.figure, 0)
	for _, other := range n.drawn[max(0, len(n.drawn)-few):] {
		if cost += 3 * max(0, apart-c[0][0].minus(other[0][0]).length()); c.crosses(other[:min(len(other), parts)]) {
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

// blocks reports whether p is too near a petal in the row, or a node other than the arrow's own.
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
		for _, petal := range n.petals {
			if petal.bounds(n, false).grown(clearance).overlaps(box{at: p}) {
				return true
			}
		}
	}
	return false
}

// far returns the item that an arrow leads to from n.
func (e *edge) far(n *node) *item {
	switch n {
	case e.from:
		return cmp.Or(e.lane, e.to.item)
	default:
		return cmp.Or(e.lane, e.from.item)
	}
}

// edgesTo returns the arrows that join n to the row below (way 1) or above (way -1), from left to right.
func (n *node) edgesTo(way float64) []*edge {
	edges := slices.DeleteFunc(slices.Concat(n.in, n.out), func(e *edge) bool {
		upper, _ := e.ends()
		return e.onPetal || (upper == n) != (way > 0)
	})
	slices.SortStableFunc(edges, func(a, b *edge) int {
		if order := cmp.Compare(a.far(n).index, b.far(n).index); order != 0 || a.rises == b.rises {
			return order
		} else if a.rises {
			return -1
		}
		return 1
	})
	return edges
}

// port returns the point, just within the bottom (way 1) or top (way -1) of n, that belongs to an arrow.
// An arrow that runs straight down has the middle, and the others keep to their sides of it.
func (n *node) port(e *edge, way float64) point {
	edges := n.edgesTo(way)
	middle := float64(len(edges)-1) / 2
	straight := func(e *edge) bool { return e.far(n).x == n.at.x }
	if i := slices.IndexFunc(edges, straight); i >= 0 && !slices.ContainsFunc(edges[i+1:], straight) {
		middle = float64(i)
	}
	step := min(20, 0.7*n.half.x/max(middle, float64(len(edges)-1)-middle, 1))
	return n.at.plus(point{(float64(slices.Index(edges, e)) - middle) * step, way * (n.half.y - max(n.radius, 8))})
}

// aim returns where a free curve ends: in the centre of a circle, and at the port of a box.
func (n *node) aim(port point) point {
	if n.radius == n.half.y {
		return n.at
	}
	return port
}
