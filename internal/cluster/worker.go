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
	cfg      Config
	link     *link
	id, name string
	threads  chan struct{} // holds a token for each job that is running
	news     chan *nats.Msg
	attempts atomic.Uint64
}

func newWorker(cfg Config, l *link) *worker {
	return &worker{
		cfg:     cfg,
		link:    l,
		id:      rand.Text()[:idLength],
		name:    fmt.Sprintf("%s/%d", text.Clip(hostName(), 40), os.Getpid()),
		threads: make(chan struct{}, cfg.Threads),
		news:    make(chan *nats.Msg, 64),
	}
}

// Work runs the jobs of every search on the server at cfg.URL, present and to
// come, until ctx ends. It waits for a server that is absent. The error is that
// of ctx, unless the server turns the worker away.
func Work(ctx context.Context, cfg Config) error {
	l, err := await(ctx, cfg)
	if err != nil {
		return err
	}
	defer l.conn.Close()
	ctx, cancel := l.bind(ctx)
	defer cancel()

	w := newWorker(cfg, l)
	if _, err := l.conn.ChanSubscribe(newsSubject, w.news); err != nil {
		return explain(l.url, err)
	}
	if _, err := l.js.AccountInfo(ctx); noJetStream(err) {
		return explain(l.url, err)
	}
	cfg.notef("Worker %s is connected to %s, with %s.", w.name, l.url, text.Count(cfg.Threads, "thread"))
	w.follow(ctx, poll, l.queues)
	l.conn.FlushTimeout(beat) // so that the tickets that were handed back arrive
	return context.Cause(ctx)
}

// await connects to the server as soon as there is one.
func await(ctx context.Context, cfg Config) (*link, error) {
	for said := false; ; said = true {
		l, err := dial(cfg)
		if !errors.As(err, new(absentError)) {
			return l, err
		}
		if !said {
			cfg.notef("Waiting for the server: %v.", err)
		}
		if !pause(ctx, beat/2) {
			return nil, ctx.Err()
		}
	}
}

// follow keeps one shift going for each queue that list names.
func (w *worker) follow(ctx context.Context, every time.Duration, list func(context.Context) ([]queue, error)) {
	var running sync.WaitGroup
	defer running.Wait()
	shifts, idle := map[queue]context.CancelFunc{}, false
	for ctx.Err() == nil {
		if found, err := list(ctx); err == nil {
			for q, end := range shifts {
				if !slices.Contains(found, q) {
					end()
					delete(shifts, q)
				}
			}
			for _, q := range found {
				if shifts[q] == nil {
					ctx, end := context.WithCancel(ctx)
					shifts[q] = end
					running.Go(func() { shift{w, q}.work(ctx) })
				}
			}
			if len(found) == 0 && !idle {
				w.cfg.notef("Waiting for a search.")
			}
			idle = len(found) == 0
		}
		select {
		case <-ctx.Done():
		case <-w.news:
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
	// Unchecked, one bad job would bring down each worker in turn, and with
	// them every search on the server.
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("the job crashed: %v", p)
		}
	}()
	started()
	if result, err = w.cfg.Run(ctx, job); err == nil && len(result) > maxBytes {
		return nil, errTooLarge(len(result))
	}
	return result, err
}

func errVersion(worker, coordinator string) error {
	return fmt.Errorf("the versions are incompatible: the worker runs jobs of version %s, and the search has version %s; install the same tarpit on both", worker, coordinator)
}
