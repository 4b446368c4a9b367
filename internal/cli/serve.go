package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/play"
)

func (a *app) serveCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the playground to a browser",
		Long: `Serve the playground: a page in which to write, run, step and evolve programs,
with the exercises of the course. It needs no network, and reads and writes no files.`,
		Example: `  tarpit serve
  tarpit serve --addr 127.0.0.1:9000
  tarpit serve --addr 0.0.0.0:8087    # for a class on the same network`,
		Args: a.arguments(0, 0, ""),
	}
	cmd.Flags().StringVar(&address, "addr", play.DefaultAddress, "listen on `HOST:PORT`; port 0 takes any that is free")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		server, err := play.Listen(address)
		if err != nil {
			return usageError(cmd, "%v", err)
		}
		fmt.Fprintf(a.stdout, "The playground is at %s\n", server.URL())
		if !server.IsPrivate() {
			fmt.Fprintln(a.stderr, "Other computers can reach it too, by this one's address. It asks for no password.")
		}
		fmt.Fprintln(a.stderr, "Open that in a browser. Ctrl-C stops it.")
		return cmp.Or(server.Serve(cmd.Context()), cmd.Context().Err())
	}
	return cmd
}
