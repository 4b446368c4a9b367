package reustmann

import (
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
	for i, words := range programs {
		if err := e.opts.Rank.admits(words); err != nil {
			return nil, fmt.Errorf("program %d: %w", i, err)
		}
	}
	threads := e.opts.Threads
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	threads = min(threads, len(programs))
	for len(e.helpers) < threads {
		helper := &Evaluator{opts: e.opts, rules: e.rules, cases: e.cases}
		helper.chooseEngine()
		e.helpers = append(e.helpers, helper)
	}

	// Programs differ a hundredfold in cost, so threads take small shares as they go.
	share := min(1+len(programs)/(8*max(threads, 1)), 64)
	scores, errs := make([]Score, len(programs)), make([]error, threads)
	var taken atomic.Int64
	var all sync.WaitGroup
	for thread, helper := range e.helpers[:threads] {
		all.Go(func() {
			for first := 0; first < len(programs); {
				first = int(taken.Add(int64(share))) - share
				for i := first; i < min(first+share, len(programs)); i++ {
					var err error
					if scores[i], err = helper.Score(ctx, programs[i]); err != nil {
						errs[thread] = err
						return
					}
				}
			}
		})
	}
	all.Wait()
	for _, helper := range e.helpers {
		e.executed, helper.executed = e.executed+helper.executed, 0
	}
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return scores, nil
}
