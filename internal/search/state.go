package search

import "math"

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

// A state is what an island keeps between its turns.
type state struct {
	life     uint64  // the seed of its temper
	groups   [][]int // the cases on which members are graded
	members  []member
	idle     uint64 // evaluations since a member last set a record
	restarts uint64
}

func (s *state) encode() []byte {
	w := &writer{}
	for _, n := range []uint64{s.life, s.idle, s.restarts} {
		w.uint(n)
	}
	w.int(len(s.groups))
	for _, group := range s.groups {
		writeList(w, group)
	}
	w.int(len(s.members))
	for _, m := range s.members {
		writeList(w, m.genes)
		writeList(w, m.errors)
	}
	return w.data
}

// decodeState reads an island whose pool has so many cases. No data is an island that has yet to start.
func decodeState(data []byte, space Space, pool, population int) (state, error) {
	if len(data) == 0 {
		return state{}, nil
	}
	r := &reader{data: data}
	s := state{life: r.any(), idle: r.any(), restarts: r.uint(1 << 32)}
	room := max(maxActive, pool)
	s.groups = make([][]int, r.count(room))
	for i := range s.groups {
		s.groups[i] = readList(r, room, pool-1)
		r.require(len(s.groups[i]) > 0)
		room -= len(s.groups[i])
	}
	s.members = make([]member, r.count(population))
	r.require(len(s.groups) > 0 && len(s.members) > 0)
	for i := range s.members {
		genes, errors := r.genes(space), readList(r, len(s.groups), uint32(math.MaxUint32))
		r.require(len(errors) == len(s.groups))
		s.members[i] = member{genes, errors, sum(errors)}
	}
	return s, r.close()
}

// best returns the member with the lowest total, and of those the shortest.
func (s *state) best() *member {
	best := &s.members[0]
	for i := range s.members {
		if m := &s.members[i]; m.total < best.total || m.total == best.total && len(m.genes) < len(best.genes) {
			best = m
		}
	}
	return best
}

// A Census describes an island at the end of its turn. Errors are summed over its groups of cases.
type Census struct {
	Members    int // each behaves differently
	Groups     int
	BestError  uint64
	MeanError  float64
	MeanLength float64
	Restarts   uint64
}

func (s *state) census() Census {
	if len(s.members) == 0 {
		return Census{}
	}
	var errors, genes uint64
	for _, m := range s.members {
		errors, genes = errors+m.total, genes+uint64(len(m.genes))
	}
	n := float64(len(s.members))
	return Census{len(s.members), len(s.groups), s.best().total, float64(errors) / n, float64(genes) / n, s.restarts}
}
