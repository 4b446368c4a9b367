package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/gallery"
)

func (a *app) examplesCommand() *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List, print or copy out the example programs and the course",
		Long: `List the examples that are built into Tarpit, print the one that is named, or
copy them all into a folder, with their cases. Copying never replaces a file.`,
		Example: `  tarpit examples
  tarpit examples wentel/hello
  tarpit examples --copy examples`,
		Args: a.arguments(0, 1, "name"),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return gallery.Files(), cobra.ShellCompDirectiveNoFileComp
		},
	}
	cmd.Flags().StringVar(&folder, "copy", "", "copy all the examples into this `FOLDER`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case folder != "" && len(args) > 0:
			return usageError(cmd, "--copy takes all the examples; to save one, use: tarpit examples NAME > FILE")
		case folder == standardOutput:
			return usageError(cmd, "--copy needs a folder; to print one example, use: tarpit examples NAME")
		case folder != "":
			return a.copyExamples(folder)
		case len(args) == 0:
			return a.listExamples()
		}
		path, err := gallery.Find(args[0])
		if err == nil {
			_, err = io.WriteString(a.stdout, gallery.Read(path))
		}
		return err
	}
	return cmd
}

func (a *app) listExamples() error {
	type row struct{ path, title string }
	var rows []row
	for _, e := range gallery.Examples(a.machines) {
		rows = append(rows, row{e.Path, e.Title})
	}
	for _, e := range gallery.Course() {
		rows = append(rows, row{e.Path, e.Title})
	}
	width := 0
	for _, r := range rows {
		width = max(width, len(r.path))
	}
	var out strings.Builder
	for _, r := range rows {
		fmt.Fprintf(&out, "%s  %s\n", report.PadRight(r.path, width), r.title)
	}
	_, err := io.WriteString(a.stdout, out.String())
	return err
}

func (a *app) copyExamples(folder string) error {
	copied, differing, err := gallery.Copy(folder)
	for _, path := range differing {
		fmt.Fprintf(a.stderr, "%s: note: it differs from the example, and is left as it is\n", text.Printable(path))
	}
	if err == nil {
		_, err = fmt.Fprintf(a.stdout, "Copied %s into %s.\n", text.Count(copied, "file"), text.Printable(folder))
	}
	return err
}
