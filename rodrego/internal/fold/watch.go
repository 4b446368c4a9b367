package fold

import "slices"

// A cache holds what watching has found. Clearing it costs time, but changes no result.
type cache struct {
	history
	steps    []*block   // two for each line, made when first run
	loops    [][]*block // for each line, the fixed loops that start there, the longest pass first
	backoffs map[uint64]backoff
	words    int // of memory allocated for loops and counts, roughly, freed or not
}

// A backoff delays the next try at a loop whose summary was of no use.
type backoff struct{ tries, wait int }

const (
	loopsPerLine = 16

	// The history is cleared at baseMoves + movesPerLine·lines moves, so that a
	// loop as long as the program fits in it twice.
	baseMoves, movesPerLine = 1 << 17, 4

	// The whole cache is cleared above baseWords + wordsPerLine·lines words, plus
	// room for longNumbers numbers of the size of the step count.
	baseWords, wordsPerLine, longNumbers = 1 << 22, 128, 128
)

func newCache(lines int) *cache {
	return &cache{history: newHistory(lines), steps: make([]*block, 2*lines), loops: make([][]*block, lines),
		backoffs: map[uint64]backoff{}}
}

// evict clears what has outgrown its limit. longest is the size of the step count, in words.
func (c *cache) evict(longest int) {
	lines := len(c.loops)
	full := c.words > baseWords+wordsPerLine*lines+longNumbers*longest
	if full || len(c.entries) >= baseMoves+movesPerLine*lines {
		c.drop(len(c.entries))
	}
	if full {
		clear(c.loops)
		clear(c.backoffs)
		c.words = 0
	}
}

// watch runs move by move, and folds what repeats, for as long as that pays.
func (f *folder) watch() {
	if f.cache == nil {
		f.cache = newCache(len(f.lines))
	}
	for f.credit > 0 && f.running() {
		f.record(f.nextMove())
		for f.running() && f.foldRepetition() {
		}
		f.evict(f.Steps.words())
		f.lookForTrap()
	}
	f.drop(len(f.entries))
}

func (f *folder) record(m move) {
	f.push(m)
	f.words += m.count.value.words()
	f.spend(moveCost + m.count.value.words())
}

// nextMove runs a known loop if one applies, and otherwise a step. A loop must
// run twice, as when it was found, so that a history looks the same either way.
func (f *folder) nextMove() move {
	for _, b := range f.loops[f.Line] {
		if n := f.repeatFixed(b, 2); !n.is(0) || !f.running() {
			return move{b, poly{value: n}}
		}
	}
	from, line := int32(f.Line), f.lines[f.Line]
	empty := line.Op == Deb && f.Registers[line.Slot].IsZero()
	step := &f.steps[2*from]
	if empty {
		step = &f.steps[2*from+1]
	}
	if *step == nil {
		*step = newStep(f.lines, from, empty)
	}
	f.runSteps(1)
	return move{*step, constant(1)}
}

// foldRepetition makes a loop of the passes in which the history ends, if it does,
// runs the rest of that loop, and replaces the passes by one move.
func (f *folder) foldRepetition() bool {
	period, done := f.repetition()
	if done == 0 {
		return false
	}
	key := f.entries[len(f.entries)-1].shape + uint64(period)
	delay := f.backoffs[key]
	if delay.wait > 0 {
		f.backoffs[key] = backoff{delay.tries, delay.wait - 1}
		return false
	}
	b, n := f.continueLoop(f.last(period, done))
	if b == nil {
		f.backoffs[key] = backoff{delay.tries + 1, 1<<min(delay.tries, 20) - 1}
		return false
	}
	delete(f.backoffs, key)
	f.drop(period * done)
	f.record(move{b, poly{value: n}})
	return true
}

// continueLoop guesses a loop from the passes just run, and runs the rest of it. It returns
// the loop, or nil, and the number of its passes in all.
func (f *folder) continueLoop(passes [][]move) (*block, num) {
	done := fromInt(len(passes))
	before := f.spent
	b := fitLoop(&f.meter, heightAbove(passes[0]), passes[:len(passes)-1])
	f.words += int(f.spent-before) / termCost
	if b == nil {
		return nil, done
	}
	if b.isFixed() {
		f.remember(b)
		return b, done.add(f.repeatFixed(b, 1))
	}
	if n, ok := f.repeatChanging(b, done); ok {
		return b, n
	}
	return nil, done
}

// remember keeps a fixed loop, in place of one with the same shape and other counts.
func (c *cache) remember(b *block) {
	loops := slices.DeleteFunc(c.loops[b.from], func(old *block) bool { return old.shape == b.shape })
	if len(loops) == loopsPerLine {
		loops = slices.Delete(loops, 0, 1)
	}
	place, _ := slices.BinarySearchFunc(loops, b, func(x, y *block) int { return y.steps.value.cmp(x.steps.value) })
	c.loops[b.from] = slices.Insert(loops, place, b)
}
