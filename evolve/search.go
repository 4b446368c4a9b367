package evolve

import (
	"cmp"
	"context"

	"github.com/tarpit/tarpit/internal/search"
)

// Method changes whenever a seed may give another result.
func Method() int { return search.Version }

// Search looks for a program that solves the problem. Running out of budget or
// time is no error: the Result then holds the best program so far. So it does
// when ctx ends or a function of your own fails, along with that error.
//
// What cannot be searched is refused at once: see [ErrProblem], [ErrOptions], [ErrCheckpoint] and [StartError].
func Search(ctx context.Context, problem Problem, opts Options) (Result, error) {
	s := newSession(ctx, opts)
	defer s.end()
	t, internal, err := s.prepare(problem)
	if err != nil {
		return Result{}, err
	}
	prepared, err := search.New(t.opener, t.problem, internal)
	if err != nil {
		return Result{}, s.refusal(err)
	}
	r, err := prepared.Run(s.ctx)
	result, errTest := t.result(s.ctx, prepared, r)
	return result, s.reason(cmp.Or(err, errTest))
}
