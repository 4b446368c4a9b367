package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/tarpit/tarpit/internal/cluster"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
)

// A node is a tarpit process in a folder of its own. It is killed when the test ends.
type node struct {
	*exec.Cmd
	t      *testing.T
	stdout bytes.Buffer
	log    string // the file that holds its standard error
}

func startNode(t *testing.T, args ...string) *node {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	n := &node{Cmd: exec.CommandContext(ctx, "tarpit", args...), t: t, log: filepath.Join(t.TempDir(), "stderr")}
	log, err := os.Create(n.log)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	n.Dir, n.Stdout, n.Stderr = t.TempDir(), &n.stdout, log
	if err := n.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		if n.Wait(); t.Failed() {
			t.Logf("%v said:\n%s", args, contentOf(n.log))
		}
	})
	return n
}

func contentOf(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func waitUntil(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// says waits for a pattern on standard error, and returns what matched.
func (n *node) says(pattern string) (match string) {
	n.t.Helper()
	re := regexp.MustCompile(pattern)
	waitUntil(n.t, pattern, func() bool { match = re.FindString(contentOf(n.log)); return match != "" })
	return match
}

func (n *node) kill() {
	n.Process.Kill()
	n.Wait()
}

// result waits for a search to end, and returns its JSON without the time.
func (n *node) result() (result map[string]any) {
	n.t.Helper()
	n.Wait()
	if err := json.Unmarshal(n.stdout.Bytes(), &result); err != nil {
		n.t.Fatal(err)
	}
	delete(result, "seconds")
	return result
}

func (n *node) endsLike(other *node) {
	n.t.Helper()
	if got, want := n.result(), other.result(); !reflect.DeepEqual(got, want) {
		n.t.Errorf("the result is\n%v\nand in one process\n%v", got, want)
	}
}

// hopelessSearch returns a function that starts a search for a rule behind random numbers.
func hopelessSearch(t *testing.T) func(args ...string) *node {
	var lines []byte
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 20 {
		lines = fmt.Appendf(lines, `{"input":[%d],"output":[%d,%d]}`+"\n", 100+i, random.IntN(256), random.IntN(256))
	}
	file := filepath.Join(t.TempDir(), "cases.jsonl")
	if err := os.WriteFile(file, lines, 0o644); err != nil {
		t.Fatal(err)
	}
	return func(args ...string) *node {
		return startNode(t, append([]string{"evolve", "--cases", file, "--seed", "1", "--islands", "4", "--json"}, args...)...)
	}
}

func natsServer(t *testing.T, maxPayload int32) *server.Server {
	t.Helper()
	s, err := server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), MaxPayload: maxPayload, NoSigs: true,
	})
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	return s
}

func streamsOn(s *server.Server) int { return s.GlobalAccount().JetStreamUsage().Streams }

const serverURL = `nats://127\.0\.0\.1:\d+\b`

// The search has no budget until after the kills, so that it cannot end before them.
func TestKillsDoNotChangeTheResult(t *testing.T) {
	t.Parallel()
	for _, option := range []string{"--listen", "--nats"} {
		t.Run(option, func(t *testing.T) {
			t.Parallel()
			evolve, existing, address := hopelessSearch(t), natsServer(t, 0), "127.0.0.1:0"
			if option == "--nats" {
				address = existing.ClientURL()
			}
			checkpoint := filepath.Join(t.TempDir(), "checkpoint")
			advances := func() {
				before := contentOf(checkpoint)
				waitUntil(t, "a new checkpoint", func() bool { return contentOf(checkpoint) != before })
			}
			first := evolve(option, address, "--coordinate-only", "--checkpoint", checkpoint)
			first.says("No worker is connected; waiting")
			url := first.says(serverURL)
			waitUntil(t, "the first checkpoint", func() bool { return contentOf(checkpoint) != "" })

			doomed := startNode(t, "worker", "--nats", url, "--threads", "1")
			advances()
			doomed.kill()
			startNode(t, "worker", "--nats", url, "--threads", "1")
			advances()
			first.kill()

			reached := evolve("--checkpoint", checkpoint, "--time", "1ns").result()["evaluations"].(float64)
			budget := fmt.Sprint(int(reached) + 20_000)
			resumed := evolve(option, strings.TrimPrefix(url, "nats://"), "--coordinate-only", "--checkpoint", checkpoint, "--budget", budget)
			resumed.says("Resuming")
			resumed.endsLike(evolve("--budget", budget))
			waitUntil(t, "the streams to go", func() bool { return streamsOn(existing) == 0 })
		})
	}
}

func TestTenfoldPopulationsShareASmallServer(t *testing.T) {
	t.Parallel()
	evolve, s := hopelessSearch(t), natsServer(t, 2048)
	startNode(t, "worker", "--nats", s.ClientURL(), "--threads", "2")
	options := []string{"--population", fmt.Sprint(10 * search.DefaultPopulation), "--budget", "40000"}
	first := evolve(slices.Concat(options, []string{"--nats", s.ClientURL(), "--coordinate-only"})...)
	second := evolve(slices.Concat(options, []string{"--nats", s.ClientURL(), "--seed", "2"})...)
	first.endsLike(evolve(options...))
	second.endsLike(evolve(append(options, "--seed", "2")...))
	if n := streamsOn(s); n > 0 {
		t.Errorf("%d streams are left", n)
	}
}

func TestRunsSpreadOverWorkers(t *testing.T) {
	t.Parallel()
	evolve := hopelessSearch(t)
	options := []string{"--runs", "3", "--budget", "6000"}
	shared := evolve(append(options, "--listen", "127.0.0.1:0", "--coordinate-only")...)
	url := shared.says(serverURL)
	startNode(t, "worker", "--nats", url, "--threads", "4")
	startNode(t, "worker", "--nats", url, "--threads", "4")
	lines := func(n *node) string {
		n.Wait()
		return regexp.MustCompile(`"seconds":[\d.]+`).ReplaceAllString(n.stdout.String(), "")
	}
	got, want := lines(shared), lines(evolve(options...))
	if got != want || !strings.HasSuffix(got, `{"runs":3,"solved":0,"right":0}`+"\n") {
		t.Errorf("the runs are\n%s\nand in one process\n%s", got, want)
	}
}

func TestAFalseSolutionIsNotBelieved(t *testing.T) {
	t.Parallel()
	evolve := hopelessSearch(t)
	shared := evolve("--listen", "127.0.0.1:0", "--coordinate-only", "--budget", "10000")
	url := shared.says(serverURL)

	// The liar solves an easier problem, in which nothing needs printing.
	easier := func(p search.Problem) (search.Space, error) {
		for i := range p.Cases {
			p.Cases[i].Output = nil
		}
		return machines.All().SearchSpace(p)
	}
	go cluster.Work(t.Context(), cluster.Config{URL: url, Threads: 1, Version: search.Version, Note: func(string) {},
		Run: func(ctx context.Context, job []byte) ([]byte, error) { return search.DoJob(ctx, easier, job) }})
	shared.says("gets no jobs: its result was rejected: .*claimed a solution")
	startNode(t, "worker", "--nats", url)
	shared.endsLike(evolve("--budget", "10000"))
}

func TestWorkerRefusesWhatItCannotRun(t *testing.T) {
	t.Parallel()
	url := natsServer(t, 0).ClientURL()
	worker := startNode(t, "worker", "--nats", url)
	for version, message := range map[int]string{search.Version + 1: "the versions are incompatible", search.Version: "cannot use the job"} {
		c, err := cluster.Coordinate(t.Context(), cluster.Config{URL: url, Version: version, Note: func(string) {}})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(c.Close)
		go c.Execute(t.Context(), []byte("not a job"), nil)
		worker.says("Not working on the search .*: " + message)
	}
}

func TestInterruptedSearchRemovesItsStream(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	t.Parallel()
	s := natsServer(t, 0)
	shared := hopelessSearch(t)("--nats", s.ClientURL(), "--coordinate-only")
	worker := startNode(t, "worker", "--nats", s.ClientURL(), "--threads", "1")
	worker.says("Working on")
	for _, n := range []*node{worker, shared} {
		n.Process.Signal(os.Interrupt)
		if n.Wait(); n.ProcessState.ExitCode() != int(exitInterrupted) {
			t.Errorf("%v ended with %v", n.Args, n.ProcessState)
		}
	}
	if n := streamsOn(s); n > 0 {
		t.Errorf("%d streams are left", n)
	}
}

func TestWorkerLines(t *testing.T) {
	got := workerLines([]cluster.Worker{{Name: "lab/71", Threads: 16, Rate: 1234567.8}, {Name: "this process", Threads: 1, Rate: 900}}, 16)
	want := []string{
		"workers 2, with 17 threads for only 16 islands: see --islands",
		"        lab/71         1,234,567 a second on 16 threads",
		"        this process         900 a second on 1 thread",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
