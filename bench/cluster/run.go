package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

// A run is what tarpit evolve reports, and the CPU time that it took.
type run struct {
	Program                  string
	Evaluations, Generations uint64
	Seconds                  float64

	cpu, workers time.Duration
}

func (r run) rate() float64 { return float64(r.Evaluations) / r.Seconds }

func (c config) round(ctx context.Context, budget uint64) (r round, err error) {
	if r.local, err = c.evolve(ctx, budget, 0, "--threads", "2"); err != nil {
		return r, err
	}
	if r.distributed, err = c.evolve(ctx, budget, 2, "--listen", "127.0.0.1:0", "--coordinate-only"); err != nil {
		return r, err
	}
	if r.local.Program != r.distributed.Program || r.local.Evaluations != r.distributed.Evaluations {
		return r, errors.New("the workers and the one process ended with different results")
	}
	return r, nil
}

// evolve runs a search, and starts its workers as soon as it names its server.
func (c config) evolve(ctx context.Context, budget uint64, workers int, options ...string) (r run, err error) {
	cmd := exec.CommandContext(ctx, c.tarpit, append([]string{
		"evolve", "--cases", c.cases, "--seed", "1", "--budget", fmt.Sprint(budget), "--population", fmt.Sprint(c.population), "--json",
	}, options...)...)
	var stdout, messages bytes.Buffer
	cmd.Stdout = &stdout
	stderr, err := cmd.StderrPipe()
	if err != nil {
		return r, err
	}
	if err := cmd.Start(); err != nil {
		return r, err
	}
	for lines := bufio.NewScanner(io.TeeReader(stderr, &messages)); lines.Scan(); {
		_, url, found := strings.Cut(lines.Text(), "--nats ")
		for ; found && workers > 0; workers-- {
			worker := exec.CommandContext(ctx, c.tarpit, "worker", "--nats", url, "--threads", "1")
			if err := worker.Start(); err != nil {
				return r, errors.Join(err, cmd.Process.Kill())
			}
			defer func() {
				worker.Process.Kill()
				r.workers += cpuTime(worker)
			}()
		}
	}
	r.cpu = cpuTime(cmd)
	if err := json.Unmarshal(stdout.Bytes(), &r); err != nil {
		return r, fmt.Errorf("tarpit evolve gave no result: %s", &messages)
	}
	return r, nil
}

// cpuTime waits for a process. It ignores the exit code, which is 1 for an unsolved search.
func cpuTime(cmd *exec.Cmd) time.Duration {
	cmd.Wait()
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}
