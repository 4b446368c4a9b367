package search

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"
)

// The streams of a seed.
const (
	splitStream = iota
	simplifyStream
	firstTurnStream
)

// A job has the first training cases, up to these limits, and up to maxExtra
// others on which the island's earlier claims failed.
const (
	poolCases = 256
	poolBytes = 256 << 10
	maxExtra  = 64
)

const (
	firstTurn    = 1000 // evaluations; each round doubles them up to Traits.Turn, so easy problems end early
	saveInterval = time.Second
)

// A Search is a problem that has been checked, and the progress made on it.
type Search struct {
	opts     Options
	open     Opener
	whole    Space // of all the cases
	space    Space // of the training cases
	training []int // for each of those, its index among all
	held     []int
	pool     int    // how many training cases every job has
	grade    Grader // on those
	digest   []byte // see fingerprint

	progress
	best leader // the champion, measured
}

// progress is what a checkpoint holds.
type progress struct {
	generation  uint64 // the next to be taken in
	allotted    uint64 // the sum of the quotas before it, which is what the budget bounds
	evaluations uint64 // the same, less what claims left unspent
	solved      bool
	champion    []uint32
	history     []Record
	berths      []berth
}

// A berth is all that decides an island's next job.
type berth struct {
	state    []byte
	migrant  []uint32
	champion []uint32 // of its last turn
	extra    []int
}

// New checks a problem and the options, and reads the checkpoint if there is
// one. An error about a case in a file is a machine.Diagnostics.
func New(open Opener, p Problem, opts Options) (*Search, error) {
	saved, err := readCheckpoint(opts.Checkpoint)
	if err != nil {
		return nil, err
	}
	return newSearch(open, p, opts, saved)
}

// newSearch is New with the content of the checkpoint, or nil for none.
func newSearch(open Opener, p Problem, opts Options, saved []byte) (*Search, error) {
	opts, err := opts.complete()
	if err != nil {
		return nil, err
	}
	s := &Search{opts: opts, open: open, progress: progress{berths: make([]berth, opts.Islands)}}
	if s.whole, err = openChecked(open, p); err != nil {
		return nil, err
	}
	if saved == nil {
		return s, s.deal()
	}
	r := newReader("checkpoint", saved)
	s.matchCheckpoint(r)
	if err := s.deal(); err != nil {
		return nil, err
	}
	if err := s.resume(r); err != nil {
		return nil, refuseCheckpoint(opts.Checkpoint, err)
	}
	return s, nil
}

// deal decides which cases the search sees, and which of those go into every job.
func (s *Search) deal() error {
	unique, err := distinct(s.whole)
	if err != nil {
		return err
	}
	if s.training, s.held, err = split(unique, s.opts); err != nil {
		return err
	}
	if s.space, err = s.open(s.whole.Problem().only(s.training)); err != nil {
		return err
	}
	s.pool = poolSize(s.space)
	s.grade = s.space.Grader(upTo(s.pool), Exact)
	return nil
}

func poolSize(space Space) int {
	all, bytes := space.Problem().Cases, 0
	for i, c := range all {
		if bytes += size(c); (i == poolCases || bytes > poolBytes) && !space.Traits().Joint {
			return i
		}
	}
	return len(all)
}

// Seed returns the seed, which may be that of the checkpoint.
func (s *Search) Seed() uint64 { return s.opts.Seed }

// Evaluations returns how many programs have been tried. Before Run, they are those of the checkpoint.
func (s *Search) Evaluations() uint64 { return s.evaluations }

// Generations is like Evaluations, but counts generations.
func (s *Search) Generations() uint64 { return s.generation }

// Caution says why the problem may well have no solution, or is empty.
func (s *Search) Caution() string { return s.whole.Traits().Caution }

// Run searches until the problem is solved, the budget or the time is spent, or
// ctx ends. Call it once. Even with an error, which is that of ctx, the Executor
// or the checkpoint, the Result holds the best program so far.
func (s *Search) Run(ctx context.Context) (Result, error) {
	start := time.Now()
	s.best = s.measure(ctx, s.champion)
	timed, cancel := ctx, context.CancelFunc(func() {})
	if s.opts.Time > 0 {
		timed, cancel = context.WithTimeout(ctx, s.opts.Time)
	}
	defer cancel()

	cut, err := s.advance(timed, start)
	if timed.Err() != nil && err != nil {
		err = ctx.Err()
	}
	err = cmp.Or(s.save(), err)
	if cut != nil {
		// The budget cut this turn short. It counts for the result but is not
		// saved, so that a run with a larger budget takes it again, whole.
		err = cmp.Or(err, s.takeIn(context.WithoutCancel(ctx), *cut, start))
	}
	result := s.conclude(ctx)
	result.Elapsed = time.Since(start)
	return result, err
}

// advance takes in whole generations for as long as it may. It returns the last, if the budget cut that short.
func (s *Search) advance(ctx context.Context, start time.Time) (*outcome, error) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()

	var queue []func() (outcome, error)
	var saved time.Time
	executor, next, allotted := s.executor(), s.generation, s.allotted
	for !s.solved {
		for len(queue) < s.opts.Islands && (s.opts.Budget == 0 || allotted < s.opts.Budget) {
			j, pool := s.job(next, allotted)
			queue = append(queue, s.launch(ctx, &running, executor, j, pool))
			next, allotted = next+1, allotted+uint64(j.quota)
		}
		if len(queue) == 0 {
			break
		}
		if time.Since(saved) >= saveInterval {
			if err := s.save(); err != nil {
				return nil, err
			}
			saved = time.Now()
		}
		o, err := queue[0]()
		queue = slices.Delete(queue, 0, 1)
		if err != nil {
			return nil, err
		}
		if s.opts.Budget > 0 && s.allotted+uint64(s.quota(o.generation)) > s.opts.Budget {
			return &o, nil
		}
		if err := s.takeIn(ctx, o, start); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

func (s *Search) executor() Executor {
	if s.opts.Executor != nil {
		return s.opts.Executor
	}
	return threads{s.open, make(chan struct{}, min(s.opts.Threads, s.opts.Islands))}
}

// launch starts a job, and returns the function that waits for it. On one
// thread that function does the job, so that WebAssembly, which cannot
// pre-empt, is idle whenever Watch blocks.
func (s *Search) launch(ctx context.Context, running *sync.WaitGroup, executor Executor, j job, pool []int) func() (outcome, error) {
	wait := sync.OnceValues(func() (o outcome, err error) {
		runtime.Gosched() // lets timers fire where nothing pre-empts
		err = executor.Execute(ctx, j.encode(), func(result []byte) (err error) {
			o, err = decodeOutcome(ctx, result, j, s.space, pool)
			return err
		})
		return o, err
	})
	if s.opts.Threads > 1 || s.opts.Executor != nil {
		running.Go(func() { wait() })
	}
	return wait
}

// quota returns the evaluations of a whole generation.
func (s *Search) quota(generation uint64) int {
	round := generation / uint64(s.opts.Islands)
	return min(firstTurn<<min(round, 10), s.space.Traits().Turn)
}

// job returns the job of a generation before which so much of the budget was allotted, and the cases that it has.
func (s *Search) job(generation, allotted uint64) (job, []int) {
	island := int(generation % uint64(s.opts.Islands))
	b := s.berths[island]
	pool := append(upTo(s.pool), b.extra...)
	quota := uint64(s.quota(generation))
	if s.opts.Budget > 0 {
		quota = min(quota, s.opts.Budget-allotted)
	}
	return job{
		problem: s.space.Problem().only(pool), selection: s.opts.Selection, population: s.opts.Population,
		seed: s.opts.Seed, generation: generation, island: island, quota: int(quota), migrant: b.migrant, state: b.state,
	}, pool
}

// takeIn makes a generation part of the progress, wholly or, if ctx ends, not at all.
func (s *Search) takeIn(ctx context.Context, o outcome, start time.Time) error {
	failed := -1
	if o.claimed {
		failed = firstFailure(ctx, s.space, o.champion, upTo(len(s.training))[s.pool:])
	}
	solved := o.claimed && failed < 0
	rival := s.measure(ctx, o.champion)
	if err := ctx.Err(); err != nil {
		return err
	}
	s.evaluations += uint64(o.spent)
	if solved || s.generation == 0 || rival.better(s.best) {
		s.best, s.champion, s.solved = rival, o.champion, solved
		s.record()
	}

	island := int(s.generation % uint64(len(s.berths)))
	b := &s.berths[island]
	b.state, b.champion = o.state, o.champion
	b.migrant = s.migrant(s.generation)
	if failed >= 0 {
		b.addExtra(failed)
	}
	s.allotted += uint64(s.quota(s.generation))
	s.generation++
	if s.opts.Watch != nil {
		s.opts.Watch(s.describe(ctx, island, o.census, time.Since(start)))
	}
	return nil
}

// addExtra gives an island a case that its claim failed. When it has too many,
// it starts again, since its members' errors would be for a case that is gone.
func (b *berth) addExtra(c int) {
	if len(b.extra) == maxExtra {
		b.state, b.extra = nil, slices.Delete(b.extra, 0, maxExtra/2)
	}
	b.extra = append(b.extra, c)
}
