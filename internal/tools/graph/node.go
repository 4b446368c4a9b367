package graph

import (
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// Sizes in pixels. Text is measured as if every character were charWidth of the font's size wide.
const (
	radius     = 19.0
	roundFont  = 16.0
	codeFont   = 12.0
	labelFont  = 12.0
	lineHeight = 16.0
	charWidth  = 0.62
	labelGap   = 3.0
)

// Longer text is clipped in an SVG.
const maxLabel, maxLine = 24, 44

// startMark is the shape of the node that points at the first block.
const startMark vm.Shape = "start"

// A node is a block with its place in the picture.
type node struct {
	vm.Block
	figure
	label     label
	unreached bool
	height    int // the length of the longest downward path from it
	in, out   []*edge
	loops     []*sideLoop
	item      *item   // nil for a node on a side loop
	drawn     []curve // the arrows routed so far that touch it, each starting at this node
}

// A label is text beside a node or an arrow.
type label struct {
	text string
	box
}

// An edge is an arrow.
type edge struct {
	from, to *node
	when     label
	inLoop   bool
	rises    bool  // it goes back up the page
	lane     *item // where it passes rows, if it does
	line     curve
	tip      point // of the arrowhead, whose base is the end of line
}

func newLayout(flow vm.Flow) *layout {
	start := vm.Block{Shape: startMark, Virtual: true, Text: []string{"start"}, Exits: []vm.Exit{{To: flow.Start}}}
	l := &layout{nodes: []*node{newNode(start, false)}}
	for i, unreached := range unreachedBlocks(flow) {
		l.nodes = append(l.nodes, newNode(flow.Blocks[i], unreached))
	}
	for _, from := range l.nodes {
		for _, exit := range from.Exits {
			to := l.nodes[1+exit.To]
			e := &edge{from: from, to: to, when: newLabel(exit.When)}
			l.edges = append(l.edges, e)
			from.out = append(from.out, e)
			to.in = append(to.in, e)
		}
	}
	return l
}

func newNode(block vm.Block, unreached bool) *node {
	n := &node{Block: block, label: newLabel(block.Label), unreached: unreached}
	n.Text = nil
	width := 0.0
	for _, line := range block.Text {
		line = text.Clip(line, maxLine)
		n.Text = append(n.Text, line)
		width = max(width, widthOf(line, n.font()))
	}
	switch {
	case n.Shape == startMark:
		n.half, n.radius = point{27, 12}, 12
	case n.Shape == vm.End:
		n.half, n.radius = point{radius + 3, radius + 3}, radius+3
	case isRound(n.Shape): // a long number stretches the circle sideways
		n.half, n.radius = point{max(radius, width/2+4), radius}, radius
	default:
		n.half, n.radius = point{max(width/2+11, 28), float64(len(n.Text))*lineHeight/2 + 7}, 6
	}
	return n
}

func (n *node) font() float64 {
	if n.Shape == vm.Increment || n.Shape == vm.Decrement {
		return roundFont
	}
	return codeFont
}

func newLabel(s string) label {
	if s == "" {
		return label{}
	}
	s = text.Clip(s, maxLabel)
	return label{s, box{half: point{widthOf(s, labelFont)/2 + 1, labelFont / 2}}}
}

func widthOf(s string, font float64) float64 { return float64(report.Width(s)) * font * charWidth }

// ends returns the nodes of e with the higher one first.
func (e *edge) ends() (upper, lower *node) {
	if e.rises {
		return e.to, e.from
	}
	return e.from, e.to
}

// draw sets the arrow's line and tip from c, which runs from within one node to within the other.
func (e *edge) draw(c curve) {
	const headLength = 9
	back := c.outside(e.from.figure, 0).reversed().outside(e.to.figure, 1)
	e.tip = back[0][0]
	e.line = back.outside(figure{box: box{at: e.tip}}, headLength).reversed()
}
