package search

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tarpit/tarpit/internal/base/errkind"
)

// Operators are a user's own ways to breed. They are functions, so a job that has them cannot go to an Executor.
type Operators struct {
	// Mutate, if set, makes every child. It takes single instructions, and so needs Options.SingleOnly.
	Mutate func(ctx context.Context, r *rand.Rand, parent, mate []uint32) ([]uint32, error)
	// Select, if set, replaces Options.Selection, and gives the index of a member.
	Select func(ctx context.Context, r *rand.Rand, members []Member) (int, error)
	// Name stands for the functions in a checkpoint.
	Name string
	// Fail is given their errors, and must end the context of the search before it returns.
	Fail func(error)
}

// A Member is a program on an island, with its error on each of the island's groups of cases.
type Member struct {
	Genes, Errors []uint32
}

// ErrOperator is the kind of error for an operator that has returned what the search cannot use.
var ErrOperator = errors.New("an operator has broken its contract")

// describe is what a checkpoint holds of the operators, after the name of the selection.
func (o Operators) describe() (description string) {
	if o.Mutate != nil {
		description += fmt.Sprintf(" with the mutation %q", o.Name)
	}
	if o.Select != nil {
		description += fmt.Sprintf(" replaced by %q", o.Name)
	}
	return description
}

// adoptOperators puts the job's operators, if it has any, in place of the island's own.
func (is *island) adoptOperators() {
	if is.job.operators.Mutate != nil {
		is.breeder = &ownBreeder{Breeder: is.breeder, island: is, rand: rand.New(is.rand)}
	}
	if is.job.operators.Select != nil {
		is.chooseOwn = (&ownSelector{island: is, rand: rand.New(is.rand)}).choose
	}
}

// failOperator reports an error, unless it only comes of the turn being cut short.
func (is *island) failOperator(name string, err error) {
	if is.ctx.Err() == nil {
		is.job.operators.Fail(fmt.Errorf("the %s failed: %w", name, err))
	}
}

// An ownBreeder takes new programs from the space, and children from Operators.Mutate.
type ownBreeder struct {
	Breeder
	island *island
	rand   *rand.Rand

	parent, mate         []uint32
	parentCopy, mateCopy []uint32 // for the mutation to change as it likes
}

func (b *ownBreeder) Choose(parent, mate []uint32, _ int) {
	b.parent = append(b.parent[:0], parent...)
	b.mate = append(b.mate[:0], mate...)
}

// Child returns the parent once the turn has been cut short.
func (b *ownBreeder) Child() []uint32 {
	is := b.island
	if is.ctx.Err() != nil {
		return b.parent
	}
	b.parentCopy = append(b.parentCopy[:0], b.parent...)
	b.mateCopy = append(b.mateCopy[:0], b.mate...)
	child, err := is.job.operators.Mutate(is.ctx, b.rand, slices.Clip(b.parentCopy), slices.Clip(b.mateCopy))
	child = child[:min(len(child), is.job.problem.MaxLength)]
	if err == nil && !is.space.IsProgram(child) {
		err = errkind.Errorf(ErrOperator, "it gave %v, which has a gene that this search does not allow", child)
	}
	if err != nil {
		is.failOperator("mutation", err)
		return b.parent
	}
	return child
}

// An ownSelector asks Operators.Select.
type ownSelector struct {
	island  *island
	rand    *rand.Rand
	members []Member
}

// choose returns the first member once the turn has been cut short.
func (s *ownSelector) choose() int {
	is := s.island
	if is.ctx.Err() != nil {
		return 0
	}
	s.members = s.members[:0]
	for _, m := range is.members {
		s.members = append(s.members, Member{m.genes, m.errors})
	}
	chosen, err := is.job.operators.Select(is.ctx, s.rand, s.members)
	if err == nil && (chosen < 0 || chosen >= len(is.members)) {
		err = errkind.Errorf(ErrOperator, "it gave the index %d, but the last is %d", chosen, len(is.members)-1)
	}
	if err != nil {
		is.failOperator("selection", err)
		return 0
	}
	return chosen
}
