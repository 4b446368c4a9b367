package graph

import (
	"iter"
	"math"
)

// The costs of a label that covers text or a line. Each step down its list of spots costs 1.
const coversText, coversLine = 1000, 12

// A grid indexes what has been drawn by the squares that it touches, to find overlaps quickly.
type grid map[[2]int][]obstacle

type obstacle struct {
	figure
	cost float64
}

func squaresOf(b box) iter.Seq[[2]int] {
	const side = 64
	square := func(v float64) int { return int(math.Floor(v / side)) }
	return func(yield func([2]int) bool) {
		for x := square(b.at.x - b.half.x); x <= square(b.at.x+b.half.x); x++ {
			for y := square(b.at.y - b.half.y); y <= square(b.at.y+b.half.y); y++ {
				if !yield([2]int{x, y}) {
					return
				}
			}
		}
	}
}

func (g grid) add(f figure, cost float64) {
	for square := range squaresOf(f.box) {
		g[square] = append(g[square], obstacle{f, cost})
	}
}

func (g grid) addLine(e *edge) {
	for _, part := range e.line {
		if b := (box{at: part[0]}).joined(box{at: part[3]}); b.half.x == 0 && part[1].x == part[0].x {
			g.add(figure{box: b.grown(1.5)}, 3*coversLine)
			continue
		}
		for p := range (curve{part}).points(5) {
			g.add(figure{box: box{at: p}.grown(2)}, coversLine)
		}
	}
	g.add(figure{box{at: e.tip.towards(e.base(), 0.6)}.grown(6), 6}, 4*coversLine)
}

func (e *edge) base() point { return e.line[len(e.line)-1][3] }

// put draws a label on the spot that costs least. Of spots that cover nothing, that is the first.
func (g grid) put(l *label, spots []box) {
	least := math.Inf(1)
	for i, spot := range spots {
		cost := float64(i)
		if cost >= least {
			break
		}
		for square := range squaresOf(spot) {
			for _, o := range g[square] {
				if o.distance(spot) < 0 {
					cost += o.cost
				}
			}
		}
		if cost < least {
			l.box, least = spot, cost
		}
	}
	g.add(figure{box: l.grown(2)}, coversText)
}

func (l *layout) placeLabels() {
	g := grid{}
	for _, n := range l.nodes {
		g.add(n.figure, coversText)
	}
	for _, e := range l.edges {
		g.addLine(e)
	}
	for _, n := range l.nodes {
		if n.item != nil && n.label.text != "" {
			g.put(&n.label, n.labelSpots(n.labelSide()))
		}
		for _, loop := range n.loops {
			for _, member := range loop.members {
				g.put(&member.label, member.labelSpots(n.outward(member)))
			}
		}
	}
	for _, e := range l.edges {
		if e.when.text != "" {
			g.put(&e.when, e.labelSpots())
		}
	}
}

// labelSpots returns the spots round a node, starting from the one that was kept free.
func (n *node) labelSpots(free point) []box {
	var spots []box
	for _, degrees := range []float64{0, 25, -25, 45, -45, 180, 155, -155, 135, -135, 65, -65, 115, -115, 90, -90} {
		sin, cos := math.Sincos(-math.Copysign(1, free.x) * degrees * math.Pi / 180)
		spots = append(spots, n.labelAt(point{free.x*cos - free.y*sin, free.x*sin + free.y*cos}))
	}
	return spots
}

// labelAt returns the spot just outside a node in a direction. Beside a box, that is level with its first line.
func (n *node) labelAt(direction point) box {
	from := n.at
	if !isRound(n.Shape) {
		from.y -= n.half.y - 7 - lineHeight/2
	}
	half := n.label.half
	near, far := 0.0, 2*n.half.plus(half).length()+labelGap
	for range 16 {
		if middle := (near + far) / 2; n.distance(box{from.plus(direction.times(middle)), half}) < labelGap {
			near = middle
		} else {
			far = middle
		}
	}
	return box{from.plus(direction.times(far)), half}
}

// labelSpots returns the spots on both sides of an arrow, from near its start onwards.
// The side away from the node's other arrow comes first, so that the label does not seem to belong to that arrow.
func (e *edge) labelSpots() []box {
	const step, first, most = 7, 14, 80
	var others []point
	for _, other := range e.from.out {
		if other != e {
			others = append(others, other.line[0].point(0.3))
		}
	}
	var spots, inner []box
	start, last := e.line[0][0], e.line[0][0]
	for p := range e.line.points(1) {
		if p.minus(last).length() < step || len(spots) == 0 && p.minus(start).length() < first && p != e.base() {
			continue
		}
		side := p.minus(last).unit().left()
		if len(others) > 0 && p.plus(side).minus(others[0]).length() < p.minus(side).minus(others[0]).length() {
			side = side.times(-1)
		}
		side = side.times(math.Abs(side.x)*e.when.half.x + math.Abs(side.y)*e.when.half.y + labelGap + 1)
		spots = append(spots, box{p.plus(side), e.when.half})
		inner = append(inner, box{p.minus(side), e.when.half})
		last = p
		if len(spots) == most {
			break
		}
	}
	var all []box
	for i := 0; i < len(spots); i += 3 {
		j := min(i+3, len(spots))
		all = append(append(all, spots[i:j]...), inner[i:j]...)
	}
	return all
}
