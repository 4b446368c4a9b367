package reustmann

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// ScoreAll scores many programs on EvalOptions.Threads threads, and returns
// their scores in the same order. If any is no program of the evaluator's rank,
// the error names the first, and nothing is run.
func (e *Evaluator) ScoreAll(ctx context.Context, programs [][]uint32) ([]Score, error) {
	scores := make([]Score, len(programs))
	err := e.inParallel(programs, func(worker *Evaluator, i int) (err error) {
		scores[i], err = worker.Score(ctx, programs[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	return scores, nil
}

// OutcomesAll is like ScoreAll, but reports each program's run on each case, as
// lexicase selection needs. What it returns is the caller's to keep. More than
// 64 MiB of output from one program is an error.
func (e *Evaluator) OutcomesAll(ctx context.Context, programs [][]uint32) ([][]Outcome, error) {
	all := make([][]Outcome, len(programs))
	err := e.inParallel(programs, func(worker *Evaluator, i int) error {
		runs, err := worker.runEach(ctx, programs[i])
		if err == nil {
			all[i] = describeRuns(nil, runs, slices.Clone(worker.tally.Output))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// Clone returns an evaluator with the same cases and options, for another goroutine. It only
// reads those, so it may be called during any method but SetCases, from any goroutine.
func (e *Evaluator) Clone() *Evaluator {
	clone := &Evaluator{opts: e.opts, rules: e.rules, cases: slices.Clone(e.cases)}
	clone.passCases()
	return clone
}

// inParallel checks the programs, and calls run with the index of each and the evaluator of a thread.
func (e *Evaluator) inParallel(programs [][]uint32, run func(worker *Evaluator, i int) error) error {
	if err := e.checkPrograms(programs); err != nil {
		return err
	}
	threads := e.opts.Threads
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	threads = min(threads, len(programs))
	for len(e.workers) < threads {
		e.workers = append(e.workers, e.Clone())
	}

	// Programs differ a hundredfold in cost, so each thread claims a small chunk at a time.
	chunk := min(1+len(programs)/(8*max(threads, 1)), 64)
	errs := make([]error, threads)
	var taken atomic.Int64
	claim := func() int { return int(taken.Add(int64(chunk))) - chunk }
	var all sync.WaitGroup
	for thread, worker := range e.workers[:threads] {
		all.Go(func() {
			for first := claim(); first < len(programs); first = claim() {
				for i := first; i < min(first+chunk, len(programs)); i++ {
					if err := run(worker, i); err != nil {
						errs[thread] = err
						return
					}
				}
			}
		})
	}
	all.Wait()
	for _, worker := range e.workers {
		e.executed += worker.executed
		worker.executed = 0
	}
	return cmp.Or(errs...)
}

// checkPrograms returns an error that names the first of the programs that does not fit the rank.
func (e *Evaluator) checkPrograms(programs [][]uint32) error {
	for i, words := range programs {
		if err := e.opts.Rank.checkProgram(words); err != nil {
			return fmt.Errorf("program %d: %w", i, err)
		}
	}
	return nil
}
