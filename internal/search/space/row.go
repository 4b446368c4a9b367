package space

import (
	"slices"

	"github.com/tarpit/tarpit/internal/search"
)

// A Row is the part of a search.Space whose programs are plain rows of genes.
type Row struct {
	Alphabet []uint32 // to draw from, each as often as it should come up
	Most     int      // genes in a program
	MaxGene  uint32   // every row of genes up to this is a program
}

func (w *Row) IsProgram(genes []uint32) bool {
	return len(genes) <= w.Most && !slices.ContainsFunc(genes, func(gene uint32) bool { return gene > w.MaxGene })
}

func (*Row) Fits([]uint32) bool            { return true }
func (*Row) Constant(int) []uint32         { return nil }
func (*Row) Complexity(genes []uint32) int { return 10 * len(genes) }

func (*Row) Cut(child, parent []uint32, i, j int) []uint32 {
	return append(append(child, parent[:i]...), parent[j:]...)
}

func (w *Row) Breeder(r *search.Rand) search.Breeder { return w.Editor(r) }

// An Editor is the search.Breeder of a Row. The edits that make one child stay
// close together, since changes that help only jointly are mostly neighbours.
type Editor struct {
	Rand   *search.Rand
	Genes  []uint32 // the child
	At     int      // the gap before this gene is the site of the next edit
	Parent []uint32
	Blamed []int // places in the parent that most likely need a change

	row  *Row
	mate []uint32
}

// Editor returns an Editor that draws from r.
func (w *Row) Editor(r *search.Rand) *Editor { return &Editor{Rand: r, row: w} }

func (e *Editor) New() []uint32 {
	e.Genes = e.Genes[:0]
	for range min(e.row.Most, 1+e.Rand.Below(24)) {
		e.Genes = append(e.Genes, e.Draw())
	}
	return e.Genes
}

func (e *Editor) Choose(parent, mate []uint32, _ int) {
	e.Parent = append(e.Parent[:0], parent...)
	e.mate = append(e.mate[:0], mate...)
}

func (e *Editor) Child() []uint32 {
	e.Begin()
	for more := true; more; more = e.Again() {
		e.Edit()
	}
	return e.Genes[:min(len(e.Genes), e.row.Most)]
}

// Begin copies the parent. The first site is a blamed gene half of the time, and otherwise anywhere.
func (e *Editor) Begin() {
	e.Genes = append(e.Genes[:0], e.Parent...)
	if len(e.Blamed) > 0 && e.Rand.OneIn(2) {
		e.At = min(len(e.Genes), e.Blamed[e.Rand.Below(len(e.Blamed))])
	} else {
		e.At = e.Rand.Below(len(e.Genes) + 1)
	}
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

// Edit makes one random edit.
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

// Draw returns a random gene.
func (e *Editor) Draw() uint32 { return e.row.Alphabet[e.Rand.Below(len(e.row.Alphabet))] }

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
	e.Genes = append(e.Genes[:i], e.Genes[j:]...)
	e.At = i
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
	e.Genes = slices.Insert(e.Genes, j, e.Genes[i:j]...)
	e.At = j + e.Rand.Below(j-i+1)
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
