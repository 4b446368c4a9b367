package evolve

import (
	"context"
	"math/rand/v2"

	"github.com/tarpit/tarpit/internal/search"
)

// Operators put a mutation or a selection of your own in place of the search's. Either may be nil.
//
// Randomness: draw only from r, and keep no state. Then a seed gives the same
// result on any number of threads, and after resuming.
//
// Concurrency: unless Options.Threads is 1, the functions are called from several
// goroutines at once, each with its own r and slices, which are valid only during the call.
//
// Cancellation: ctx ends when the search has to stop. The search waits for the calls
// under way, and ignores the errors that they then return.
//
// Errors: any other error ends the search, which returns it, wrapped, with the best program
// so far. A checkpoint holds nothing of the turn that failed. A panic is not recovered.
type Operators struct {
	// Mutate makes every child, from a selected parent and a random member of its island.
	// It may change both, and return either. They may be empty. A child is cut to the cap on
	// length, and one with a gene that the search does not allow is an [ErrOperator].
	// If the island has just tried the child, Mutate is asked again, up to 16 times.
	//
	// The genes are those of Program.Genes, so Mutate implies Options.SingleInstructions, and does
	// not suit RodRego. The search still draws first programs and shortens the answer in its own way.
	Mutate func(ctx context.Context, r *rand.Rand, parent, mate []uint32) (child []uint32, err error)

	// Select returns the index of one of an island's members, of which there is at least one.
	// It chooses the parent of each brood, and who stays when the island is full.
	// It must not change their genes or errors. An index out of range is an [ErrOperator].
	// Options.Selection must be empty.
	Select func(ctx context.Context, r *rand.Rand, members []Member) (index int, err error)

	// Name ties a checkpoint to the functions. Change it when they change.
	Name string
}

// A Member is a program on an island. No two members have the same Errors.
type Member struct {
	// Genes are those of Program.Genes. For RodRego, and on an island that breeds large genes, only their number has a meaning.
	Genes []uint32
	// Errors has one error for each goal of a Custom problem, or for each of a sample of cases or
	// of small groups of them. Their order is the island's own, and the same for all of its members.
	Errors []uint32
}

func (o Operators) internal(fail func(error)) search.Operators {
	operators := search.Operators{Mutate: o.Mutate, Name: o.Name, Fail: fail}
	if o.Select != nil {
		operators.Select = func(ctx context.Context, r *rand.Rand, members []search.Member) (int, error) {
			public := make([]Member, len(members))
			for i, m := range members {
				public[i] = Member(m)
			}
			return o.Select(ctx, r, public)
		}
	}
	return operators
}
