package search

import (
	"context"
	"math"
	"slices"
)

const (
	// brood is how many children a chosen parent has. They share the cost of
	// choosing it, and run much alike, which the CPU's branch predictor rewards.
	brood = 96
	// One in so many children that equal their parent on the probe is graded.
	// That is enough to drift across a plateau, where grading all would halve the rate.
	drift = 4
)

// An island is a population during its turn. It holds one program for each
// behaviour, that is each row of errors, and lets that program drift.
type island struct {
	state
	job
	ctx    context.Context
	space  Space
	traits Traits
	rand   *Rand
	seen   seenSet

	temper    temper
	exam      *exam
	behaviour map[uint64]int // the index of a member, by the hash of its errors
	ideal     []uint32       // the lowest error of any member on each group
	record    uint64         // the lowest total
	spent     int
	solution  []uint32

	from         Parents
	parent       []uint32 // its errors
	child, marks []uint32 // the program on trial, and its errors
	order, field []int    // for lexicase
}

// takeTurn breeds an island until the job's quota is spent or a program passes
// all of the job's cases. A smaller quota only cuts the same turn short.
func takeTurn(ctx context.Context, j job, space Space, s state) outcome {
	is := &island{
		state: s, job: j, ctx: ctx, space: space, traits: space.Traits(),
		rand: NewRand(j.seed, firstTurnStream+j.generation),
		seen: newSeenSet(j.quota + len(s.members)),
	}
	if len(is.members) == 0 {
		is.restart()
	} else {
		is.prepare()
		for _, m := range is.members {
			is.seen.add(m.genes)
		}
		is.verify() // the coordinator may have added a case
	}
	if is.child = append(is.child[:0], j.migrant...); len(is.child) > 0 && is.going() && is.seen.add(is.child) {
		is.spent++
		is.admit(nil, false)
	}
	for is.going() && ctx.Err() == nil {
		if is.idle >= patience(j.island, is.restarts) {
			is.restart()
		} else {
			is.breed()
		}
	}
	out := outcome{generation: j.generation, spent: is.spent, claimed: is.solution != nil, champion: is.solution, state: is.state.encode()}
	if !out.claimed {
		out.champion = is.best().genes
	}
	return out
}

func (is *island) going() bool { return is.spent < is.quota && is.solution == nil }

// restart begins a new life: a new temper, new groups and one random program.
func (is *island) restart() {
	if len(is.members) > 0 {
		is.restarts++
	}
	is.life, is.members, is.idle = uint64(is.rand.Below(math.MaxInt32)), nil, 0
	is.groups = drawGroups(is.rand, is.space, drawTemper(is.life, is.traits))
	is.prepare()
	is.child = is.space.Random(is.rand, is.child[:0])
	is.seen.add(is.child)
	is.spent++
	is.admit(nil, false)
}

// prepare builds what depends on the groups.
func (is *island) prepare() {
	is.temper = drawTemper(is.life, is.traits)
	is.exam = newExam(is.space, is.groups, is.temper.view)
	is.marks, is.order = make([]uint32, len(is.groups)), upTo(len(is.groups))
	is.index()
}

// index builds what depends on the members.
func (is *island) index() {
	is.behaviour = make(map[uint64]int, len(is.members))
	is.ideal, is.record = slices.Repeat([]uint32{math.MaxUint32}, len(is.groups)), math.MaxUint64
	for i := range is.members {
		is.enrol(i)
	}
}

// enrol adds a member to the index, and reports whether it sets a record, in total or on a group.
func (is *island) enrol(i int) bool {
	m := &is.members[i]
	better := m.total < is.record || beats(m.errors, is.ideal)
	is.behaviour[hash(m.errors)], is.record = i, min(is.record, m.total)
	for g, e := range m.errors {
		is.ideal[g] = min(is.ideal[g], e)
	}
	return better
}

// breed tries a brood of one parent. Each child first runs on one case, the
// probe, which the parent mostly fails. Nearly all are no better there, and
// dropping them makes the search about three times as fast.
func (is *island) breed() {
	chosen, groups := &is.members[is.choose()], len(is.groups)
	is.parent = append(is.parent[:0], chosen.errors...)
	c := is.drawProbe()
	is.from = Parents{
		Genes: append(is.from.Genes[:0], chosen.genes...), Blamed: is.space.Blame(chosen.genes, c),
		Mate: is.members[is.rand.Below(len(is.members))].genes,
	}
	screened := groups > 1 && !is.traits.Joint
	probe, par := is.exam.probe(is.ctx, c), uint32(0)
	if screened {
		par = probe(is.from.Genes)
	}
	for n := 0; n < brood && is.going() && len(is.groups) == groups; n++ {
		is.spent++
		is.idle++
		if !is.conceive() {
			continue
		}
		if !screened {
			is.admit(is.parent, false)
		} else if e := probe(is.child); e < par || e == par && is.rand.OneIn(drift) && is.mayGrow(is.from.Genes) {
			is.admit(is.parent, e == par)
		}
	}
}

func (is *island) drawProbe() int {
	g := is.rand.Below(len(is.groups))
	for tries := 0; tries < 3 && is.parent[g] == 0; tries++ {
		g = is.rand.Below(len(is.groups))
	}
	return oneOf(is.rand, is.groups[g]...)
}

// conceive makes a child that this turn has not seen. It fails only where few programs are left to try.
func (is *island) conceive() bool {
	for range 16 {
		if is.selection == Random {
			is.child = is.space.Random(is.rand, is.child[:0])
		} else {
			is.child = is.space.Mutate(is.rand, is.child[:0], is.from)
		}
		if is.seen.add(is.child) {
			return true
		}
	}
	return false
}

// admit grades the child. It may replace the member that behaves alike, and
// otherwise joins if it beats the errors of its parent, if any, on some group.
// A child that has passed mayGrow for its parent need not do so again.
func (is *island) admit(parent []uint32, grown bool) {
	is.exam.score(is.ctx, is.child, is.marks)
	if at, ok := is.behaviour[hash(is.marks)]; ok {
		if m := &is.members[at]; grown && slices.Equal(is.marks, parent) || is.mayGrow(m.genes) {
			m.genes = append(m.genes[:0], is.child...)
		}
		return
	}
	if parent != nil && !beats(is.marks, parent) {
		return
	}
	if len(is.members) == is.population {
		is.cull()
	}
	is.members = append(is.members, member{slices.Clone(is.child), slices.Clone(is.marks), sum(is.marks)})
	if is.enrol(len(is.members) - 1) {
		is.idle = 0
		is.verify()
	}
}

// mayGrow decides whether the child may take the place of a program that is no worse.
func (is *island) mayGrow(genes []uint32) bool {
	for range len(is.child) - len(genes) {
		if is.rand.Below(100) >= is.temper.growth {
			return false
		}
	}
	return true
}

// verify tries any member that has no error on all of the job's cases. That
// makes it the solution, or makes a case that it fails a group of its own.
func (is *island) verify() {
	all := is.problem.Cases
	for is.record == 0 && is.ctx.Err() == nil {
		genes, errors := is.best().genes, make([]uint32, len(all))
		is.space.Grader(upTo(len(all)), Exact)(is.ctx, genes, errors)
		failed := slices.IndexFunc(errors, func(e uint32) bool { return e > 0 })
		if failed < 0 {
			is.solution = append([]uint32{}, genes...)
			return
		}
		if active := slices.Concat(is.groups...); len(active) >= maxActive || slices.Contains(active, failed) {
			is.idle = math.MaxInt64 // patching case after case leads nowhere: restart
			return
		}
		is.addGroup(failed)
	}
}

func (is *island) addGroup(c int) {
	probe := is.exam.probe(is.ctx, c)
	for i := range is.members {
		m := &is.members[i]
		m.errors = append(m.errors, probe(m.genes))
		m.total = sum(m.errors)
	}
	is.groups = append(is.groups, []int{c})
	is.prepare()
}
