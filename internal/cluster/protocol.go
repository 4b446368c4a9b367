package cluster

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tarpit/tarpit/internal/base/text"
)

// protocol numbers the messages of this package. The subjects, the greeting and
// the Version of its answer must never change, since they are how different
// versions tell each other apart.
const protocol = 1

const (
	// ackWait is how long a ticket's holder may be silent before JetStream
	// gives the ticket to another worker.
	ackWait = 2 * time.Second

	// heartbeat is how often a worker says that its job is in progress, and how
	// often a coordinator looks at its queue.
	heartbeat = ackWait / 4

	// pollInterval is how often a worker looks for searches and greets them, and how
	// long its request for a ticket lasts. It must be below ackWait, or the
	// requests left behind by a frozen worker would take the same ticket again.
	pollInterval = ackWait / 2

	// requestTimeout bounds the wait for any one answer.
	requestTimeout = 5 * time.Second

	// maxBytes bounds a job and a result.
	maxBytes = 256 << 20

	// maxPart bounds the bytes in one message even where the server allows
	// more, so that a slow network carries a part within requestTimeout.
	maxPart = 256 << 10

	// maxHeader is kept free for the header of a message that carries a part.
	maxHeader = 256
)

// A verb is what a worker wants of a coordinator.
type verb string

const (
	greet   verb = "greet"   // I am here; are you, and which version?
	fetch   verb = "fetch"   // send me Job from Offset on
	deliver verb = "deliver" // here is the result of Job from Offset on
	refuse  verb = "refuse"  // I cannot run your jobs, for this Reason
)

// A header is the first line of a message, in JSON. Any bytes of a job or a
// result follow it as they are.
type header struct {
	Verb    verb   `json:"verb,omitempty"`
	Worker  string `json:"worker,omitempty"`  // unique to one process
	Name    string `json:"name,omitempty"`    // of the worker, for people
	Threads uint16 `json:"threads,omitempty"` // of the worker, for people

	Job     uint64 `json:"job,omitempty"`
	Attempt uint64 `json:"attempt,omitempty"` // tells apart one worker's runs of a job
	Offset  int    `json:"offset,omitempty"`  // of the part that follows
	Size    int    `json:"size,omitempty"`    // of the whole job or result

	Version string        `json:"version,omitempty"`
	Lease   time.Duration `json:"patience,omitempty"` // how long the worker may keep the job to itself
	Done    bool          `json:"done,omitempty"`     // the job needs no more work
	Reason  string        `json:"reason,omitempty"`   // why the sender will not work with the receiver
}

func encode(h header, part []byte) []byte {
	line, _ := json.Marshal(h) // cannot fail: the fields are strings and numbers
	return append(append(line, '\n'), part...)
}

func decode(message []byte) (header, []byte, error) {
	var h header
	line, part, _ := bytes.Cut(message, []byte{'\n'})
	if err := json.Unmarshal(line, &h); err != nil {
		return header{}, nil, errors.New("a message is damaged")
	}
	if h.Size < 0 || h.Size > maxBytes {
		return header{}, nil, errTooLarge(h.Size)
	}
	h.Name = text.Tame(h.Name, 60)
	h.Version = text.Tame(h.Version, 60)
	h.Reason = text.Tame(h.Reason, 300)
	return h, part, nil
}

func errTooLarge(size int) error {
	return fmt.Errorf("%d bytes are announced, and the limit for a job or a result is %d MiB", size, maxBytes>>20)
}

// partAt returns as much of whole, from offset on, as one message can carry.
func partAt(conn *nats.Conn, whole []byte, offset int) []byte {
	room := max(1, min(int(conn.MaxPayload())-maxHeader, maxPart))
	offset = max(0, min(offset, len(whole)))
	return whole[offset:min(offset+room, len(whole))]
}

// appendPart adds the part that came with h to those before it, and reports whether
// the job or result is complete. Memory grows with what arrives, not with h.Size.
func appendPart(before []byte, h header, part []byte) (joined []byte, complete bool, err error) {
	size := len(before) + len(part)
	if h.Offset != len(before) || size > h.Size || len(part) == 0 && size < h.Size {
		return nil, false, errors.New("the parts of a message do not fit together")
	}
	return append(before, part...), size == h.Size, nil
}
