package fold

import "slices"

// A block is one step, or one pass of a loop. It is immutable.
type block struct {
	from, to int32  // lines; the same for a loop
	body     []move // nil for a step
	height   int    // 0 for a step, else above that of all in body; names the loop's index
	summary

	shape uint64  // a hash of the lines, with no regard to counts
	print residue // of body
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

// newLoop keeps body. It returns nil unless that is a cycle with a summary.
func newLoop(m *meter, body []move) *block {
	b := &block{from: body[0].from, to: body[0].from, body: body, height: heightAbove(body)}
	for i, next := range body {
		if next.to != body[(i+1)%len(body)].from {
			return nil
		}
		b.shape, b.print = mix(b.shape+next.shape), b.print.then(next.fingerprint())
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

// fitLoop guesses the loop that has the given passes, which are of equal length, as
// its first ones. Counts that differ become polys in index. It returns nil if the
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
			counts[k], alike = pass[i].count, alike && pass[i].print == first.print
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
		if body[i].block = fitLoop(m, index, inner); body[i].block == nil {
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
			seen[b], lines = true, append(lines, int(b.from))
			for _, m := range b.body {
				visit(m.block)
			}
		}
	}
	visit(b)
	slices.Sort(lines)
	return slices.Compact(lines)
}
