package graph

// A sideLoop is a loop whose only way in or out is one node, its host. It is drawn
// as a ring beside the host: out along the top, and back below.
// An arrow from a node to itself is a side loop with no members.
type sideLoop struct {
	members []*node
	edges   []*edge // one more than members
	side    float64 // 1 on the right of the host, -1 on the left
}

const (
	maxMembers = 7    // only the first of them may be a box
	memberRise = 40.0 // from the host's centre to that of a member above or below
	memberGap  = 44.0 // between neighbours on a side loop
	loopReach  = 30.0 // of an arrow from a node to itself, past the node's side
)

func (l *layout) findSideLoops() {
	for _, host := range l.nodes {
		for _, e := range host.out {
			if loop := sideLoopFrom(e); loop != nil && !e.inLoop && len(host.loops) < 2 {
				host.loops = append(host.loops, loop)
				for _, e := range loop.edges {
					e.inLoop = true
				}
			}
		}
	}
}

// sideLoopFrom returns the side loop that starts with an edge, or nil.
func sideLoopFrom(e *edge) *sideLoop {
	host := e.from
	loop := &sideLoop{edges: []*edge{e}}
	for e.to != host {
		n := e.to
		if len(n.in) != 1 || len(n.out) != 1 || len(loop.members) == maxMembers || len(loop.members) == 1 && !isRound(n.Shape) {
			return nil
		}
		e = n.out[0]
		loop.members = append(loop.members, n)
		loop.edges = append(loop.edges, e)
	}
	return loop
}

// isLoopMember reports whether n stands on a side loop, and so in no row.
func (n *node) isLoopMember() bool { return len(n.loops) == 0 && len(n.in) == 1 && n.in[0].inLoop }

// arrange places the members beside the host.
func (loop *sideLoop) arrange(host *node) {
	half := 0.0
	for _, n := range loop.members {
		half = max(half, n.half.x)
		if len(loop.members) > 1 {
			half = max(half, n.label.half.x-memberGap/2+labelGap)
		}
	}
	pairs := len(loop.members) / 2
	for i, n := range loop.members {
		column, rise := i, -memberRise
		x := host.half.x + max(memberGap, 2*loop.edges[0].when.half.x+16) + half
		if i >= len(loop.members)-pairs {
			column, rise = len(loop.members)-1-i, memberRise
		} else if i == pairs {
			rise = 0
		}
		if pairs > 0 { // arrows that slant are longer as it is
			x -= 10
		}
		x += float64(column) * (2*half + memberGap)
		if rise == 0 && pairs > 0 {
			x -= 10
		}
		n.at = host.at.plus(point{loop.side * x, rise})
	}
}

// bounds returns the box round the loop, with or without room for its labels.
func (loop *sideLoop) bounds(host *node, labels bool) box {
	b := box{host.at.plus(point{loop.side * (host.half.x + loopReach - 8), 0}), point{8, 16}}
	when := loop.edges[0].when
	if labels && len(loop.members) == 0 {
		b = b.joined(box{b.at.plus(point{loop.side * (8 + labelGap + when.half.x), 0}), when.half})
	}
	for _, n := range loop.members {
		b = b.joined(n.box)
		if labels {
			b = b.joined(n.labelAt(host.outward(n)))
		}
	}
	return b
}

// outward returns the direction in which a member of one of n's side loops has room for its label.
func (n *node) outward(member *node) point {
	if dy := member.at.y - n.at.y; dy != 0 {
		return point{0, dy}.unit()
	}
	return member.at.minus(n.at).unit()
}

func (loop *sideLoop) route(host *node) {
	if len(loop.members) == 0 {
		at := func(x, y float64) point { return host.at.plus(point{loop.side * (host.half.x + x), y}) }
		loop.edges[0].draw(curve{
			{at(-12, -4), at(4, -20), at(loopReach, -22), at(loopReach, 0)},
			{at(loopReach, 0), at(loopReach, 22), at(4, 20), at(-12, 4)},
		})
		return
	}
	if first := loop.members[0]; !isRound(first.Shape) {
		from := host.at.plus(point{loop.side * (host.half.x - 4), 0})
		to := first.at.minus(point{loop.side * (first.half.x - 4), 0})
		lift := point{0, 6}
		loop.edges[0].draw(curve{bow(from.minus(lift), to.minus(lift), 4*loop.side)})
		loop.edges[1].draw(curve{bow(to.plus(lift), from.plus(lift), 4*loop.side)})
		return
	}
	for _, e := range loop.edges {
		by := 7.0
		switch {
		case len(loop.members) == 1:
			by = 15
		case e.from.at.y == e.to.at.y:
			by = 5
		case e.from.at.x == e.to.at.x:
			by = 12
		}
		e.draw(curve{bow(e.from.at, e.to.at, loop.side*by)})
	}
}
