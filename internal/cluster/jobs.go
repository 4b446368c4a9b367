package cluster

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"
)

// A job is one call of Execute.
type job struct {
	id      uint64
	data    []byte
	results chan result
	done    chan struct{} // closed when Execute returns

	attempts map[attempt]*upload // guarded by the coordinator's mu
}

// An attempt is one worker's run of a job.
type attempt struct {
	worker string
	number uint64
}

// An upload is what the coordinator knows of one attempt.
type upload struct {
	began  time.Time
	result []byte // the parts that have arrived
}

// A result is a job's whole answer. Its worker waits to hear whether it is accepted.
type result struct {
	worker  string
	data    []byte
	took    time.Duration
	request *nats.Msg
}

func (c *Coordinator) add(data []byte) *job {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lastJob++
	j := &job{id: c.lastJob, data: data, results: make(chan result), done: make(chan struct{}), attempts: map[attempt]*upload{}}
	c.jobs[j.id] = j
	return j
}

func (c *Coordinator) remove(j *job) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.jobs[j.id] != nil {
		delete(c.jobs, j.id)
		close(j.done)
	}
}

// answer handles one request of a worker. It never waits.
func (c *Coordinator) answer(request *nats.Msg) {
	h, part, err := decode(request.Data)
	if err != nil {
		request.Respond(encode(header{Version: c.cfg.version(), Reason: err.Error()}, nil))
		return
	}
	reason := c.registry.recordRequest(h, time.Now())
	if reason != "" || h.Verb != fetch && h.Verb != deliver {
		request.Respond(encode(header{Version: c.cfg.version(), Reason: reason}, nil))
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	switch j := c.jobs[h.Job]; {
	case j == nil:
		request.Respond(encode(header{Done: true}, nil))
	case h.Verb == fetch:
		c.send(j, h, request)
	default:
		c.receive(j, h, part, request)
	}
}

func (c *Coordinator) send(j *job, h header, request *nats.Msg) {
	if h.Offset == 0 {
		j.attempts[attempt{h.Worker, h.Attempt}] = &upload{began: time.Now()}
	}
	answer := header{Offset: h.Offset, Size: len(j.data), Lease: c.lease(j)}
	request.Respond(encode(answer, partAt(c.client.conn, j.data, h.Offset)))
}

// lease is how long a worker may keep a job to itself. After that it works on, but
// stops its heartbeat, so JetStream offers the job to another worker too. That frees
// a job from a worker that is alive but stuck, or very slow. Each attempt lengthens
// the lease, so that a job that is simply long is not run by everyone.
func (c *Coordinator) lease(j *job) time.Duration {
	usual := max(ackWait/2, 8*c.meanDuration)
	if c.meanDuration == 0 {
		usual = ackWait // no job has finished yet
	}
	return usual * time.Duration(len(j.attempts))
}

func (c *Coordinator) receive(j *job, h header, part []byte, request *nats.Msg) {
	p := j.attempts[attempt{h.Worker, h.Attempt}]
	if p == nil {
		p = &upload{began: time.Now()}
	}
	data, complete, err := appendPart(p.result, h, part)
	switch {
	case err != nil:
		request.Respond(encode(header{Reason: c.registry.banForResult(h.Worker, err)}, nil))
	case !complete:
		p.result = data
		request.Respond(encode(header{}, nil))
	default:
		p.result = nil
		go j.offer(result{h.Worker, data, time.Since(p.began), request})
	}
}

// offer passes a result to Execute, unless another has come first.
func (j *job) offer(r result) {
	select {
	case j.results <- r:
	case <-j.done:
		r.request.Respond(encode(header{Done: true}, nil))
	}
}

// checkResult passes a result to accept, tells the worker the outcome, and reports
// whether the job is done.
func (c *Coordinator) checkResult(ctx context.Context, j *job, r result, accept func([]byte) error) bool {
	if err := accept(r.data); err != nil {
		verdict := header{Done: true} // if accept was cancelled, the worker is not to blame
		if ctx.Err() == nil {
			verdict = header{Reason: c.registry.banForResult(r.worker, err)}
		}
		r.request.Respond(encode(verdict, nil))
		return false
	}
	c.remove(j)
	r.request.Respond(encode(header{Done: true}, nil))
	c.registry.addWork(r.worker, c.cfg.Measure(r.data), time.Now())

	c.mu.Lock()
	defer c.mu.Unlock()
	if c.meanDuration == 0 {
		c.meanDuration = r.took
	}
	c.meanDuration += (r.took - c.meanDuration) / 8
	return true
}
