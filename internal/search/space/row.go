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

// edit makes one change.
func (w *row) edit(r *search.Rand, genes, mate []uint32) []uint32 {
	n := len(genes)
	at := r.Below(n + 1)
	switch kind := r.Below(16); {
	case kind < 6 || n == 0:
		for more := true; more; more = r.OneIn(2) {
			genes = slices.Insert(genes, at, w.draw(r))
		}
	case kind < 9:
		genes[r.Below(n)] = w.draw(r)
	case kind < 13:
		i, j := span(r, n, 4)
		genes = slices.Delete(genes, i, j)
	case kind < 15:
		i, j := span(r, n, 12)
		genes = slices.Insert(genes, at, genes[i:j]...)
	default:
		i, j := span(r, len(mate), 12)
		genes = slices.Insert(genes, at, mate[i:j]...)
	}
	return genes
}

// span picks from 1 to most neighbours among n genes, or none if n is 0.
func span(r *search.Rand, n, most int) (i, j int) {
	i = r.Below(n)
	return i, min(n, i+1+r.Below(1+r.Below(most)))
}
