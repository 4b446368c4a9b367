package graph

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sort"
)

// maxSwaps bounds the work of ordering to about a tenth of a second, after the first round.
const maxSwaps = 5_000_000

// crossingCost is what a crossing costs, where a node on the wrong side of a lane costs 1.
const crossingCost = 1000

// order sorts the items from left to right, and returns how many arrows cross.
// One order serves all rows, so two lanes never cross, and each can run straight.
//
// The method is sifting: each item in turn moves to wherever the fewest arrows cross.
// Every sixth round, some items are first moved at random, to leave a local minimum.
func (l *layout) order() int {
	cost := crossingCost * l.firstOrder()
	best, least := slices.Clone(l.items), cost
	random := rand.New(rand.NewPCG(1, 1)) // the same picture every time
	biases := [...]int{0, 0, 1, 0, -1, 0}
	n := len(l.items)
	for round := 0; least > 0 && round <= min(maxSwaps/(3*n*n), 240); round++ {
		if round > 0 && round%6 == 0 {
			for range 1 + n/4 {
				cost += l.move(l.items[random.IntN(n)], random.IntN(n))
			}
		}
		for _, it := range slices.Clone(l.items) {
			cost += l.sift(it, biases[round%6])
		}
		if cost < least {
			least = cost
			copy(best, l.items)
		}
	}
	l.setOrder(best)
	return least / crossingCost
}

// firstOrder puts the lanes that rise on the left and those that fall on the
// right, the longest outermost. It returns how many arrows then cross.
func (l *layout) firstOrder() (crossings int) {
	key := make([]int, len(l.items))
	for i, it := range l.items {
		key[i] = i
		if it.rises {
			key[i] = it.top - it.bottom - 1
		} else if it.node == nil {
			key[i] = len(key) + it.bottom - it.top
		}
	}
	l.setOrder(slices.SortedStableFunc(slices.Values(l.items), func(a, b *item) int { return cmp.Compare(key[a.index], key[b.index]) }))
	for i, r := range l.rows {
		var ends []int // sorted: where the arrows from the items to the left end in the next row
		for _, it := range r.items {
			next := it.linked(it.below, it.bottom == i)
			for _, to := range next {
				crossings += len(ends) - sort.SearchInts(ends, to.index+1)
			}
			for _, to := range next {
				ends = slices.Insert(ends, sort.SearchInts(ends, to.index), to.index)
			}
		}
	}
	return crossings
}

func (l *layout) setOrder(items []*item) {
	l.items = items
	clear(l.rows)
	for i, it := range items {
		it.index = i
		for r := it.top; r <= it.bottom; r++ {
			l.rows[r].items = append(l.rows[r].items, it)
		}
	}
}

// move takes an item to an index, and returns the change in cost.
func (l *layout) move(it *item, index int) (change int) {
	for it.index > index {
		change += l.swap(it.index - 1)
	}
	for it.index < index {
		change += l.swap(it.index)
	}
	return change
}

// sift moves an item to its best place, and returns the change in cost.
// Of equal places it takes the first, the nearest or the last, for a bias of -1, 0 or 1.
func (l *layout) sift(it *item, bias int) int {
	home := it.index
	change := l.move(it, 0)
	best, least := 0, change
	for it.index < len(l.items)-1 {
		change += l.swap(it.index)
		nearer := max(it.index-home, home-it.index) < max(best-home, home-best)
		if change < least || change == least && (bias > 0 || bias == 0 && nearer) {
			best, least = it.index, change
		}
	}
	l.move(it, best)
	return least
}

// swap exchanges the items at i and i+1, and returns the change in cost.
func (l *layout) swap(i int) (change int) {
	a, b := l.items[i], l.items[i+1]
	if top, bottom := max(a.top, b.top), min(a.bottom, b.bottom); top <= bottom {
		change = orderedPairs(a.linked(a.above, a.top == top), b.linked(b.above, b.top == top)) +
			orderedPairs(a.linked(a.below, a.bottom == bottom), b.linked(b.below, b.bottom == bottom))
		change = crossingCost*change + wrongSide(b, a) - wrongSide(a, b)
	}
	l.items[i], l.items[i+1] = b, a
	a.index, b.index = i+1, i
	return change
}

// wrongSide is 1 if a node is left of a lane that rises. Loops read best when they all return on one side.
func wrongSide(left, right *item) int {
	if left.node != nil && right.rises {
		return 1
	}
	return 0
}

// linked returns what an item is joined to in the next row: others if it ends in this row, and otherwise itself.
func (it *item) linked(others []*item, ends bool) []*item {
	if ends {
		return others
	}
	return []*item{it}
}

// orderedPairs counts the pairs whose first item is left of the second, less those where it is right.
func orderedPairs(first, second []*item) (n int) {
	for _, a := range first {
		for _, b := range second {
			n += cmp.Compare(b.index, a.index)
		}
	}
	return n
}
