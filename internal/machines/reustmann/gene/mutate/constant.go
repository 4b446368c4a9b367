package mutate

import (
	"math/bits"
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// number draws a constant.
func (b *Breeder) number() int {
	switch kind := b.rand.Below(16); {
	case kind < 7:
		return oneOf(b.rand, 0, 0, 1, 1, 1, 2, 2, -1)
	case kind < 9:
		return 3 + b.rand.Below(8)
	case kind < 10:
		return oneOf(b.rand, 10, 10, 16, 32, 64, 100, 128, 1000)
	case kind < 12 && len(b.common) > 0:
		return clamp(int(oneOf(b.rand, b.common...)))
	case kind%2 == 0:
		return b.outputWord()
	}
	return b.inputWord()
}

// inputWord draws a word of the example's input, often the one that the parent had reached when it went wrong.
func (b *Breeder) inputWord() int {
	if b.failure.InLoop && b.rand.OneIn(2) {
		return clamp(int(b.failure.Item))
	}
	return b.wordOf(b.example.Inputs)
}

// outputWord draws a word of the example's output, often the first that the parent did not give.
func (b *Breeder) outputWord() int {
	if len(b.failure.Wanted) > 0 && !b.rand.OneIn(3) {
		return clamp(int(b.failure.Wanted[0]))
	}
	return b.wordOf(b.example.Outputs)
}

func (b *Breeder) wordOf(columns [][]int32) int {
	if len(columns) == 0 {
		return 0
	}
	column := oneOf(b.rand, columns...)
	if len(column) == 0 {
		return 0
	}
	return clamp(int(oneOf(b.rand, column...)))
}

func clamp(n int) int { return min(max(n, -gene.MaxArg), gene.MaxArg) }

// nearby draws a constant to replace another.
func (b *Breeder) nearby(n int) int {
	step := 1
	switch kind := b.rand.Below(8); {
	case kind < 2:
		return b.number()
	case kind < 4:
		step = 1 + b.rand.Below(2<<b.rand.Below(bits.Len(uint(max(n, -n)))+2))
	case kind < 6 && b.failure.Shortfall != 0:
		step = int(b.failure.Shortfall)
	}
	return clamp(n + oneOf(b.rand, step, -step))
}

// entry draws an entry for a table, with a key from the example's input.
func (b *Breeder) entry() uint32 {
	key := byte(b.inputWord())
	switch b.rand.Below(6) {
	case 0:
		return gene.Entry(key, b.outputWord())
	case 1:
		return gene.Entry(key, clamp(int(b.failure.Shortfall)))
	case 2:
		return gene.Entry(key, b.number())
	}
	return gene.Entry(key, 1)
}

// newTable appends a Lookup with one entry.
func (b *Breeder) newTable() {
	b.put(gene.Lookup, 1)
	b.child = append(b.child, b.entry())
}

// alterTable appends a Lookup with one entry more, fewer or changed.
func (b *Breeder) alterTable(entries []uint32) {
	head := len(b.child)
	b.put(gene.Lookup, 0)
	b.child = append(b.child, entries...)
	at := head + 1 + b.rand.Below(len(entries))
	key, value := gene.SplitEntry(b.child[at])
	switch kind := b.rand.Below(8); {
	case kind < 1 && len(entries) > 1:
		b.child = slices.Delete(b.child, at, at+1)
	case kind < 3:
		b.child[at] = gene.Entry(key, b.nearby(value))
	case kind < 5:
		b.child = append(b.child, gene.Entry(byte(b.inputWord()), value))
	default:
		b.child = append(b.child, b.entry())
	}
	b.child[head] = gene.Make(gene.Lookup, len(b.child)-head-1)
}

// say prints a phrase, or by chance a part of it.
func (b *Breeder) say(phrase []uint32) {
	switch b.rand.Below(8) {
	case 0:
		phrase = phrase[b.rand.Below(len(phrase)):]
	case 1:
		phrase = phrase[:1+b.rand.Below(len(phrase))]
	}
	b.put(gene.Say, len(phrase))
	b.child = append(b.child, phrase...)
}
