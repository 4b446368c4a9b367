package space

import (
	"slices"

	"github.com/tarpit/tarpit/internal/search"
)

// A Row mutates programs that are plain rows of genes.
type Row struct {
	Alphabet []uint32 // to draw from, each as often as it should come up
	Most     int      // in a program
}

func (w *Row) Random(r *search.Rand, child []uint32) []uint32 {
	e := Editor{Rand: r, alphabet: w.Alphabet}
	for n := min(w.Most, 1+r.Below(24)); len(child) < n; {
		child = append(child, e.Draw())
	}
	return child
}

func (w *Row) Mutate(r *search.Rand, child []uint32, from search.Parents) []uint32 {
	e := w.Editor(r, append(child, from.Genes...), from)
	for more := true; more; more = e.Again() {
		e.Edit()
	}
	return e.Genes[:min(len(e.Genes), w.Most)]
}

func (*Row) Cut(child, parent []uint32, i, j int) []uint32 {
	return append(append(child, parent[:i]...), parent[j:]...)
}

// An Editor makes the edits of one mutation. They stay close together, since
// changes that help only jointly are mostly neighbours.
type Editor struct {
	Rand  *search.Rand
	Genes []uint32
	At    int // the gap before this gene is the site of the next edit

	mate, alphabet []uint32
}

// Editor starts at a blamed gene half of the time, and otherwise anywhere.
func (w *Row) Editor(r *search.Rand, genes []uint32, from search.Parents) Editor {
	e := Editor{Rand: r, Genes: genes, mate: from.Mate, alphabet: w.Alphabet}
	if len(from.Blamed) > 0 && r.OneIn(2) {
		e.At = min(len(genes), from.Blamed[r.Below(len(from.Blamed))])
	} else {
		e.At = r.Below(len(genes) + 1)
	}
	return e
}

// Again decides whether there is another edit, and moves to its site.
func (e *Editor) Again() bool {
	if !e.Rand.OneIn(4) {
		return false
	}
	e.move()
	return true
}

func (e *Editor) move() {
	if e.Rand.OneIn(3) {
		e.At = e.Rand.Below(len(e.Genes) + 1)
	} else {
		e.At = min(max(e.At+e.Rand.Below(7)-3, 0), len(e.Genes))
	}
}

func (e *Editor) Edit() {
	switch kind := e.Rand.Below(32); {
	case kind < 10 || len(e.Genes) == 0:
		e.insertSome()
	case kind < 15:
		i, _ := e.Span(1)
		e.Genes[i] = e.Draw()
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
		e.borrow(e.Genes)
	default:
		e.borrow(e.mate)
	}
}

func (e *Editor) Draw() uint32 { return e.alphabet[e.Rand.Below(len(e.alphabet))] }

// length draws from 1 to most, the small numbers more often.
func (e *Editor) length(most int) int { return 1 + e.Rand.Below(1+e.Rand.Below(most)) }

// Span picks n genes, or all if there are fewer, that touch the site.
func (e *Editor) Span(n int) (i, j int) {
	n = min(n, len(e.Genes))
	i = min(max(e.At-e.Rand.Below(n+1), 0), len(e.Genes)-n)
	return i, i + n
}

// Insert is slices.Insert for one gene, without the cost of its generality.
func (e *Editor) Insert(at int, gene uint32) {
	e.Genes = append(e.Genes, 0)
	copy(e.Genes[at+1:], e.Genes[at:])
	e.Genes[at] = gene
}

func (e *Editor) insertSome() {
	for more := true; more; more = e.Rand.OneIn(2) {
		e.Insert(e.At, e.Draw())
	}
}

// cut removes up to n genes, and returns the first.
func (e *Editor) cut(n int) uint32 {
	i, j := e.Span(n)
	first := e.Genes[i]
	e.Genes, e.At = append(e.Genes[:i], e.Genes[j:]...), i
	return first
}

// shift moves one gene, mostly not far.
func (e *Editor) shift() {
	gene := e.cut(1)
	e.move()
	e.Insert(e.At, gene)
}

// repeat doubles a span, and by chance adds a gene to the copy.
func (e *Editor) repeat() {
	i, j := e.Span(e.length(14))
	e.Genes, e.At = slices.Insert(e.Genes, j, e.Genes[i:j]...), j+e.Rand.Below(j-i+1)
	if e.Rand.OneIn(2) {
		e.Insert(e.At, e.Draw())
	}
}

// borrow inserts a span from anywhere in a program.
func (e *Editor) borrow(from []uint32) {
	i := e.Rand.Below(len(from))
	j := min(len(from), i+e.length(12))
	e.Genes = slices.Insert(e.Genes, e.At, from[i:j]...)
	e.At += e.Rand.Below(j - i + 1)
}
