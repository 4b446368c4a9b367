package cli

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/cluster"
	"github.com/tarpit/tarpit/internal/search"
)

// shownWorkers is how many workers the progress display lists.
const shownWorkers = 8

// clusterFlags are the options of evolve that share a search with workers.
type clusterFlags struct {
	cfg            *cluster.Config
	coordinateOnly bool
	coordinator    *cluster.Coordinator // between start and stop
}

func (a *app) addClusterFlags(cmd *cobra.Command) *clusterFlags {
	f := &clusterFlags{cfg: a.addServerFlags(cmd)}
	cmd.Flags().StringVar(&f.cfg.Listen, "listen", "", "share the work through a NATS server of our own at `HOST:PORT`")
	cmd.Flags().BoolVar(&f.coordinateOnly, "coordinate-only", false, "leave all the searching to workers")
	return f
}

func (f *clusterFlags) shared() bool { return f.cfg.URL != "" || f.cfg.Listen != "" }

func (f *clusterFlags) check(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	switch {
	case given("listen") && given("nats"):
		return usageError(cmd, "--listen starts a server and --nats uses an existing one, so give only one of them")
	case f.shared():
		return nil
	case given("listen") || given("nats"):
		return usageError(cmd, "the server's address is empty")
	}
	for _, name := range []string{"coordinate-only", "token-file", "creds", "tls-cert", "tls-key", "tls-ca"} {
		if given(name) {
			return usageError(cmd, "--%s needs --listen or --nats", name)
		}
	}
	return nil
}

// executor returns nil for a search in one process. Otherwise its result is
// usable after start, so that bad input is refused before any server runs.
func (f *clusterFlags) executor() search.Executor {
	if !f.shared() {
		return nil
	}
	return f
}

func (f *clusterFlags) Execute(ctx context.Context, job []byte, accept func([]byte) error) error {
	return f.coordinator.Execute(ctx, job, accept)
}

func (f *clusterFlags) start(ctx context.Context, opts search.Options, runs int, progress *evolveProgress) (err error) {
	if !f.shared() {
		return nil
	}
	islands := runs * cmp.Or(opts.Islands, search.DefaultIslands)
	if !f.coordinateOnly {
		f.cfg.Threads = min(cmp.Or(opts.Threads, runtime.GOMAXPROCS(0)), islands)
		leaveRoomForNetwork(f.cfg.Threads)
	}
	f.cfg.Note = progress.note
	progress.more = func() []string { return workerLines(f.coordinator.Workers(), islands) }
	f.coordinator, err = cluster.Coordinate(ctx, *f.cfg)
	return err
}

// threads returns how many jobs the workers can do at once, this process among them.
func (f *clusterFlags) threads() (n int) {
	for _, w := range f.coordinator.Workers() {
		n += w.Threads
	}
	return n
}

func (f *clusterFlags) stop() {
	if f.coordinator != nil {
		f.coordinator.Close()
		f.coordinator = nil
	}
}

func workerLines(workers []cluster.Worker, islands int) []string {
	threads, width := 0, 0
	for _, w := range workers {
		threads += w.Threads
		width = max(width, report.Width(w.Name))
	}
	lines := []string{fmt.Sprintf("workers %d, with %s", len(workers), text.Count(threads, "thread"))}
	if threads > islands {
		lines[0] += fmt.Sprintf(" for only %s: see --islands", text.Count(islands, "island"))
	}
	for _, w := range workers[:min(len(workers), shownWorkers)] {
		lines = append(lines, fmt.Sprintf("        %s %11s a second on %s",
			report.PadRight(w.Name, width), number.GroupedUint64(uint64(w.Rate)), text.Count(w.Threads, "thread")))
	}
	if rest := len(workers) - shownWorkers; rest > 0 {
		lines = append(lines, fmt.Sprintf("        and %d more", rest))
	}
	return lines
}
