// Cluster compares two workers of one thread with one process of two, and
// estimates how many threads one coordinator can feed. Run it from the module's
// root, on a computer with nothing else to do:
//
//	go run ./bench/cluster
//
// Both sides run the same search to the same budget, by turns, and must end with
// the same result. The coordinator and its server share the cores with the workers.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

// gigabitBytes is what a gigabit link carries in a second, each way.
const gigabitBytes = 117e6

type config struct {
	tarpit, cases      string
	time               time.Duration
	rounds, population int
}

func main() {
	var c config
	flag.StringVar(&c.tarpit, "tarpit", "", "the command to measure (default: build ./cmd/tarpit)")
	flag.StringVar(&c.cases, "cases", "bench/testdata/sort.jsonl", "cases that the search does not solve in that time")
	flag.DurationVar(&c.time, "time", 20*time.Second, "about how long each run takes")
	flag.IntVar(&c.rounds, "rounds", 3, "how many times to run each side")
	flag.IntVar(&c.population, "population", search.DefaultPopulation, "the programs on each island")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := c.report(ctx, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "cluster:", err)
		os.Exit(2)
	}
}

// A round is one search in a single process, and the same search on two workers.
type round struct{ local, distributed run }

// share is the rate of the workers over that of one process.
func (r round) share() float64 { return r.local.Seconds / r.distributed.Seconds }

func (c config) report(ctx context.Context, out io.Writer) error {
	if c.rounds < 1 || c.time <= 0 {
		return errors.New("-rounds and -time must be above 0")
	}
	if c.tarpit == "" {
		dir, err := os.MkdirTemp("", "tarpit-bench-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		c.tarpit = filepath.Join(dir, "tarpit.exe")
		if messages, err := exec.CommandContext(ctx, "go", "build", "-o", c.tarpit, "./cmd/tarpit").CombinedOutput(); err != nil {
			return fmt.Errorf("go build: %w\n%s", err, messages)
		}
	}
	traffic := new(meter)
	budget, err := c.calibrate(ctx, traffic)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, "| Round | One process, programs a second | Two workers | Share |\n|--:|--:|--:|--:|")
	var rounds []round
	for len(rounds) < c.rounds {
		r, err := c.round(ctx, budget)
		if err != nil {
			return err
		}
		rounds = append(rounds, r)
		fmt.Fprintf(out, "| %d | %.0f | %.0f | %.1f%% |\n", len(rounds), r.local.rate(), r.distributed.rate(), 100*r.share())
	}
	slices.SortFunc(rounds, func(a, b round) int { return cmp.Compare(a.share(), b.share()) })
	summarise(out, rounds[len(rounds)/2], traffic)
	return nil
}

func summarise(out io.Writer, median round, traffic *meter) {
	generations := float64(median.distributed.Generations)
	jobs := float64(traffic.jobs.Load())
	worker := median.distributed.workers.Seconds() / generations
	coordinator := median.distributed.cpu.Seconds() / generations
	sent, received := float64(traffic.sent.Load())/jobs, float64(traffic.received.Load())/jobs
	fmt.Fprintf(out, "\nTwo workers reach %.1f%% of the rate of one process (the median), and %.1f%% by CPU time.\n",
		100*median.share(), 100*median.local.cpu.Seconds()/(median.distributed.cpu+median.distributed.workers).Seconds())
	fmt.Fprintf(out, "A generation takes %.1f ms of a worker and %.2f ms of the coordinator with its server; its job has %.1f kB and its result %.1f kB.\n",
		worker*1e3, coordinator*1e3, sent/1e3, received/1e3)
	fmt.Fprintf(out, "Estimate: one core of a coordinator feeds %.0f threads, and its gigabit link %.0f.\n",
		worker/coordinator, worker*gigabitBytes/max(sent, received))
}

// A meter is a search.Executor of two threads that counts bytes.
type meter struct {
	busy                 chan struct{}
	jobs, sent, received atomic.Int64
}

func (m *meter) Execute(ctx context.Context, job []byte, accept func([]byte) error) error {
	m.busy <- struct{}{}
	defer func() { <-m.busy }()
	result, err := search.DoJob(ctx, machines.All().SearchSpace, job)
	if err != nil {
		return err
	}
	m.jobs.Add(1)
	m.sent.Add(int64(len(job)))
	m.received.Add(int64(len(result)))
	return accept(result)
}

// calibrate searches in this process, to count the bytes and to find the budget that fills the time.
func (c config) calibrate(ctx context.Context, traffic *meter) (budget uint64, err error) {
	src, err := os.ReadFile(c.cases)
	if err != nil {
		return 0, err
	}
	file, err := cases.Parse(src)
	if err != nil {
		return 0, err
	}
	problem, err := machines.All().SearchProblem(file, vm.Options{})
	if err != nil {
		return 0, err
	}
	traffic.busy = make(chan struct{}, 2)
	s, err := search.New(machines.All().SearchSpace, problem, search.Options{Seed: 1, Population: c.population, Time: c.time, Executor: traffic})
	if err != nil {
		return 0, err
	}
	result, err := s.Run(ctx)
	if err == nil && (result.Solved || result.Evaluations == 0) {
		err = errors.New("the search ended too soon to measure: choose harder -cases, or another -time")
	}
	return result.Evaluations, err
}
