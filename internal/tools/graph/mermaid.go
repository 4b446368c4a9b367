package graph

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// What Mermaid draws, unless its host raises maxEdges and maxTextSize. A diagram cannot raise them itself.
const (
	mermaidMaxEdges = 500
	mermaidMaxText  = 50_000 // in UTF-16 units
)

// MermaidWarning says why Mermaid would refuse a picture that Draw made for it, or returns "".
func MermaidWarning(picture []byte) string {
	const advice = "; --format dot has no such limit"
	edges := bytes.Count(picture, []byte(" -->")) // no label holds this, since its signs are escaped
	size := len(utf16.Encode(bytes.Runes(picture)))
	switch {
	case edges > mermaidMaxEdges:
		return fmt.Sprintf("the graph has %d arrows, and Mermaid draws %d unless its maxEdges is raised", edges, mermaidMaxEdges) + advice
	case size > mermaidMaxText:
		return fmt.Sprintf("the graph has %d characters, and Mermaid reads %d unless its maxTextSize is raised", size, mermaidMaxText) + advice
	}
	return ""
}

// writeMermaid puts each label before the text within its node, since Mermaid has none beside a node.
func writeMermaid(out *bytes.Buffer, flow vm.Flow, title string) {
	fmt.Fprintf(out, "flowchart TD\n  accTitle: %s\n  start([start]) --> n%d\n", escapeMermaid(title), flow.Start)
	out.WriteString("  classDef dashed stroke-dasharray: 4 3\n")
	for i, unreached := range unreachedBlocks(flow) {
		b := flow.Blocks[i]
		var lines []string
		if b.Label != "" {
			lines = append(lines, escapeMermaid(b.Label)+":")
		}
		for _, line := range b.Text {
			lines = append(lines, escapeMermaid(line))
		}
		shape, separator := `["%s"]`, "<br>"
		if b.Shape == vm.End {
			shape, separator = `((("%s")))`, " "
		} else if isRound(b.Shape) {
			shape, separator = `(("%s"))`, " " // a circle grows only with the width of its text
		}
		fmt.Fprintf(out, "  n%d"+shape, i, strings.Join(lines, separator))
		if unreached || isOutside(b) {
			out.WriteString(":::dashed")
		}
		out.WriteByte('\n')
		for _, exit := range b.Exits {
			if exit.When == "" {
				fmt.Fprintf(out, "  n%d --> n%d\n", i, exit.To)
			} else {
				fmt.Fprintf(out, "  n%d -->|\"%s\"| n%d\n", i, escapeMermaid(exit.When), exit.To)
			}
		}
	}
}

// escapeMermaid writes ASCII signs as entities, since Mermaid reads HTML, Markdown and directives in a label.
// A plus sign or a point is harmless unless a space follows, which would start a list.
func escapeMermaid(s string) string {
	s = text.Clip(s, maxExportedLine)
	var out strings.Builder
	for i, r := range s {
		harmless := r == ' ' || r == ',' || (r == '+' || r == '.') && i+1 < len(s) && s[i+1] != ' '
		if harmless || r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "#%d;", r)
		}
		if r == '\\' || r == '$' || r == ':' { // even as entities, these start line ends, formulas and icons
			out.WriteString("#8288;") // a joiner, of no width
		}
	}
	return out.String()
}
