package search

import (
	"cmp"
	"math"
	"slices"
)

// A member is a program on an island.
type member struct {
	genes  []uint32
	errors []uint32 // on each group
	total  uint64   // their sum
}

func sum(errors []uint32) (total uint64) {
	for _, e := range errors {
		total += uint64(e)
	}
	return total
}

func zeros(errors []uint32) (n int) {
	for _, e := range errors {
		if e == 0 {
			n++
		}
	}
	return n
}

// A population is what an island keeps between its turns.
type population struct {
	settingsSeed uint64
	groups       [][]int // the cases on which members are graded
	members      []member
	idle         Work // since a member last set a record
	restarts     uint64
}

func (p *population) encode() []byte {
	w := &writer{}
	w.uint(p.settingsSeed)
	w.uint(uint64(p.idle))
	w.uint(p.restarts)
	w.int(len(p.groups))
	for _, group := range p.groups {
		writeList(w, group)
	}
	w.int(len(p.members))
	for _, m := range p.members {
		writeList(w, m.genes)
		writeList(w, m.errors)
	}
	return w.data
}

// decodePopulation reads an island whose jobs have so many cases. No data is an island that has yet to start.
func decodePopulation(data []byte, space Space, cases, mostMembers int) (population, error) {
	if len(data) == 0 {
		return population{}, nil
	}
	r := &reader{data: data}
	p := population{settingsSeed: r.any(), idle: Work(r.any()), restarts: r.uint(1 << 32)}
	room := max(maxSample, cases)
	p.groups = make([][]int, r.count(room))
	for i := range p.groups {
		p.groups[i] = readList(r, room, cases-1)
		r.require(len(p.groups[i]) > 0)
		room -= len(p.groups[i])
	}
	p.members = make([]member, r.count(mostMembers))
	r.require(len(p.groups) > 0 && len(p.members) > 0)
	for i := range p.members {
		genes := r.genes(space)
		errors := readList(r, len(p.groups), uint32(math.MaxUint32))
		r.require(len(errors) == len(p.groups))
		p.members[i] = member{genes, errors, sum(errors)}
	}
	return p, r.close()
}

// best returns the member with the lowest total, and of those the shortest.
func (p *population) best() *member {
	best := &p.members[0]
	for i := range p.members {
		if m := &p.members[i]; m.total < best.total || m.total == best.total && len(m.genes) < len(best.genes) {
			best = m
		}
	}
	return best
}

// maxOffers is how many programs an island shows the coordinator after a turn.
const maxOffers = 8

// offers returns the best member, the one that passes the most groups, and a
// spread of those that are better than all shorter ones.
func (p *population) offers(r *Rand) (programs [][]uint32) {
	if len(p.members) == 0 {
		return nil
	}
	byLength := slices.Clone(p.members)
	slices.SortStableFunc(byLength, func(a, b member) int { return cmp.Or(len(a.genes)-len(b.genes), cmp.Compare(a.total, b.total)) })
	mostPassing, record := byLength[0], uint64(math.MaxUint64)
	for _, m := range byLength {
		if zeros(m.errors) > zeros(mostPassing.errors) {
			mostPassing = m
		}
		if m.total < record {
			programs = append(programs, m.genes)
			record = m.total
		}
	}
	slices.Reverse(programs)
	for len(programs) >= maxOffers {
		dropped := 1 + r.Below(len(programs)-1)
		programs = slices.Delete(programs, dropped, dropped+1)
	}
	return append(programs, mostPassing.genes)
}

// A Census describes an island at the end of its turn. Errors are summed over its groups of cases.
type Census struct {
	Members    int // each behaves differently
	Groups     int
	BestError  uint64
	MeanError  float64
	MeanLength float64 // in genes
	Restarts   uint64
}

func (p *population) census() Census {
	if len(p.members) == 0 {
		return Census{}
	}
	var errors, genes uint64
	for _, m := range p.members {
		errors += m.total
		genes += uint64(len(m.genes))
	}
	n := float64(len(p.members))
	return Census{len(p.members), len(p.groups), p.best().total, float64(errors) / n, float64(genes) / n, p.restarts}
}
