package search

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	firstActive = 24
	maxActive   = 64
	brood       = 16
)

// An island is a population during its turn.
type island struct {
	state
	job
	ctx   context.Context
	space Space
	rand  *Rand
	seen  seenSet

	grade     Grader   // on the active cases
	probes    []Grader // on each of them alone, made when first needed
	behaviour map[uint64]int
	spent     int
	solution  []uint32

	child, errors []uint32 // scratch
	order, field  []int
}

// takeTurn breeds an island until the job's quota is spent or a program passes
// all of the job's cases. A smaller quota only cuts the same turn short.
func takeTurn(ctx context.Context, j job, space Space, s state) outcome {
	is := &island{
		state: s, job: j, ctx: ctx, space: space,
		rand: NewRand(j.seed, firstTurnStream+j.generation),
		seen: newSeenSet(j.quota + len(s.members) + 1),
	}
	if len(is.members) == 0 || is.stagnant() {
		is.restart()
	} else {
		is.index()
		is.verify()
	}
	for _, m := range is.members {
		is.seen.add(m.genes)
	}
	for is.going() && ctx.Err() == nil {
		is.breed()
	}
	out := outcome{generation: j.generation, spent: is.spent, claimed: is.solution != nil, champion: is.solution, state: is.state.encode()}
	if !out.claimed {
		out.champion = is.best().genes
	}
	return out
}

func (is *island) going() bool { return is.spent < is.quota && is.solution == nil }

func (is *island) stagnant() bool { return is.idle > 1_000_000 }

// restart forgets the members, and draws new active cases.
func (is *island) restart() {
	if len(is.members) > 0 {
		is.restarts++
	}
	is.active = is.drawCases()
	is.members, is.record, is.age, is.idle = nil, math.MaxUint64, 0, 0
	is.index()
	is.child = is.space.Random(is.rand, is.child[:0])
	if is.island%4 == 3 && len(is.migrant) > 0 {
		is.child = append(is.child[:0], is.migrant...)
	}
	is.spent++
	is.consider(nil)
}

func (is *island) drawCases() []int {
	all := is.problem.Cases
	if is.space.Traits().Joint || len(all) <= firstActive {
		return upTo(len(all))
	}
	order := is.rand.shuffled(len(all))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(size(all[a]), size(all[b])) })
	var active []int
	for len(active) < firstActive {
		i := is.rand.Below(is.rand.Below(len(order)) + 1)
		active = append(active, order[i])
		order = slices.Delete(order, i, i+1)
	}
	return active
}

// index rebuilds what depends on the active cases and the order of the members.
func (is *island) index() {
	is.grade = is.space.Grader(is.active, true)
	is.probes = make([]Grader, len(is.active))
	is.errors = make([]uint32, len(is.active))
	is.order = upTo(len(is.active))
	is.behaviour = make(map[uint64]int, len(is.members))
	for i, m := range is.members {
		is.behaviour[hash(m.errors)] = i
	}
}

func (is *island) probe(c int) uint32 {
	if is.probes[c] == nil {
		is.probes[c] = is.space.Grader(is.active[c:c+1], true)
	}
	is.probes[c](is.ctx, is.child, is.errors[:1])
	return is.errors[0]
}

func (is *island) breed() {
	at := is.choose()
	mate := is.rand.Below(len(is.members))
	screened := len(is.active) > 1 && !is.space.Traits().Joint
	for range brood {
		if !is.going() || at >= len(is.members) || mate >= len(is.members) {
			return
		}
		parent := &is.members[at]
		is.spent++
		is.age++
		is.idle++
		if !is.conceive(parent.genes, is.members[mate].genes) {
			continue
		}
		if screened {
			c := is.rand.Below(len(is.active))
			if e := is.probe(c); e > parent.errors[c] || e == parent.errors[c] && !is.rand.OneIn(4) {
				continue
			}
		}
		is.consider(parent)
	}
}

func (is *island) conceive(parent, mate []uint32) bool {
	for range 16 {
		if is.selection == Random {
			is.child = is.space.Random(is.rand, is.child[:0])
		} else {
			is.child = is.space.Mutate(is.rand, is.child[:0], parent, mate)
		}
		if is.seen.add(is.child) {
			return true
		}
	}
	return false
}

func (is *island) consider(parent *member) {
	is.grade(is.ctx, is.child, is.errors)
	key := hash(is.errors)
	if at, ok := is.behaviour[key]; ok {
		if m := &is.members[at]; len(is.child) <= len(m.genes) || is.rand.OneIn(2) {
			m.genes = append(m.genes[:0], is.child...)
		}
		return
	}
	if parent != nil && !beats(is.errors, parent.errors) {
		return
	}
	if len(is.members) == is.population {
		is.cull()
	}
	m := member{slices.Clone(is.child), slices.Clone(is.errors), sum(is.errors)}
	is.behaviour[key] = len(is.members)
	is.members = append(is.members, m)
	if m.total < is.record {
		is.record, is.idle = m.total, 0
		is.verify()
	}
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

func (is *island) verify() {
	for is.best().total == 0 && is.ctx.Err() == nil {
		genes := is.best().genes
		errors := make([]uint32, len(is.problem.Cases))
		is.space.Grader(upTo(len(errors)), false)(is.ctx, genes, errors)
		failed := slices.IndexFunc(errors, func(e uint32) bool { return e > 0 })
		if failed < 0 {
			is.solution = append([]uint32{}, genes...)
			return
		}
		is.activate(failed)
		if is.spent++; is.spent >= is.quota {
			is.spent = is.quota
			return
		}
	}
}

func (is *island) activate(c int) {
	slot := len(is.active)
	if slot >= maxActive {
		slot = is.rand.Below(slot)
	}
	is.active = append(slices.Delete(is.active, slot, min(slot+1, len(is.active))), c)
	grade := is.space.Grader([]int{c}, true)
	for i := range is.members {
		m := &is.members[i]
		m.errors = append(slices.Delete(m.errors, slot, min(slot+1, len(m.errors))), 0)
		grade(is.ctx, m.genes, m.errors[len(m.errors)-1:])
		m.total = sum(m.errors)
	}
	is.record, is.idle = is.best().total, 0
	is.index()
}

func (is *island) choose() int {
	if is.selection != Lexicase {
		best := is.rand.Below(len(is.members))
		for range 6 {
			if i := is.rand.Below(len(is.members)); is.members[i].total < is.members[best].total {
				best = i
			}
		}
		return best
	}
	field := is.field[:0]
	for i := range is.members {
		field = append(field, i)
	}
	is.field = field
	for i := 0; i < len(is.order) && len(field) > 1; i++ {
		j := i + is.rand.Below(len(is.order)-i)
		is.order[i], is.order[j] = is.order[j], is.order[i]
		c, least, kept := is.order[i], uint32(math.MaxUint32), 0
		for _, m := range field {
			e := is.members[m].errors[c]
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
	return field[is.rand.Below(len(field))]
}

func (is *island) cull() {
	keep := make([]bool, len(is.members))
	for range len(is.members)/2 - 1 {
		keep[is.choose()] = true
	}
	best := is.best()
	var kept []member
	clear(is.behaviour)
	for i := range is.members {
		if m := &is.members[i]; keep[i] || m == best {
			is.behaviour[hash(m.errors)] = len(kept)
			kept = append(kept, *m)
		}
	}
	is.members = kept
}
