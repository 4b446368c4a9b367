package search

import (
	"math/bits"
)

// settings are how an island breeds from one restart to the next. No one
// choice suits all problems, so each restart draws its own.
type settings struct {
	// growth is the chance, in percent for each added gene, that a child replaces
	// a member that behaves alike. Without this brake programs fill the cap, and
	// spend their length on lucky guesses at single cases.
	growth int

	view      View
	likeness  likeness
	groupSize int // the most cases in a group
}

func drawSettings(seed uint64, traits Traits) settings {
	r := NewRand(seed, 0)
	s := settings{
		growth:    oneOf(r, 25, 35, 45),
		view:      oneOf(r, traits.Views...),
		likeness:  oneOf(r, alikeInSize, alikeInSize, alikeInInput, alikeInOutput),
		groupSize: oneOf(r, 2, 4),
	}
	if traits.inBlocks() {
		s.growth = 10
	}
	return s
}

// oneOf draws one of some values, or the zero value of none.
func oneOf[T any](r *Rand, values ...T) (drawn T) {
	if i := r.Below(len(values)); i < len(values) {
		return values[i]
	}
	return drawn
}

// patience returns how long an island goes on without a new record before it
// restarts. Most solutions come early or not at all, but some take a long climb.
// So the islands of a gene set differ by a factor of up to 8, and each follows
// the sequence of Luby, Sinclair and Zuckerman.
func patience(rank int, restarts uint64) Work {
	return 100_000_000 * Work(luby(restarts+1)) << (rank % 4)
}

// luby returns the i-th of 1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, …
func luby(i uint64) uint64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return i/2 + 1
}
