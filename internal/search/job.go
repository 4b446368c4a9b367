package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// An Executor has jobs done, each by a call of [DoJob] somewhere.
type Executor interface {
	// Execute passes the result of a job to accept, and returns nil once that has
	// accepted one. It may have the job done again if accept returns an error.
	// It is called from one goroutine for each island, all at once, and must
	// return soon after ctx ends. Jobs are best started in the order of the calls.
	Execute(ctx context.Context, job []byte, accept func(result []byte) error) error
}

// maxQuota is the most programs in a turn.
const maxQuota = 128_000

// A job is one turn of one island, with all that it needs.
type job struct {
	problem    Problem // with only the island's cases
	selection  Selection
	population int // the most members
	seed       uint64
	generation uint64
	rank       int // of the island among those of its gene set
	quota      int // of programs

	state     []byte     // the island's population, or nothing before its first turn
	restart   bool       // whether to drop its members
	start     [][]uint32 // the user's programs
	newcomers [][]uint32 // programs from elsewhere

	operators Operators // which are not encoded
}

func (j job) encode() []byte {
	w := newWriter("job")
	j.problem.write(w)
	w.bytes([]byte(j.selection))
	w.int(j.population)
	w.uint(j.seed)
	w.uint(j.generation)
	w.int(j.rank)
	w.int(j.quota)
	w.bytes(j.state)
	w.bool(j.restart)
	w.programs(j.start)
	w.programs(j.newcomers)
	return w.seal()
}

func decodeJob(open Opener, data []byte) (job, Space, error) {
	r := newReader("job", data)
	j := job{
		problem: readProblem(r), selection: Selection(r.bytes()), population: r.int(MaxPopulation),
		seed: r.any(), generation: r.any(), rank: r.int(MaxIslands), quota: r.int(maxQuota), state: r.bytes(), restart: r.bool(),
	}
	r.require(j.selection.valid() && j.population >= 2 && j.quota >= 1)
	if r.err != nil {
		return j, nil, r.err
	}
	space, err := openChecked(open, j.problem)
	if err != nil {
		return j, nil, err
	}
	j.start = r.programs(space, MaxStart)
	j.newcomers = r.programs(space, maxMembers)
	return j, space, r.close()
}

// DoJob does a job on the calling goroutine, and returns its result. The same
// job always has the same result. A job that is damaged, past a limit or of
// another Version is refused; any other error is that of ctx.
func DoJob(ctx context.Context, open Opener, data []byte) ([]byte, error) {
	out, err := doJob(ctx, open, data, Operators{})
	if err != nil {
		return nil, err
	}
	return out.encode(), nil
}

// doJob returns what a job has found so far even if ctx ends.
func doJob(ctx context.Context, open Opener, data []byte, operators Operators) (outcome, error) {
	if err := ctx.Err(); err != nil {
		return outcome{}, err
	}
	j, space, err := decodeJob(open, data)
	var p population
	if err == nil {
		p, err = decodePopulation(j.state, space, len(j.problem.Cases), j.population)
	}
	if err != nil {
		return outcome{}, fmt.Errorf("cannot use the job: %w", err)
	}
	j.operators = operators
	out := takeTurn(ctx, j, space, p)
	return out, ctx.Err()
}

// An outcome is what comes of a job.
type outcome struct {
	generation uint64
	tried      int // programs
	effort
	fit        []uint32   // a program that passes all of the job's cases, or nil
	offers     [][]uint32 // see population.offers
	population []byte

	census Census // read from the population by whoever decodes it
}

func (o outcome) encode() []byte {
	w := newWriter("result")
	w.uint(o.generation)
	w.int(o.tried)
	w.uint(uint64(o.work))
	w.uint(o.executions)
	w.bool(o.fit != nil)
	if o.fit != nil {
		writeList(w, o.fit)
	}
	w.programs(o.offers)
	w.bytes(o.population)
	return w.seal()
}

// Spent returns how many programs were tried for a result that has been accepted.
func Spent(result []byte) uint64 {
	r := newReader("result", result)
	r.any() // the generation
	return r.any()
}

// decodeOutcome reads the result of a job, and believes only what it can check.
// The space is that of all training cases, of which the job had those listed.
func decodeOutcome(ctx context.Context, data []byte, j job, space Space, cases []int) (outcome, error) {
	const mostEffort = 1 << 48
	r := newReader("result", data)
	o := outcome{generation: r.any(), tried: r.int(j.quota), effort: effort{Work(r.uint(mostEffort)), r.uint(mostEffort)}}
	if r.bool() {
		o.fit = r.genes(space)
	}
	o.offers = r.programs(space, maxOffers)
	o.population = slices.Clone(r.bytes())
	r.require(o.generation == j.generation && len(o.offers) > 0 && (o.fit != nil || o.tried == j.quota || o.work >= turnWork))
	if err := r.close(); err != nil {
		return outcome{}, fmt.Errorf("cannot use the result of a job: %w", err)
	}
	p, err := decodePopulation(o.population, space, len(cases), j.population)
	if err != nil {
		return outcome{}, fmt.Errorf("cannot use the island that a job returned: %w", err)
	}
	o.census = p.census()
	if o.fit != nil && firstFailure(context.WithoutCancel(ctx), space, o.fit, cases) >= 0 {
		return outcome{}, errors.New("a job claimed a solution that fails a case")
	}
	return o, nil
}

// firstFailure returns the first of some cases that a program fails, or −1.
func firstFailure(ctx context.Context, space Space, genes []uint32, cases []int) int {
	for some := range slices.Chunk(cases, MaxJointCases) {
		errors := make([]uint32, len(some))
		space.Grader(some, Exact)(ctx, [][]uint32{genes}, errors)
		if i := slices.IndexFunc(errors, func(e uint32) bool { return e > 0 }); i >= 0 {
			return some[i]
		}
	}
	return -1
}
