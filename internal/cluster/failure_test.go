package cluster

import (
	"fmt"
	"net"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// testRedelivery lets a real process take a job, does it harm, and wants the
// job to reach another worker within the promised time.
func testRedelivery(t *testing.T, harm func(*os.Process) error) {
	t.Parallel()
	c, _ := coordinate(t, Config{Listen: "127.0.0.1:0"})
	c.mu.Lock()
	c.meanDuration = time.Hour // so that only silence can free the job
	c.mu.Unlock()
	wait := submit(t, c, []byte("abc"))
	if err := harm(stuckProcess(t, c.client.url)); err != nil {
		t.Fatal(err)
	}
	harmed := time.Now()
	work(t, Config{URL: c.client.url})
	wait()
	if took := time.Since(harmed); took > 5*time.Second {
		t.Errorf("redelivery took %v", took)
	}
}

func TestKilledWorker(t *testing.T) { testRedelivery(t, (*os.Process).Kill) }

// acknowledgements returns what workers tell JetStream of their tickets.
func acknowledgements(t *testing.T, url string) chan *nats.Msg {
	t.Helper()
	l, acks := observer(t, url), make(chan *nats.Msg, 1000)
	if _, err := l.conn.ChanSubscribe("$JS.ACK.>", acks); err != nil {
		t.Fatal(err)
	}
	l.conn.Flush()
	return acks
}

func TestLongJobIsKeptByItsWorker(t *testing.T) {
	t.Parallel()
	url := plainServer(t)
	c, _ := coordinate(t, Config{URL: url})
	c.mu.Lock()
	c.meanDuration = time.Hour
	c.mu.Unlock()
	acks, g := acknowledgements(t, url), newGate()
	work(t, Config{URL: url, Threads: 2, Run: g.run})
	wait := submit(t, c, []byte("abc"))
	for range ackWait/heartbeat + 2 {
		if ack := receive(t, "a heartbeat", acks); string(ack.Data) != "+WPI" {
			t.Fatalf("the worker said %s", ack.Data)
		}
	}
	close(g.open)
	wait()
	if len(g.entered) != 1 {
		t.Errorf("the job ran %d times", len(g.entered))
	}
}

func TestStuckWorkerAndItsLateDuplicate(t *testing.T) {
	t.Parallel()
	url := plainServer(t)
	c, _ := coordinate(t, Config{URL: url})
	stuck, second := newGate(), newGate()
	work(t, Config{URL: url, Run: stuck.run})
	wait := submit(t, c, []byte("abc"))
	receive(t, "the first delivery", stuck.entered)
	work(t, Config{URL: url, Run: second.run})
	receive(t, "the second delivery", second.entered)

	acks := acknowledgements(t, url)
	close(second.open)
	close(stuck.open)
	wait()
	for done := 0; done < 2; {
		if string(receive(t, "both to finish", acks).Data) == "+ACK" {
			done++
		}
	}
	submit(t, c, []byte("next"))()
	if workers := c.Workers(); len(workers) != 2 {
		t.Errorf("a duplicate cost a worker its place: %v", workers)
	}
}

func TestLostTicketIsIssuedAgain(t *testing.T) {
	t.Parallel()
	url := plainServer(t)
	c, _ := coordinate(t, Config{URL: url})
	wait := submit(t, c, []byte("abc"))
	consumer, err := observer(t, url).js.Consumer(t.Context(), c.current().stream(), consumerName)
	if err != nil {
		t.Fatal(err)
	}
	ticket, err := consumer.Next()
	if err != nil {
		t.Fatal(err)
	}
	ticket.DoubleAck(t.Context())
	work(t, Config{URL: url})
	wait()
}

func TestServerRestart(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		memory    int64
		keepStore bool
	}{
		"queue in memory":           {1 << 30, true},
		"queue on disk":             {1, true},
		"queue on a disk that died": {1, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			options := server.Options{JetStream: true, JetStreamMaxMemory: test.memory, JetStreamMaxStore: 1 << 30, StoreDir: t.TempDir()}
			s := serve(t, options.Clone())
			url := s.ClientURL()
			options.Port = s.Addr().(*net.TCPAddr).Port
			c, n := coordinate(t, Config{URL: url})
			g := newGate()
			work(t, Config{URL: url, Run: g.run})
			running := submit(t, c, []byte("running"))
			receive(t, "a job to start", g.entered)
			queued := submit(t, c, []byte("queued"))

			halt(s)
			n.await(t, "Lost the server")
			meanwhile := submit(t, c, []byte("meanwhile"))
			close(g.open)
			if !test.keepStore {
				options.StoreDir = ""
			}
			serve(t, &options)
			running()
			queued()
			meanwhile()
			c.Close()
			l := observer(t, url)
			waitFor(t, "the streams to go", func() bool { return countQueues(t, l) == 0 })
		})
	}
}

func TestWorkerWaitsForItsServer(t *testing.T) {
	t.Parallel()
	s := serve(t, &server.Options{})
	url, address := s.ClientURL(), s.Addr().String()
	halt(s)
	_, err := Coordinate(t.Context(), Config{URL: url})
	wantError(t, err, "no server answers at "+url)
	work(t, Config{URL: url}).await(t, "Waiting for the server")
	c, _ := coordinate(t, Config{Listen: address})
	submit(t, c, []byte("abc"))()
}

func TestClusterLosesTheServerThatHoldsTheQueue(t *testing.T) {
	t.Parallel()
	// The account has room for one stream, so the lost one must go before the next is made.
	// JetStream wants a route from each server, so the first gets one to itself.
	first := serve(t, &server.Options{})
	port := first.Addr().(*net.TCPAddr).Port
	halt(first)
	routes := server.RoutesFromStr(fmt.Sprint("nats://127.0.0.1:", port))
	var servers []*server.Server
	for i, port := range []int{port, server.RANDOM_PORT, server.RANDOM_PORT} {
		options := configured(t, oneStream)
		options.ServerName = fmt.Sprint("s", i)
		options.Routes = routes
		options.Cluster = server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: port}
		servers = append(servers, serve(t, options))
	}
	waitFor(t, "the cluster to form", func() bool {
		return slices.ContainsFunc(servers, func(s *server.Server) bool { return len(s.JetStreamClusterPeers()) == 3 })
	})
	url := servers[0].ClientURL() + "," + servers[1].ClientURL() + "," + servers[2].ClientURL()
	c, _ := coordinate(t, Config{URL: url})
	work(t, Config{URL: url})
	submit(t, c, []byte("before"))()
	for _, s := range servers {
		if s.JetStreamIsStreamLeader("lab", c.current().stream()) {
			halt(s)
			submit(t, c, []byte("after"))()
			return
		}
	}
	t.Fatal("no server holds the queue")
}
