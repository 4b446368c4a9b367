package search

// A Selector is a Space with a selection of its own, which replaces Options.Selection.
type Selector interface {
	// Selection returns a function for one goroutine, which draws from r and gives the index of the member to breed from.
	Selection(r *Rand) func(members []Member) int
}

// A Member is a program on an island, with its error on each of the island's groups of cases.
type Member struct {
	Genes, Errors []uint32
}

// ownSelection returns the selection of a Selector, or nil for any other space.
func (is *island) ownSelection() func() int {
	selector, ok := is.space.(Selector)
	if !ok {
		return nil
	}
	choose := selector.Selection(is.rand)
	var members []Member
	return func() int {
		members = members[:0]
		for _, m := range is.members {
			members = append(members, Member{m.genes, m.errors})
		}
		return choose(members)
	}
}

// Uint64 makes a Rand a source for package math/rand/v2.
func (r *Rand) Uint64() uint64 {
	r.state += golden
	return scramble(r.state)
}

// Check returns the error that New would give for the options, whatever the problem.
func (o Options) Check() error {
	_, err := o.complete()
	return err
}
