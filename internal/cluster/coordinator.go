package cluster

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A Coordinator has jobs done by workers. It is safe for concurrent use.
type Coordinator struct {
	cfg      Config
	client   *client
	server   *embeddedServer // nil if the server is another process
	registry registry

	stop       context.CancelFunc
	background sync.WaitGroup

	// subscription receives the workers' requests for the current queue. Only moveTo changes it.
	subscription *nats.Subscription

	mu           sync.Mutex
	queue        queue
	jobs         map[uint64]*job // those that are unfinished
	lastJob      uint64
	meanDuration time.Duration // a moving average of how long a job takes
}

// Coordinate starts or reaches the server, and makes a queue on it. The caller
// must call Close.
func Coordinate(ctx context.Context, cfg Config) (*Coordinator, error) {
	c := &Coordinator{cfg: cfg, jobs: map[uint64]*job{}}
	var err error
	if cfg.Listen != "" {
		c.server, c.client, err = listen(cfg)
	} else {
		c.client, err = dial(cfg)
	}
	if err != nil {
		return nil, err
	}
	c.registry = registry{cfg: cfg, client: c.client, workers: map[string]*workerState{}}
	local := newWorker(cfg, c.client)
	local.name = "this process"
	local.cfg.Note = func(string) {}
	c.registry.local = local.id
	ctx, c.stop = c.client.bind(context.WithoutCancel(ctx))
	if err := c.replaceQueue(); err != nil {
		err = c.client.explain(err)
		c.Close()
		return nil, err
	}
	c.background.Go(c.client.removeOrphans)
	c.background.Go(func() { c.watch(ctx) })
	if cfg.Threads > 0 {
		c.background.Go(func() { c.workLocally(ctx, local) })
	}
	return c, nil
}

// Close removes the queue, and stops the server if it is embedded.
func (c *Coordinator) Close() {
	c.stop()
	c.background.Wait()
	c.removeQueue(c.current(), c.subscription)
	c.client.conn.Close()
	if c.server != nil {
		c.server.stop()
	}
}

// Workers returns those that work on this search now, in order of name.
func (c *Coordinator) Workers() []Worker { return c.registry.list(time.Now()) }

// Execute has a worker run a job, and waits for as long as that takes. It fails only
// if ctx ends, the server closes the connection for good, or the job is one that not
// even this process can run.
//
// Results go to accept, on the caller's goroutine, until it takes one. If it
// returns an error, the worker is banned from this search and another gets the job.
func (c *Coordinator) Execute(ctx context.Context, data []byte, accept func(result []byte) error) error {
	if len(data) > maxBytes {
		return errTooLarge(len(data))
	}
	ctx, cancel := c.client.bind(ctx)
	defer cancel()
	j := c.add(data)
	defer c.remove(j)

	// The ticket is issued again at intervals, in case it was lost in any way.
	again := time.NewTicker(pollInterval)
	defer again.Stop()
	c.issue(j)
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-again.C:
			c.issue(j)
		case r := <-j.results:
			if c.checkResult(ctx, j, r, accept) {
				return nil
			}
		}
	}
}

// issue publishes a job's ticket. It waits for no answer, since Execute repeats it.
func (c *Coordinator) issue(j *job) { c.client.conn.Publish(c.current().ticket(j.id), nil) }

func (c *Coordinator) current() queue {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.queue
}

// watch replaces the queue when it is lost, and reports the workers that have left.
func (c *Coordinator) watch(ctx context.Context) {
	failures, warned := 0, false
	for sleep(ctx, heartbeat) {
		if !c.client.conn.IsConnected() {
			continue
		}
		c.registry.dropSilent(time.Now())
		err := c.probe(ctx)
		if err == nil || ctx.Err() != nil {
			failures = 0
			continue
		}
		// A queue that does not answer may only be slow, so it gets a second chance.
		failures++
		if failures > 1 || errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrConsumerNotFound) {
			err = c.replaceQueue()
			if err != nil && !warned && ctx.Err() == nil {
				c.cfg.notef("Cannot make a queue, and will keep trying: %v.", explain(c.client.url, err))
			}
			warned = err != nil
		}
	}
}

func (c *Coordinator) probe(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	_, err := c.client.js.Consumer(ctx, c.current().stream(), consumerName)
	return err
}

// replaceQueue moves to a new queue. It has a new name because, in a cluster, the old
// one may belong to a server that never comes back.
// Close does not cancel it half way, which could leave a stream that nobody removes.
func (c *Coordinator) replaceQueue() error {
	err := c.moveTo(newQueue())
	if _, refused := errors.AsType[*jetstream.APIError](err); refused {
		// The account may be at a limit, which dead queues count towards.
		c.removeQueue(c.current(), c.subscription)
		c.client.removeOrphans()
		err = c.moveTo(newQueue())
	}
	return err
}

// moveTo makes q, and then removes the queue that was current.
func (c *Coordinator) moveTo(q queue) error {
	subscription, err := c.client.conn.Subscribe(q.requests(), c.answer) // before the stream exists, or a worker would delete it as an orphan
	if err != nil {
		return err
	}
	subscription.SetPendingLimits(-1, -1) // each thread of a worker has one request open at most

	if err := c.client.create(c.client.ctx, q); err != nil {
		c.removeQueue(q, subscription)
		return err
	}
	c.mu.Lock()
	old, oldSubscription := c.queue, c.subscription
	c.queue, c.subscription = q, subscription
	c.mu.Unlock()
	c.removeQueue(old, oldSubscription)
	return nil
}

// removeQueue removes a queue. If the server cannot be reached, removeOrphans does it later.
func (c *Coordinator) removeQueue(q queue, subscription *nats.Subscription) {
	if subscription == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), ackWait)
	defer cancel()
	c.client.js.DeleteStream(ctx, q.stream())
	subscription.Unsubscribe()
}

// workLocally runs the jobs of this search, and of no other, on this process's threads.
func (c *Coordinator) workLocally(ctx context.Context, w *worker) {
	w.serveQueues(ctx, heartbeat/5, func(context.Context) ([]queue, error) { return []queue{c.current()}, nil })
}
