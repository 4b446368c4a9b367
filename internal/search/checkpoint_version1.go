package search

import (
	"context"
	"math"
)

// readVersion1 reads the progress of a search that knew only single instructions,
// and bred on all of its cases. Its counts and history go on. Half of the islands
// keep to single instructions, and take in all the old programs as newcomers.
func (s *Search) readVersion1(r *reader) {
	space := s.spaces[Single]
	s.generation = r.counter()
	r.counter() // the sum of the quotas
	s.evaluations = r.counter()
	solved := r.bool()
	champion := Genome{Single, r.genes(space)}
	s.readHistory(r)

	s.planIslands(2)
	var heirs []*plan
	for i := range s.islands {
		if s.islands[i].set == Single {
			heirs = append(heirs, &s.islands[i])
		}
	}
	for i := range s.islands {
		// A population is written as it is today, apart from the unit of its idle time.
		old, err := decodePopulation(r.bytes(), space, poolCases+maxExtra+len(s.training), s.opts.Population)
		r.require(err == nil)
		r.genes(space) // the migrant, which is some island's champion
		r.genes(space) // the champion, which is a member
		readList(r, maxExtra, math.MaxInt32)
		heir := heirs[i%len(heirs)]
		for _, m := range old.members {
			heir.newcomers = append(heir.newcomers, m.genes)
			heir.sawLargest = s.hasReserve()
		}
	}
	if r.err != nil || s.generation == 0 {
		return
	}
	s.consider(context.Background(), champion)
	if solved && s.passesPlainly(context.Background(), champion) {
		s.solution = &solution{champion, s.hasReserve()}
		s.work = maxCount / 2 // that search had ended, so this one does not look further
	}
}
