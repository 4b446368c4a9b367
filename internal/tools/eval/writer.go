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

// A writer takes the answers to shares in any order, and writes them in the right one.
type writer struct {
	lock  sync.Mutex
	moved *sync.Cond // signalled when next rises or err is set
	to    io.Writer
	err   error

	next  int    // the share whose turn it is
	slots []slot // a ring, for the shares from next on

	spare   [][]byte // the few buffers go round, since fresh memory costs a page fault for each 70 answers
	pending []byte
	flushed time.Time
}

type slot struct {
	answers      []byte
	full, drains bool
}

// newWriter returns a writer that lets threads get so many shares ahead of the slowest.
func newWriter(to io.Writer, ahead int) *writer {
	w := &writer{to: to, slots: make([]slot, ahead), pending: make([]byte, 0, 2*flushSize)}
	w.moved = sync.NewCond(&w.lock)
	return w
}

// put takes the answers to a share, and returns a buffer in exchange.
func (w *writer) put(number int, answers []byte, drains bool) ([]byte, error) {
	w.lock.Lock()
	defer w.lock.Unlock()
	if err := w.await(number - len(w.slots) + 1); err != nil {
		return nil, err
	}
	w.slots[number%len(w.slots)] = slot{answers, true, drains}

	due := false
	for s := &w.slots[w.next%len(w.slots)]; s.full; s = &w.slots[w.next%len(w.slots)] {
		w.pending, due, s.full = append(w.pending, s.answers...), due || s.drains, false
		w.spare = append(w.spare, s.answers)
		w.next++
	}
	if due || len(w.pending) >= flushSize || time.Since(w.flushed) > flushTime {
		w.flush()
	}
	w.moved.Broadcast()
	if last := len(w.spare) - 1; last >= 0 {
		answers, w.spare = w.spare[last], w.spare[:last]
		return answers, w.err
	}
	return make([]byte, 0, flushSize), w.err
}

// spill waits for a share's turn, and writes the first of its answers, which have grown large.
func (w *writer) spill(number int, answers []byte) error {
	w.lock.Lock()
	defer w.lock.Unlock()
	if w.await(number) == nil {
		w.flush()
	}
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

// await waits until it is the turn of the given share or a later one.
func (w *writer) await(number int) error {
	for w.next < number && w.err == nil {
		w.moved.Wait()
	}
	return w.err
}

func (w *writer) flush() {
	if len(w.pending) > 0 && w.err == nil {
		_, w.err = w.to.Write(w.pending)
	}
	w.pending, w.flushed = w.pending[:0], time.Now()
}
