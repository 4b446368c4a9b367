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

func (w *row) Random(r *search.Rand, child []uint32) []uint32 {
	e := editor{r: r, alphabet: w.genes}
	for n := min(w.most, 1+r.Below(24)); len(child) < n; {
		child = append(child, e.draw())
	}
	return child
}

func (w *row) Mutate(r *search.Rand, child []uint32, from search.Parents) []uint32 {
	e := w.editor(r, append(child, from.Genes...), from)
	for more := true; more; more = e.again() {
		e.edit()
	}
	return e.genes[:min(len(e.genes), w.most)]
}

func (*row) Cut(child, parent []uint32, i, j int) []uint32 {
	return append(append(child, parent[:i]...), parent[j:]...)
}

// An editor makes the edits of one mutation. They stay close together, since
// changes that help only jointly are mostly neighbours.
type editor struct {
	r                     *search.Rand
	genes, mate, alphabet []uint32
	at                    int // the gap before this gene is the site of the next edit
}

// editor starts at a blamed gene half of the time, and otherwise anywhere.
func (w *row) editor(r *search.Rand, genes []uint32, from search.Parents) editor {
	e := editor{r: r, genes: genes, mate: from.Mate, alphabet: w.genes}
	if len(from.Blamed) > 0 && r.OneIn(2) {
		e.at = min(len(genes), from.Blamed[r.Below(len(from.Blamed))])
	} else {
		e.at = r.Below(len(genes) + 1)
	}
	return e
}

// again decides whether there is another edit, and moves to its site.
func (e *editor) again() bool {
	if !e.r.OneIn(4) {
		return false
	}
	e.move()
	return true
}

func (e *editor) move() {
	if e.r.OneIn(3) {
		e.at = e.r.Below(len(e.genes) + 1)
	} else {
		e.at = min(max(e.at+e.r.Below(7)-3, 0), len(e.genes))
	}
}

func (e *editor) edit() {
	switch kind := e.r.Below(32); {
	case kind < 10 || len(e.genes) == 0:
		e.insertSome()
	case kind < 15:
		i, _ := e.span(1)
		e.genes[i] = e.draw()
	case kind < 22:
		e.cut(e.length(4))
	case kind < 24:
		e.cut(e.length(4))
		e.insertSome()
	case kind < 26:
		e.shift()
	case kind < 29:
		e.repeat()
	case kind < 31:
		e.borrow(e.genes)
	default:
		e.borrow(e.mate)
	}
}

func (e *editor) draw() uint32 { return e.alphabet[e.r.Below(len(e.alphabet))] }

// length draws from 1 to most, the small numbers more often.
func (e *editor) length(most int) int { return 1 + e.r.Below(1+e.r.Below(most)) }

// span picks n genes, or all if there are fewer, that touch the site.
func (e *editor) span(n int) (i, j int) {
	n = min(n, len(e.genes))
	i = min(max(e.at-e.r.Below(n+1), 0), len(e.genes)-n)
	return i, i + n
}

// insert is slices.Insert for one gene, without the cost of its generality.
func (e *editor) insert(at int, gene uint32) {
	e.genes = append(e.genes, 0)
	copy(e.genes[at+1:], e.genes[at:])
	e.genes[at] = gene
}

func (e *editor) insertSome() {
	for more := true; more; more = e.r.OneIn(2) {
		e.insert(e.at, e.draw())
	}
}

// cut removes up to n genes, and returns the first.
func (e *editor) cut(n int) uint32 {
	i, j := e.span(n)
	first := e.genes[i]
	e.genes, e.at = append(e.genes[:i], e.genes[j:]...), i
	return first
}

// shift moves one gene, mostly not far.
func (e *editor) shift() {
	gene := e.cut(1)
	e.move()
	e.insert(e.at, gene)
}

// repeat doubles a span, and by chance adds a gene to the copy.
func (e *editor) repeat() {
	i, j := e.span(e.length(14))
	e.genes, e.at = slices.Insert(e.genes, j, e.genes[i:j]...), j+e.r.Below(j-i+1)
	if e.r.OneIn(2) {
		e.insert(e.at, e.draw())
	}
}

// borrow inserts a span from anywhere in a program.
func (e *editor) borrow(from []uint32) {
	i := e.r.Below(len(from))
	j := min(len(from), i+e.length(12))
	e.genes = slices.Insert(e.genes, e.at, from[i:j]...)
	e.at += e.r.Below(j - i + 1)
}
