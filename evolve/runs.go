package evolve

import (
	"context"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/internal/search"
)

// A Summary is the end of several runs.
type Summary struct {
	Results []Result // of the runs that have finished, by rising seed
	Solved  int
	Right   int // how many are solved, and also pass all test cases
}

// Interval returns Wilson's 95% interval, from 0 to 1, for the chance that a run is right.
func (s Summary) Interval() (low, high float64) { return search.Interval(s.Right, len(s.Results)) }

// Runs does the same search n times, up to 10,000, with the seeds from Options.Seed upwards.
// Each result is the one that [Search] gives for its seed.
//
// Options.Budget and Options.Time are for each run. Options.Checkpoint holds all the runs, and a
// later call with a larger n or budget goes on from there. With more threads than islands,
// several runs go on at once. If ctx ends or an error stops the runs, the Summary has those that had finished.
func Runs(ctx context.Context, problem Problem, opts Options, n int) (Summary, error) {
	if err := search.CheckRuns(opts.Seed, n); err != nil {
		return Summary{}, errkind.Mark(ErrOptions, err)
	}
	s := newSession(ctx, opts)
	defer s.end()
	t, internal, err := s.prepare(problem)
	if err != nil {
		return Summary{}, err
	}
	series, err := search.NewSeries(t.opener, t.problem, internal, n)
	if err != nil {
		return Summary{}, s.refusal(err)
	}
	var summary Summary
	err = series.Run(s.ctx, func(run search.Run) error {
		result, err := t.result(s.ctx, series.First(), run.Result)
		if err == nil && !run.Interrupted {
			summary.add(result)
		}
		return err
	})
	return summary, s.reason(err)
}

func (s *Summary) add(r Result) {
	s.Results = append(s.Results, r)
	if r.Solved {
		s.Solved++
	}
	if r.Solved && r.Test.Passed == r.Test.Total {
		s.Right++
	}
}
