package engine

import (
	"testing"
	"testing/synctest"
	"time"
)

type fakeItem struct {
	bytes  int
	closed bool
}

func (l *fakeItem) size() int { return l.bytes }
func (l *fakeItem) close()    { l.closed = true }

func TestTheLeastRecentlyUsedIsEvicted(t *testing.T) {
	items := store[*fakeItem]{maxItems: 10, maxBytes: 100, idle: time.Hour}
	defer items.clear()
	a, b, c := &fakeItem{bytes: 30}, &fakeItem{bytes: 30}, &fakeItem{bytes: 30}
	first := items.add(a)
	items.add(b)
	items.add(c)
	items.use(first, func(l *fakeItem) error { l.bytes = 60; return nil })
	if a.closed || !b.closed || c.closed {
		t.Errorf("closed: %v, %v, %v; want the second alone", a.closed, b.closed, c.closed)
	}
}

func TestAnIdleItemIsClosed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		items := store[*fakeItem]{maxItems: 1, idle: time.Minute}
		l := &fakeItem{}
		id := items.addIfRoom(l)
		use := func() error { return items.use(id, func(*fakeItem) error { return nil }) }
		for range 3 {
			time.Sleep(50 * time.Second)
			if use() != nil {
				t.Fatal("it was closed while in use")
			}
		}
		time.Sleep(61 * time.Second)
		synctest.Wait()
		if use() == nil || !l.closed {
			t.Error("it outlived its time")
		}
	})
}
