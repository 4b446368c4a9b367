package graph

import "math"

// A solver chooses whole numbers so that their differences meet constraints at the least cost.
// It chooses the rows, and then the columns. The problem is the dual of a minimum-cost flow,
// which it solves by successive shortest paths.
type solver struct {
	value  []int
	arcs   []arc   // in pairs, so that i^1 is the reverse of i
	from   [][]int // the arcs that leave each number
	excess []int   // the flow into each number, less the flow out of it
}

// An arc is an edge of the flow network. While it has capacity, the number that it leads to
// is at least gap above the one that it leaves.
type arc struct{ to, gap, capacity int }

// forbidden is the cost that makes a constraint absolute.
const forbidden = math.MaxInt32

// newSolver starts from values, which must meet every absolute constraint.
func newSolver(values []int) *solver {
	return &solver{value: values, from: make([][]int, len(values)), excess: make([]int, len(values))}
}

// constrain asks that number b be gap above number a. Each unit less costs under, and each unit more costs over.
func (s *solver) constrain(a, b, gap, under, over int) {
	i := len(s.arcs)
	s.arcs = append(s.arcs, arc{b, gap, under}, arc{a, -gap, over})
	s.from[a] = append(s.from[a], i)
	s.from[b] = append(s.from[b], i+1)
	if s.slack(i) < 0 {
		s.push(i, under)
	} else if s.slack(i) > 0 {
		s.push(i+1, over)
	}
}

func (s *solver) slack(i int) int {
	return s.value[s.arcs[i].to] - s.value[s.arcs[i^1].to] - s.arcs[i].gap
}

func (s *solver) push(i, amount int) {
	a, back := &s.arcs[i], &s.arcs[i^1]
	if a.capacity != forbidden {
		a.capacity -= amount
	}
	if back.capacity != forbidden {
		back.capacity += amount
	}
	s.excess[a.to] += amount
	s.excess[back.to] -= amount
}

func (s *solver) solve() []int {
	search := search{solver: s, distance: make([]int, len(s.value)), via: make([]int, len(s.value)), visitedIn: make([]int, len(s.value))}
	for source := range s.value {
		for s.excess[source] > 0 {
			sink := search.nearestSink(source)
			amount := min(s.excess[source], -s.excess[sink])
			for v := sink; v != source; v = s.arcs[search.via[v]^1].to {
				amount = min(amount, s.arcs[search.via[v]].capacity)
			}
			for v := sink; v != source; v = s.arcs[search.via[v]^1].to {
				s.push(search.via[v], amount)
			}
		}
	}
	return s.value
}

// A search is Dijkstra's algorithm, with each arc's slack as its length.
type search struct {
	*solver
	distance, via []int
	visitedIn     []int // the generation in which each distance was set, which saves clearing them
	generation    int
}

// nearestSink finds the nearest number whose excess is negative, and shifts the values so that the path to it has no slack.
func (s *search) nearestSink(source int) int {
	s.generation++
	s.distance[source] = 0
	s.visitedIn[source] = s.generation
	seen := []int{source} // those before settled have their final distance
	for settled := 0; ; settled++ {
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
			to := s.arcs[i].to
			distance := s.distance[v] + s.slack(i)
			if s.arcs[i].capacity == 0 || s.visitedIn[to] == s.generation && s.distance[to] <= distance {
				continue
			}
			if s.visitedIn[to] != s.generation {
				seen = append(seen, to)
			}
			s.distance[to] = distance
			s.via[to] = i
			s.visitedIn[to] = s.generation
		}
	}
}
