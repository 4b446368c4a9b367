package cluster

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A session is one worker's work on one queue.
type session struct {
	*worker
	queue queue

	// silences counts the greetings that have gone unanswered since the coordinator last answered anything.
	silences atomic.Int32
}

// A rejectionError ends a session: the worker refuses the search, or is refused by it.
// Any other error only sends one ticket back.
type rejectionError struct{ error }

// errDone says that a job was finished by someone else.
var errDone = errors.New("the job is done")

// work runs the queue's jobs until ctx ends or either side rejects the other.
func (s *session) work(ctx context.Context) {
	working, stop := context.WithCancelCause(ctx)
	var threads sync.WaitGroup
	defer threads.Wait()
	defer stop(nil)

	// The greetings go on after a rejection, so that the queue is deleted if its coordinator dies.
	greeting := header{Verb: greet, Worker: s.id, Name: s.name, Threads: uint16(s.cfg.Threads), Version: s.cfg.version()}
	var joined, rejected bool
	for {
		began := time.Now()
		answer, err := s.greet(ctx, greeting)
		if err == nil {
			if err = s.check(answer); err != nil {
				stop(err)
			}
		}
		if cause := context.Cause(working); !rejected && errors.As(cause, new(rejectionError)) {
			rejected = true
			s.cfg.notef("Not working on the search %s: %v.", s.queue.stream(), cause)
		}
		if err == nil && !joined {
			joined = true
			s.cfg.notef("Working on the search %s.", s.queue.stream())
			for range s.cfg.Threads {
				threads.Go(func() { stop(s.pull(working)) })
			}
		}
		if !sleep(ctx, pollInterval-time.Since(began)) {
			return
		}
	}
}

// greet sends a greeting, and deletes the queue if its coordinator is dead.
func (s *session) greet(ctx context.Context, greeting header) (header, error) {
	answer, _, err := s.ask(ctx, greeting, nil)
	if err != nil {
		silences := s.silences.Add(1)
		s.client.removeIfDead(ctx, s.queue, err, silences > 1)
	}
	return answer, err
}

func (s *session) ask(ctx context.Context, h header, part []byte) (header, []byte, error) {
	answer, part, err := s.client.ask(ctx, s.queue, h, part)
	if err == nil {
		s.silences.Store(0)
	}
	return answer, part, err
}

// check reads the answer to a greeting.
func (s *session) check(answer header) error {
	if answer.Version != s.cfg.version() {
		return rejectionError{errVersion(s.cfg.version(), answer.Version)}
	}
	return answerError(answer)
}

func answerError(answer header) error {
	switch {
	case answer.Reason != "":
		return rejectionError{errors.New(answer.Reason)}
	case answer.Done:
		return errDone
	}
	return nil
}

// pull takes one ticket after another. It takes none ahead of time, since that
// would keep a job from an idle worker when few are left.
func (s *session) pull(ctx context.Context) error {
	for ctx.Err() == nil {
		err := s.next(ctx)
		switch {
		case errors.As(err, new(rejectionError)):
			return err
		case err != nil:
			sleep(ctx, heartbeat/5) // whatever is wrong, do not spin on it
		}
	}
	return nil
}

// next waits a while for a ticket, runs its job, and acknowledges or returns the ticket.
func (s *session) next(ctx context.Context) error {
	ticket, err := s.client.takeTicket(ctx, s.queue)
	if ticket == nil {
		return err
	}
	if err := s.attempt(ctx, ticket); err != nil && !errors.Is(err, errDone) {
		ticket.Nak()
		return err
	}
	return ticket.Ack()
}

func (s *session) attempt(ctx context.Context, ticket *nats.Msg) error {
	beating, stopHeartbeat := context.WithCancel(ctx)
	defer stopHeartbeat()
	go func() {
		for sleep(beating, heartbeat) {
			ticket.InProgress()
		}
	}()

	h := header{Worker: s.id, Job: jobOf(ticket.Subject), Attempt: s.attempts.Add(1)}
	job, lease, err := s.fetch(ctx, h)
	if err != nil {
		return err
	}
	// The lease restarts when the job starts. It also runs during the wait for a
	// thread, since all of them may be stuck.
	overdue := time.AfterFunc(lease, stopHeartbeat)
	defer overdue.Stop()
	result, err := s.run(ctx, job, func() { overdue.Reset(lease) })
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		s.ask(ctx, header{Verb: refuse, Worker: s.id, Reason: text.Tame(err.Error(), 200)}, nil)
		return rejectionError{err}
	}
	return s.deliver(ctx, h, result)
}

func (s *session) fetch(ctx context.Context, h header) (job []byte, lease time.Duration, err error) {
	h.Verb = fetch
	for complete := false; !complete; {
		h.Offset = len(job)
		answer, part, err := s.request(ctx, h, nil)
		if err != nil {
			return nil, 0, err
		}
		job, complete, err = appendPart(job, answer, part)
		if err != nil {
			return nil, 0, rejectionError{err}
		}
		lease = answer.Lease
	}
	return job, lease, nil
}

// deliver sends a result. It never returns nil: success is errDone.
func (s *session) deliver(ctx context.Context, h header, result []byte) error {
	h.Verb = deliver
	h.Size = len(result)
	for {
		part := partAt(s.client.conn, result, h.Offset)
		if _, _, err := s.request(ctx, h, part); err != nil {
			return err
		}
		h.Offset += len(part)
		if h.Offset == h.Size {
			return errors.New("the result got no verdict")
		}
	}
}

// request asks the coordinator, and returns an answer of "done" or "rejected" as an error.
func (s *session) request(ctx context.Context, h header, part []byte) (header, []byte, error) {
	answer, part, err := s.ask(ctx, h, part)
	if err == nil {
		err = answerError(answer)
	}
	return answer, part, err
}
