package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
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

	// newQueueSubject tells workers of a new queue, sooner than they would look.
	newQueueSubject = "tarpit.news"
)

// A queue is the random name that a search's stream and subjects share.
type queue string

func newQueue() queue { return queue(rand.Text()[:idLength]) }

func (q queue) stream() string { return streamPrefix + string(q) }

// requests is the subject on which the coordinator answers workers. Its spelling is part of the protocol.
func (q queue) requests() string { return "tarpit." + string(q) + ".desk" }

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
func (c *client) create(ctx context.Context, q queue) error {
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
	_, err := c.js.CreateStream(ctx, config)
	if _, refused := errors.AsType[*jetstream.APIError](err); refused {
		config.Storage = jetstream.FileStorage // the account may have no memory to give
		_, err = c.js.CreateStream(ctx, config)
	}
	if err != nil {
		return err
	}
	_, err = c.js.CreateConsumer(ctx, q.stream(), jetstream.ConsumerConfig{
		Durable:       consumerName,
		AckPolicy:     jetstream.AckExplicitPolicy,
		AckWait:       ackWait,
		MaxWaiting:    1 << 16,
		MaxAckPending: -1,
	})
	if err != nil {
		return err
	}
	return c.conn.Publish(newQueueSubject, nil)
}

// queues lists the queues on the server, whether or not their coordinators are alive.
func (c *client) queues(ctx context.Context) ([]queue, error) {
	var found []queue
	names := c.js.StreamNames(ctx, jetstream.WithStreamListSubject(queue("*").tickets()))
	for name := range names.Name() {
		if id, ok := strings.CutPrefix(name, streamPrefix); ok && len(id) == idLength {
			found = append(found, queue(id))
		}
	}
	return found, names.Err()
}

// ask sends a request to the coordinator of q. The error is
// nats.ErrNoResponders if the server knows of none.
func (c *client) ask(ctx context.Context, q queue, h header, part []byte) (header, []byte, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	answer, err := c.conn.RequestWithContext(ctx, q.requests(), encode(h, part))
	if err != nil {
		return header{}, nil, err
	}
	return decode(answer.Data)
}

// removeIfDead deletes q if err, from a greeting, shows that it has no coordinator. The server
// says so at once, unless it sees another subscriber to the subject, or has yet to notice
// that a connection is dead. So silence counts too, if it has lasted and the server does answer.
// A mistake costs little: a coordinator whose queue is gone makes a new one.
func (c *client) removeIfDead(ctx context.Context, q queue, err error, longSilent bool) {
	timedOut := errors.Is(err, context.DeadlineExceeded)
	if errors.Is(err, nats.ErrNoResponders) || timedOut && longSilent && c.serverAnswers(ctx) {
		ctx, cancel := context.WithTimeout(ctx, ackWait)
		defer cancel()
		c.js.DeleteStream(ctx, q.stream()) // if this fails, the next greeting tries again
	}
}

// removeOrphans deletes the queues that killed coordinators have left behind. It is
// short but cannot be cancelled, so that even a search that ends at once tidies up.
func (c *client) removeOrphans() {
	var greetings sync.WaitGroup
	listing, cancel := context.WithTimeout(c.ctx, requestTimeout)
	defer cancel()
	found, _ := c.queues(listing)
	for _, q := range found {
		greetings.Go(func() {
			_, _, err := c.ask(c.ctx, q, header{Verb: greet}, nil)
			c.removeIfDead(c.ctx, q, err, true)
		})
	}
	greetings.Wait()
}

// takeTicket asks for one ticket of q, and returns nil if none comes within pollInterval.
//
// It waits for the server to say so, however far away that is. The library's own
// Next gives up a second after the request has expired, or sooner with a context.
func (c *client) takeTicket(ctx context.Context, q queue) (*nats.Msg, error) {
	inbox, err := c.conn.SubscribeSync(c.conn.NewInbox())
	if err != nil {
		return nil, err
	}
	defer inbox.Unsubscribe()
	subject := "$JS.API.CONSUMER.MSG.NEXT." + q.stream() + "." + consumerName
	request := fmt.Appendf(nil, `{"batch":1,"expires":%d}`, pollInterval.Nanoseconds())
	if err := c.conn.PublishRequest(subject, inbox.Subject, request); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, pollInterval+requestTimeout)
	defer cancel()
	answer, err := inbox.NextMsgWithContext(ctx)
	if err != nil {
		return nil, err
	}
	const expired = "408"
	switch status := answer.Header.Get("Status"); status {
	case "":
		return answer, nil
	case expired:
		return nil, nil
	default:
		return nil, fmt.Errorf("a request for a ticket got the status %s", status)
	}
}
