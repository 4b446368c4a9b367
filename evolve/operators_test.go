package evolve_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/tarpit/tarpit/evolve"
	"github.com/tarpit/tarpit/reustmann"
)

func appendAny(_ context.Context, r *rand.Rand, parent, _ []uint32) ([]uint32, error) {
	return append(parent, r.Uint32N(reustmann.NumOps)), nil
}

func selectAny(_ context.Context, r *rand.Rand, members []evolve.Member) (int, error) {
	return r.IntN(len(members)), nil
}

func TestOperatorsGiveOneResultOnAnyThreadsAndAfterResuming(t *testing.T) {
	problem := evolve.Custom{Fitness: wantLonger}
	opts := evolve.Options{Islands: 3, Budget: 9000, Threads: 1, Operators: evolve.Operators{Mutate: appendAny, Select: selectAny, Name: "first"}}
	want := search(t, problem, opts)

	opts.Threads = 3
	opts.Checkpoint = filepath.Join(t.TempDir(), "c")
	opts.Budget = 4000
	search(t, problem, opts)
	opts.Budget = 9000
	requireSame(t, search(t, problem, opts), want)

	opts.Operators.Name = "second"
	if _, err := evolve.Search(t.Context(), problem, opts); !errors.Is(err, evolve.ErrCheckpoint) {
		t.Errorf("with other operators, got the error %v", err)
	}
}

func TestAChildOfTheMutationCanBeTheAnswer(t *testing.T) {
	secret := []uint32{41, 3, 17, 29, 8, 33, 12, 5, 40, 21}
	problem := evolve.Custom{Fitness: func(genes, errors []uint32) {
		if !slices.Equal(genes, secret) {
			errors[0] = 1
		}
	}}
	tell := func(context.Context, *rand.Rand, []uint32, []uint32) ([]uint32, error) { return secret, nil }
	if r := search(t, problem, evolve.Options{Budget: 1000, Operators: evolve.Operators{Mutate: tell}}); !r.Solved {
		t.Errorf("got %+v", r)
	}
}

func TestTheSelectionChoosesTheParent(t *testing.T) {
	var chosen []uint32
	children := 0
	operators := evolve.Operators{
		Select: func(_ context.Context, r *rand.Rand, members []evolve.Member) (int, error) {
			i := r.IntN(len(members))
			chosen = slices.Clone(members[i].Genes)
			return i, nil
		},
		Mutate: func(ctx context.Context, r *rand.Rand, parent, mate []uint32) ([]uint32, error) {
			children++
			if !slices.Equal(parent, chosen) {
				return nil, errBroken
			}
			return appendAny(ctx, r, parent, mate)
		},
	}
	search(t, evolve.Custom{Fitness: wantLonger}, evolve.Options{Budget: 2000, Threads: 1, Operators: operators})
	if children < 1000 {
		t.Errorf("the mutation made only %d children", children)
	}
}

func TestOperatorsThatFail(t *testing.T) {
	mutation := func(child []uint32, err error) evolve.Operators {
		return evolve.Operators{Mutate: func(context.Context, *rand.Rand, []uint32, []uint32) ([]uint32, error) { return child, err }}
	}
	selection := func(index int, err error) evolve.Operators {
		return evolve.Operators{Select: func(context.Context, *rand.Rand, []evolve.Member) (int, error) { return index, err }}
	}
	for name, c := range map[string]struct {
		operators evolve.Operators
		want      error
	}{
		"a mutation's error":      {mutation(nil, errBroken), errBroken},
		"a gene that is too wide": {mutation([]uint32{256}, nil), evolve.ErrOperator},
		"an excluded instruction": {mutation([]uint32{uint32(reustmann.Mul)}, nil), evolve.ErrOperator},
		"a selection's error":     {selection(0, errBroken), errBroken},
		"a negative index":        {selection(-1, nil), evolve.ErrOperator},
		"too high an index":       {selection(1e6, nil), evolve.ErrOperator},
	} {
		r, err := evolve.Search(t.Context(), noise(), evolve.Options{Operators: c.operators, Without: []string{"MUL"}})
		if !errors.Is(err, c.want) || r.Solved {
			t.Errorf("%s: solved is %v, with the error %v", name, r.Solved, err)
		}
	}
}

func TestOperatorsAreCancelledAndWaitedFor(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var active atomic.Int64
	stuck := func(ctx context.Context, _ *rand.Rand, _, _ []uint32) ([]uint32, error) {
		active.Add(1)
		defer active.Add(-1)
		stop()
		<-ctx.Done()
		return nil, errBroken
	}
	_, err := evolve.Search(ctx, noise(), evolve.Options{Threads: 4, Operators: evolve.Operators{Mutate: stuck}})
	if !errors.Is(err, context.Canceled) || active.Load() != 0 {
		t.Errorf("got the error %v, with %d calls under way", err, active.Load())
	}
}
