package eval

import (
	"io"
	"sync"
	"time"
)

// Answers are written when this many bytes wait, when they have waited this long, or when the input pauses.
const (
	flushSize = 64 << 10
	flushTime = 20 * time.Millisecond
)

// A writer takes the answers to batches in any order, and writes them in the right one.
type writer struct {
	lock  sync.Mutex
	moved *sync.Cond // signalled when next rises or err is set
	to    io.Writer
	err   error

	next  int    // the batch whose turn it is
	slots []slot // a ring, for the batches from next on

	spare   [][]byte // buffers to use again, since fresh memory costs a page fault for each 70 answers
	pending []byte
	flushed time.Time
}

type slot struct {
	answers    []byte
	full, last bool
}

// newWriter returns a writer that lets threads get so many batches ahead of the slowest.
func newWriter(to io.Writer, ahead int) *writer {
	w := &writer{to: to, slots: make([]slot, ahead), pending: make([]byte, 0, 2*flushSize)}
	w.moved = sync.NewCond(&w.lock)
	return w
}

func (w *writer) slot(number int) *slot { return &w.slots[number%len(w.slots)] }

// put takes the answers to a batch, and returns a buffer in exchange.
func (w *writer) put(number int, answers []byte, last bool) ([]byte, error) {
	w.lock.Lock()
	defer w.lock.Unlock()
	if err := w.waitForTurn(number - len(w.slots) + 1); err != nil {
		return nil, err
	}
	*w.slot(number) = slot{answers, true, last}

	due := false
	for w.slot(w.next).full {
		s := w.slot(w.next)
		s.full = false
		due = due || s.last
		w.pending = append(w.pending, s.answers...)
		w.spare = append(w.spare, s.answers)
		w.next++
	}
	if due || len(w.pending) >= flushSize || time.Since(w.flushed) > flushTime {
		w.flush()
	}
	w.moved.Broadcast()
	if n := len(w.spare); n > 0 {
		answers = w.spare[n-1]
		w.spare = w.spare[:n-1]
		return answers, w.err
	}
	return make([]byte, 0, flushSize), w.err
}

// writeEarly waits for a batch's turn, and writes the first of its answers, which have grown large.
func (w *writer) writeEarly(number int, answers []byte) error {
	w.lock.Lock()
	defer w.lock.Unlock()
	if err := w.waitForTurn(number); err != nil {
		return err
	}
	w.flush()
	if w.err == nil {
		_, w.err = w.to.Write(answers)
	}
	return w.err
}

// close writes what is ready, and refuses all that comes later.
func (w *writer) close() error {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.flush()
	err := w.err
	w.err = io.ErrClosedPipe
	w.moved.Broadcast()
	return err
}

// waitForTurn waits until it is the turn of the given batch or a later one.
func (w *writer) waitForTurn(number int) error {
	for w.next < number && w.err == nil {
		w.moved.Wait()
	}
	return w.err
}

func (w *writer) flush() {
	if len(w.pending) > 0 && w.err == nil {
		_, w.err = w.to.Write(w.pending)
	}
	w.pending = w.pending[:0]
	w.flushed = time.Now()
}
