package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A worker runs the jobs of any number of searches on a fixed number of threads.
type worker struct {
	cfg       Config
	client    *client
	id, name  string
	threads   chan struct{} // a semaphore: it holds one value for each running job
	newQueues chan *nats.Msg
	attempts  atomic.Uint64
}

func newWorker(cfg Config, c *client) *worker {
	return &worker{
		cfg:       cfg,
		client:    c,
		id:        rand.Text()[:idLength],
		name:      fmt.Sprintf("%s/%d", text.Clip(hostName(), 40), os.Getpid()),
		threads:   make(chan struct{}, cfg.Threads),
		newQueues: make(chan *nats.Msg, 64),
	}
}

// Work runs the jobs of every search on the server at cfg.URL, present and to
// come, until ctx ends. It waits for a server that is absent. The error is that
// of ctx, unless the server turns the worker away.
func Work(ctx context.Context, cfg Config) error {
	c, err := dialWhenUp(ctx, cfg)
	if err != nil {
		return err
	}
	defer c.conn.Close()
	ctx, cancel := c.bind(ctx)
	defer cancel()

	w := newWorker(cfg, c)
	if _, err := c.conn.ChanSubscribe(newQueueSubject, w.newQueues); err != nil {
		return explain(c.url, err)
	}
	if _, err := c.js.AccountInfo(ctx); noJetStream(err) {
		return explain(c.url, err)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	cfg.notef("Worker %s is connected to %s, with %s.", w.name, c.url, text.Count(cfg.Threads, "thread"))
	w.serveQueues(ctx, pollInterval, c.queues)
	c.conn.FlushTimeout(heartbeat) // so that the tickets that were handed back arrive
	return context.Cause(ctx)
}

// dialWhenUp connects to the server as soon as there is one.
func dialWhenUp(ctx context.Context, cfg Config) (*client, error) {
	for tries := 0; ; tries++ {
		c, err := dial(cfg)
		if !errors.As(err, new(absentError)) {
			return c, err
		}
		if tries == 0 {
			cfg.notef("Waiting for the server: %v.", err)
		}
		if !sleep(ctx, heartbeat/2) {
			return nil, ctx.Err()
		}
	}
}

// serveQueues keeps one session going for each queue that list names.
func (w *worker) serveQueues(ctx context.Context, every time.Duration, list func(context.Context) ([]queue, error)) {
	var running sync.WaitGroup
	defer running.Wait()
	sessions := map[queue]context.CancelFunc{}
	idle := false
	for ctx.Err() == nil {
		if found, err := list(ctx); err == nil {
			for q, end := range sessions {
				if !slices.Contains(found, q) {
					end()
					delete(sessions, q)
				}
			}
			for _, q := range found {
				if sessions[q] == nil {
					ctx, end := context.WithCancel(ctx)
					sessions[q] = end
					s := &session{worker: w, queue: q}
					running.Go(func() { s.work(ctx) })
				}
			}
			if len(found) == 0 && !idle {
				w.cfg.notef("Waiting for a search.")
			}
			idle = len(found) == 0
		}
		select {
		case <-ctx.Done():
		case <-w.newQueues:
		case <-time.After(every):
		}
	}
}

// run does a job as soon as a thread is free, and calls started at that moment.
func (w *worker) run(ctx context.Context, job []byte, started func()) (result []byte, err error) {
	select {
	case w.threads <- struct{}{}:
		defer func() { <-w.threads }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	// Without this, a job that panics would crash each worker in turn, and so stop
	// every search on the server.
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("the job crashed: %v", p)
		}
	}()
	started()
	result, err = w.cfg.Run(ctx, job)
	if err == nil && len(result) > maxBytes {
		return nil, errTooLarge(len(result))
	}
	return result, err
}

func errVersion(worker, coordinator string) error {
	return fmt.Errorf("the versions are incompatible: the worker runs jobs of version %s, and the search has version %s; install the same tarpit on both", worker, coordinator)
}
