package cli

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/cluster"
	"github.com/tarpit/tarpit/internal/search"
)

func (a *app) workerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Lend this computer to searches that run elsewhere",
		Long: `Lend this computer to the searches on a NATS server, until you press Ctrl-C.

A worker needs no files. It may come and go at any time, and waits if there is no search
or no server yet. If the server wants a token, put it in ` + cluster.TokenVariable + `.`,
		Example: `  tarpit worker --nats nats://127.0.0.1:4222
  tarpit worker --nats tls://lab:4222 --token-file token --tls-ca lab.pem --threads 4`,
		Args: a.arguments(0, 0, ""),
	}
	cfg := a.addServerFlags(cmd)
	threads := numberFlag{least: 1, most: search.MaxIslands}
	cmd.Flags().Var(&threads, "threads", "search on N threads (default: all cores)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if cfg.URL == "" {
			return usageError(cmd, "name the server, with --nats URL")
		}
		cfg.Note = func(line string) { fmt.Fprintln(a.stderr, line) }
		cfg.Threads = cmp.Or(int(threads.uint64()), runtime.GOMAXPROCS(0))
		leaveRoomForNetwork(cfg.Threads)
		return cluster.Work(cmd.Context(), *cfg)
	}
	return cmd
}

// addServerFlags adds what a worker and a search have in common.
func (a *app) addServerFlags(cmd *cobra.Command) *cluster.Config {
	cfg := &cluster.Config{
		Version: search.Version,
		Measure: search.Spent,
		Run: func(ctx context.Context, job []byte) ([]byte, error) {
			return search.DoJob(ctx, a.machines.SearchSpace, job)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&cfg.URL, "nats", "", "share the work through the NATS server at `URL`")
	flags.StringVar(&cfg.TokenFile, "token-file", "", "read the server's token from `FILE` (default: $"+cluster.TokenVariable+")")
	flags.StringVar(&cfg.Creds, "creds", "", "log in to the server with a NATS credentials `FILE`")
	flags.StringVar(&cfg.Cert, "tls-cert", "", "this side's TLS certificate, a PEM `FILE`")
	flags.StringVar(&cfg.Key, "tls-key", "", "the key to that certificate, a PEM `FILE`")
	flags.StringVar(&cfg.CA, "tls-ca", "", "trust the other side if the certificate in `FILE` signed its own")
	return cfg
}

// leaveRoomForNetwork gives Go's scheduler more threads than the search keeps
// busy. With none to spare, each message waits up to 10 ms for a pre-emption.
func leaveRoomForNetwork(busy int) {
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), busy+2))
}
