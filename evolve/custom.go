package evolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/reustmann"
)

// Custom asks for a row of genes in which a function of your own finds no error.
// Its goals take the place of cases. Set either Fitness or NewFitness.
type Custom struct {
	// Fitness stores a program's error for each goal in errors, which starts as
	// zeros. Lower is better, and 0 meets the goal. Errors that say how far off a
	// program is, and many goals, guide the search best.
	//
	// It must always give a program the same errors, and must neither change nor
	// keep genes. Unless Options.Threads is 1, it is called from several
	// goroutines at once. A search that has to stop waits for the calls under way.
	Fitness func(genes, errors []uint32)

	// NewFitness makes a fitness function that has a state of its own, can be
	// cancelled, or can fail. It is called when a thread needs a function and none is
	// free: so at most Options.Threads times, perhaps from several goroutines at once.
	// Its ctx lasts as long as the search, which suits context.AfterFunc and
	// exec.CommandContext. An error ends the search, as that of a [Fitness] does.
	NewFitness func(ctx context.Context) (Fitness, error)

	// Goals is the number of errors, up to 4,096. If 0, it is 1.
	Goals int

	// Genes are those to draw from; one that is listed twice comes up twice as
	// often. If empty, they are Reustmann's instructions, so that a row of them
	// suits reustmann.NewProgram and a reustmann.Evaluator.
	Genes []uint32

	// Name ties a checkpoint to the fitness function. Change it when that changes.
	Name string
}

// A Fitness is like Custom.Fitness, but only one goroutine at a time calls it, and none after the search has returned.
//
// If ctx ends, it should soon return an error, and the program then counts as not judged.
// Any other error ends the search, which returns it, wrapped, with the best program so far.
// A checkpoint holds nothing of a call that failed, so the search can be resumed.
type Fitness func(ctx context.Context, genes, errors []uint32) error

func (c Custom) open(s *session) (task, error) {
	var fitness space.Fitness
	switch {
	case c.Fitness != nil && c.NewFitness != nil:
		return task{}, errors.New("there are two fitness functions: set only one of Fitness and NewFitness")
	case c.NewFitness != nil:
		fitness = newFitnessPool(s, c.NewFitness).judge
	case c.Fitness != nil:
		fitness = func(_ context.Context, genes, errors []uint32) bool {
			c.Fitness(genes, errors)
			return true
		}
	default:
		return task{}, errors.New("there is no fitness function")
	}
	genes := slices.Clone(c.Genes)
	if len(genes) == 0 {
		for op := range uint32(reustmann.NumOps) {
			genes = append(genes, op)
		}
	}
	problem, opener, err := space.Custom(c.Name, genes, cmp.Or(c.Goals, 1), fitness)
	return task{problem: problem, opener: opener, custom: true}, err
}

// A fitnessPool lends each thread a Fitness.
type fitnessPool struct {
	session    *session
	newFitness func(context.Context) (Fitness, error)
	made       chan struct{} // has an item for each function that was made
	free       chan Fitness
}

func newFitnessPool(s *session, newFitness func(context.Context) (Fitness, error)) *fitnessPool {
	const mostThreads = 1 << 16 // which bounds the channels
	threads := min(cmp.Or(s.opts.Threads, runtime.GOMAXPROCS(0)), mostThreads)
	return &fitnessPool{s, newFitness, make(chan struct{}, threads), make(chan Fitness, threads)}
}

// judge is a space.Fitness.
func (p *fitnessPool) judge(ctx context.Context, genes, errors []uint32) bool {
	if ctx.Done() == nil {
		// The search judges its answer even after it has stopped. Such a call must be able to end too.
		var cancel context.CancelFunc
		ctx, cancel = p.lastCallContext()
		defer cancel()
	}
	fitness := p.borrow(ctx)
	if fitness == nil {
		return false
	}
	err := fitness(ctx, genes, errors)
	if err != nil && ctx.Err() == nil {
		p.session.fail(fmt.Errorf("the fitness function failed: %w", err))
	}
	p.free <- fitness
	return err == nil
}

func (p *fitnessPool) lastCallContext() (context.Context, context.CancelFunc) {
	if limit := p.session.opts.Time; limit > 0 {
		return context.WithTimeout(p.session.ctx, max(limit, time.Second))
	}
	return context.WithCancel(p.session.ctx)
}

// borrow returns a free function, or else makes one or waits for one. It returns nil if ctx has ended or that fails.
func (p *fitnessPool) borrow(ctx context.Context) Fitness {
	if ctx.Err() != nil {
		return nil
	}
	select {
	case fitness := <-p.free:
		return fitness
	default:
	}
	select {
	case fitness := <-p.free:
		if ctx.Err() != nil {
			p.free <- fitness
			return nil
		}
		return fitness
	case p.made <- struct{}{}:
		return p.create()
	case <-ctx.Done():
		return nil
	}
}

func (p *fitnessPool) create() Fitness {
	fitness, err := p.newFitness(p.session.ctx)
	if err == nil && fitness == nil {
		err = errors.New("NewFitness returned nil")
	}
	if err != nil {
		p.session.fail(fmt.Errorf("cannot make a fitness function: %w", err))
		return nil
	}
	return fitness
}
