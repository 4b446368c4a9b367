package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/play"
	"github.com/tarpit/tarpit/internal/play/catalog"
)

func (a *app) serveCommand() *cobra.Command {
	var address, course, site string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the playground to a browser",
		Long: `Serve the playground: a page in which to write, run, step and evolve programs,
with the exercises of the course. It needs no network.

With --course it offers your exercises. Each is a folder with task.md, a program
to start from such as start.rgo, and cases.csv. It may also have hidden.csv and
a solution, which never reach a student's browser.`,
		Example: `  tarpit serve
  tarpit serve --addr 127.0.0.1:9000
  tarpit serve --addr 0.0.0.0:8087    # for a class on the same network
  tarpit serve --course exercises
  tarpit serve --course exercises --site site`,
		Args: a.arguments(0, 0, ""),
	}
	cmd.Flags().StringVar(&address, "addr", play.DefaultAddress, "listen on `HOST:PORT`; port 0 takes any that is free")
	cmd.Flags().StringVar(&course, "course", "", "offer the exercises in this `FOLDER` in place of the built-in ones")
	cmd.Flags().StringVar(&site, "site", "", "do not serve, but put the course into the static playground in this `FOLDER`")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if site != "" {
			return a.writeCourse(cmd.Context(), site, course)
		}
		offered, err := catalog.Load(cmd.Context(), course, a.stderr)
		if err != nil {
			return err
		}
		server, err := play.Listen(address)
		if err != nil {
			return usageError(cmd, "%v", err)
		}
		fmt.Fprintf(a.stdout, "The playground is at %s\n", server.URL())
		if !server.IsPrivate() {
			fmt.Fprintln(a.stderr, "Other computers can reach it too, by this one's address. It asks for no password.")
		}
		fmt.Fprintln(a.stderr, "Open that in a browser. Ctrl-C stops it.")
		return cmp.Or(server.Serve(cmd.Context(), offered), cmd.Context().Err())
	}
	return cmd
}

func (a *app) writeCourse(ctx context.Context, site, course string) error {
	if err := play.WriteCourse(ctx, site, course, a.stderr); err != nil {
		return err
	}
	_, err := fmt.Fprintf(a.stdout, "The course is in %s. Put that folder on any web host.\n", text.Printable(site))
	return err
}
