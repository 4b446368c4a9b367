package search_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
)

// runSeries returns the runs that finish, without their times.
func runSeries(ctx context.Context, p search.Problem, opts search.Options, count int) (results []search.Result, err error) {
	series, err := search.NewSeries(machines.All().SearchSpace, p, opts, count)
	if err != nil {
		return nil, err
	}
	err = series.Run(ctx, func(r search.Run) error {
		if !r.Interrupted {
			r.Elapsed = 0
			results = append(results, r.Result)
		}
		return nil
	})
	return results, err
}

func requireSeries(t *testing.T, p search.Problem, opts search.Options, want []search.Result) {
	t.Helper()
	got, err := runSeries(t.Context(), p, opts, len(want))
	if err != nil || len(got) != len(want) {
		t.Fatalf("got %d runs, and the error %v", len(got), err)
	}
	for i := range want {
		requireSame(t, got[i], want[i])
	}
}

func eachAlone(t *testing.T, p search.Problem, opts search.Options, count int) (results []search.Result) {
	for range count {
		results = append(results, run(t, p, opts))
		opts.Seed++
	}
	return results
}

func fewHard() search.Problem {
	p := hard()
	p.Cases = p.Cases[:8]
	return p
}

func TestEachRunEqualsItsSeedAlone(t *testing.T) {
	for name, p := range map[string]search.Problem{"unsolved": fewHard(), "solved": target("wentel", "A")} {
		t.Run(name, func(t *testing.T) {
			opts := search.Options{Seed: 7, Islands: 2, Budget: 6500, Front: true, Threads: 1}
			want := eachAlone(t, p, opts, 3)
			opts.Threads = 5 // for all three at once
			opts.Checkpoint = filepath.Join(t.TempDir(), "c")
			requireSeries(t, p, opts, want)

			opts.Watch = func(g search.Generation) { t.Errorf("seed %d was searched again", g.Seed) }
			requireSeries(t, p, opts, want)
		})
	}
}

func TestRunsResumeWithMoreRunsAndALargerBudget(t *testing.T) {
	opts := search.Options{Seed: 7, Islands: 2, Budget: 7000, Threads: 1, SingleOnly: true}
	want := eachAlone(t, fewHard(), opts, 3)

	opts.Checkpoint = filepath.Join(t.TempDir(), "c")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	first := opts
	first.Budget = 4500
	first.Watch = func(g search.Generation) {
		if g.Seed == 8 && g.Number == 2 {
			stop()
		}
	}
	if got, err := runSeries(ctx, fewHard(), first, 2); len(got) != 1 || !errors.Is(err, context.Canceled) {
		t.Fatalf("%d runs finished, with the error %v", len(got), err)
	}

	opts.Seed = 99
	opts.AdoptSeed = true
	opts.Watch = func(g search.Generation) {
		if g.Seed < 9 && g.Number <= 2 {
			t.Errorf("generation %d of seed %d was taken again", g.Number, g.Seed)
		}
	}
	requireSeries(t, fewHard(), opts, want)
}

func TestCheckpointsOfOtherRunsAreLeftAlone(t *testing.T) {
	opts := search.Options{Seed: 1, Islands: 1, Budget: 1000, SingleOnly: true, Checkpoint: filepath.Join(t.TempDir(), "c")}
	if _, err := runSeries(t.Context(), fewHard(), opts, 1); err != nil {
		t.Fatal(err)
	}
	saved := readFile(t, opts.Checkpoint)
	if _, err := search.New(machines.All().SearchSpace, fewHard(), opts); err == nil || !strings.Contains(err.Error(), "holds several runs") {
		t.Errorf("a single search gives the error %v", err)
	}
	for _, c := range []struct {
		want    string
		data    []byte
		problem search.Problem
		seed    uint64
	}{
		{"first seed is 1, not 2", saved, fewHard(), 2},
		{"other cases", saved, hard(), 1},
		{"damaged", saved[:len(saved)-1], fewHard(), 1},
		{"version", bytes.Replace(saved, []byte("runs 1"), []byte("runs 9"), 1), fewHard(), 1},
		{"a single search", readFile(t, "testdata/version1.checkpoint"), fewHard(), 1},
	} {
		writeFile(t, opts.Checkpoint, c.data)
		opts.Seed = c.seed
		_, err := runSeries(t.Context(), c.problem, opts, 2)
		if !errors.Is(err, search.ErrCheckpoint) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got the error %v, want %q", err, c.want)
		}
		if !bytes.Equal(readFile(t, opts.Checkpoint), c.data) {
			t.Errorf("%s: the file has changed", c.want)
		}
	}
}

// The sample holds a run that has ended, and one that was stopped in its third generation.
func TestSampleCheckpointOfRuns(t *testing.T) {
	const sample = "testdata/runs1.checkpoint"
	opts := search.Options{Seed: 5, Islands: 2, Population: 8, Budget: 6000, Threads: 1, SingleOnly: true, Checkpoint: filepath.Join(t.TempDir(), "c")}
	if *newSample {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		opts.Watch = func(g search.Generation) {
			if g.Seed == 6 && g.Number == 2 {
				stop()
			}
		}
		runSeries(ctx, fewHard(), opts, 2)
		writeFile(t, sample, readFile(t, opts.Checkpoint))
	}
	writeFile(t, opts.Checkpoint, readFile(t, sample))
	var taken []search.Generation
	opts.Watch = func(g search.Generation) { taken = append(taken, g) }
	results, err := runSeries(t.Context(), fewHard(), opts, 2)
	if err != nil || len(results) != 2 || len(taken) == 0 {
		t.Fatalf("got %d runs after %d generations, and the error %v", len(results), len(taken), err)
	}
	if taken[0].Seed != 6 || taken[0].Number != 3 {
		t.Errorf("it goes on with generation %d of seed %d", taken[0].Number, taken[0].Seed)
	}
	for _, r := range results {
		if r.Evaluations != 6000 || r.Program.Length == 0 {
			t.Errorf("seed %d gives %q after %d programs", r.Seed, r.Program.Brief, r.Evaluations)
		}
	}
}

// Each bound p must meet the interval's definition: the observed share lies 1.96 standard deviations of p from it.
func TestInterval(t *testing.T) {
	const runs = 20
	for successes := range runs + 1 {
		share := float64(successes) / runs
		low, high := search.Interval(successes, runs)
		for _, p := range []float64{low, high} {
			if math.Abs(math.Abs(share-p)-1.96*math.Sqrt(p*(1-p)/runs)) > 1e-4 || high-low < 0.1 {
				t.Errorf("%d of %d: from %v to %v", successes, runs, low, high)
			}
		}
	}
}

func TestJoinFronts(t *testing.T) {
	point := func(seed uint64, length, passed int, err uint64) search.FrontPoint {
		return search.FrontPoint{Program: search.Program{Length: length}, Passed: passed, Error: err, Seed: seed}
	}
	var seeds []uint64
	for _, p := range search.JoinFronts(
		[]search.FrontPoint{point(1, 2, 1, 50), point(2, 5, 2, 30), point(3, 9, 4, 0)},
		[]search.FrontPoint{point(4, 2, 1, 50), point(5, 3, 0, 40), point(6, 5, 2, 20), point(7, 7, 3, 20)},
	) {
		seeds = append(seeds, p.Seed)
	}
	if !slices.Equal(seeds, []uint64{1, 6, 3}) {
		t.Errorf("it keeps %v", seeds)
	}
}
