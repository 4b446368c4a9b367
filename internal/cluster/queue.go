package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"strconv"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	streamPrefix = "tarpit-"
	idLength     = 16
	consumerName = "workers"

	// newsSubject tells workers of a new queue, sooner than they would look.
	newsSubject = "tarpit.news"
)

// A queue is the random name that a search's stream and subjects share.
type queue string

func newQueue() queue { return queue(rand.Text()[:idLength]) }

func (q queue) stream() string { return streamPrefix + string(q) }

// desk is the subject on which the coordinator answers workers.
func (q queue) desk() string { return "tarpit." + string(q) + ".desk" }

func (q queue) tickets() string { return "tarpit." + string(q) + ".job.*" }

// ticket is the subject of a job's ticket, which has no body.
func (q queue) ticket(job uint64) string {
	return strings.TrimSuffix(q.tickets(), "*") + strconv.FormatUint(job, 10)
}

// jobOf is the reverse of ticket. It gives 0, which is no job, for any other subject.
func jobOf(subject string) uint64 {
	job, _ := strconv.ParseUint(subject[strings.LastIndexByte(subject, '.')+1:], 10, 64)
	return job
}

// create makes the stream and the consumer that all workers share.
func (l *link) create(ctx context.Context, q queue) error {
	config := jetstream.StreamConfig{
		Name:      q.stream(),
		Subjects:  []string{q.tickets()},
		Retention: jetstream.WorkQueuePolicy,
		Storage:   jetstream.MemoryStorage,
		MaxBytes:  1 << 20, // some accounts insist on a bound; this is about 20,000 tickets

		// A ticket that is already there is refused, so issuing it again is harmless.
		MaxMsgsPerSubject:    1,
		Discard:              jetstream.DiscardNew,
		DiscardNewPerSubject: true,
	}
	_, err := l.js.CreateStream(ctx, config)
	if refusal := new(jetstream.APIError); errors.As(err, &refusal) {
		config.Storage = jetstream.FileStorage // the account may have no memory to give
		_, err = l.js.CreateStream(ctx, config)
	}
	if err != nil {
		return err
	}
	_, err = l.js.CreateConsumer(ctx, q.stream(), jetstream.ConsumerConfig{
		Durable:       consumerName,
		AckPolicy:     jetstream.AckExplicitPolicy,
		AckWait:       ackWait,
		MaxWaiting:    1 << 16,
		MaxAckPending: -1,
	})
	if err != nil {
		return err
	}
	return l.conn.Publish(newsSubject, nil)
}

// queues lists those on the server, of living and of dead searches.
func (l *link) queues(ctx context.Context) ([]queue, error) {
	var found []queue
	names := l.js.StreamNames(ctx, jetstream.WithStreamListSubject(queue("*").tickets()))
	for name := range names.Name() {
		if id, ok := strings.CutPrefix(name, streamPrefix); ok && len(id) == idLength {
			found = append(found, queue(id))
		}
	}
	return found, names.Err()
}

// ask sends a request to the coordinator of q. The error is
// nats.ErrNoResponders if the server knows of none.
func (l *link) ask(ctx context.Context, q queue, h header, part []byte) (header, []byte, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	answer, err := l.conn.RequestWithContext(ctx, q.desk(), encode(h, part))
	if err != nil {
		return header{}, nil, err
	}
	return decode(answer.Data)
}

// greet is ask with a greeting, and removes q if it has no coordinator. One that
// has merely lost its connection makes a new queue when it is back.
func (l *link) greet(ctx context.Context, q queue, h header) (header, error) {
	h.Verb = greet
	answer, _, err := l.ask(ctx, q, h, nil)
	if errors.Is(err, nats.ErrNoResponders) {
		l.js.DeleteStream(ctx, q.stream()) // if this fails, the next to come by tries again
	}
	return answer, err
}

// sweep removes the queues that killed coordinators have left behind. It is
// short but cannot be cancelled, so that even a search that ends at once tidies up.
func (l *link) sweep() {
	ctx, cancel := context.WithTimeout(context.Background(), ackWait)
	defer cancel()
	var greetings sync.WaitGroup
	found, _ := l.queues(ctx)
	for _, q := range found {
		greetings.Go(func() { l.greet(ctx, q, header{}) })
	}
	greetings.Wait()
}
