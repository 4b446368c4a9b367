package search

import (
	"context"
	"fmt"
	"slices"
)

// An Executor has jobs done, each by a call of [Work] somewhere.
type Executor interface {
	// Execute passes the result of a job to accept, and returns nil once that has
	// accepted one. It may have the job done again if accept returns an error.
	// It is called from one goroutine for each island, all at once, and must
	// return soon after ctx ends. Jobs are best started in the order of the calls.
	Execute(ctx context.Context, job []byte, accept func(result []byte) error) error
}

// threads is the Executor of this process.
type threads struct {
	open Opener
	busy chan struct{}
}

func (t threads) Execute(ctx context.Context, job []byte, accept func([]byte) error) error {
	t.busy <- struct{}{}
	defer func() { <-t.busy }()
	result, err := Work(ctx, t.open, job)
	if err != nil {
		return err
	}
	return accept(result)
}

// A job is one turn of one island, with all that it needs.
type job struct {
	problem    Problem // with no more cases than a pool
	selection  Selection
	population int
	seed       uint64
	generation uint64
	island     int
	quota      int // evaluations
	migrant    []uint32
	state      []byte // of the island, or empty before its first turn
}

func (j job) encode() []byte {
	w := newWriter("job")
	j.problem.write(w)
	w.bytes([]byte(j.selection))
	w.int(j.population)
	w.uint(j.seed)
	w.uint(j.generation)
	w.int(j.island)
	w.int(j.quota)
	w.bytes(j.state)
	writeList(w, j.migrant)
	return w.seal()
}

func decodeJob(open Opener, data []byte) (job, Space, error) {
	r := newReader("job", data)
	j := job{
		problem: readProblem(r), selection: Selection(r.bytes()), population: r.int(MaxPopulation),
		seed: r.any(), generation: r.any(), island: r.int(MaxIslands), quota: r.int(maxTurn), state: r.bytes(),
	}
	if r.require(j.selection.valid() && j.population >= 2 && j.quota >= 1); r.err != nil {
		return j, nil, r.err
	}
	space, err := openChecked(open, j.problem)
	if err != nil {
		return j, nil, err
	}
	j.migrant = r.genes(space)
	return j, space, r.close()
}

func openChecked(open Opener, p Problem) (Space, error) {
	if err := p.checkLimits(); err != nil {
		return nil, err
	}
	return open(p)
}

// Work does a job on the calling goroutine, and returns its result. The same
// job always has the same result. A job that is damaged, past a limit or of
// another Version is refused; any other error is that of ctx.
func Work(ctx context.Context, open Opener, data []byte) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	j, space, err := decodeJob(open, data)
	var s state
	if err == nil {
		s, err = decodeState(j.state, space, len(j.problem.Cases), j.population)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use the job: %w", err)
	}
	out := takeTurn(ctx, j, space, s)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return out.encode(), nil
}

// An outcome is what comes of a job.
type outcome struct {
	generation uint64
	spent      int      // evaluations: the whole quota, unless claimed
	claimed    bool     // whether the champion passes all of the job's cases
	champion   []uint32 // the island's best program
	state      []byte

	census Census // read from the state by whoever decodes it
}

func (o outcome) encode() []byte {
	w := newWriter("result")
	w.uint(o.generation)
	w.int(o.spent)
	w.bool(o.claimed)
	writeList(w, o.champion)
	w.bytes(o.state)
	return w.seal()
}

// Spent returns how many programs were tried for a result that has been accepted.
func Spent(result []byte) uint64 {
	r := newReader("result", result)
	r.any() // the generation
	return r.any()
}

// decodeOutcome reads the result of a job, and believes only what it can check.
// The space is that of all training cases, of which the job had the pool.
func decodeOutcome(ctx context.Context, data []byte, j job, space Space, pool []int) (outcome, error) {
	r := newReader("result", data)
	o := outcome{generation: r.any(), spent: r.int(j.quota), claimed: r.bool(), champion: r.genes(space), state: slices.Clone(r.bytes())}
	r.require(o.generation == j.generation && (o.claimed || o.spent == j.quota))
	if err := r.close(); err != nil {
		return o, fmt.Errorf("cannot use the result of a job: %w", err)
	}
	s, err := decodeState(o.state, space, len(pool), j.population)
	if err != nil {
		return o, fmt.Errorf("cannot use the island that a job returned: %w", err)
	}
	o.census = s.census()
	if o.claimed && firstFailure(ctx, space, o.champion, pool) >= 0 {
		return o, fmt.Errorf("a job claimed a solution that fails on the plain stepper: %s", space.Program(o.champion).Brief)
	}
	return o, ctx.Err()
}

// firstFailure returns the first of some cases that a program fails on the plain stepper, or −1.
func firstFailure(ctx context.Context, space Space, genes []uint32, cases []int) int {
	for _, c := range cases {
		if ctx.Err() == nil && !space.Check(ctx, genes, c).Passed {
			return c
		}
	}
	return -1
}
