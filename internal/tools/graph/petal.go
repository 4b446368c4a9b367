package graph

// A petal is a loop with no other way in or out than its host. People draw it
// as a ring beside the host, and so do we: out along the top, and back below.
// An arrow from a node to itself is a petal with no members.
type petal struct {
	members []*node
	edges   []*edge // one more than members
	side    float64 // 1 on the right of the host, -1 on the left
}

const (
	maxMembers = 7    // circles; of boxes, only one
	petalRise  = 40.0 // from the host's centre to that of a member above or below
	petalGap   = 44.0 // between neighbours on a petal
	loopReach  = 30.0 // of an arrow from a node to itself, past the node's side
)

func (l *layout) findPetals() {
	for _, host := range l.nodes {
		for _, e := range host.out {
			if p := petalFrom(e); p != nil && !e.onPetal && len(host.petals) < 2 {
				host.petals = append(host.petals, p)
				for _, e := range p.edges {
					e.onPetal = true
				}
			}
		}
	}
}

// petalFrom returns the petal that starts with an edge, or nil.
func petalFrom(e *edge) *petal {
	host, p := e.from, &petal{edges: []*edge{e}}
	for e.to != host {
		n := e.to
		if len(n.in) != 1 || len(n.out) != 1 || len(p.members) == maxMembers || len(p.members) == 1 && !isRound(n.Shape) {
			return nil
		}
		e = n.out[0]
		p.members, p.edges = append(p.members, n), append(p.edges, e)
	}
	return p
}

// isMember reports whether n stands on a petal, and so in no row.
func (n *node) isMember() bool { return len(n.petals) == 0 && len(n.in) == 1 && n.in[0].onPetal }

// arrange places the members beside the host.
func (p *petal) arrange(host *node) {
	half := 0.0
	for _, n := range p.members {
		if half = max(half, n.half.x); len(p.members) > 1 {
			half = max(half, n.label.half.x-petalGap/2+labelGap)
		}
	}
	pairs := len(p.members) / 2
	for i, n := range p.members {
		column, rise := i, -petalRise
		x := host.half.x + max(petalGap, 2*p.edges[0].when.half.x+16) + half
		if i >= len(p.members)-pairs {
			column, rise = len(p.members)-1-i, petalRise
		} else if i == pairs {
			rise = 0
		}
		if pairs > 0 { // arrows that slant are longer as it is
			x -= 10
		}
		if x += float64(column) * (2*half + petalGap); rise == 0 && pairs > 0 {
			x -= 10
		}
		n.at = host.at.plus(point{p.side * x, rise})
	}
}

// bounds returns the box round the petal and, if asked, round room for its labels.
func (p *petal) bounds(host *node, labels bool) box {
	b := box{host.at.plus(point{p.side * (host.half.x + loopReach - 8), 0}), point{8, 16}}
	if when := p.edges[0].when; labels && len(p.members) == 0 {
		b = b.joined(box{b.at.plus(point{p.side * (8 + labelGap + when.half.x), 0}), when.half})
	}
	for _, n := range p.members {
		if b = b.joined(n.box); labels {
			b = b.joined(n.labelAt(host.outward(n)))
		}
	}
	return b
}

// outward returns the direction in which a member of one of n's petals has room for its label.
func (n *node) outward(member *node) point {
	if dy := member.at.y - n.at.y; dy != 0 {
		return point{0, dy}.unit()
	}
	return member.at.minus(n.at).unit()
}

func (p *petal) route(host *node) {
	if len(p.members) == 0 {
		at := func(x, y float64) point { return host.at.plus(point{p.side * (host.half.x + x), y}) }
		p.edges[0].draw(curve{
			{at(-12, -4), at(4, -20), at(loopReach, -22), at(loopReach, 0)},
			{at(loopReach, 0), at(loopReach, 22), at(4, 20), at(-12, 4)},
		})
		return
	}
	if first := p.members[0]; !isRound(first.Shape) {
		from, to := host.at.plus(point{p.side * (host.half.x - 4), 0}), first.at.minus(point{p.side * (first.half.x - 4), 0})
		lift := point{0, 6}
		p.edges[0].draw(curve{bow(from.minus(lift), to.minus(lift), 4*p.side)})
		p.edges[1].draw(curve{bow(to.plus(lift), from.plus(lift), 4*p.side)})
		return
	}
	for _, e := range p.edges {
		by := 7.0
		switch {
		case len(p.members) == 1:
			by = 15
		case e.from.at.y == e.to.at.y:
			by = 5
		case e.from.at.x == e.to.at.x:
			by = 12
		}
		e.draw(curve{bow(e.from.at, e.to.at, p.side*by)})
	}
}
