package engine

import (
	"context"
	"iter"
	"strconv"
	"time"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/machine"
)

// progress is the answer to "search" and "progress".
type progress struct {
	Session string   `json:"session"`
	Seed    string   `json:"seed"`
	Tried   uint64   `json:"tried"` // how many programs
	Curve   []point  `json:"curve"` // the changes of fitness since the last answer
	Passed  int      `json:"passed"`
	Total   int      `json:"total"`
	Size    string   `json:"size,omitempty"`
	Solved  bool     `json:"solved"`
	Done    bool     `json:"done"` // the search has been closed
	Best    *project `json:"best,omitempty"`
	Samples []sample `json:"samples,omitempty"`

	Types    string              `json:"types,omitempty"`    // that the cases were read with
	Warnings machine.Diagnostics `json:"warnings,omitempty"` // about the cases, in the answer to "search"
	Outline  string              `json:"outline,omitempty"`  // what the best program does, if it is made of large genes
	Fits     bool                `json:"fits,omitempty"`     // a program passes all cases, and the search goes on for a better one
	Extends  *bool               `json:"extends,omitempty"`  // as in search.Result, once it is solved
}

// A point gives fitness as the share of the first generation's error that is gone.
type point struct {
	Tried   uint64  `json:"tried"`
	Fitness float64 `json:"fitness"`
}

// A searchJob is a search that runs as a coroutine, until sliceEnd for each call of
// next. It has the options of `tarpit evolve`, so a seed gives the same program there.
type searchJob struct {
	problem  search.Problem
	sliceEnd time.Time
	next     func() (struct{}, bool)
	stop     func()
	cancel   context.CancelFunc

	progress   progress
	best       search.Program
	maxSteps   uint64 // for showing its results
	firstError uint64 // of the first generation's best program
	lastError  uint64
}

func (j *searchJob) size() int { return 0 } // not counted: the limits on a search keep it small

func (j *searchJob) close() {
	j.cancel()
	j.stop()
}

func (e *Engine) search(spec searchSpec) (progress, error) {
	j, err := newSearchJob(spec)
	if err != nil {
		return progress{}, err
	}
	p := j.progress
	j.progress.Warnings = nil
	p.Session = e.searches.addIfRoom(j)
	if p.Session == "" {
		j.close()
		return progress{}, errorf(busy, "%d searches are running here already, which is the limit; try again when one has stopped", maxSearches)
	}
	return p, nil
}

func newSearchJob(spec searchSpec) (*searchJob, error) {
	seed, err := spec.seed()
	if err != nil {
		return nil, err
	}
	file, err := spec.read()
	if err != nil {
		return nil, asMistakes(err)
	}
	problem, err := spec.problem(file)
	if err != nil {
		return nil, asMistakes(err)
	}
	j := &searchJob{problem: problem, maxSteps: maxSearchSteps, progress: progress{
		Seed: strconv.FormatUint(seed, 10), Total: len(problem.Cases), Types: problem.Types.String(), Warnings: firstDiagnostics(file.Warnings),
	}}
	s, err := search.New(machines.All().SearchSpace, problem, search.Options{Seed: seed, Threads: 1, Watch: j.watch})
	if err != nil {
		return nil, asMistakes(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	j.cancel = cancel
	j.next, j.stop = iter.Pull(func(yield func(struct{}) bool) {
		result, _ := s.Run(search.WithPause(ctx, func() {
			if time.Now().After(j.sliceEnd) {
				yield(struct{}{})
			}
		}))
		if result.Solved {
			j.finish(result)
		}
	})
	return j, nil
}

func (j *searchJob) watch(g search.Generation) {
	j.record(g.Best, g.Evaluations, g.Error)
	j.progress.Passed, j.progress.Total = g.Passed, g.Total
	j.progress.Fits = g.Solved
}

func (j *searchJob) finish(solved search.Result) {
	j.record(solved.Program, solved.Evaluations, 0)
	j.progress.Passed, j.progress.Total = solved.Training.Passed, solved.Training.Total
	j.progress.Solved = true
	j.progress.Extends = solved.Extends
	j.maxSteps = solved.Problem.MaxSteps
}

// record keeps a generation's best program, and adds a point to the curve if its error is new.
func (j *searchJob) record(best search.Program, tried, bestError uint64) {
	first := j.progress.Tried == 0
	if first {
		j.firstError = bestError
	}
	if first || bestError != j.lastError {
		j.progress.Curve = append(j.progress.Curve, point{tried, max(0, 1-float64(bestError)/float64(max(1, j.firstError)))})
	}
	j.best = best
	j.lastError = bestError
	j.progress.Tried = tried
}

// advance runs a search for a slice of time. One that ends, or whose client leaves meanwhile, is closed.
func (e *Engine) advance(ctx context.Context, id string) (p progress, err error) {
	err = e.searches.use(id, func(j *searchJob) error {
		j.sliceEnd = time.Now().Add(sliceTime)
		_, more := j.next()
		j.describeBest(ctx)
		p = j.progress
		p.Session = id
		p.Done = !more
		j.progress.Curve = nil
		return nil
	})
	if p.Done || ctx.Err() != nil {
		e.searches.remove(id)
	}
	return p, err
}

// describeBest puts the best program into the progress if it is new, with its results on the first few cases.
func (j *searchJob) describeBest(ctx context.Context) {
	const shown = 8
	p := &j.progress
	if p.Tried == 0 || p.Best != nil && p.Best.Source == j.best.Listing && !p.Solved {
		return
	}
	proj := project{Machine: j.problem.Machine, Name: "Evolved with seed " + p.Seed, Source: j.best.Listing}.withCase(caseToWatch(j.problem.Cases))
	p.Best = &proj
	p.Outline = j.best.Outline
	p.Size = text.Count(j.best.Length, j.best.Unit)
	p.Samples = nil
	for _, c := range j.problem.Cases[:min(shown, len(j.problem.Cases))] {
		s, _ := runCase(ctx, j.best.Runnable, c, j.maxSteps)
		p.Samples = append(p.Samples, s)
	}
}
