package graph

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// writeDOT names the nodes by number, so that a program's text stands only in quoted labels.
func writeDOT(out *bytes.Buffer, flow vm.Flow, title string) {
	// Graphviz reads escapes and entities in a label.
	replacer := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	escape := func(s string) string { return replacer.Replace(text.Clip(s, maxExportedLine)) }
	fmt.Fprintf(out, "digraph \"%s\" {\n", escape(title))
	fmt.Fprintf(out, "  node [fontname=\"Helvetica\", style=filled];\n  edge [fontname=\"Helvetica\", fontcolor=%q];\n", whenColour)
	fmt.Fprintf(out, "  start [shape=plaintext, style=\"\"];\n  start -> n%d;\n", flow.Start)
	for i, unreached := range unreachedBlocks(flow) {
		b := flow.Blocks[i]
		var label strings.Builder
		for j, line := range b.Text {
			label.WriteString(escape(line))
			if b.Shape == vm.Code {
				label.WriteString(`\l`)
			} else if j < len(b.Text)-1 {
				label.WriteString(`\n`)
			}
		}
		fmt.Fprintf(out, "  n%d [label=\"%s\", shape=%s, fillcolor=%q", i, &label, dotShape(b.Shape), fillOf(b.Shape))
		if b.Label != "" {
			fmt.Fprintf(out, ", xlabel=\"%s\"", escape(b.Label))
		}
		if unreached || isOutside(b) {
			out.WriteString(`, style="filled,dashed"`)
		}
		out.WriteString("];\n")
		for _, exit := range b.Exits {
			fmt.Fprintf(out, "  n%d -> n%d", i, exit.To)
			if exit.When != "" {
				fmt.Fprintf(out, " [label=\"%s\"]", escape(exit.When))
			}
			out.WriteString(";\n")
		}
	}
	out.WriteString("}\n")
}

func dotShape(shape vm.Shape) string {
	switch {
	case shape == vm.End:
		return "doublecircle"
	case isRound(shape):
		return "circle"
	}
	return "box"
}
