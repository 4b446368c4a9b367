package engine

import (
	"testing"
	"testing/synctest"
	"time"
)

type lodger struct {
	bytes  int
	closed bool
}

func (l *lodger) size() int { return l.bytes }
func (l *lodger) close()    { l.closed = true }

func TestTheLeastLatelyUsedMakesRoom(t *testing.T) {
	lodgers := table[*lodger]{most: 10, mostBytes: 100, idle: time.Hour}
	defer lodgers.clear()
	a, b, c := &lodger{bytes: 30}, &lodger{bytes: 30}, &lodger{bytes: 30}
	first := lodgers.add(a)
	lodgers.add(b)
	lodgers.add(c)
	lodgers.use(first, func(l *lodger) error { l.bytes = 60; return nil })
	if a.closed || !b.closed || c.closed {
		t.Errorf("closed: %v, %v, %v; want the second alone", a.closed, b.closed, c.closed)
	}
}

func TestAnIdleTenantIsClosed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		lodgers := table[*lodger]{most: 1, idle: time.Minute}
		l := &lodger{}
		id, _ := lodgers.addIfRoom(l)
		use := func() error { return lodgers.use(id, func(*lodger) error { return nil }) }
		for range 3 {
			if time.Sleep(50 * time.Second); use() != nil {
				t.Fatal("it was closed while in use")
			}
		}
		time.Sleep(61 * time.Second)
		if synctest.Wait(); use() == nil || !l.closed {
			t.Error("it outlived its time")
		}
	})
}
