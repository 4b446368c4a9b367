package fold

import "slices"

// A memory is all that watching has learnt. To lose it costs only time.
type memory struct {
	history
	steps    []*block   // two for each line, made when first run
	loops    [][]*block // for each line, the fixed loops that start there, the longest pass first
	setbacks map[uint64]setback
	words    int // about how many its loops and counts have taken, freed or not
}

// A setback delays the next try at a loop whose summary was of no use.
type setback struct{ tries, wait int }

const (
	loopsPerLine = 16

	// How long a history grows before it starts afresh. The part for each line lets a
	// loop as long as the program fit twice.
	baseMoves, movesPerLine = 1 << 17, 4

	// How much loops and their counts may take before all is forgotten. The last
	// part leaves room for so many numbers as long as the step count.
	baseWords, wordsPerLine, longNumbers = 1 << 22, 128, 128
)

func newMemory(lines int) *memory {
	return &memory{history: newHistory(lines), steps: make([]*block, 2*lines), loops: make([][]*block, lines),
		setbacks: map[uint64]setback{}}
}

// forget keeps m within its bounds, in a run whose step count takes so many words.
func (m *memory) forget(longest int) {
	lines := len(m.loops)
	full := m.words > baseWords+wordsPerLine*lines+longNumbers*longest
	if full || len(m.entries) >= baseMoves+movesPerLine*lines {
		m.drop(len(m.entries))
	}
	if full {
		clear(m.loops)
		clear(m.setbacks)
		m.words = 0
	}
}

// watch runs move by move, and folds what repeats, for as long as that pays.
func (f *folder) watch() {
	if f.memory == nil {
		f.memory = newMemory(len(f.lines))
	}
	for f.credit > 0 && f.going() {
		f.record(f.nextMove())
		for f.going() && f.foldRepetition() {
		}
		f.forget(f.Steps.words())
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
		if n := f.repeatFixed(b, 2); !n.is(0) || !f.going() {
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
	f.sprint(1)
	return move{*step, constant(1)}
}

// foldRepetition makes a loop of the passes in which the history ends, if it does,
// runs the loop on, and puts it in their place.
func (f *folder) foldRepetition() bool {
	period, done := f.repetition()
	if done == 0 {
		return false
	}
	key := f.entries[len(f.entries)-1].shape + uint64(period)
	delay := f.setbacks[key]
	if delay.wait > 0 {
		f.setbacks[key] = setback{delay.tries, delay.wait - 1}
		return false
	}
	b, n := f.runOn(f.last(period, done))
	if b == nil {
		f.setbacks[key] = setback{delay.tries + 1, 1<<min(delay.tries, 20) - 1}
		return false
	}
	delete(f.setbacks, key)
	f.drop(period * done)
	f.record(move{b, poly{value: n}})
	return true
}

// runOn returns the loop that started with the given passes, or nil, and the
// number of passes that it has run in all.
func (f *folder) runOn(passes [][]move) (*block, num) {
	before, done := f.spent, fromInt(len(passes))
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
func (m *memory) remember(b *block) {
	loops := slices.DeleteFunc(m.loops[b.from], func(old *block) bool { return old.shape == b.shape })
	if len(loops) == loopsPerLine {
		loops = slices.Delete(loops, 0, 1)
	}
	place, _ := slices.BinarySearchFunc(loops, b, func(x, y *block) int { return y.steps.value.cmp(x.steps.value) })
	m.loops[b.from] = slices.Insert(loops, place, b)
}
