package reustmann

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// ScoreAll scores many programs on EvalOptions.Threads threads, and returns
// their scores in the same order. If any is no program of the evaluator's rank,
// the error names the first, and nothing is run.
func (e *Evaluator) ScoreAll(ctx context.Context, programs [][]uint32) ([]Score, error) {
	if err := e.checkPrograms(programs); err != nil {
		return nil, err
	}
	threads := e.opts.Threads
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	threads = min(threads, len(programs))
	for len(e.workers) < threads {
		worker := &Evaluator{opts: e.opts, rules: e.rules, cases: e.cases}
		worker.passCases()
		e.workers = append(e.workers, worker)
	}

	// Programs differ a hundredfold in cost, so each thread claims a small chunk at a time.
	chunk := min(1+len(programs)/(8*max(threads, 1)), 64)
	scores, errs := make([]Score, len(programs)), make([]error, threads)
	var taken atomic.Int64
	claim := func() int { return int(taken.Add(int64(chunk))) - chunk }
	var all sync.WaitGroup
	for thread, worker := range e.workers[:threads] {
		all.Go(func() {
			for first := claim(); first < len(programs); first = claim() {
				for i := first; i < min(first+chunk, len(programs)); i++ {
					score, err := worker.Score(ctx, programs[i])
					if err != nil {
						errs[thread] = err
						return
					}
					scores[i] = score
				}
			}
		})
	}
	all.Wait()
	for _, worker := range e.workers {
		e.executed += worker.executed
		worker.executed = 0
	}
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	return scores, nil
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
