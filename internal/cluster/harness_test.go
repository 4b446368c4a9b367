package cluster

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// testTimeout is only reached by a test that fails.
const testTimeout = 60 * time.Second

// stuckWorkerVariable makes the test binary a worker that never finishes a job.
const stuckWorkerVariable = "TARPIT_TEST_STUCK_WORKER"

func TestMain(m *testing.M) {
	os.Unsetenv(TokenVariable)
	url := os.Getenv(stuckWorkerVariable)
	if url == "" {
		os.Exit(m.Run())
	}
	go Work(context.Background(), Config{URL: url, Threads: 4, Note: func(string) {},
		Run: func(context.Context, []byte) ([]byte, error) {
			fmt.Println("got a job")
			select {}
		}})
	io.Copy(io.Discard, os.Stdin) // ends with the test, however that ends
}

// reverse is the job of these tests.
func reverse(_ context.Context, job []byte) ([]byte, error) {
	result := slices.Clone(job)
	slices.Reverse(result)
	return result, nil
}

func waitFor(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(testTimeout); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func receive[T any](t *testing.T, what string, c <-chan T) T {
	t.Helper()
	select {
	case value := <-c:
		return value
	case <-time.After(testTimeout):
		t.Fatalf("gave up waiting for %s", what)
		panic("unreachable")
	}
}

// notes collects what one side tells people.
type notes struct {
	mu   sync.Mutex
	text strings.Builder
}

func record(t *testing.T, cfg *Config) *notes {
	n := new(notes)
	cfg.Note = func(line string) {
		n.mu.Lock()
		defer n.mu.Unlock()
		n.text.WriteString(line + "\n")
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log("\n" + n.String())
		}
	})
	return n
}

func (n *notes) String() string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.text.String()
}

func (n *notes) await(t *testing.T, words string) {
	t.Helper()
	waitFor(t, fmt.Sprintf("the note %q", words), func() bool { return strings.Contains(n.String(), words) })
}

// serve starts a server on loopback. Port and StoreDir are filled in if unset.
func serve(t *testing.T, options *server.Options) *server.Server {
	t.Helper()
	options.Host, options.NoSigs, options.NoLog = "127.0.0.1", true, true
	options.AuthTimeout, options.TLSTimeout = testTimeout.Seconds(), testTimeout.Seconds()
	if options.Port == 0 {
		options.Port = server.RANDOM_PORT
	}
	if options.StoreDir == "" {
		options.StoreDir = t.TempDir()
	}
	s, err := server.NewServer(options)
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(func() { halt(s) })
	if !s.ReadyForConnections(testTimeout) {
		t.Fatal("the server did not start")
	}
	return s
}

func halt(s *server.Server) {
	s.Shutdown()
	s.WaitForShutdown()
}

func plainServer(t *testing.T) string {
	t.Helper()
	return serve(t, &server.Options{JetStream: true}).ClientURL()
}

func coordinate(t *testing.T, cfg Config) (*Coordinator, *notes) {
	t.Helper()
	n := record(t, &cfg)
	cfg.Measure = func(result []byte) uint64 { return uint64(len(result)) }
	c, err := Coordinate(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c, n
}

// work runs a worker until the test ends. By default it has one thread, and reverses.
func work(t *testing.T, cfg Config) *notes {
	n := record(t, &cfg)
	cfg.Threads = max(cfg.Threads, 1)
	if cfg.Run == nil {
		cfg.Run = reverse
	}
	ended := make(chan error, 1)
	go func() { ended <- Work(t.Context(), cfg) }()
	t.Cleanup(func() {
		if err := <-ended; !errors.Is(err, context.Canceled) {
			t.Errorf("the worker ended with %v", err)
		}
	})
	return n
}

// submit starts a job, and returns a function that waits for the right result.
func submit(t *testing.T, c *Coordinator, job []byte) (wait func()) {
	want, _ := reverse(t.Context(), job)
	ended, accepted := make(chan error, 1), 0
	go func() {
		ended <- c.Execute(t.Context(), job, func(result []byte) error {
			if !bytes.Equal(result, want) {
				return errors.New("that is not the reverse")
			}
			accepted++
			return nil
		})
	}()
	return func() {
		t.Helper()
		if err := receive(t, "a result", ended); err != nil || accepted != 1 {
			t.Fatalf("Execute returned %v, and accepted %d results", err, accepted)
		}
	}
}

// A gate holds up jobs until it is opened.
type gate struct{ entered, open chan struct{} }

func newGate() gate { return gate{make(chan struct{}, 100), make(chan struct{})} }

func (g gate) run(ctx context.Context, job []byte) ([]byte, error) {
	g.entered <- struct{}{}
	select {
	case <-g.open:
	case <-ctx.Done():
	}
	return reverse(ctx, job)
}

// stuckProcess starts a worker in a process of its own, and waits until it holds a job.
func stuckProcess(t *testing.T, url string) *os.Process {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0])
	cmd.Env = append(os.Environ(), stuckWorkerVariable+"="+url)
	_, inErr := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { cmd.Wait() })
	holds := make(chan bool, 1)
	go func() { holds <- bufio.NewScanner(out).Scan() }()
	if !receive(t, "the process to take a job", holds) {
		t.Fatal("the process ended")
	}
	return cmd.Process
}

// observer is a connection with which a test looks at the server.
func observer(t *testing.T, url string) *client {
	t.Helper()
	l, err := dial(Config{URL: url, Note: func(string) {}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(l.conn.Close)
	return l
}

func countQueues(t *testing.T, l *client) int {
	t.Helper()
	found, err := l.queues(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return len(found)
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v, and should say %q", err, words)
	}
}
