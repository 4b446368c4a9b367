package cluster

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/tarpit/tarpit/internal/base/text"
)

const (
	// absence is how long a worker may be silent and still be shown.
	absence = 3 * poll

	// rateMemory is the age at which work counts for 1/e in a rate.
	rateMemory = 10 * time.Second
)

// A Worker is one process that works on a search.
type Worker struct {
	Name    string // printable
	Threads int
	Rate    float64 // of accepted work a second, lately
}

// A roster remembers whom a coordinator has heard from, to tell people. It has
// no say in who gets a job, except that it turns away those that were shut out.
type roster struct {
	cfg   Config
	link  *link
	local string // the ID of the coordinator's own worker

	mu      sync.Mutex
	members map[string]*member
	lonely  bool // we have said that no worker is connected
}

type member struct {
	name          string
	threads       int
	joined, heard time.Time
	present       bool
	barred        string // why it does not work on this search, if it does not

	work     float64 // which fades with time
	credited time.Time
}

// hear notes a request, and returns why its sender may not work, if it may not.
func (r *roster) hear(h header, now time.Time) (reason string) {
	if h.Worker == "" {
		return "" // a sweep
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	m := r.members[h.Worker]
	if m == nil {
		m = &member{name: h.Name, threads: int(h.Threads)}
		r.members[h.Worker] = m
	}
	m.heard = now
	switch {
	case m.barred != "":
	case h.Verb == greet && h.Version != r.cfg.version():
		r.bar(m, errVersion(h.Version, r.cfg.version()).Error())
	case h.Verb == refuse:
		r.bar(m, "it refused a job: "+h.Reason)
	case !m.present:
		m.present, m.joined, m.credited, m.work = true, now, now, 0
		if h.Worker != r.local {
			r.lonely = false
			r.cfg.notef("Worker %s has joined.", m.name)
		}
	}
	return m.barred
}

func (r *roster) bar(m *member, reason string) {
	m.barred, m.present = reason, false
	if m == r.members[r.local] {
		r.link.end(errors.New("this process cannot run its own search: " + reason))
		return
	}
	r.cfg.notef("Worker %s gets no jobs: %s.", m.name, reason)
}

// shutOut bars a worker for a bad result, and returns the reason to give it.
func (r *roster) shutOut(worker string, err error) string {
	r.mu.Lock()
	defer r.mu.Unlock()
	reason := "its result was rejected: " + text.Tame(err.Error(), 200)
	if m := r.members[worker]; m != nil && m.barred == "" {
		r.bar(m, reason)
	}
	return reason
}

func (r *roster) credit(worker string, work uint64, now time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if m := r.members[worker]; m != nil {
		m.work, m.credited = m.work*fade(now.Sub(m.credited))+float64(work), now
	}
}

func fade(age time.Duration) float64 { return math.Exp(-age.Seconds() / rateMemory.Seconds()) }

// rate divides the faded work by the time since joining, faded in the same way.
func (m *member) rate(now time.Time) float64 {
	seconds := rateMemory.Seconds() * (1 - fade(now.Sub(m.joined)))
	if seconds <= 0 {
		return 0
	}
	return m.work * fade(now.Sub(m.credited)) / seconds
}

// review drops the workers that have fallen silent, and says if none is left.
func (r *roster) review(now time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	others := 0
	for id, m := range r.members {
		switch {
		case !m.present || id == r.local:
		case now.Sub(m.heard) > absence:
			m.present = false
			r.cfg.notef("Worker %s has left.", m.name)
		default:
			others++
		}
	}
	if others > 0 || r.lonely {
		return
	}
	r.lonely = true
	if r.cfg.Threads == 0 {
		r.cfg.notef("No worker is connected; waiting for one: tarpit worker --nats %s", r.link.url)
	} else {
		r.cfg.notef("No worker is connected; searching in this process while waiting for one.")
	}
}

func (r *roster) list(now time.Time) []Worker {
	r.mu.Lock()
	defer r.mu.Unlock()
	var workers []Worker
	for _, m := range r.members {
		if m.present {
			workers = append(workers, Worker{m.name, m.threads, m.rate(now)})
		}
	}
	slices.SortFunc(workers, func(a, b Worker) int { return cmp.Compare(a.Name, b.Name) })
	return workers
}
