package graph

import (
	"iter"
	"math"
)

// A point is in pixels, with y going down.
type point struct{ x, y float64 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(k float64) point { return point{p.x * k, p.y * k} }
func (p point) dot(q point) float64   { return p.x*q.x + p.y*q.y }
func (p point) length() float64       { return math.Sqrt(p.dot(p)) }
func (p point) unit() point           { return p.times(1 / max(p.length(), 1e-9)) }

// left returns p turned a quarter turn anticlockwise on the screen.
func (p point) left() point { return point{p.y, -p.x} }

// towards returns the point that lies the share t of the way to q.
func (p point) towards(q point, t float64) point { return p.plus(q.minus(p).times(t)) }

// A box is a rectangle, given by its centre and half its size.
type box struct{ at, half point }

func (b box) overlaps(c box) bool {
	return math.Abs(b.at.x-c.at.x) < b.half.x+c.half.x && math.Abs(b.at.y-c.at.y) < b.half.y+c.half.y
}

func (b box) grown(by float64) box { return box{b.at, b.half.plus(point{by, by})} }

func (b box) joined(c box) box {
	low := point{min(b.at.x-b.half.x, c.at.x-c.half.x), min(b.at.y-b.half.y, c.at.y-c.half.y)}
	high := point{max(b.at.x+b.half.x, c.at.x+c.half.x), max(b.at.y+b.half.y, c.at.y+c.half.y)}
	return box{low.towards(high, 0.5), high.minus(low).times(0.5)}
}

// A figure is a box with corners rounded by a radius, which makes circles too.
type figure struct {
	box
	radius float64
}

// distance returns how far b is from the figure: below 0 if they overlap.
func (f figure) distance(b box) float64 {
	dx := math.Abs(b.at.x-f.at.x) - b.half.x - f.half.x + f.radius
	dy := math.Abs(b.at.y-f.at.y) - b.half.y - f.half.y + f.radius
	return point{max(dx, 0), max(dy, 0)}.length() + min(max(dx, dy), 0) - f.radius
}

// A cubic is a Bézier curve.
type cubic [4]point

// bend returns the curve from a to b that is drawn towards a corner.
func bend(a, corner, b point) cubic {
	return cubic{a, a.towards(corner, 2.0/3), b.towards(corner, 2.0/3), b}
}

// bow returns the curve from a to b whose middle lies by pixels to the left of the straight line.
func bow(a, b point, by float64) cubic {
	return bend(a, a.towards(b, 0.5).plus(b.minus(a).unit().left().times(2*by)), b)
}

func (c cubic) reversed() cubic { return cubic{c[3], c[2], c[1], c[0]} }

// from returns the part of c after t.
func (c cubic) from(t float64) cubic {
	a, b, d := c[0].towards(c[1], t), c[1].towards(c[2], t), c[2].towards(c[3], t)
	e := b.towards(d, t)
	return cubic{a.towards(b, t).towards(e, t), e, d, c[3]}
}

func (c cubic) point(t float64) point { return c.from(t)[0] }

// A curve is cubics, each starting where the last ended.
type curve []cubic

func (c curve) reversed() curve {
	back := make(curve, len(c))
	for i, part := range c {
		back[len(c)-1-i] = part.reversed()
	}
	return back
}

// outside cuts off the start of a curve, which begins within f, up to where it is margin pixels from f.
func (c curve) outside(f figure, margin float64) curve {
	inside := func(p point) bool { return f.distance(box{at: p}) < margin }
	for len(c) > 1 && inside(c[0][3]) {
		c = c[1:]
	}
	in, out := 0.0, 1.0
	for range 20 {
		if t := (in + out) / 2; inside(c[0].point(t)) {
			in = t
		} else {
			out = t
		}
	}
	return append(curve{c[0].from(out)}, c[1:]...)
}

// points yields points along the curve, about a step apart.
func (c curve) points(step float64) iter.Seq[point] {
	return func(yield func(point) bool) {
		for _, part := range c {
			length := part[1].minus(part[0]).length() + part[2].minus(part[1]).length() + part[3].minus(part[2]).length()
			n := math.Ceil(length/step) + 1
			for i := 0.0; i <= n; i++ {
				if !yield(part.point(i / n)) {
					return
				}
			}
		}
	}
}

// corners returns a line of a few straight pieces that follows the curve.
func (c curve) corners() []point {
	points := []point{c[0][0]}
	for _, part := range c {
		for t := 0.125; t <= 1; t += 0.125 {
			points = append(points, part.point(t))
		}
	}
	return points
}

func (c curve) crosses(d curve) bool {
	apart := func(a, b, p, q point) bool { // p and q lie on two sides of the line through a and b
		left := b.minus(a).left()
		return left.dot(p.minus(a))*left.dot(q.minus(a)) < 0
	}
	ps, qs := c.corners(), d.corners()
	for i := 1; i < len(ps); i++ {
		for j := 1; j < len(qs); j++ {
			if apart(ps[i-1], ps[i], qs[j-1], qs[j]) && apart(qs[j-1], qs[j], ps[i-1], ps[i]) {
				return true
			}
		}
	}
	return false
}
