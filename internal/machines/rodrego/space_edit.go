package rodrego

import (
	"slices"

	"github.com/tarpit/tarpit/internal/search"
)

// A line is a RodRego gene, unpacked. A jump past the last line goes to the END.
type line struct {
	deb         bool
	register    int // an index into the space's registers
	next, other int
}

func unpack(gene uint32) line {
	return line{gene&1 == 1, int(gene >> 1 & 127), int(gene >> 8 & 255), int(gene >> 16 & 255)}
}

func (l line) pack() uint32 {
	gene := uint32(l.register<<1 | min(l.next, 255)<<8)
	if l.deb {
		gene |= 1 | uint32(min(l.other, 255))<<16
	}
	return gene
}

func (l line) number(registers []uint64) uint64 { return registers[l.register%len(registers)] }

// draw returns a new line that goes on to next, or elsewhere among n lines if it is a DEB.
func (s *singleSpace) draw(r *search.Rand, next, n int) line {
	l := line{r.OneIn(2), r.Below(len(s.registers)), next, r.Below(n + 1)}
	if l.deb && r.OneIn(2) {
		l.next, l.other = l.other, l.next
	}
	return l
}

// A breeder changes lines, and keeps the jumps in place.
type breeder struct {
	space         *singleSpace
	rand          *search.Rand
	parent, child []uint32
}

func (s *singleSpace) Breeder(r *search.Rand) search.Breeder { return &breeder{space: s, rand: r} }

func (b *breeder) New() []uint32 {
	b.child = b.child[:0]
	n := min(b.space.problem.MaxLength, 1+b.rand.Below(8))
	for range n {
		b.child = append(b.child, b.space.draw(b.rand, b.rand.Below(n+1), n).pack())
	}
	return b.space.restrict(b.child)
}

func (b *breeder) Choose(parent, _ []uint32, _ int) { b.parent = append(b.parent[:0], parent...) }

func (b *breeder) Child() []uint32 {
	b.child = b.space.mutate(b.rand, append(b.child[:0], b.parent...))
	return b.space.restrict(b.child)
}

func (s *singleSpace) mutate(r *search.Rand, child []uint32) []uint32 {
	for more := true; more; more = r.OneIn(2) {
		n := len(child)
		switch kind := r.Below(8); {
		case n == 0 || kind < 3 && n < s.problem.MaxLength:
			child = s.insert(r, child)
		case kind < 5:
			child = remove(child, r.Below(n))
		default:
			at := r.Below(n)
			child[at] = s.alter(r, unpack(child[at]), n).pack()
		}
	}
	return child
}

// alter changes one part of a line.
func (s *singleSpace) alter(r *search.Rand, l line, n int) line {
	switch r.Below(4) {
	case 0:
		l.register = r.Below(len(s.registers))
	case 1:
		l.next = r.Below(n + 1)
	case 2:
		l.deb, l.other = true, r.Below(n+1)
	default:
		l = s.draw(r, l.next, n)
	}
	return l
}

// insert puts a new line, or a loop of a DEB and a few INCs, before a line. Each
// jump to that line then goes to it or to the new ones, by chance.
func (s *singleSpace) insert(r *search.Rand, genes []uint32) []uint32 {
	n := len(genes)
	at, count := r.Below(n+1), 1
	if r.OneIn(3) {
		count = min(1+r.Below(3), s.problem.MaxLength-n)
	}
	retarget(genes, func(to int) int {
		to = min(to, n)
		if to > at || to == at && r.OneIn(3) {
			return to + count
		}
		return to
	})
	if count == 1 {
		return slices.Insert(genes, at, s.draw(r, at+1, n+1).pack())
	}
	for i := range count {
		l := line{i == 0, r.Below(len(s.registers)), at + (i+1)%count, at + count}
		genes = slices.Insert(genes, at+i, l.pack())
	}
	return genes
}

// remove takes a line out, and sends the jumps to it on to where it went, or where it went if its register was empty.
func remove(genes []uint32, at int) []uint32 {
	l := unpack(genes[at])
	onward := l.next
	if l.deb {
		onward = l.other
	}
	genes = slices.Delete(genes, at, at+1)
	retarget(genes, func(to int) int {
		if to == at {
			to = onward
		}
		if to > at {
			to--
		}
		return to
	})
	return genes
}

func retarget(genes []uint32, move func(to int) int) {
	for i, gene := range genes {
		l := unpack(gene)
		l.next, l.other = move(l.next), move(l.other)
		genes[i] = l.pack()
	}
}

func (*singleSpace) Cut(child, parent []uint32, i, j int) []uint32 {
	child = append(child, parent...)
	for at := j - 1; at >= i; at-- {
		child = remove(child, at)
	}
	return child
}
