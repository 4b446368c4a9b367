package fold

import "slices"

// A history is the latest moves of a run, kept so that it is quick to see
// whether they end in a repetition.
type history struct {
	entries []entry
	latest  []int32   // for each line, 1 + the place of the last move from it, or 0
	powers  []residue // of radix
	anchor  int       // a place in entries; see sinceAnchor
}

type entry struct {
	move
	earlier int32   // what latest held for the move's line
	before  residue // the fingerprint of all moves before this one
	through residue // and with it
}

const (
	// recentVisits is how many of the last visits to a line are tried as the start of a pass.
	recentVisits = 8

	// maxPasses is the most passes that are compared. Counts of degree d show after d + 2.
	maxPasses = 7
)

func newHistory(lines int) history {
	return history{latest: make([]int32, lines), powers: []residue{1}}
}

func (h *history) push(m move) {
	n := len(h.entries)
	var before residue
	if n > 0 {
		before = h.entries[n-1].through
	}
	if n == cap(h.entries) {
		h.entries = slices.Grow(h.entries, n+64) // append would grow by a quarter, and copy far more
	}
	h.entries = append(h.entries, entry{m, h.latest[m.from], before, before.extend(m.fingerprint())})
	h.latest[m.from] = int32(n + 1)
	if len(h.powers) == n+1 {
		h.powers = append(h.powers, h.powers[n].mul(radix))
	}
}

// drop removes the last n moves.
func (h *history) drop(n int) {
	keep := len(h.entries) - n
	for i := len(h.entries) - 1; i >= keep; i-- {
		h.latest[h.entries[i].from] = h.entries[i].earlier
	}
	clear(h.entries[keep:])
	h.entries = h.entries[:keep]
}

// repetition looks for a sequence of moves that repeats at the end of the history. It
// returns the sequence's length and how often it seems to occur, or 0 passes if none does.
func (h *history) repetition() (period, passes int) {
	n := len(h.entries)
	visit := h.latest[h.entries[n-1].to]
	for range recentVisits {
		period = n + 1 - int(visit)
		if visit == 0 || 2*period > n {
			return 0, 0
		}
		if passes = h.passes(period); passes > 0 {
			return period, passes
		}
		visit = h.entries[visit-1].earlier
	}
	if long := h.sinceAnchor(); long > period {
		return long, h.passes(long)
	}
	return 0, 0
}

// sinceAnchor returns a longer period to try, or 0. A long pass may visit each of its
// lines more than recentVisits times. As in Brent's algorithm, its period then shows as
// the distance from one marked move, the anchor, to a later move of the same shape. The
// anchor is a loop if there is one, and moves forward as the history grows.
func (h *history) sinceAnchor() int {
	last := len(h.entries) - 1
	if h.anchor > last || last-h.anchor > h.anchor/2 || h.entries[h.anchor].body == nil && h.entries[last].body != nil {
		h.anchor = last
	}
	if h.entries[h.anchor].shape != h.entries[last].shape {
		return 0
	}
	return last - h.anchor
}

// passes returns how many of the latest passes show that their fingerprints follow a
// polynomial, by a finite difference of 0: two if they are equal. It returns 0 if none do.
func (h *history) passes(period int) int {
	n := len(h.entries)
	first, last := &h.entries[n-period], &h.entries[n-1]
	most := maxPasses
	if last.body == nil {
		most = 2 // a pass with changing counts has a loop in it, and is found at the end of that
	}
	var differences [maxPasses]residue
	for k := 0; k < most && (k+1)*period <= n; k++ {
		start, end := &h.entries[n-(k+1)*period], &h.entries[n-1-k*period]
		if start.from != last.to || start.shape != first.shape || end.shape != last.shape {
			break
		}
		d := end.through.sub(start.before.mul(h.powers[period]))
		for order := range k {
			d, differences[order] = d.sub(differences[order]), d
		}
		differences[k] = d
		if d == 0 && k > 0 {
			return k + 1
		}
	}
	return 0
}

// last returns a copy of the latest passes, of period moves each, the earliest first.
func (h *history) last(period, passes int) [][]move {
	entries := h.entries[len(h.entries)-period*passes:]
	moves, cut := make([]move, len(entries)), make([][]move, passes)
	for i := range entries {
		moves[i] = entries[i].move
	}
	for k := range cut {
		cut[k] = moves[k*period:][:period]
	}
	return cut
}
