package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"
	"time"
)

// MaxRuns is the most runs in a Series.
const MaxRuns = 10_000

// A Series is one search, run with each of the seeds from Options.Seed upwards.
// Options.Budget and Options.Time are for each run, and Options.Checkpoint holds all.
// Options.Watch is called on the goroutines of the runs, one call at a time.
type Series struct {
	// Threads, if set, says how many jobs the Executor can do at once.
	Threads func() int

	open    Opener
	problem Problem
	opts    Options
	count   int
	store   *runStore
	first   *Search

	watching sync.Mutex
}

// A Run is the end of one search of a Series.
type Run struct {
	Result
	Interrupted bool // whether an error or the context ended it
}

// CheckRuns refuses a number of runs that cannot be done from a first seed.
func CheckRuns(seed uint64, count int) error {
	switch {
	case count < 1 || count > MaxRuns:
		return fmt.Errorf("the number of runs must be from 1 to %d, not %d", MaxRuns, count)
	case seed > math.MaxUint64-uint64(count-1):
		return fmt.Errorf("there are not %d seeds from %d upwards", count, seed)
	}
	return nil
}

// NewSeries is New for so many runs.
func NewSeries(open Opener, p Problem, opts Options, count int) (*Series, error) {
	opts, err := opts.complete()
	err = cmp.Or(err, CheckRuns(opts.Seed, count))
	if err != nil {
		return nil, err
	}
	store, err := openRunStore(opts)
	if err != nil {
		return nil, err
	}
	opts.Seed = store.seed
	opts.AdoptSeed = false
	s := &Series{open: open, problem: p, opts: opts, count: count, store: store}
	s.first, err = s.prepare(0)
	if err != nil {
		return nil, err
	}
	// A checkpoint of another search is refused at once, even if it holds nothing of the first run.
	if i := store.firstKept(); i > 0 {
		_, err = s.prepare(i)
	}
	return s, err
}

// First returns the first run, for what can be asked of it before it starts.
func (s *Series) First() *Search { return s.first }

// Generations returns how many generations of a run the checkpoint holds.
func (s *Series) Generations(seed uint64) uint64 {
	if seed-s.opts.Seed >= MaxRuns {
		return 0
	}
	return s.store.load(int(seed-s.opts.Seed), s.opts).generations
}

// Resumes reports whether the checkpoint holds any run.
func (s *Series) Resumes() bool { return s.store.firstKept() >= 0 }

// prepare returns a run as far as the checkpoint has it.
func (s *Series) prepare(i int) (*Search, error) {
	opts := s.opts
	opts.Seed += uint64(i)
	saved := s.store.load(i, s.opts)
	if !saved.hasEnded() {
		return newSearch(s.open, s.problem, opts, saved.state)
	}
	search, err := newSearch(s.open, s.problem, opts, saved.ending)
	if err != nil {
		return nil, err
	}
	space := search.spaces[saved.answer.Set]
	if space == nil || !space.IsProgram(saved.answer.Genes) || !space.Fits(saved.answer.Genes) {
		return nil, refuseCheckpoint(opts.Checkpoint, errDamaged)
	}
	search.answer = &saved.answer
	search.startPasses = saved.isFinal && search.generation == 0
	return search, nil
}

// A runEnd is what the goroutine of a run sends back. It has no Run if the run could not start.
type runEnd struct {
	index int
	run   *Run
	err   error
}

// Run does the runs, and passes each to report, in order, on the calling goroutine.
// Call it once. After an error, or when ctx has ended, it starts no further run.
func (s *Series) Run(ctx context.Context, report func(Run) error) (err error) {
	running, stop := context.WithCancel(ctx)
	defer stop()
	ends := make(chan runEnd)
	ended := map[int]*Run{}
	started, active, reported := 0, 0, 0
	for {
		for started < s.count && active < s.atOnce() && running.Err() == nil {
			go func(i int) { ends <- s.runOne(running, i) }(started)
			started++
			active++
		}
		if active == 0 {
			return cmp.Or(s.store.flush(), err, ctx.Err())
		}
		select {
		case <-time.After(time.Second): // workers may have joined
		case end := <-ends:
			active--
			ended[end.index] = end.run
			err = cmp.Or(err, end.err)
		}
		for run, ok := ended[reported]; ok; run, ok = ended[reported] {
			if run != nil {
				err = cmp.Or(err, report(*run))
			}
			delete(ended, reported)
			reported++
		}
		if err != nil {
			stop()
		}
	}
}

// atOnce returns how many runs it takes to keep all threads busy, since a run has
// one job for each island. Runs against the clock do not take threads from each other.
func (s *Series) atOnce() int {
	threads := s.opts.Threads
	if s.Threads != nil {
		threads = s.Threads()
	}
	if s.opts.Time == 0 {
		threads += s.opts.Islands - 1
	}
	return min(max(1, threads/s.opts.Islands), s.count)
}

func (s *Series) runOne(ctx context.Context, i int) runEnd {
	search, err := s.prepare(i)
	if err != nil {
		return runEnd{i, nil, err}
	}
	saved := s.store.load(i, s.opts)
	if saved.hasEnded() {
		result := search.conclude(ctx)
		result.Elapsed = saved.elapsed
		return runEnd{i, &Run{Result: result}, nil}
	}

	start := time.Now()
	spent := saved.elapsed
	search.opts.Threads = max(1, s.opts.Threads/s.atOnce())
	if s.opts.Time > 0 {
		search.opts.Time = max(1, s.opts.Time-spent)
	}
	if s.opts.Watch != nil {
		search.opts.Watch = s.watch
	}
	search.saveTo = func(state []byte) error {
		saved = savedRun{state: state, generations: search.generation, elapsed: spent + time.Since(start)}
		return s.store.put(i, saved)
	}
	result, err := search.Run(ctx)
	result.Elapsed += spent
	err = cmp.Or(err, ctx.Err())
	run := &Run{Result: result, Interrupted: err != nil}
	if err == nil && s.opts.Checkpoint != "" {
		saved.end(search, result, s.opts)
		err = s.store.put(i, saved)
	}
	return runEnd{i, run, err}
}

func (s *Series) watch(g Generation) {
	s.watching.Lock()
	defer s.watching.Unlock()
	s.opts.Watch(g)
}
