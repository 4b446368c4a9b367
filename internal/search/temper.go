package search

import "math/bits"

// A temper is the settings of one life of an island, from a restart to the next.
// No one setting suits all problems, so each life draws its own.
type temper struct {
	// growth is the chance, in percent for each added gene, that a child replaces
	// a member that behaves alike. Without this brake programs fill the cap, and
	// spend their length on lucky guesses at single cases.
	growth int

	view     View
	likeness likeness
	group    int // the most cases in a group
}

func drawTemper(seed uint64, traits Traits) temper {
	r := NewRand(seed, 0)
	return temper{
		growth:   oneOf(r, 25, 35, 45),
		view:     oneOf(r, traits.Views...),
		likeness: oneOf(r, alikeInSize, alikeInSize, alikeInInput, alikeInOutput),
		group:    oneOf(r, 2, 4),
	}
}

// oneOf draws one of some values, or the zero value of none.
func oneOf[T any](r *Rand, values ...T) (drawn T) {
	if i := r.Below(len(values)); i < len(values) {
		return values[i]
	}
	return drawn
}

// patience returns for how many evaluations an island goes on without a new record before
// it restarts. Most solutions come early in a life or not at all, but some take
// a long climb, so islands differ by a factor of up to 8, and each follows the
// sequence of Luby, Sinclair and Zuckerman.
func patience(island int, restarts uint64) uint64 { return 100_000 * luby(restarts+1) << (island % 4) }

// luby returns the i-th of 1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, …
func luby(i uint64) uint64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return i/2 + 1
}

// migrant returns the program that an island takes in after a generation, if
// any. Three islands in four take none, since that would undo their restarts.
// The others, which are the most patient, carry on the work of lives that have
// ended: half from the best program so far, half from each other island in turn.
func (p *progress) migrant(generation uint64) []uint32 {
	n := uint64(len(p.berths))
	island, round := generation%n, generation/n
	switch {
	case island%8 == 7:
		return p.champion
	case island%4 == 3 || island == n-1 && n > 1:
		return p.berths[(island+n-1-round%(n-1))%n].champion
	}
	return nil
}
