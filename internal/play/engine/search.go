package engine

import (
	"context"
	"iter"
	"math/rand/v2"
	"strconv"
	"strings"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

// A goal is what a search is for: cases, or if there are none a text to print.
type goal struct {
	Machine string `json:"machine"`
	Target  string `json:"target"` // as escape writes it
	Cases   string `json:"cases"`  // a cases file
	Seed    string `json:"seed"`   // "" for a new one
}

// progress is the answer to "search" and "progress".
type progress struct {
	Session string   `json:"session"`
	Seed    string   `json:"seed"`
	Tried   uint64   `json:"tried"`
	Curve   []point  `json:"curve"` // the changes of fitness since the last answer
	Passed  int      `json:"passed"`
	Total   int      `json:"total"`
	Size    string   `json:"size,omitempty"`
	Solved  bool     `json:"solved"`
	Done    bool     `json:"done"` // the search has been closed
	Best    *work    `json:"best,omitempty"`
	Samples []sample `json:"samples,omitempty"`
}

// A point gives fitness as the share of the first generation's error that is gone.
type point struct {
	Tried   uint64  `json:"tried"`
	Fitness float64 `json:"fitness"`
}

// A hunt is a search that runs as a coroutine, one generation for each call of
// next. It has the options of `tarpit evolve`, so a seed gives the same program there.
type hunt struct {
	problem search.Problem
	next    func() (struct{}, bool)
	stop    func()
	cancel  context.CancelFunc

	progress   progress
	best       search.Program
	firstError uint64
	lastError  uint64
}

func (h *hunt) size() int { return 0 } // the limits on a goal bound it

func (h *hunt) close() {
	h.cancel()
	h.stop()
}

func (e *Engine) search(g goal) (progress, error) {
	h, err := newHunt(g)
	if err != nil {
		return progress{}, err
	}
	p := h.progress
	var ok bool
	if p.Session, ok = e.searches.addIfRoom(h); !ok {
		h.close()
		return progress{}, refusal(busy, "%d searches are running here already, which is the limit; try again when one has stopped", maxSearches)
	}
	return p, nil
}

func newHunt(g goal) (*hunt, error) {
	seed, err := g.seed()
	if err != nil {
		return nil, err
	}
	problem, err := g.problem()
	if err != nil {
		return nil, asMistakes(err)
	}
	h := &hunt{problem: problem, progress: progress{Seed: strconv.FormatUint(seed, 10), Total: len(problem.Cases)}}
	var pause func(struct{}) bool
	s, err := search.New(vm.SearchSpace, problem, search.Options{Seed: seed, Threads: 1, Watch: func(g search.Generation) {
		h.note(g.Best, g.Evaluations, g.Error)
		h.progress.Passed, h.progress.Total = g.Passed, g.Total
		pause(struct{}{})
	}})
	if err != nil {
		return nil, asMistakes(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	h.cancel = cancel
	h.next, h.stop = iter.Pull(func(yield func(struct{}) bool) {
		pause = yield
		if result, _ := s.Run(ctx); result.Solved {
			h.note(result.Program, result.Evaluations, 0)
			h.progress.Solved, h.progress.Passed, h.progress.Total = true, result.Training.Passed, result.Training.Total
		}
	})
	return h, nil
}

func (g goal) seed() (uint64, error) {
	if strings.TrimSpace(g.Seed) == "" {
		return rand.Uint64N(1e6), nil
	}
	seed, err := strconv.ParseUint(strings.TrimSpace(g.Seed), 10, 64)
	if err != nil {
		return 0, refusal(invalid, "a seed is a whole number of up to 19 digits; leave it empty for a new one")
	}
	return seed, nil
}

// problem returns what is searched for, with its defaults filled in.
func (g goal) problem() (p search.Problem, err error) {
	file := vm.TargetCases(unescape(g.Target))
	switch {
	case len(g.Cases) > maxSource:
		return p, overLimit(maxSource, "bytes of examples")
	case g.Cases != "":
		if file, err = cases.Parse([]byte(g.Cases)); err != nil {
			return p, err
		}
	case g.Target == "":
		return p, refusal(invalid, "there is nothing to search for; type a text or some examples")
	}
	if len(file.Cases) > maxCases {
		return p, overLimit(maxCases, "examples")
	}
	for _, c := range file.Cases {
		if len(c.Input)+len(c.Output)+len(c.Given)+len(c.Wanted) > maxCaseSize {
			return p, text.Errorf(c.At, "%v", overLimit(maxCaseSize, "bytes or registers in a text or an example"))
		}
	}
	if p, err = vm.SearchProblem(file, vm.Options{Machine: g.Machine}); err != nil {
		return p, err
	}
	space, err := vm.SearchSpace(p)
	if err != nil {
		return p, err
	}
	if p = space.Problem(); p.MaxSteps > maxSearchSteps {
		return p, refusal(tooLarge, "these examples need longer runs than the playground allows in a search; use smaller numbers")
	}
	return p, nil
}

func (h *hunt) note(best search.Program, tried, wrong uint64) {
	first := h.progress.Tried == 0
	if first {
		h.firstError = wrong
	}
	if first || wrong != h.lastError {
		h.progress.Curve = append(h.progress.Curve, point{tried, max(0, 1-float64(wrong)/float64(max(1, h.firstError)))})
	}
	h.best, h.lastError, h.progress.Tried = best, wrong, tried
}

// advance runs a search for a slice of time. One that ends, or whose client leaves meanwhile, is closed.
func (e *Engine) advance(ctx context.Context, id string) (p progress, err error) {
	err = e.searches.use(id, func(h *hunt) error {
		bounded, cancel := context.WithTimeout(ctx, requestTime)
		defer cancel()
		defer context.AfterFunc(bounded, h.cancel)()
		end := time.Now().Add(sliceTime)
		_, more := h.next()
		for more && time.Now().Before(end) {
			_, more = h.next()
		}
		p, h.progress.Curve = h.progress, nil
		p.Session, p.Done = id, !more
		h.show(ctx, &p)
		return nil
	})
	if p.Done || ctx.Err() != nil {
		e.searches.remove(id)
	}
	return p, err
}

// show adds the best program, and what it makes of the first few cases.
func (h *hunt) show(ctx context.Context, p *progress) {
	const shown = 8
	w := work{Machine: h.problem.Machine, Name: "Evolved with seed " + p.Seed, Source: h.best.Listing}.given(demonstration(h.problem.Cases))
	program, _, err := w.bare().parse()
	if p.Tried == 0 || err != nil {
		return
	}
	p.Best, p.Size = &w, text.Count(h.best.Length, h.best.Unit)
	for _, c := range h.problem.Cases[:min(shown, len(h.problem.Cases))] {
		s, _ := try(ctx, program, c, h.problem.MaxSteps)
		p.Samples = append(p.Samples, s)
	}
}
