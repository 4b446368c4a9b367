package search

import (
	"context"
	"math"
	"slices"
)

// turnWork ends a turn that has not used up its quota of programs.
const turnWork Work = 60_000_000

// An island is a population during its turn. It holds one program for each
// behaviour, that is each row of errors, and lets that program drift.
type island struct {
	population
	job     job
	meter   // with the context and the space
	traits  Traits
	rand    *Rand
	breeder Breeder
	seen    seenSet
	tried   int      // programs in this turn
	fit     []uint32 // one that passes all of the job's cases, which ends the turn
	counted Work     // how much of the work has been added to idle

	chooseOwn func() int // nil unless there is an Operators.Select

	settings   settings
	sample     *sample
	behaviours map[uint64]int // the index of a member, by the hash of its errors
	ideal      []uint32       // the lowest error of any member on each group
	record     uint64         // the lowest total

	// Buffers.
	parent       member
	brood        [][]uint32
	broodGenes   []uint32
	parentBlock  []uint32 // the parent's errors on the block that screens its children
	childErrors  []uint32
	order, field []int // for lexicase
}

// takeTurn breeds an island until the turn is used up, a program passes all of
// the job's cases, or ctx ends. A smaller quota only cuts the same turn short.
func takeTurn(ctx context.Context, j job, space Space, p population) outcome {
	r := NewRand(j.seed, firstTurnStream+j.generation)
	is := &island{
		population: p, job: j, meter: meter{ctx: ctx, space: space}, traits: space.Traits(),
		rand: r, breeder: space.Breeder(r), seen: newSeenSet(j.quota + len(p.members)),
	}
	is.adoptOperators()
	is.begin()
	for is.goesOn() {
		if is.idle >= patience(j.rank, is.restarts) {
			is.restart()
		} else {
			is.breed()
		}
		is.idle += is.work - is.counted
		is.counted = is.work
	}
	return outcome{generation: j.generation, tried: is.tried, effort: is.effort, fit: is.fit, offers: is.offers(r), population: is.encode()}
}

func (is *island) goesOn() bool {
	return is.tried < is.job.quota && is.work < turnWork && is.fit == nil && is.ctx.Err() == nil
}

// begin takes up the last turn, and lets the newcomers in.
func (is *island) begin() {
	if len(is.members) == 0 || is.job.restart {
		is.restart()
	} else {
		is.prepare()
		for _, m := range is.members {
			is.seen.add(m.genes)
		}
		is.verify() // the coordinator may have added a case
	}
	is.admitAll(is.job.newcomers)
}

func (is *island) admitAll(programs [][]uint32) {
	for _, genes := range programs {
		if is.fit == nil && is.ctx.Err() == nil {
			is.admit(genes, nil, false)
		}
	}
}

// restart begins again with new settings, a new sample and one random program.
// The first start, and every other one after it, also has the user's programs.
func (is *island) restart() {
	if len(is.members) > 0 {
		is.restarts++
	}
	is.members = nil
	is.idle = 0
	is.settingsSeed = uint64(is.rand.Below(math.MaxInt32))
	is.groups = drawSample(is.rand, is.space, drawSettings(is.settingsSeed, is.traits))
	is.prepare()
	if is.restarts%2 == 0 {
		is.admitAll(is.job.start)
	}
	is.tried++
	is.admitAll([][]uint32{is.breeder.New()})
}

// prepare builds what depends on the groups.
func (is *island) prepare() {
	is.settings = drawSettings(is.settingsSeed, is.traits)
	is.sample = newSample(&is.meter, is.groups, is.settings.view)
	is.childErrors = make([]uint32, len(is.groups))
	is.order = upTo(len(is.groups))
	is.indexAll()
}

// indexAll builds what depends on the members.
func (is *island) indexAll() {
	is.behaviours = make(map[uint64]int, len(is.members))
	is.ideal = slices.Repeat([]uint32{math.MaxUint32}, len(is.groups))
	is.record = math.MaxUint64
	for i := range is.members {
		is.index(i)
	}
}

// index adds a member to the index, and reports whether it sets a record, in total or on a group.
func (is *island) index(i int) bool {
	m := &is.members[i]
	better := m.total < is.record || !is.traits.inBlocks() && beats(m.errors, is.ideal)
	is.behaviours[hash(m.errors)] = i
	is.record = min(is.record, m.total)
	for g, e := range m.errors {
		is.ideal[g] = min(is.ideal[g], e)
	}
	return better
}

// admit grades a child. It may replace the member that behaves alike. Otherwise it joins
// if it has no parent, or improves on that. One that drifts has passed mayGrow for its parent.
func (is *island) admit(child []uint32, parent *member, drifts bool) {
	errors := is.childErrors
	is.sample.grade(child, errors)
	if is.ctx.Err() != nil && (!is.traits.Joint || errors[0] == Unjudged) {
		return
	}
	if at, ok := is.behaviours[hash(errors)]; ok {
		if m := &is.members[at]; drifts && slices.Equal(errors, parent.errors) || is.mayGrow(child, m.genes) {
			m.genes = append(m.genes[:0], child...)
		}
		return
	}
	if parent != nil && !is.improvesOn(parent, child, errors) {
		return
	}
	if len(is.members) == is.job.population {
		is.cull()
	}
	is.members = append(is.members, member{append([]uint32{}, child...), slices.Clone(errors), sum(errors)})
	if is.index(len(is.members) - 1) {
		is.idle = 0
		is.verify()
	}
}

// improvesOn reports whether a child beats its parent on some group or, where programs tend to bloat, is shorter.
func (is *island) improvesOn(parent *member, child, errors []uint32) bool {
	return beats(errors, parent.errors) || is.traits.inBlocks() && len(child) < len(parent.genes)
}

// mayGrow decides whether a child may take the place of a program that is no worse.
func (is *island) mayGrow(child, genes []uint32) bool {
	for range len(child) - len(genes) {
		if is.rand.Below(100) >= is.settings.growth {
			return false
		}
	}
	return true
}

// verify tries any member that has no error on all of the job's cases. That
// makes it the fit, or makes a case that it fails a group of its own.
func (is *island) verify() {
	const outOfPatience = maxCount
	for is.record == 0 && is.ctx.Err() == nil {
		best := is.best()
		errors := is.grader(upTo(len(is.job.problem.Cases)), Exact)(best.genes)
		failed := slices.IndexFunc(errors, func(e uint32) bool { return e > 0 })
		switch {
		case is.ctx.Err() != nil:
		case failed < 0:
			best.genes = simplify(&is.meter, best.genes, is.rand, turnWork)
			if is.space.Fits(best.genes) {
				is.fit = append([]uint32{}, best.genes...)
			} else {
				is.idle = outOfPatience
			}
		case len(is.sample.cases) >= maxSample || slices.Contains(is.sample.cases, failed):
			is.idle = outOfPatience // patching case after case leads nowhere
		default:
			is.addGroup(failed)
			continue
		}
		return
	}
}

func (is *island) addGroup(c int) {
	grade := is.grader([]int{c}, is.settings.view)
	added := make([]uint32, len(is.members))
	for i, m := range is.members {
		added[i] = grade(m.genes)[0]
	}
	if is.ctx.Err() != nil {
		return
	}
	for i := range is.members {
		m := &is.members[i]
		m.errors = append(m.errors, added[i])
		m.total = sum(m.errors)
	}
	is.groups = append(is.groups, []int{c})
	is.prepare()
}
