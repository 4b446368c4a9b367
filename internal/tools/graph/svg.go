package graph

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/vm"
)

// The colours of a standalone picture. A web page may override them by class.
const (
	paperColour = "#ffffff"
	inkColour   = "#22272e"
	labelColour = "#59636e"
	whenColour  = "#b3261e"
)

func fillOf(shape vm.Shape) string {
	switch shape {
	case vm.Increment:
		return "#dff3e1"
	case vm.Decrement:
		return "#fdeccb"
	case vm.Code:
		return "#eef3fb"
	case vm.Fault:
		return "#fde0dd"
	case startMark:
		return inkColour
	}
	return paperColour
}

// isOutside reports whether a shape stands for something that is not in the program, and is drawn dashed.
func isOutside(b vm.Block) bool {
	return b.Virtual && b.Shape != startMark && b.Shape != vm.End
}

func writeSVG(out *bytes.Buffer, l *layout, title string) {
	b := l.bounds().grown(14)
	corner := b.at.minus(b.half)
	size := point{math.Ceil(2 * b.half.x), math.Ceil(2 * b.half.y)}
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" class="graph" role="img" width="%s" height="%s" viewBox="%v %v"`+
		` font-family="Helvetica, Arial, sans-serif" text-anchor="middle">`+"\n", number(size.x), number(size.y), corner, size)
	fmt.Fprintf(out, "<title>%s</title>\n", escapeXML(title))
	fmt.Fprintf(out, `<rect class="paper" %s fill="%s"/>`+"\n", figure{box: box{corner.plus(size.times(0.5)), size.times(0.5)}}.attributes(), paperColour)
	for _, e := range l.edges {
		e.writeSVG(out)
	}
	for _, n := range l.nodes {
		n.writeSVG(out)
	}
	out.WriteString("</svg>\n")
}

func (l *layout) bounds() box {
	b := l.nodes[0].box
	add := func(l label) {
		if l.text != "" {
			b = b.joined(l.box)
		}
	}
	for _, n := range l.nodes {
		b = b.joined(n.box)
		add(n.label)
	}
	for _, e := range l.edges {
		for _, p := range e.line.corners() {
			b = b.joined(box{at: p})
		}
		add(e.when)
	}
	return b
}

// openGroup starts a group, and leaves its tag open for more attributes.
func openGroup(out *bytes.Buffer, class string, unreached bool) {
	if unreached {
		fmt.Fprintf(out, `<g class="%s unreached" opacity="0.55" stroke-dasharray="4 3"`, class)
	} else {
		fmt.Fprintf(out, `<g class="%s"`, class)
	}
}

func (e *edge) writeSVG(out *bytes.Buffer) {
	openGroup(out, "edge", e.from.unreached)
	fmt.Fprintf(out, `><path class="line" d="M%v`, e.line[0][0])
	for _, part := range e.line {
		fmt.Fprintf(out, "C%v %v %v", part[1], part[2], part[3])
	}
	fmt.Fprintf(out, `" fill="none" stroke="%s" stroke-width="1.4"/>`, inkColour)
	back := e.base().minus(e.tip).unit()
	rear := e.base().plus(back.times(2))
	wing := back.left().times(4.2)
	fmt.Fprintf(out, `<path class="head" d="M%vL%v %v %vZ" fill="%s"/>`,
		e.tip, rear.plus(wing), e.base().minus(back.times(0.5)), rear.minus(wing), inkColour)
	writeText(out, "when", e.when.text, e.when.at, labelFont, `font-weight="bold" fill="`+whenColour+`"`)
	out.WriteString("</g>\n")
}

func (n *node) writeSVG(out *bytes.Buffer) {
	openGroup(out, "node "+string(n.Shape), n.unreached)
	if !n.Virtual {
		fmt.Fprintf(out, ` data-place="%d" data-last="%d"`, n.First, n.Last)
	}
	out.WriteByte('>')
	if n.label.text != n.Label {
		fmt.Fprintf(out, "<title>%s</title>", escapeXML(n.Label))
	}
	outline := fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="1.5"`, fillOf(n.Shape), inkColour)
	if isOutside(n.Block) {
		outline += ` stroke-dasharray="4 3"`
	}
	fmt.Fprintf(out, `<rect class="shape" %s %s/>`, n.attributes(), outline)
	if n.Shape == vm.End {
		fmt.Fprintf(out, `<rect class="shape" %s %s/>`, figure{n.grown(-3.5), n.radius - 3.5}.attributes(), outline)
	}
	n.writeLines(out)
	writeText(out, "label", n.label.text, n.label.at, labelFont, `fill="`+labelColour+`"`)
	out.WriteString("</g>\n")
}

func (n *node) writeLines(out *bytes.Buffer) {
	at := n.at
	look := `fill="` + inkColour + `"`
	switch n.Shape {
	case startMark:
		look = `fill="` + paperColour + `"`
	case vm.Code:
		at.x -= n.half.x - 11
		look += ` font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" text-anchor="start" xml:space="preserve"`
	}
	at.y -= float64(len(n.Text)-1) * lineHeight / 2
	for _, line := range n.Text {
		writeText(out, "text", line, at, n.font(), look)
		at.y += lineHeight
	}
}

// writeText centres a line vertically on at. It works out the baseline itself, since not every viewer knows dominant-baseline.
func writeText(out *bytes.Buffer, class, s string, at point, font float64, look string) {
	if s != "" {
		fmt.Fprintf(out, `<text class="%s" x="%s" y="%s" font-size="%s" %s>%s</text>`,
			class, number(at.x), number(at.y+0.35*font), number(font), look, escapeXML(s))
	}
}

// attributes returns those of the rect element that draws f.
func (f figure) attributes() string {
	return fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s" rx="%s"`,
		number(f.at.x-f.half.x), number(f.at.y-f.half.y), number(2*f.half.x), number(2*f.half.y), number(f.radius))
}

// String returns p as a path writes it.
func (p point) String() string { return number(p.x) + " " + number(p.y) }

func number(v float64) string { return strconv.FormatFloat(math.Round(v*10)/10+0, 'f', -1, 64) }

// escapeXML also replaces the two characters, other than controls, that XML does not allow.
func escapeXML(s string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r == 0xFFFE || r == 0xFFFF {
			return 0xFFFD
		}
		return r
	}, s))
}
