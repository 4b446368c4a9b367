package evolve

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"sync/atomic"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
)

// A session is one call of Search or Runs. Its context also ends when a function of the user's fails.
type session struct {
	opts    Options
	ctx     context.Context
	end     context.CancelFunc
	failure atomic.Pointer[error]
}

func newSession(ctx context.Context, opts Options) *session {
	s := &session{opts: opts}
	s.ctx, s.end = context.WithCancel(ctx)
	return s
}

// fail ends the session with an error, unless it has ended already.
func (s *session) fail(err error) {
	if s.ctx.Err() == nil {
		s.failure.CompareAndSwap(nil, &err)
	}
	s.end()
}

// reason returns the session's failure, or else err.
func (s *session) reason(err error) error {
	if failure := s.failure.Load(); failure != nil {
		return *failure
	}
	return err
}

// refusal is reason for a search that could not be made. A fitness function that was cut short makes a checkpoint look damaged.
func (s *session) refusal(err error) error { return s.reason(cmp.Or(s.ctx.Err(), classify(err))) }

// prepare turns a problem and the options into those of package search.
func (s *session) prepare(problem Problem) (task, search.Options, error) {
	opts, err := s.opts.internal(s.fail)
	if err != nil {
		return task{}, opts, errkind.Mark(ErrOptions, err)
	}
	if value := reflect.ValueOf(problem); problem == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return task{}, opts, errkind.Errorf(ErrProblem, "there is no problem to solve")
	}
	t, err := problem.open(s)
	if err != nil {
		return task{}, opts, errkind.Mark(ErrProblem, err)
	}
	err = s.opts.restrict(&t)
	if err != nil {
		return task{}, opts, errkind.Mark(ErrOptions, err)
	}
	return t, opts, s.opts.checkStart(t)
}

// restrict applies the options that belong to the problem.
func (o Options) restrict(t *task) (err error) {
	t.problem.MaxLength = o.MaxLength
	switch {
	case t.hidesGenes() && o.Operators.Mutate != nil:
		return errors.New("a RodRego program is no row of genes, so it cannot take a mutation of your own")
	case !t.custom:
		t.problem.Without, err = machines.All().SearchWithout(t.problem.Machine, o.Instructions, o.Without)
	case len(o.Instructions)+len(o.Without) > 0:
		return errors.New("a Custom problem has no instructions; list those to use in its Genes")
	}
	return err
}

// checkStart refuses a program to start from that is for another machine.
func (o Options) checkStart(t task) error {
	for i, p := range o.StartFrom {
		var err error
		switch {
		case t.hidesGenes() && p.Source == "":
			err = errors.New("a RodRego program must be given as Source")
		case !t.custom:
			err = machines.All().CheckStart(t.problem, "", []byte(p.Source))
		}
		if err != nil {
			return &StartError{i, err}
		}
	}
	return nil
}
