package search_test

import (
	"bytes"
	"context"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
)

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func writeFile(t testing.TB, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestResumeEndsAsUnbroken(t *testing.T) {
	opts := search.Options{Seed: 5, Budget: 30_000, Islands: 4, Holdout: 0.1}
	want := run(t, hard(), opts)

	opts.Checkpoint = filepath.Join(t.TempDir(), "c")
	for _, budget := range []uint64{1, 2000, 2500, 9999} { // within a turn, and between two
		broken := opts
		broken.Budget = budget
		if r := run(t, hard(), broken); r.Evaluations != budget {
			t.Errorf("a budget of %d ended after %d", budget, r.Evaluations)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupted := opts
	interrupted.Watch = func(search.Generation) { cancel() }
	if _, err := start(t, hard(), interrupted).Run(ctx); err == nil {
		t.Fatal("the search was not interrupted")
	}
	opts.Seed, opts.AdoptSeed = 77, true
	if s := start(t, hard(), opts); s.Seed() != 5 || s.Evaluations() != 10_000 {
		t.Errorf("the checkpoint has the seed %d and %d evaluations", s.Seed(), s.Evaluations())
	}
	requireSame(t, run(t, hard(), opts), want)
	requireSame(t, run(t, hard(), opts), want)
}

func TestResumeWhenSolved(t *testing.T) {
	opts := search.Options{Seed: 1, Checkpoint: filepath.Join(t.TempDir(), "c")}
	want := run(t, target("wentel", "a"), opts)
	opts.Watch = func(search.Generation) { t.Error("the search went on") }
	requireSame(t, run(t, target("wentel", "a"), opts), want)
}

func TestBadCheckpointsAreLeftAlone(t *testing.T) {
	opts := search.Options{Budget: 1000, Checkpoint: filepath.Join(t.TempDir(), "c")}
	run(t, hard(), opts)
	good := readFile(t, opts.Checkpoint)
	refused := func(want string, data []byte, p search.Problem, opts search.Options) {
		t.Helper()
		writeFile(t, opts.Checkpoint, data)
		if _, err := search.New(machines.All().SearchSpace, p, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
		if !bytes.Equal(readFile(t, opts.Checkpoint), data) {
			t.Errorf("the file was changed (%s)", want)
		}
	}
	refused("not a Tarpit checkpoint", nil, hard(), opts)
	refused("damaged", good[:len(good)/2], hard(), opts)
	refused("damaged", append(bytes.Clone(good), 0), hard(), opts)
	refused("another version", bytes.Replace(good, []byte(" 2\n"), []byte(" 9\n"), 1), hard(), opts)
	refused("other cases", good, byRule(60, echo), opts)
	for want, other := range map[string]search.Options{
		"seed is 0, not 1": {Seed: 1}, "islands is 16, not 2": {Islands: 2}, "holdout is 0, not 0.5": {Holdout: 0.5},
	} {
		other.Checkpoint = opts.Checkpoint
		refused(want, good, hard(), other)
	}
	for i := range good {
		changed := bytes.Clone(good)
		changed[i] ^= 4
		if _, err := search.Resume(machines.All().SearchSpace, hard(), opts, changed); err == nil {
			t.Errorf("a change in byte %d went unnoticed", i)
		}
	}
}

var newSample = flag.Bool("new-sample", false, "write the sample checkpoint of a new Version")

// The sample pins the format and the method: on any CPU, this search has to
// arrive at these very bytes. If it no longer does, raise Version and write a new
// sample beside this one, which must go on resuming, through a migration if need be.
func TestSampleCheckpoint(t *testing.T) {
	const sample = "testdata/version2.checkpoint"
	opts := search.Options{Seed: 1, Islands: 4, Population: 16, Budget: 28_000}
	fresh := start(t, hard(), opts)
	if _, err := fresh.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	if *newSample {
		writeFile(t, sample, fresh.Checkpoint())
	}
	saved := readFile(t, sample)
	if !bytes.Equal(fresh.Checkpoint(), saved) {
		t.Error("the search no longer arrives at the sample")
	}
	opts.Budget += 500
	s, err := search.Resume(machines.All().SearchSpace, hard(), opts, saved)
	if err != nil {
		t.Fatal(err)
	}
	if r, err := s.Run(t.Context()); err != nil || r.Generations != 13 {
		t.Errorf("resumed, it ends after %d generations with the error %v", r.Generations, err)
	}
}

func TestVersion1Resumes(t *testing.T) {
	opts := search.Options{Islands: 4, Budget: 28_000, AdoptSeed: true, Checkpoint: filepath.Join(t.TempDir(), "c")}
	writeFile(t, opts.Checkpoint, readFile(t, "testdata/version1.checkpoint"))
	s := start(t, hard(), opts)
	if s.Seed() != 1 || s.Evaluations() != 28_000 || s.Generations() != 12 || len(s.Newcomers()) != 109 {
		t.Errorf("it has the seed %d, %d evaluations, %d generations and %d programs", s.Seed(), s.Evaluations(), s.Generations(), len(s.Newcomers()))
	}
	before := run(t, hard(), opts) // which spends nothing, and saves it as this version
	if before.Training.Passed < 10 || len(before.History) != 4 {
		t.Errorf("its best passes %d cases, after %d records", before.Training.Passed, len(before.History))
	}
	opts.Budget += 5000
	if after := run(t, hard(), opts); after.Evaluations != 33_000 || after.Training.Passed < before.Training.Passed {
		t.Errorf("it goes on to pass %d cases, after %d evaluations", after.Training.Passed, after.Evaluations)
	}
	opts.Population = 7
	writeFile(t, opts.Checkpoint, readFile(t, "testdata/version1.checkpoint"))
	if _, err := search.New(machines.All().SearchSpace, hard(), opts); err == nil || !strings.Contains(err.Error(), "population is 200, not 7") {
		t.Errorf("with another population: %v", err)
	}
}

func FuzzCheckpoint(f *testing.F) {
	p := hard()
	p.Cases = p.Cases[:6]
	opts := search.Options{Islands: 2, Population: 4, Budget: 2000, Threads: 1}
	s := start(f, p, opts)
	if _, err := s.Run(f.Context()); err != nil {
		f.Fatal(err)
	}
	f.Add(s.Checkpoint())
	opts.Budget += 50
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := search.Resume(machines.All().SearchSpace, p, opts, search.Reseal(data))
		if err != nil {
			return
		}
		if r, err := s.Run(t.Context()); err != nil || r.Solved {
			t.Errorf("solved is %v, with the error %v", r.Solved, err)
		}
	})
}

// A saved program lists its large genes by number, so those numbers and what they compile to are a format too.
func TestSavedGenesComeBack(t *testing.T) {
	file, err := cases.Parse(readFile(t, "../../examples/evolve/reverse.csv"))
	if err != nil {
		t.Fatal(err)
	}
	saved := search.StartProgram{Source: readFile(t, "testdata/genes1.rm")}
	s := start(t, search.Problem{Machine: "reustmann", Cases: file.Cases}, search.Options{StartFrom: []search.StartProgram{saved}})
	r, err := s.Run(t.Context())
	if err != nil || len(s.StaleStart()) > 0 || !strings.HasPrefix(r.Program.Outline, "for i, x in input1, backwards:") {
		t.Errorf("got %q and the error %v", r.Program.Outline, err)
	}
}
