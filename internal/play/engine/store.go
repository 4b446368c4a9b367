package engine

import (
	"crypto/rand"
	"maps"
	"slices"
	"sync"
	"time"
)

// A storable is a session, a search or a class.
type storable interface {
	size() int // in bytes
	close()
}

// A store keeps items between requests, under IDs that cannot be guessed. It bounds their
// number, their total size and how long they may lie unused.
type store[T storable] struct {
	maxItems int
	maxBytes int
	idle     time.Duration

	mu      sync.Mutex
	entries map[string]*entry[T]
	uses    uint64 // counts all uses, to put them in order
}

type entry[T storable] struct {
	mu     sync.Mutex // held while the item is in use
	item   T
	closed bool

	// The store's lock guards these.
	bytes   int
	lastUse uint64
	expiry  *time.Timer
}

// add keeps an item and returns its ID. It evicts others to make room.
func (s *store[T]) add(item T) string {
	s.mu.Lock()
	id := s.insert(item)
	s.mu.Unlock()
	s.touch(id, item.size())
	return id
}

// addIfRoom is add for items that must not be evicted. It returns "" if the store is full.
func (s *store[T]) addIfRoom(item T) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.entries) >= s.maxItems {
		return ""
	}
	return s.insert(item)
}

func (s *store[T]) insert(item T) string {
	if s.entries == nil {
		s.entries = map[string]*entry[T]{}
	}
	id := rand.Text()
	s.entries[id] = &entry[T]{item: item, expiry: time.AfterFunc(s.idle, func() { s.remove(id) })}
	return id
}

// use calls f with an item, which no one else uses meanwhile.
func (s *store[T]) use(id string, f func(T) error) error {
	s.mu.Lock()
	e := s.entries[id]
	s.mu.Unlock()
	bytes, err := e.use(f)
	s.touch(id, bytes)
	return err
}

func (e *entry[T]) use(f func(T) error) (bytes int, err error) {
	if e != nil {
		e.mu.Lock()
		defer e.mu.Unlock()
	}
	if e == nil || e.closed {
		return 0, errorf(gone, "this was left alone for too long, and has been ended")
	}
	err = f(e.item)
	return e.item.size(), err
}

// touch records a use, and removes the least recently used items while the store is over its bounds.
func (s *store[T]) touch(id string, bytes int) {
	s.mu.Lock()
	if e := s.entries[id]; e != nil {
		s.uses++
		e.bytes, e.lastUse = bytes, s.uses
		e.expiry.Reset(s.idle)
	}
	s.mu.Unlock()
	for id := s.nextToEvict(); id != ""; id = s.nextToEvict() {
		s.remove(id)
	}
}

// nextToEvict returns the ID of the least recently used item, or "" if the store is within its bounds.
func (s *store[T]) nextToEvict() (oldest string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	total := 0
	for id, e := range s.entries {
		total += e.bytes
		if e.lastUse > 0 && (oldest == "" || e.lastUse < s.entries[oldest].lastUse) {
			oldest = id
		}
	}
	if len(s.entries) <= s.maxItems && total <= s.maxBytes {
		return ""
	}
	return oldest
}

// remove closes the item with an ID, if there is one. It waits for any use of it to end.
func (s *store[T]) remove(id string) {
	s.mu.Lock()
	e := s.entries[id]
	delete(s.entries, id)
	s.mu.Unlock()
	if e == nil {
		return
	}
	e.expiry.Stop()
	e.mu.Lock()
	defer e.mu.Unlock()
	e.closed = true
	e.item.close()
}

func (s *store[T]) clear() {
	s.mu.Lock()
	ids := slices.Collect(maps.Keys(s.entries))
	s.mu.Unlock()
	for _, id := range ids {
		s.remove(id)
	}
}
