package cluster

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A shift is one worker's work on one queue.
type shift struct {
	*worker
	queue queue
}

// A partingError ends a shift: the worker refuses the search, or is refused by it.
// Any other error only sends one ticket back.
type partingError struct{ error }

// errDone says that a job was finished by someone else.
var errDone = errors.New("the job is done")

// work runs the queue's jobs until ctx ends or the two sides part.
func (s shift) work(ctx context.Context) {
	working, part := context.WithCancelCause(ctx)
	var threads sync.WaitGroup
	defer threads.Wait()
	defer part(nil)

	// The greetings go on after a parting, to sweep the queue if it is orphaned.
	greeting := header{Worker: s.id, Name: s.name, Threads: uint16(s.cfg.Threads), Version: s.cfg.version()}
	for joined, parted := false, false; ; {
		answer, err := s.link.greet(ctx, s.queue, greeting)
		if err == nil {
			if err = s.check(answer); err != nil {
				part(err)
			}
		}
		if cause := context.Cause(working); !parted && errors.As(cause, new(partingError)) {
			parted = true
			s.cfg.notef("Not working on the search %s: %v.", s.queue.stream(), cause)
		}
		if err == nil && !joined {
			joined = true
			s.cfg.notef("Working on the search %s.", s.queue.stream())
			for range s.cfg.Threads {
				threads.Go(func() { part(s.pull(working)) })
			}
		}
		if !pause(ctx, poll) {
			return
		}
	}
}

// check reads the answer to a greeting.
func (s shift) check(answer header) error {
	if answer.Version != s.cfg.version() {
		return partingError{errVersion(s.cfg.version(), answer.Version)}
	}
	return objection(answer)
}

func objection(answer header) error {
	switch {
	case answer.Reason != "":
		return partingError{errors.New(answer.Reason)}
	case answer.Done:
		return errDone
	}
	return nil
}

// pull takes one ticket after another. It takes none ahead of time, since that
// would keep a job from an idle worker when few are left.
func (s shift) pull(ctx context.Context) error {
	var consumer jetstream.Consumer
	for ctx.Err() == nil {
		var err error
		if consumer == nil {
			consumer, err = s.link.js.Consumer(ctx, s.queue.stream(), consumerName)
		} else {
			err = s.next(ctx, consumer)
		}
		switch {
		case errors.As(err, new(partingError)):
			return err
		case err != nil && !errors.Is(err, nats.ErrTimeout) && !errors.Is(err, context.DeadlineExceeded):
			pause(ctx, beat/5) // whatever is wrong, do not spin on it
		}
	}
	return nil
}

// next waits a while for a ticket, and sees it through.
func (s shift) next(ctx context.Context, consumer jetstream.Consumer) error {
	waiting, cancel := context.WithTimeout(ctx, poll)
	ticket, err := consumer.Next(jetstream.FetchContext(waiting))
	cancel()
	if err != nil {
		return err
	}
	if err := s.attempt(ctx, ticket); err != nil && !errors.Is(err, errDone) {
		ticket.Nak()
		return err
	}
	return ticket.Ack()
}

func (s shift) attempt(ctx context.Context, ticket jetstream.Msg) error {
	holding, letGo := context.WithCancel(ctx)
	defer letGo()
	go func() {
		for pause(holding, beat) {
			ticket.InProgress()
		}
	}()

	h := header{Worker: s.id, Job: jobOf(ticket.Subject()), Attempt: s.attempts.Add(1)}
	job, patience, err := s.fetch(ctx, h)
	if err != nil {
		return err
	}
	// The clock starts anew with the job. It also runs during the wait for a
	// thread, since all of them may be stuck.
	overdue := time.AfterFunc(patience, letGo)
	defer overdue.Stop()
	result, err := s.run(ctx, job, func() { overdue.Reset(patience) })
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		s.link.ask(ctx, s.queue, header{Verb: refuse, Worker: s.id, Reason: text.Tame(err.Error(), 200)}, nil)
		return partingError{err}
	}
	return s.deliver(ctx, h, result)
}

func (s shift) fetch(ctx context.Context, h header) (job []byte, patience time.Duration, err error) {
	h.Verb = fetch
	for complete := false; !complete; h.Offset = len(job) {
		answer, part, err := s.request(ctx, h, nil)
		if err != nil {
			return nil, 0, err
		}
		if job, complete, err = join(job, answer, part); err != nil {
			return nil, 0, partingError{err}
		}
		patience = answer.Patience
	}
	return job, patience, nil
}

// deliver sends a result. It never returns nil: success is errDone.
func (s shift) deliver(ctx context.Context, h header, result []byte) error {
	h.Verb, h.Size = deliver, len(result)
	for {
		part := partAt(s.link.conn, result, h.Offset)
		if _, _, err := s.request(ctx, h, part); err != nil {
			return err
		}
		if h.Offset += len(part); h.Offset == h.Size {
			return errors.New("the result got no verdict")
		}
	}
}

// request is ask, with the coordinator's objections as errors.
func (s shift) request(ctx context.Context, h header, part []byte) (header, []byte, error) {
	answer, part, err := s.link.ask(ctx, s.queue, h, part)
	if err == nil {
		err = objection(answer)
	}
	return answer, part, err
}
