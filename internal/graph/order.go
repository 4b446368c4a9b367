package graph

import (
	"cmp"
	"slices"
)

// order sorts the items from left to right. One order serves all rows, so two
// lanes never cross, and each can run straight.
//
// It begins with the lanes that rise on the left, the longest outermost, and
// then moves each item in turn to wherever the fewest arrows cross.
func (l *layout) order() {
	key := make([]int, len(l.items))
	for i := range key {
		key[i] = i
	}
	for _, e := range l.edges {
		if e.lane != nil && e.rises {
			key[e.lane.index] = e.lane.top - e.lane.bottom - 1
		} else if e.lane != nil {
			key[e.lane.index] = len(key) + e.lane.bottom - e.lane.top
		}
	}
	slices.SortStableFunc(l.items, func(a, b *item) int { return cmp.Compare(key[a.index], key[b.index]) })
	for i, it := range l.items {
		it.index = i
	}
	l.untangle()
	for _, it := range l.items {
		for r := it.top; r <= it.bottom; r++ {
			l.rows[r].items = append(l.rows[r].items, it)
		}
	}
}

// untangle sifts every item, round after round. In every other round an item
// takes the furthest of its best places, which lets its neighbours follow it. The first of the best orders is kept.
func (l *layout) untangle() {
	const effort = 20_000_000 // swaps, which is a few tenths of a second
	best, least, crossings := slices.Clone(l.items), 0, 0
	for round := range min(max(effort/len(best)/len(best)/3, 1), 24) {
		for _, it := range slices.Clone(l.items) {
			crossings += l.sift(it, [...]int{0, 0, 1, 0, 0, -1}[round%6])
		}
		if crossings < least {
			least = crossings
			copy(best, l.items)
		}
	}
	for i, it := range best {
		l.items[i], it.index = it, i
	}
}

// sift moves an item to its best place, and returns the change in crossings.
// Of equal places it takes the first, the nearest or the last, for a lean of -1, 0 or 1.
func (l *layout) sift(it *item, lean int) int {
	home, change := it.index, 0
	for it.index > 0 {
		change += l.swap(it.index - 1)
	}
	best, least := 0, change
	for it.index < len(l.items)-1 {
		change += l.swap(it.index)
		nearer := max(it.index-home, home-it.index) < max(best-home, home-best)
		if change < least || change == least && (lean > 0 || lean == 0 && nearer) {
			best, least = it.index, change
		}
	}
	for it.index > best {
		l.swap(it.index - 1)
	}
	return least
}

// swap exchanges the items at i and i+1, and returns the change in crossings.
func (l *layout) swap(i int) (change int) {
	a, b := l.items[i], l.items[i+1]
	if top, bottom := max(a.top, b.top), min(a.bottom, b.bottom); top <= bottom {
		change = inOrder(a.joins(a.above, a.top == top), b.joins(b.above, b.top == top)) +
			inOrder(a.joins(a.below, a.bottom == bottom), b.joins(b.below, b.bottom == bottom))
	}
	l.items[i], l.items[i+1], a.index, b.index = b, a, i+1, i
	return change
}

// joins returns what an item leads to in the next row: others if it ends here, and otherwise itself.
func (it *item) joins(others []*item, ends bool) []*item {
	if ends {
		return others
	}
	return []*item{it}
}

// inOrder counts the pairs whose first item is left of the second, less those where it is right.
func inOrder(first, second []*item) (n int) {
	for _, a := range first {
		for _, b := range second {
			n += cmp.Compare(b.index, a.index)
		}
	}
	return n
}
