package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/record"
)

// evolveRuns is evolve with --runs.
func (a *app) evolveRuns(ctx context.Context, f *evolveFlags, job *evolveJob) error {
	count := int(f.runs.uint64())
	series, err := search.NewSeries(a.machines.SearchSpace, job.problem, job.opts, count)
	if err != nil {
		return job.locate(err)
	}
	if err := f.cluster.start(ctx, job.opts, count, job.progress); err != nil {
		return err
	}
	defer f.cluster.stop()
	if f.cluster.shared() {
		series.Threads = f.cluster.threads
	}
	if f.log != "" {
		if job.log, err = a.openRunsLog(f.log, series); err != nil {
			return err
		}
	}

	a.warnOfSearch(job, series.First())
	job.progress.beginRuns(series, count)
	all := &experiment{firstSeed: series.First().Seed(), planned: count, hasTest: job.test != nil}
	err = series.Run(ctx, func(run search.Run) error {
		r := evolved{run.Result, job.source, job.test.try(ctx, run.Result), run.Interrupted}
		r.interrupted = r.interrupted || all.hasTest && r.test == nil
		all.add(r)
		return job.progress.endRun(all.solved, func() error { return a.showRun(f, all, r) })
	})
	err = job.finish(f, err)
	var saveErr error
	if all.best != nil {
		saveErr = a.saveEvolved(f, all.best.Program, all.front, func() []byte { return record.PlotAll(all.heading(), all.curves) })
	}
	showErr := a.showExperiment(f, all)
	return evolveExit(ctx, cmp.Or(saveErr, showErr, err), all.solved > 0)
}

// An experiment is what is kept of the runs that have been reported.
type experiment struct {
	firstSeed uint64
	planned   int
	hasTest   bool

	solved, right int
	evaluations   []uint64 // of each run that has finished

	// Interrupted runs count for these too.
	best   *search.Result
	front  []search.FrontPoint
	curves []record.Curve
}

func (e *experiment) finished() int { return len(e.evaluations) }

func (e *experiment) add(r evolved) {
	if e.best == nil || isBetter(r.Result, *e.best) {
		e.best = &r.Result
	}
	e.front = search.JoinFronts(e.front, r.Front)
	e.curves = append(e.curves, record.CurveOf(r.Result))
	if r.interrupted {
		return
	}
	e.evaluations = append(e.evaluations, r.Evaluations)
	if r.Solved {
		e.solved++
	}
	if r.Solved && (r.test == nil || r.test.Passed == r.test.Total) {
		e.right++
	}
}

// isBetter compares the answers of two runs without their test cases, which would otherwise be no test of the one that is chosen.
func isBetter(a, b search.Result) bool {
	passed := func(r search.Result) int { return r.Training.Passed + r.Holdout.Passed }
	extends := func(r search.Result) bool { return r.Extends != nil && *r.Extends }
	switch {
	case passed(a) != passed(b):
		return passed(a) > passed(b)
	case extends(a) != extends(b):
		return extends(a)
	}
	return a.Program.Length < b.Program.Length
}

func (e *experiment) heading() string {
	return fmt.Sprintf("%d of %s solved, with seeds from %d", e.solved, text.Count(e.finished(), "run"), e.firstSeed)
}
