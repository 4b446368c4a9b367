package search

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"time"
)

const (
	firstQuota   = 1000 // programs in an island's first turn. Each round doubles it, so easy problems end early
	saveInterval = time.Second
	graceTime    = time.Second // for simplifying, beyond Options.Time
)

// A turn is a job that has been launched.
type turn struct {
	job
	wait func() (outcome, error) // after ctx has ended, the outcome holds what was found until then
}

// Run searches until the problem is solved, the budget or the time is spent, or
// ctx ends. Call it once. Even with an error, which is that of ctx, the Executor
// or the checkpoint, the Result holds the best program so far.
func (s *Search) Run(ctx context.Context) (Result, error) {
	start := time.Now()
	searching, simplifying := ctx, ctx
	if s.opts.Time > 0 {
		var stopSearching, stopSimplifying context.CancelFunc
		searching, stopSearching = context.WithTimeout(ctx, s.opts.Time)
		defer stopSearching()
		simplifying, stopSimplifying = context.WithTimeout(ctx, s.opts.Time+graceTime)
		defer stopSimplifying()
	}
	s.tryStart(searching)
	unfinished, err := s.advance(searching, start)
	if searching.Err() != nil && err != nil {
		err = ctx.Err()
	}
	err = cmp.Or(s.save(), err)

	// Turns that were cut short count for the result, but have not been saved: a resumed search takes them again, whole.
	for _, u := range unfinished {
		s.takeFindings(context.WithoutCancel(ctx), u.island, u.outcome)
		if u.isLast {
			s.endGeneration(ctx, u.island, u.census, start)
		}
	}
	result := s.conclude(simplifying)
	result.Elapsed = time.Since(start)
	return result, err
}

// An unfinishedTurn is what an island had found when the search stopped.
type unfinishedTurn struct {
	outcome
	island int
	isLast bool // whether it ended with the budget
}

// advance takes in whole generations for as long as it may.
func (s *Search) advance(ctx context.Context, start time.Time) (unfinished []unfinishedTurn, err error) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()

	threads := make(chan struct{}, s.opts.Threads)
	var queue []turn
	var saved time.Time
	for err == nil && !s.isDone() {
		for quota := s.nextQuota(queue); quota > 0; quota = s.nextQuota(queue) {
			queue = append(queue, s.launch(ctx, &running, threads, s.generation+uint64(len(queue)), quota))
		}
		if len(queue) == 0 {
			return nil, nil
		}
		if time.Since(saved) >= saveInterval {
			if err := s.save(); err != nil {
				return nil, err
			}
			saved = time.Now()
		}
		var o outcome
		if o, err = queue[0].wait(); err != nil {
			break
		}
		if o.tried == queue[0].quota && o.tried < s.wholeQuota(s.generation) {
			return []unfinishedTurn{{o, s.islandOf(s.generation), true}}, nil
		}
		if err = s.takeIn(ctx, o, start); err == nil {
			queue = queue[1:]
		}
	}
	if err != nil {
		cancel()
		for _, t := range queue {
			o, _ := t.wait()
			unfinished = append(unfinished, unfinishedTurn{o, s.islandOf(t.generation), false})
		}
	}
	return unfinished, err
}

func (s *Search) islandOf(generation uint64) int { return int(generation % uint64(len(s.islands))) }

// wholeQuota returns the most programs in a generation that the budget does not cut short.
func (s *Search) wholeQuota(generation uint64) int {
	round := generation / uint64(len(s.islands))
	return min(firstQuota<<min(round, 10), maxQuota)
}

// nextQuota returns the quota of the next turn to launch, or 0 if that has to wait.
// Turns under way may use less than their quotas, so a turn is cut short only when none is.
func (s *Search) nextQuota(queue []turn) int {
	if len(queue) == len(s.islands) {
		return 0
	}
	whole := uint64(s.wholeQuota(s.generation + uint64(len(queue))))
	promised := s.evaluations
	for _, t := range queue {
		promised += uint64(t.quota)
	}
	switch {
	case s.opts.Budget == 0 || promised+whole <= s.opts.Budget:
		return int(whole)
	case len(queue) == 0 && promised < s.opts.Budget:
		return int(s.opts.Budget - promised)
	}
	return 0
}

// launch starts the job of a generation. On one thread the job is done only when it is
// waited for, so that WebAssembly, which cannot pre-empt, is idle whenever Watch blocks.
func (s *Search) launch(ctx context.Context, running *sync.WaitGroup, threads chan struct{}, generation uint64, quota int) turn {
	j, cases := s.job(generation, quota)
	space := s.spaces[j.problem.GeneSet]
	wait := sync.OnceValues(func() (o outcome, err error) {
		runtime.Gosched() // lets timers fire where nothing pre-empts
		accept := func(result []byte) (err error) {
			o, err = decodeOutcome(ctx, result, j, space, cases)
			return err
		}
		if s.opts.Executor != nil {
			err = s.opts.Executor.Execute(ctx, j.encode(), accept)
			return o, err
		}
		threads <- struct{}{}
		defer func() { <-threads }()
		if o, err = doJob(ctx, s.open, j.encode(), s.opts.Operators); err == nil {
			err = accept(o.encode())
		}
		return o, err
	})
	if s.opts.Threads > 1 || s.opts.Executor != nil {
		running.Go(func() { wait() })
	}
	return turn{j, wait}
}

// job returns the job of a generation, and the training cases that it has.
func (s *Search) job(generation uint64, quota int) (job, []int) {
	island := s.islandOf(generation)
	p := s.islands[island]
	cases := append(upTo(s.pool), p.extra...)
	return job{
		problem: s.spaces[p.set].Problem().only(cases), selection: s.opts.Selection, population: s.opts.Population,
		seed: s.opts.Seed, generation: generation, rank: p.rank, quota: quota,
		state: p.state, restart: p.restart, start: s.startIn(p.set), newcomers: p.newcomers,
	}, cases
}
