package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/record"
)

// An evolveJob is what one search and a series of runs have in common: all that was read, and all that watches.
type evolveJob struct {
	problem search.Problem
	opts    search.Options
	source  file
	test    *testCases
	start   []file

	progress *evolveProgress
	log      *record.Log // nil until it is opened, and without --log
}

func (a *app) evolve(ctx context.Context, f *evolveFlags) error {
	job, err := a.newEvolveJob(ctx, f)
	switch {
	case err != nil:
		return err
	case f.runs.value != nil:
		return a.evolveRuns(ctx, f, job)
	}
	return a.evolveOnce(ctx, f, job)
}

func (a *app) newEvolveJob(ctx context.Context, f *evolveFlags) (job *evolveJob, err error) {
	job = &evolveJob{opts: f.options(), progress: a.newEvolveProgress(f.log)}
	job.problem, job.source, err = a.evolveProblem(ctx, f)
	if err == nil {
		err = f.checkFiles()
	}
	if err == nil {
		job.test, err = a.loadTestCases(ctx, f, job.problem)
	}
	if err == nil {
		job.start, err = a.loadStart(ctx, f.startFrom, job.problem)
	}
	for _, start := range job.start {
		job.opts.StartFrom = append(job.opts.StartFrom, search.StartProgram{Source: start.src})
	}
	job.opts.Watch = job.watch
	job.opts.Executor = f.cluster.executor()
	return job, err
}

func (j *evolveJob) watch(g search.Generation) {
	j.progress.update(g)
	if j.log != nil {
		j.log.Add(g)
	}
}

// locate ties a refusal of the search to the file that it is about.
func (j *evolveJob) locate(err error) error {
	if start, ok := errors.AsType[*search.StartError](err); ok {
		return refuseStart(j.start[start.Index], start.Err)
	}
	return j.source.locate(err)
}

func (a *app) warnOfSearch(job *evolveJob, s *search.Search) {
	for _, i := range s.StaleStart() {
		a.warn(job.start[i], warning(search.StaleGenes))
	}
	if caution := s.Caution(); caution != "" {
		job.progress.note("warning: " + caution)
	}
}

// finish stops all that went on beside the search. It takes the search's error, and returns the one to report.
func (j *evolveJob) finish(f *evolveFlags, err error) error {
	f.cluster.stop()
	j.progress.end()
	if errors.Is(err, context.Canceled) {
		err = nil
	}
	if j.log != nil {
		err = cmp.Or(err, j.log.Close())
	}
	return j.locate(err)
}

func (a *app) evolveOnce(ctx context.Context, f *evolveFlags, job *evolveJob) error {
	s, err := search.New(a.machines.SearchSpace, job.problem, job.opts)
	if err != nil {
		return job.locate(err)
	}
	if err := f.cluster.start(ctx, job.opts, 1, job.progress); err != nil {
		return err
	}
	defer f.cluster.stop()
	if f.log != "" {
		if job.log, err = a.openLog(f.log, s.Generations()); err != nil {
			return err
		}
	}

	a.warnOfSearch(job, s)
	job.progress.begin(s)
	result, err := s.Run(ctx)
	err = job.finish(f, err)
	saveErr := a.saveEvolved(f, result.Program, result.Front, func() []byte { return record.Plot(result) })
	showErr := a.showEvolved(f, evolved{result, job.source, job.test.try(ctx, result), ctx.Err() != nil})
	return evolveExit(ctx, cmp.Or(saveErr, showErr, err), result.Solved)
}

func evolveExit(ctx context.Context, err error, solved bool) error {
	switch {
	case err != nil:
		return err
	case ctx.Err() != nil:
		return exitInterrupted
	case !solved:
		return exitFailed
	}
	return nil
}
