package search

import (
	"math"
)

// choose returns the index of a member to breed from.
func (is *island) choose() int {
	if is.chooseOwn != nil {
		return is.chooseOwn()
	}
	if is.job.selection == Lexicase {
		return is.lexicase()
	}
	const entrants = 7
	best := is.rand.Below(len(is.members))
	for range entrants - 1 {
		if i := is.rand.Below(len(is.members)); is.members[i].total < is.members[best].total {
			best = i
		}
	}
	return best
}

// lexicase keeps the members that are best on one group, of those the best on
// another, and so on in random order. No two members have the same errors, so one is left.
//
// Half of the time it starts from only those up to some length. They are worse,
// but have fewer special cases in the way of a general solution.
func (is *island) lexicase() int {
	field, longest := is.field[:0], math.MaxInt
	if is.rand.OneIn(2) {
		longest = len(is.members[is.rand.Below(len(is.members))].genes)
	}
	for i := range is.members {
		if len(is.members[i].genes) <= longest {
			field = append(field, i)
		}
	}
	is.field = field
	for i := 0; i < len(is.order) && len(field) > 1; i++ {
		j := i + is.rand.Below(len(is.order)-i)
		is.order[i], is.order[j] = is.order[j], is.order[i]
		group := is.order[i]
		least, kept := uint32(math.MaxUint32), 0
		for _, m := range field {
			e := is.members[m].errors[group]
			if e < least {
				least, kept = e, 0
			}
			if e == least {
				field[kept] = m
				kept++
			}
		}
		field = field[:kept]
	}
	return field[0]
}

// cull makes room: it keeps the best member, and those that selection picks in draws for half of the places.
func (is *island) cull() {
	picked := make([]bool, len(is.members))
	for range len(is.members)/2 - 1 {
		picked[is.choose()] = true
	}
	best := is.best()
	var kept []member
	for i := range is.members {
		if m := &is.members[i]; picked[i] || m == best {
			kept = append(kept, *m)
		}
	}
	is.members = kept
	is.indexAll()
}

// beats reports whether a is lower than b anywhere.
func beats(a, b []uint32) bool {
	for i, e := range a {
		if e < b[i] {
			return true
		}
	}
	return false
}
