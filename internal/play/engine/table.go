package engine

import (
	"crypto/rand"
	"maps"
	"slices"
	"sync"
	"time"
)

// A tenant is what a table keeps between requests.
type tenant interface {
	size() int // in bytes
	close()
}

// A table keeps tenants under names that cannot be guessed. It bounds their
// number, their total size and how long they may lie unused.
type table[T tenant] struct {
	most      int
	mostBytes int
	idle      time.Duration

	mu      sync.Mutex
	entries map[string]*entry[T]
	uses    uint64
}

type entry[T tenant] struct {
	mu     sync.Mutex // held while the tenant is in use
	tenant T
	closed bool

	// These belong to the table's lock.
	bytes   int
	lastUse uint64
	expiry  *time.Timer
}

// add keeps a tenant and returns its name. Others make room for it, if need be.
func (t *table[T]) add(tenant T) string {
	t.mu.Lock()
	id := t.insert(tenant)
	t.mu.Unlock()
	t.touch(id, tenant.size())
	return id
}

// addIfRoom is add for tenants that could not be made again, and so never make room.
func (t *table[T]) addIfRoom(tenant T) (id string, ok bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.entries) >= t.most {
		return "", false
	}
	return t.insert(tenant), true
}

func (t *table[T]) insert(tenant T) string {
	if t.entries == nil {
		t.entries = map[string]*entry[T]{}
	}
	id := rand.Text()
	t.entries[id] = &entry[T]{tenant: tenant, expiry: time.AfterFunc(t.idle, func() { t.remove(id) })}
	return id
}

// use calls f with a tenant, which no one else uses meanwhile.
func (t *table[T]) use(id string, f func(T) error) error {
	t.mu.Lock()
	e := t.entries[id]
	t.mu.Unlock()
	bytes, err := e.use(f)
	t.touch(id, bytes)
	return err
}

func (e *entry[T]) use(f func(T) error) (bytes int, err error) {
	if e != nil {
		e.mu.Lock()
		defer e.mu.Unlock()
	}
	if e == nil || e.closed {
		return 0, refusal(gone, "this was left alone for too long, and has been ended")
	}
	err = f(e.tenant)
	return e.tenant.size(), err
}

// touch records a use, and removes the least lately used tenants while the table is over its bounds.
func (t *table[T]) touch(id string, bytes int) {
	t.mu.Lock()
	if e := t.entries[id]; e != nil {
		t.uses++
		e.bytes, e.lastUse = bytes, t.uses
		e.expiry.Reset(t.idle)
	}
	t.mu.Unlock()
	for oldest := t.surplus(); oldest != ""; oldest = t.surplus() {
		t.remove(oldest)
	}
}

// surplus returns the name of the tenant that has to go, or "".
func (t *table[T]) surplus() (oldest string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	total := 0
	for id, e := range t.entries {
		if total += e.bytes; e.lastUse > 0 && (oldest == "" || e.lastUse < t.entries[oldest].lastUse) {
			oldest = id
		}
	}
	if len(t.entries) <= t.most && total <= t.mostBytes {
		return ""
	}
	return oldest
}

// remove closes a tenant, if there is one of that name, once it is out of use.
func (t *table[T]) remove(id string) {
	t.mu.Lock()
	e := t.entries[id]
	delete(t.entries, id)
	t.mu.Unlock()
	if e == nil {
		return
	}
	e.expiry.Stop()
	e.mu.Lock()
	defer e.mu.Unlock()
	e.closed = true
	e.tenant.close()
}

func (t *table[T]) clear() {
	t.mu.Lock()
	ids := slices.Collect(maps.Keys(t.entries))
	t.mu.Unlock()
	for _, id := range ids {
		t.remove(id)
	}
}
