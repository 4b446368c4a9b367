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
	// maxSilence is how long a worker may be silent and still be shown.
	maxSilence = 3 * pollInterval

	// rateTimeConstant sets how fast a worker's rate forgets: work of this age has a weight of 1/e.
	rateTimeConstant = 10 * time.Second
)

// A Worker is one process that works on a search.
type Worker struct {
	Name    string // printable
	Threads int
	Rate    float64 // accepted work a second, as a moving average
}

// A registry records the workers that a coordinator has heard from, for display.
// It has no say in who gets a job, except that it refuses banned workers.
type registry struct {
	cfg    Config
	client *client
	local  string // the ID of the coordinator's own worker

	mu          sync.Mutex
	workers     map[string]*workerState
	warnedEmpty bool // we have said that no worker is connected
}

type workerState struct {
	name             string
	threads          int
	joined, lastSeen time.Time
	present          bool
	banReason        string // why it gets no jobs, or ""

	work        float64 // the accepted work, decayed up to workUpdated
	workUpdated time.Time
}

// recordRequest notes that a worker is alive, and returns why it is banned, or "".
func (r *registry) recordRequest(h header, now time.Time) (reason string) {
	if h.Worker == "" {
		return "" // removeOrphans greets without a name
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	w := r.workers[h.Worker]
	if w == nil {
		w = &workerState{name: h.Name, threads: int(h.Threads)}
		r.workers[h.Worker] = w
	}
	w.lastSeen = now
	switch {
	case w.banReason != "":
	case h.Verb == greet && h.Version != r.cfg.version():
		r.ban(w, errVersion(h.Version, r.cfg.version()).Error())
	case h.Verb == refuse:
		r.ban(w, "it refused a job: "+h.Reason)
	case !w.present:
		*w = workerState{name: w.name, threads: w.threads, present: true, joined: now, lastSeen: now, workUpdated: now}
		if h.Worker != r.local {
			r.warnedEmpty = false
			r.cfg.notef("Worker %s has joined.", w.name)
		}
	}
	return w.banReason
}

func (r *registry) ban(w *workerState, reason string) {
	w.banReason = reason
	w.present = false
	if w == r.workers[r.local] {
		r.client.end(errors.New("this process cannot run its own search: " + reason))
		return
	}
	r.cfg.notef("Worker %s gets no jobs: %s.", w.name, reason)
}

// banForResult bans a worker for a bad result, and returns the reason to give it.
func (r *registry) banForResult(worker string, err error) string {
	r.mu.Lock()
	defer r.mu.Unlock()
	reason := "its result was rejected: " + text.Tame(err.Error(), 200)
	if w := r.workers[worker]; w != nil && w.banReason == "" {
		r.ban(w, reason)
	}
	return reason
}

func (r *registry) addWork(worker string, work uint64, now time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if w := r.workers[worker]; w != nil {
		w.work = w.work*decay(now.Sub(w.workUpdated)) + float64(work)
		w.workUpdated = now
	}
}

func decay(age time.Duration) float64 { return math.Exp(-age.Seconds() / rateTimeConstant.Seconds()) }

// rate is an exponential moving average: the decayed work over the decayed time since joining.
func (w *workerState) rate(now time.Time) float64 {
	seconds := rateTimeConstant.Seconds() * (1 - decay(now.Sub(w.joined)))
	if seconds <= 0 {
		return 0
	}
	return w.work * decay(now.Sub(w.workUpdated)) / seconds
}

// dropSilent drops the workers that have fallen silent, and says if none is left.
func (r *registry) dropSilent(now time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	others := 0
	for id, w := range r.workers {
		switch {
		case !w.present || id == r.local:
		case now.Sub(w.lastSeen) > maxSilence:
			w.present = false
			r.cfg.notef("Worker %s has left.", w.name)
		default:
			others++
		}
	}
	if others > 0 || r.warnedEmpty {
		return
	}
	r.warnedEmpty = true
	if r.cfg.Threads == 0 {
		r.cfg.notef("No worker is connected; waiting for one: tarpit worker --nats %s", r.client.url)
	} else {
		r.cfg.notef("No worker is connected; searching in this process while waiting for one.")
	}
}

func (r *registry) list(now time.Time) []Worker {
	r.mu.Lock()
	defer r.mu.Unlock()
	var present []Worker
	for _, w := range r.workers {
		if w.present {
			present = append(present, Worker{w.name, w.threads, w.rate(now)})
		}
	}
	slices.SortFunc(present, func(a, b Worker) int { return cmp.Compare(a.Name, b.Name) })
	return present
}
