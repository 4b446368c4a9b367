// Package graph draws the flow graph of a program as SVG, DOT or Mermaid.
//
// The SVG has a layered layout of our own, made in these steps:
//
//   - node.go sizes the nodes, and loop.go sets each simple loop beside the node that it returns to;
//   - rows.go gives each other node a row, and each long arrow a lane: a vertical strip through the rows that it passes;
//   - order.go orders nodes and lanes so that few arrows cross, and columns.go gives them coordinates;
//   - route.go finds a clear curve for each arrow, and label.go a clear spot for each label.
package graph

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// A Format is a language to draw in.
type Format string

// The formats.
const (
	SVG     Format = "svg"
	DOT     Format = "dot"
	Mermaid Format = "mermaid"
)

// ChooseFormat returns the format with a name. With no name, it is the one that
// suits the file to be written, or SVG if there is none.
func ChooseFormat(name, file string) (Format, error) {
	extension := strings.ToLower(filepath.Ext(file))
	switch format := Format(strings.ToLower(name)); {
	case format == SVG, format == DOT, format == Mermaid:
		return format, nil
	case name != "":
		return "", format.unknown()
	case extension == ".dot", extension == ".gv":
		return DOT, nil
	case extension == ".mmd", extension == ".mermaid":
		return Mermaid, nil
	case extension == ".svg", extension == "":
		return SVG, nil
	}
	return "", fmt.Errorf("cannot draw a %s file; end the name in .svg, .dot or .mmd, or give --format", text.Printable(extension))
}

func (f Format) unknown() error {
	return fmt.Errorf("%s is not a format of graph; use svg, dot or mermaid", text.Quote(string(f)))
}

// Limits on an SVG. Ordering takes time that grows with the square of the nodes,
// and nobody could follow the arrows of a larger picture.
const (
	maxNodes    = 2000
	maxLaneRows = 50_000    // the rows that arrows pass, summed over the arrows
	maxSideways = 1_500_000 // the pixels that arrows run sideways, summed over the arrows
)

// maxExportedLine is the most characters of a line of text in DOT and Mermaid; a longer one ends in "…".
// Graphviz refuses a string of more than 16,384 bytes, and a node too wide to lay out.
const maxExportedLine = 200

// A TooLargeError refuses to lay out a program as SVG. The other formats are written at any size.
type TooLargeError struct{ reason string }

func (e *TooLargeError) Error() string { return "the program is too large to draw as SVG: " + e.reason }

// Draw returns the flow graph of p under a title, which may be any text.
//
// An SVG needs no style sheet and has no style attribute. Each node is a group
// of the class "node", and of its vm.Shape or "start". Unless it stands for
// no instruction, it has the attributes data-place and data-last, for the first
// and last place that it covers. The other classes are "paper" (the background),
// "shape" and "text" (within a node), "label" (beside one), "edge" (a group of
// "line", "head" and "when") and "unreached".
func Draw(p vm.Program, format Format, title string) ([]byte, error) {
	flow, err := vm.FlowOf(p)
	if err != nil {
		return nil, err
	}
	title = text.Printable(title)
	var out bytes.Buffer
	switch format {
	case DOT:
		writeDOT(&out, flow, title)
	case Mermaid:
		writeMermaid(&out, flow, title)
	case SVG:
		l, err := layOut(flow)
		if err != nil {
			return nil, err
		}
		writeSVG(&out, l, title)
	default:
		return nil, format.unknown()
	}
	return out.Bytes(), nil
}

// A layout holds the positions of a flow graph's nodes and arrows, which each step adds to.
type layout struct {
	nodes []*node // the start mark, and then one for each block
	edges []*edge
	items []*item // the nodes and lanes that stand in rows, from left to right
	rows  []row
}

func layOut(flow vm.Flow) (*layout, error) {
	if n := len(flow.Blocks); n > maxNodes {
		return nil, &TooLargeError{fmt.Sprintf("it has %d nodes, and the limit is %d", n, maxNodes)}
	}
	var l *layout // of the two ways to place the ends, the one with fewer crossings
	fewest := math.MaxInt
	for _, endsLast := range []bool{false, true} {
		candidate := newLayout(flow)
		candidate.findSideLoops()
		candidate.assignRows(endsLast)
		if rows := candidate.addLanes(); rows > maxLaneRows {
			break
		}
		crossings := candidate.order()
		if crossings < fewest {
			l, fewest = candidate, crossings
		}
		if fewest == 0 {
			break
		}
	}
	tooFar := &TooLargeError{"too many of its arrows run too far"}
	if l == nil {
		return nil, tooFar
	}
	if sideways := l.assignColumns(); sideways > maxSideways {
		return nil, tooFar
	}
	l.spaceRows()
	l.route()
	l.placeLabels()
	return l, nil
}

// unreachedBlocks marks the blocks that are drawn faintly, since they can never run.
func unreachedBlocks(flow vm.Flow) []bool {
	marks, open := flow.Reached()
	for i, reached := range marks {
		marks[i] = !reached && !open
	}
	return marks
}

// isRound reports whether a shape is drawn as a circle.
func isRound(shape vm.Shape) bool {
	return shape == vm.Increment || shape == vm.Decrement || shape == vm.End
}
