package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/graph"
)

func (a *app) graphCommand() *cobra.Command {
	var format, out string
	cmd := &cobra.Command{
		Use:   "graph FILE",
		Short: "Draw a program's flow graph",
		Long: `Draw a program's flow graph: as an SVG picture, which any browser opens, as DOT
for Graphviz, or as Mermaid for a Markdown page.`,
		Example: `  tarpit graph add.rgo --out add.svg
  tarpit graph add.rgo --format mermaid
  tarpit graph huge.rgo --format dot | dot -Tpdf > huge.pdf`,
		Args: a.arguments(1, 1, "program file"),
	}
	cmd.Flags().StringVarP(&format, "format", "f", "", "the `FORMAT`: svg, dot or mermaid (default: by the name after --out, else svg)")
	cmd.Flags().StringVarP(&out, "out", "o", "", "write to `FILE` and not to standard output")
	completeWith(cmd, "format", []string{string(graph.SVG), string(graph.DOT), string(graph.Mermaid)})
	flags := a.addSourceFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		chosen, err := graph.ChooseFormat(format, out)
		if err != nil {
			return usageError(cmd, "%v", err)
		}
		out = cmp.Or(out, standardOutput)
		if err := checkOutput(out, args); err != nil {
			return err
		}
		loaded, err := a.loadFile(cmd.Context(), args[0], flags)
		if err != nil {
			return err
		}
		picture, err := graph.Draw(loaded.program, chosen, "Flow graph of "+filepath.Base(loaded.name))
		if _, tooLarge := errors.AsType[*graph.TooLargeError](err); tooLarge {
			return fmt.Errorf("%w; use --format dot, which has no limit, with Graphviz", err)
		}
		if err != nil {
			return err
		}
		if chosen == graph.Mermaid {
			if warning := graph.MermaidWarning(picture); warning != "" {
				fmt.Fprintf(a.stderr, "%s: warning: %s\n", text.Printable(loaded.name), warning)
			}
		}
		return a.writeOutput(out, picture)
	}
	return cmd
}
