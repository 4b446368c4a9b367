package fold

import "slices"

// A block is one step, or one pass of a loop. It is immutable.
type block struct {
	from, to int32  // lines; the same for a loop
	body     []move // nil for a step
	height   int    // of nesting: 0 for a step, 1 for a loop of steps; also names the loop's index in polys
	summary

	shape    uint64  // a hash of the lines, with no regard to counts
	bodyHash residue // the fingerprint of body, counts included
}

// A move is a block and how often it runs in a row: once, if it is a step. Inside a
// body, the count may depend on the index of any loop around it.
type move struct {
	*block
	count poly
}

func newStep(lines []Line, from int32, empty bool) *block {
	line := lines[from]
	b := &block{from: from, to: line.Next, summary: stepSummary(line, empty), shape: mix(uint64(from)<<1 + 2)}
	if empty {
		b.to, b.shape = line.Else, mix(uint64(from)<<1+3)
	}
	return b
}

// newLoop returns the loop that repeats body, which must not change afterwards. It
// returns nil if body does not end where it starts, or cannot be summarized.
func newLoop(m *meter, body []move) *block {
	b := &block{from: body[0].from, to: body[0].from, body: body, height: heightAbove(body)}
	for i, next := range body {
		if next.to != body[(i+1)%len(body)].from {
			return nil
		}
		b.shape = mix(b.shape + next.shape)
		b.bodyHash = b.bodyHash.extend(next.fingerprint())
	}
	var ok bool
	if b.summary, ok = summarize(m, body); !ok {
		return nil
	}
	m.spend(loopCost)
	return b
}

func heightAbove(body []move) (height int) {
	for _, m := range body {
		height = max(height, m.height+1)
	}
	return height
}

// fitLoop guesses a loop from its first few passes, which have equally many
// moves. Counts that differ become polys in index. It returns nil if the
// passes differ in more than their counts.
func fitLoop(m *meter, index int, passes [][]move) *block {
	body := slices.Clone(passes[0])
	counts := make([]poly, len(passes))
	for i := range body {
		first, alike := body[i].block, true
		for k, pass := range passes {
			if b := pass[i]; b.shape != first.shape || b.height != first.height || len(b.body) != len(first.body) {
				return nil
			}
			counts[k] = pass[i].count
			alike = alike && pass[i].bodyHash == first.bodyHash
		}
		if first.body != nil {
			body[i].count = interpolate(index, counts)
		}
		if alike {
			continue
		}
		inner := make([][]move, len(passes))
		for k, pass := range passes {
			inner[k] = pass[i].body
		}
		body[i].block = fitLoop(m, index, inner)
		if body[i].block == nil {
			return nil
		}
	}
	return newLoop(m, body)
}

// lines returns the lines that b runs, in rising order.
func (b *block) lines() []int {
	var lines []int
	seen := map[*block]bool{}
	var visit func(*block)
	visit = func(b *block) {
		if !seen[b] {
			seen[b] = true
			lines = append(lines, int(b.from))
			for _, m := range b.body {
				visit(m.block)
			}
		}
	}
	visit(b)
	slices.Sort(lines)
	return slices.Compact(lines)
}
