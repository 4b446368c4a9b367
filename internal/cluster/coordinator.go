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
	cfg    Config
	link   *link
	server *embedded // or nil
	roster roster

	stop       context.CancelFunc
	background sync.WaitGroup

	// desk answers workers on the current queue. Only renew changes it.
	desk *nats.Subscription

	mu      sync.Mutex
	queue   queue
	jobs    map[uint64]*job // those that are unfinished
	lastJob uint64
	typical time.Duration // a moving average of how long a job takes
}

// Coordinate starts or reaches the server, and makes a queue on it. The caller
// must call Close.
func Coordinate(ctx context.Context, cfg Config) (*Coordinator, error) {
	c := &Coordinator{cfg: cfg, jobs: map[uint64]*job{}}
	var err error
	if cfg.Listen != "" {
		c.server, c.link, err = listen(cfg)
	} else {
		c.link, err = dial(cfg)
	}
	if err != nil {
		return nil, err
	}
	c.roster = roster{cfg: cfg, link: c.link, members: map[string]*member{}}
	local := newWorker(cfg, c.link)
	local.name, local.cfg.Note = "this process", func(string) {}
	c.roster.local = local.id
	ctx, c.stop = c.link.bind(context.WithoutCancel(ctx))
	if err := c.renew(ctx); err != nil {
		c.Close()
		return nil, explain(c.link.url, err)
	}
	c.background.Go(c.link.sweep)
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
	c.retire(c.current(), c.desk)
	c.link.conn.Close()
	if c.server != nil {
		c.server.stop()
	}
}

// Workers returns those that work on this search now, in order of name.
func (c *Coordinator) Workers() []Worker { return c.roster.list(time.Now()) }

// Execute has a worker run a job, and waits for as long as that takes. It fails only
// if ctx ends, the server turns us away for good, or the job is one that not even
// this process can run.
//
// Results go to accept, on the caller's goroutine, until it takes one. If it
// returns an error, the worker is shut out of this search and another gets the job.
func (c *Coordinator) Execute(ctx context.Context, data []byte, accept func(result []byte) error) error {
	if len(data) > maxBytes {
		return errTooLarge(len(data))
	}
	ctx, cancel := c.link.bind(ctx)
	defer cancel()
	j := c.add(data)
	defer c.remove(j)

	// Issuing the ticket again and again repairs every way of losing it.
	again := time.NewTicker(poll)
	defer again.Stop()
	c.issue(j)
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-again.C:
			c.issue(j)
		case r := <-j.results:
			if c.judge(ctx, j, r, accept) {
				return nil
			}
		}
	}
}

// issue publishes a job's ticket. It waits for no answer, since Execute repeats it.
func (c *Coordinator) issue(j *job) { c.link.conn.Publish(c.current().ticket(j.id), nil) }

func (c *Coordinator) current() queue {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.queue
}

// watch replaces the queue when it is lost, and tells who comes and goes.
func (c *Coordinator) watch(ctx context.Context) {
	failures, warned := 0, false
	for pause(ctx, beat) {
		if !c.link.conn.IsConnected() {
			continue
		}
		c.roster.review(time.Now())
		err := c.probe(ctx)
		if err == nil || ctx.Err() != nil {
			failures = 0
			continue
		}
		// A queue that does not answer may only be slow, so it gets a second chance.
		failures++
		if failures > 1 || errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrConsumerNotFound) {
			err = c.renew(ctx)
			if err != nil && !warned {
				c.cfg.notef("Cannot make a queue, and will keep trying: %v.", explain(c.link.url, err))
			}
			warned = err != nil
		}
	}
}

func (c *Coordinator) probe(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, ackWait)
	defer cancel()
	_, err := c.link.js.Consumer(ctx, c.current().stream(), consumerName)
	return err
}

// renew moves to a new queue. It has a new name because, in a cluster, the old
// one may belong to a server that never comes back.
func (c *Coordinator) renew(ctx context.Context) error {
	q := newQueue()
	desk, err := c.link.conn.Subscribe(q.desk(), c.answer) // first, or a worker would sweep the stream away
	if err != nil {
		return err
	}
	desk.SetPendingLimits(-1, -1) // each thread of a worker has one request open at most

	// Not cancelled half way, which could leave a stream that nobody removes.
	if err := c.link.create(context.WithoutCancel(ctx), q); err != nil {
		c.retire(q, desk)
		return err
	}
	c.mu.Lock()
	old, oldDesk := c.queue, c.desk
	c.queue, c.desk = q, desk
	c.mu.Unlock()
	c.retire(old, oldDesk)
	return nil
}

// retire removes a queue. If the server cannot be reached, a sweep does it later.
func (c *Coordinator) retire(q queue, desk *nats.Subscription) {
	if desk == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), ackWait)
	defer cancel()
	c.link.js.DeleteStream(ctx, q.stream())
	desk.Unsubscribe()
}

// workLocally lends this process's threads to its own search, and to no other.
func (c *Coordinator) workLocally(ctx context.Context, w *worker) {
	w.follow(ctx, beat/5, func(context.Context) ([]queue, error) { return []queue{c.current()}, nil })
}
