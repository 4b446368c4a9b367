package graph

import "math"

// A system finds whole numbers that keep given distances at the least cost. It
// chooses the rows and then the columns. The problem is the dual of a cheapest
// flow, which it solves by shortest paths.
type system struct {
	value  []int
	arcs   []arc   // in pairs, so that i^1 is the reverse of i
	from   [][]int // the arcs that leave each number
	excess []int
}

// While an arc has room, its far end is at least gap above its near end.
type arc struct{ to, gap, room int }

// forbidden is the cost of what must not be.
const forbidden = math.MaxInt32

// newSystem starts from values that break no tie that is forbidden to break.
func newSystem(values []int) *system {
	return &system{value: values, from: make([][]int, len(values)), excess: make([]int, len(values))}
}

// tie asks that number b be gap above number a. Each unit less costs under, and each unit more costs over.
func (s *system) tie(a, b, gap, under, over int) {
	i := len(s.arcs)
	s.arcs = append(s.arcs, arc{b, gap, under}, arc{a, -gap, over})
	s.from[a], s.from[b] = append(s.from[a], i), append(s.from[b], i+1)
	if s.slack(i) < 0 {
		s.push(i, under)
	} else if s.slack(i) > 0 {
		s.push(i+1, over)
	}
}

func (s *system) slack(i int) int {
	return s.value[s.arcs[i].to] - s.value[s.arcs[i^1].to] - s.arcs[i].gap
}

func (s *system) push(i, amount int) {
	a, back := &s.arcs[i], &s.arcs[i^1]
	if a.room != forbidden {
		a.room -= amount
	}
	if back.room != forbidden {
		back.room += amount
	}
	s.excess[a.to] += amount
	s.excess[back.to] -= amount
}

func (s *system) solve() []int {
	search := search{system: s, distance: make([]int, len(s.value)), via: make([]int, len(s.value)), round: make([]int, len(s.value))}
	for source := range s.value {
		for s.excess[source] > 0 {
			sink := search.nearestSink(source)
			amount := min(s.excess[source], -s.excess[sink])
			for v := sink; v != source; v = s.arcs[search.via[v]^1].to {
				amount = min(amount, s.arcs[search.via[v]].room)
			}
			for v := sink; v != source; v = s.arcs[search.via[v]^1].to {
				s.push(search.via[v], amount)
			}
		}
	}
	return s.value
}

// A search is Dijkstra's, by slack.
type search struct {
	*system
	distance, via []int
	round         []int // in which each distance was set
	now           int
}

// nearestSink finds a number with less than no excess, and moves the values so that the way there has no slack.
func (s *search) nearestSink(source int) int {
	s.now++
	s.distance[source], s.round[source] = 0, s.now
	for seen, settled := []int{source}, 0; ; settled++ {
		for i := settled + 1; i < len(seen); i++ {
			if s.distance[seen[i]] < s.distance[seen[settled]] {
				seen[i], seen[settled] = seen[settled], seen[i]
			}
		}
		v := seen[settled]
		if s.excess[v] < 0 {
			for _, u := range seen[:settled] {
				s.value[u] += s.distance[v] - s.distance[u]
			}
			return v
		}
		for _, i := range s.from[v] {
			to, distance := s.arcs[i].to, s.distance[v]+s.slack(i)
			if s.arcs[i].room == 0 || s.round[to] == s.now && s.distance[to] <= distance {
				continue
			}
			if s.round[to] != s.now {
				seen = append(seen, to)
			}
			s.distance[to], s.via[to], s.round[to] = distance, i, s.now
		}
	}
}
