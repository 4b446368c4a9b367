package cluster

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

func TestAnySizeFitsAnyPayloadLimit(t *testing.T) {
	t.Parallel()
	for limit, sizes := range map[int32][]int{
		1024:    {0, 1, 1024 - maxHeader, 1024 - maxHeader + 1, 50_000},
		1 << 20: {maxPart, 5 << 20},
	} {
		url := serve(t, &server.Options{JetStream: true, MaxPayload: limit}).ClientURL()
		c, _ := coordinate(t, Config{URL: url})
		work(t, Config{URL: url})
		for _, size := range sizes {
			job := make([]byte, size)
			rand.NewChaCha8([32]byte{}).Read(job)
			submit(t, c, job)()
		}
	}
}

func TestSearchesShareAServerAndLeaveNoStream(t *testing.T) {
	t.Parallel()
	url := plainServer(t)
	var running, most atomic.Int32
	n := work(t, Config{URL: url, Run: func(ctx context.Context, job []byte) ([]byte, error) {
		most.Store(max(most.Load(), running.Add(1)))
		defer running.Add(-1)
		return reverse(ctx, job)
	}})
	n.await(t, "Waiting for a search")
	first, _ := coordinate(t, Config{URL: url})
	second, _ := coordinate(t, Config{URL: url})
	var waits []func()
	for i := range 30 {
		waits = append(waits, submit(t, first, fmt.Appendf(nil, "first %d", i)), submit(t, second, fmt.Appendf(nil, "second %d", i)))
	}
	for _, wait := range waits {
		wait()
	}
	if most.Load() != 1 {
		t.Errorf("%d jobs ran at once on one thread", most.Load())
	}
	first.Close()
	submit(t, second, []byte("still here"))()
	second.Close()
	if left := countQueues(t, observer(t, url)); left != 0 {
		t.Errorf("%d streams are left", left)
	}
}

func TestWaitsForAWorkerAndShowsIt(t *testing.T) {
	t.Parallel()
	c, n := coordinate(t, Config{Listen: "127.0.0.1:0"})
	wait := submit(t, c, []byte("abc"))
	n.await(t, "No worker is connected; waiting for one: tarpit worker --nats "+c.client.url)
	work(t, Config{URL: c.client.url})
	wait()
	if workers := c.Workers(); len(workers) != 1 || workers[0].Threads != 1 || workers[0].Rate <= 0 || !strings.HasSuffix(workers[0].Name, fmt.Sprint("/", os.Getpid())) {
		t.Errorf("the workers are %v", workers)
	}
}

func TestEmbeddedServerWorksAloneAndLeavesNoFiles(t *testing.T) {
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	c, _ := coordinate(t, Config{Listen: "localhost:0", Threads: 2, Run: reverse})
	submit(t, c, []byte("abc"))()
	if files, _ := os.ReadDir(temp); len(files) > 0 {
		t.Errorf("a kill would leave %v", files)
	}
	_, err := Coordinate(t.Context(), Config{Listen: strings.TrimPrefix(c.client.url, "nats://")})
	wantError(t, err, "cannot listen on 127.0.0.1:")
}

func TestRatesFollowTheWork(t *testing.T) {
	var cfg Config
	n := record(t, &cfg)
	r := registry{cfg: cfg, client: &client{}, workers: map[string]*workerState{}}
	now := time.Now()
	for _, rate := range []uint64{500, 2000} {
		for range 600 {
			r.recordRequest(header{Verb: greet, Worker: "id", Name: "box", Version: cfg.version()}, now)
			now = now.Add(time.Second / 10)
			r.addWork("id", rate/10, now)
		}
		if got := r.list(now)[0].Rate; math.Abs(got/float64(rate)-1) > 0.02 {
			t.Errorf("the rate is %.0f, and should be %d", got, rate)
		}
	}
	r.dropSilent(now.Add(maxSilence))
	if len(r.list(now)) != 0 || !strings.Contains(n.String(), "Worker box has left.\nNo worker is connected") {
		t.Errorf("a silent worker is still shown: %v", r.list(now))
	}
}

func TestABadWorkerDoesNotSpoilTheSearch(t *testing.T) {
	t.Parallel()
	for words, bad := range map[string]Config{
		"the worker runs jobs of version 1.7, and the search has version 1.0": {Version: 7},
		`too many \x1b[2J cases`: {Run: func(context.Context, []byte) ([]byte, error) { return nil, errors.New("too many \x1b[2J cases") }},
		"the job crashed: oh":    {Run: func(context.Context, []byte) ([]byte, error) { panic("oh") }},
		"its result was rejected: that is not the reverse": {Run: func(context.Context, []byte) ([]byte, error) {
			return []byte("a lie"), nil
		}},
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			c, coordinator := coordinate(t, Config{Listen: "127.0.0.1:0"})
			wait := submit(t, c, []byte("abc"))
			bad.URL = c.client.url
			work(t, bad).await(t, words)
			coordinator.await(t, words)
			coordinator.await(t, "No worker is connected")
			work(t, Config{URL: c.client.url})
			wait()
			if workers := c.Workers(); len(workers) != 1 {
				t.Errorf("the workers are %v", workers)
			}
		})
	}
}

func TestAJobThatThisProcessRefusesEndsTheSearch(t *testing.T) {
	t.Parallel()
	c, _ := coordinate(t, Config{Listen: "127.0.0.1:0", Threads: 1,
		Run: func(context.Context, []byte) ([]byte, error) { return nil, errors.New("too long") }})
	wantError(t, c.Execute(t.Context(), nil, nil), "too long")
}

func TestDeadSearchesAreSweptAway(t *testing.T) {
	t.Parallel()
	url := plainServer(t)
	l := observer(t, url)
	if _, err := l.js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "audit", Subjects: []string{"tarpit.audit.>"}}); err != nil {
		t.Fatal(err)
	}
	orphan(t, l)
	brief, _ := coordinate(t, Config{URL: url})
	brief.Close()
	if left := countQueues(t, l); left != 0 {
		t.Errorf("a coordinator left %d queues", left)
	}

	orphan(t, l)
	g := newGate()
	work(t, Config{URL: url, Run: g.run})
	waitFor(t, "a worker to sweep", func() bool { return countQueues(t, l) == 0 })
	if len(g.entered) > 0 {
		t.Error("a job of a dead search ran")
	}

	living, _ := coordinate(t, Config{URL: url})
	q := living.current()
	l.removeOrphans()
	for _, name := range []string{"audit", q.stream()} {
		if _, err := l.js.Stream(t.Context(), name); err != nil {
			t.Errorf("the stream %s: %v", name, err)
		}
	}
}

func FuzzMessage(f *testing.F) {
	f.Add(encode(header{Verb: deliver, Worker: "w", Job: 1, Offset: 2, Size: 5}, []byte("abc")))
	f.Add(encode(header{Verb: greet, Name: "\x1b[2J", Version: "1.1", Reason: "\n"}, nil))
	f.Add([]byte(`{"size":-1,"offset":-1}`))
	f.Fuzz(func(t *testing.T, message []byte) {
		h, part, err := decode(message)
		if err != nil {
			return
		}
		if shown := h.Name + h.Version + h.Reason; strings.ContainsAny(shown, "\x1b\r\n\a") {
			t.Errorf("%q would reach a terminal", shown)
		}
		joined, complete, err := appendPart([]byte("ab"), h, part)
		if err == nil && (len(joined) > maxBytes || complete != (len(joined) == h.Size) || string(joined) != "ab"+string(part)) {
			t.Errorf("joined %q for %+v", joined, h)
		}
	})
}
