package space

import (
	"slices"

	"github.com/tarpit/tarpit/internal/search"
)

// A row mutates programs that are plain rows of genes.
type row struct {
	genes []uint32 // to draw from, each as often as it should come up
	most  int      // in a program
}

func (w *row) draw(r *search.Rand) uint32 { return w.genes[r.Below(len(w.genes))] }

func (w *row) Random(r *search.Rand, child []uint32) []uint32 {
	for n := min(w.most, 1+r.Below(24)); len(child) < n; {
		child = append(child, w.draw(r))
	}
	return child
}

// Mutate makes one edit, or by chance a few.
func (w *row) Mutate(r *search.Rand, child, parent, mate []uint32) []uint32 {
	child = append(child, parent...)
	for more := true; more; more = r.OneIn(2) {
		child = w.edit(r, child, mate)
	}
	return child[:min(len(child), w.most)]
}

func (*row) Cut(child, parent []uint32, i, j int) []uint32 {
	return append(append(child, parent[:i]...), parent[j:]...)
}

func (w *row) edit(r *search.Rand, genes, mate []uint32) []uint32 {
	n := len(genes)
	switch kind := r.Below(32); {
	case kind < 10 || n == 0: // new genes
		return w.insertSome(r, genes, r.Below(n+1))
	case kind < 16: // another gene
		genes[r.Below(n)] = w.draw(r)
		return genes
	case kind < 24: // fewer genes
		i, j := span(r, n, 4)
		return append(genes[:i], genes[j:]...)
	case kind < 26: // new genes for old
		i, j := span(r, n, 4)
		return w.insertSome(r, append(genes[:i], genes[j:]...), i)
	case kind < 28: // a gene moves, mostly not far
		from, to := r.Below(n), r.Below(n)
		if r.OneIn(2) {
			to = min(max(from+r.Below(5)-2, 0), n-1)
		}
		gene := genes[from]
		return insert(append(genes[:from], genes[from+1:]...), to, gene)
	case kind < 31: // a span again, next to itself or anywhere
		i, j := span(r, n, 12)
		if r.OneIn(2) {
			return slices.Insert(genes, j, genes[i:j]...)
		}
		return slices.Insert(genes, r.Below(n+1), genes[i:j]...)
	}
	i, j := span(r, len(mate), 12)
	return slices.Insert(genes, r.Below(n+1), mate[i:j]...)
}

func (w *row) insertSome(r *search.Rand, genes []uint32, at int) []uint32 {
	for more := true; more; more = r.OneIn(2) {
		genes = insert(genes, at, w.draw(r))
	}
	return genes
}

// insert is slices.Insert for one gene, without the cost of its generality.
func insert(genes []uint32, at int, gene uint32) []uint32 {
	genes = append(genes, 0)
	copy(genes[at+1:], genes[at:])
	genes[at] = gene
	return genes
}

// span picks from 1 to most neighbours among n genes, more often few, or none if n is 0.
func span(r *search.Rand, n, most int) (i, j int) {
	i = r.Below(n)
	return i, min(n, i+1+r.Below(1+r.Below(most)))
}
