package evolve_test

import (
	"context"
	"errors"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tarpit/tarpit/evolve"
)

var errBroken = errors.New("broken")

// wantLonger is a fitness that no program meets, and by which any program beats the empty one.
func wantLonger(genes, errors []uint32) { errors[0] = uint32(1000 - len(genes)) }

// perThread returns a problem that uses one function on every thread.
func perThread(fitness evolve.Fitness) evolve.Custom {
	return evolve.Custom{NewFitness: func(context.Context) (evolve.Fitness, error) { return fitness, nil }}
}

func TestAStoppedSearchKeepsItsBestAndAsksNoMore(t *testing.T) {
	for _, threads := range []int{1, 4} {
		for _, last := range []int64{5, 30, 1500} {
			ctx, stop := context.WithCancel(t.Context())
			var late atomic.Int64
			var calls atomic.Int64
			problem := evolve.Custom{Fitness: func(genes, errors []uint32) {
				if ctx.Err() != nil {
					late.Add(1)
				}
				if calls.Add(1) == last {
					stop()
				}
				wantLonger(genes, errors)
			}}
			r, err := evolve.Search(ctx, problem, evolve.Options{Threads: threads})
			stop()
			if !errors.Is(err, context.Canceled) || len(r.Program.Genes) == 0 || r.Evaluations == 0 {
				t.Errorf("%d threads, stopped in call %d: got %v after %d programs, and %v", threads, last, r.Program.Genes, r.Evaluations, err)
			}
			// Each of the other threads may have been about to call.
			if late.Load() >= int64(threads) {
				t.Errorf("%d threads, stopped in call %d: %d calls began after that", threads, last, late.Load())
			}
		}
	}
}

func TestRunningOutOfTimeInTheFirstTurnKeepsTheBest(t *testing.T) {
	calls := 0
	problem := perThread(func(ctx context.Context, genes, errors []uint32) error {
		calls++
		if calls > 10 {
			<-ctx.Done()
			return ctx.Err()
		}
		wantLonger(genes, errors)
		return nil
	})
	r, err := evolve.Search(t.Context(), problem, evolve.Options{Threads: 1, Time: time.Second})
	if err != nil || r.Solved || len(r.Program.Genes) == 0 || r.Evaluations == 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestEachFitnessHasOneCallerAtATime(t *testing.T) {
	const threads = 3
	var made atomic.Int64
	problem := evolve.Custom{NewFitness: func(context.Context) (evolve.Fitness, error) {
		made.Add(1)
		var busy atomic.Bool
		return func(_ context.Context, genes, errors []uint32) error {
			if busy.Swap(true) {
				return errBroken
			}
			defer busy.Store(false)
			wantLonger(genes, errors)
			return nil
		}, nil
	}}
	opts := evolve.Options{Threads: threads, Islands: 4, Budget: 8000}
	got := search(t, problem, opts)
	if n := made.Load(); n < 1 || n > threads {
		t.Errorf("%d functions were made for %d threads", n, threads)
	}
	opts.Threads = 1
	requireSame(t, got, search(t, evolve.Custom{Fitness: wantLonger}, opts))
}

func TestAFailedFitnessEndsTheSearchAndSpoilsNoCheckpoint(t *testing.T) {
	opts := evolve.Options{Threads: 1, Islands: 2, Budget: 6000}
	want := search(t, evolve.Custom{Fitness: wantLonger}, opts)

	opts.Checkpoint = filepath.Join(t.TempDir(), "c")
	calls := 0
	failing := perThread(func(_ context.Context, genes, errors []uint32) error {
		calls++
		if calls == 2500 {
			return errBroken // with errors of 0, which must not pass for a solution
		}
		wantLonger(genes, errors)
		return nil
	})
	r, err := evolve.Search(t.Context(), failing, opts)
	if !errors.Is(err, errBroken) || r.Solved || len(r.Program.Genes) == 0 || calls != 2500 {
		t.Fatalf("got %+v and %v, after %d calls", r, err, calls)
	}
	requireSame(t, search(t, failing, opts), want)
}

func TestAFitnessThatCannotBeMade(t *testing.T) {
	problem := evolve.Custom{NewFitness: func(context.Context) (evolve.Fitness, error) { return nil, errBroken }}
	if r, err := evolve.Search(t.Context(), problem, evolve.Options{}); !errors.Is(err, errBroken) || r.Solved {
		t.Errorf("got %+v, %v", r, err)
	}
	if r, err := evolve.Search(t.Context(), perThread(nil), evolve.Options{}); err == nil || r.Solved {
		t.Errorf("with a nil function, got %+v, %v", r, err)
	}
}
