package search_test

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
)

type executor func(ctx context.Context, job []byte, accept func([]byte) error) error

func (e executor) Execute(ctx context.Context, job []byte, accept func([]byte) error) error {
	return e(ctx, job, accept)
}

func TestBadResultsAreRejected(t *testing.T) {
	opts := search.Options{Seed: 2, Budget: 7000, Islands: 3}
	want := run(t, hard(), opts)
	var mu sync.Mutex
	var previous []byte
	opts.Executor = executor(func(ctx context.Context, job []byte, accept func([]byte) error) error {
		mu.Lock()
		defer mu.Unlock()
		result, err := search.DoJob(ctx, machines.All().SearchSpace, job)
		if err != nil {
			return err
		}
		for name, bad := range map[string][]byte{"false": search.Claim(result), "cut": result[:len(result)-1], "another job's": previous} {
			if accept(bad) == nil {
				t.Errorf("a result that is %s was accepted", name)
			}
		}
		previous = result
		return accept(result)
	})
	requireSame(t, run(t, hard(), opts), want)
}

// lastJob returns the job of the second turn of an island.
func lastJob(t testing.TB, p search.Problem) (last []byte) {
	run(t, p, search.Options{Budget: 1020, Islands: 1, Population: 4, Executor: executor(
		func(ctx context.Context, job []byte, accept func([]byte) error) error {
			last = job
			result, _ := search.DoJob(ctx, machines.All().SearchSpace, job)
			return accept(result)
		})})
	return last
}

func TestBadJobsAreRefused(t *testing.T) {
	job := lastJob(t, hard())
	newer := bytes.Replace(job, []byte("job 2\n"), []byte("job 9\n"), 1)
	if _, err := search.DoJob(t.Context(), machines.All().SearchSpace, newer); !errors.Is(err, search.ErrVersion) {
		t.Errorf("another version: %v", err)
	}
	job[len(job)/2] ^= 1
	if _, err := search.DoJob(t.Context(), machines.All().SearchSpace, job); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("a changed bit: %v", err)
	}
}

func FuzzWork(f *testing.F) {
	small := hard()
	small.Cases = small.Cases[:4]
	for _, p := range []search.Problem{small, linear(), target("wentel", "Hello")} {
		f.Add(lastJob(f, p))
	}
	f.Fuzz(func(t *testing.T, job []byte) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		job = search.Reseal(job)
		first, err := search.DoJob(ctx, machines.All().SearchSpace, job)
		if again, errAgain := search.DoJob(ctx, machines.All().SearchSpace, job); err == nil && errAgain == nil && !bytes.Equal(first, again) {
			t.Error("one job has two results")
		}
	})
}
