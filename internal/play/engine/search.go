package engine

import (
	"context"
	"iter"
	"math/rand/v2"
	"strconv"
	"strings"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

// A searchSpec is what a search is for: cases, or if there are none a text to print.
type searchSpec struct {
	Machine string `json:"machine"`
	Target  string `json:"target"` // as escape writes it
	Cases   string `json:"cases"`  // a cases file
	Seed    string `json:"seed"`   // "" for a new one
}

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
}

// A point gives fitness as the share of the first generation's error that is gone.
type point struct {
	Tried   uint64  `json:"tried"`
	Fitness float64 `json:"fitness"`
}

// A searchJob is a search that runs as a coroutine, one generation for each call of
// next. It has the options of `tarpit evolve`, so a seed gives the same program there.
type searchJob struct {
	problem search.Problem
	next    func() (struct{}, bool)
	stop    func()
	cancel  context.CancelFunc

	progress   progress
	best       search.Program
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
	problem, err := spec.problem()
	if err != nil {
		return nil, asMistakes(err)
	}
	j := &searchJob{problem: problem, progress: progress{Seed: strconv.FormatUint(seed, 10), Total: len(problem.Cases)}}
	var pause func(struct{}) bool
	s, err := search.New(machines.All().SearchSpace, problem, search.Options{Seed: seed, Threads: 1, Watch: func(g search.Generation) {
		j.record(g.Best, g.Evaluations, g.Error)
		j.progress.Passed, j.progress.Total = g.Passed, g.Total
		pause(struct{}{})
	}})
	if err != nil {
		return nil, asMistakes(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	j.cancel = cancel
	j.next, j.stop = iter.Pull(func(yield func(struct{}) bool) {
		pause = yield
		result, _ := s.Run(ctx)
		if result.Solved {
			j.record(result.Program, result.Evaluations, 0)
			j.progress.Solved = true
			j.progress.Passed, j.progress.Total = result.Training.Passed, result.Training.Total
		}
	})
	return j, nil
}

func (spec searchSpec) seed() (uint64, error) {
	if strings.TrimSpace(spec.Seed) == "" {
		return rand.Uint64N(1e6), nil
	}
	seed, err := strconv.ParseUint(strings.TrimSpace(spec.Seed), 10, 64)
	if err != nil {
		return 0, errorf(invalid, "a seed is a whole number of up to 19 digits; leave it empty for a new one")
	}
	return seed, nil
}

// problem returns what is searched for.
func (spec searchSpec) problem() (p search.Problem, err error) {
	file := machines.TargetCases(link.Unescape(spec.Target))
	switch {
	case len(spec.Cases) > maxSource:
		return p, overLimit(maxSource, "bytes of examples")
	case spec.Cases != "":
		if file, err = cases.Parse([]byte(spec.Cases)); err != nil {
			return p, err
		}
	case spec.Target == "":
		return p, errorf(invalid, "there is nothing to search for; type a text or some examples")
	}
	if len(file.Cases) > maxCases {
		return p, overLimit(maxCases, "examples")
	}
	for _, c := range file.Cases {
		if len(c.Input)+len(c.Output)+len(c.Given)+len(c.Wanted) > maxCaseSize {
			return p, text.Errorf(c.At, "%v", overLimit(maxCaseSize, "bytes or registers in a text or an example"))
		}
	}
	if p, err = machines.All().SearchProblem(file, vm.Options{Machine: spec.Machine}); err != nil {
		return p, err
	}
	space, err := machines.All().SearchSpace(p)
	if err != nil {
		return p, err
	}
	if space.Problem().MaxSteps > maxSearchSteps {
		return p, errorf(tooLarge, "these examples need longer runs than the playground allows in a search; use smaller numbers")
	}
	return p, nil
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
		bounded, cancel := context.WithTimeout(ctx, requestTime)
		defer cancel()
		stopWatching := context.AfterFunc(bounded, j.cancel)
		defer stopWatching()
		end := time.Now().Add(sliceTime)
		_, more := j.next()
		for more && time.Now().Before(end) {
			_, more = j.next()
		}
		p = j.progress
		p.Session = id
		p.Done = !more
		j.addBest(ctx, &p)
		j.progress.Curve = nil
		return nil
	})
	if p.Done || ctx.Err() != nil {
		e.searches.remove(id)
	}
	return p, err
}

// addBest adds to p the best program, and its results on the first few cases.
func (j *searchJob) addBest(ctx context.Context, p *progress) {
	const shown = 8
	proj := project{Machine: j.problem.Machine, Name: "Evolved with seed " + p.Seed, Source: j.best.Listing}.withCase(caseToWatch(j.problem.Cases))
	program, _, err := proj.withoutInputs().parse()
	if p.Tried == 0 || err != nil {
		return
	}
	p.Best = &proj
	p.Size = text.Count(j.best.Length, j.best.Unit)
	for _, c := range j.problem.Cases[:min(shown, len(j.problem.Cases))] {
		s, _ := runCase(ctx, program, c, maxSearchSteps)
		p.Samples = append(p.Samples, s)
	}
}
