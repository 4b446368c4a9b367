// Package mutate breeds rows of genes. Every child of a program is a program.
package mutate

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene/interpret"
	"github.com/tarpit/tarpit/internal/search"
)

// A Breeder makes the children of one parent after another. It serves one goroutine.
type Breeder struct {
	*Material
	rand    *search.Rand
	example gene.Case         // that constants are drawn from
	failure interpret.Failure // of the parent on the example
	column  int               // the output column that is edited

	parent, mate, edited outline
	now                  *outline // the program that the next edit starts from
	child                []uint32
	fresh                int    // a variable that has just been given a use, and so needs setting; or −1
	claimed              uint32 // a bit for each spare variable that this edit has taken
}

// NewBreeder returns a Breeder that draws from r.
func NewBreeder(m *Material, r *search.Rand) *Breeder {
	return &Breeder{Material: m, rand: r, fresh: -1}
}

// Empty returns the program that does nothing.
func Empty(layout *gene.Layout) []uint32 {
	return slices.Repeat([]uint32{gene.Make(gene.EndColumn, 0)}, len(layout.Outputs))
}

// New returns a random program, which is valid until the next call.
func (b *Breeder) New() []uint32 {
	b.child = append(b.child[:0], Empty(b.layout)...)
	for range b.rand.Below(5) {
		b.Choose(b.child, b.child, b.example, interpret.Failure{})
		b.Child()
	}
	return b.child
}

// Choose sets the parent, a program to borrow from, and a case that the parent should do better on.
// The children mostly differ from the parent in the column where it goes wrong there.
func (b *Breeder) Choose(parent, mate []uint32, example gene.Case, failure interpret.Failure) {
	b.example, b.failure = example, failure
	b.column = failure.Column
	if !failure.Found || b.rand.OneIn(8) {
		b.column = b.rand.Below(len(b.layout.Outputs))
	}
	b.parent.load(parent, b.column)
	// Columns often need much the same code, so another column may serve as the mate.
	other := b.rand.Below(len(b.layout.Outputs))
	if other != b.column && b.layout.Outputs[other].Kind.HasResult() == b.layout.Outputs[b.column].Kind.HasResult() {
		b.mate.load(parent, other)
	} else {
		b.mate.load(mate, b.column)
	}
}

// Child returns a child of the parent, which is valid until the next call.
// It is the parent itself if the other columns leave no room for one.
func (b *Breeder) Child() []uint32 {
	const attempts = 32
	for range attempts {
		if b.editParent() {
			return b.child
		}
	}
	return append(b.child[:0], b.parent.genes...)
}

// editParent makes the child by one edit or a few, and reports whether it is short enough.
func (b *Breeder) editParent() bool {
	b.now, b.fresh = &b.parent, -1
	for {
		for !b.edit() {
		}
		if len(b.child) > gene.MaxGenes {
			return false
		}
		if b.fresh < 0 && !b.rand.OneIn(10) {
			return true
		}
		b.edited.load(b.child, b.column)
		b.now = &b.edited
	}
}

// edit makes the child from the program in now, or gives false if the edit that it drew does not apply.
func (b *Breeder) edit() bool {
	b.child = b.child[:0]
	b.claimed = 0
	kind := b.rand.Below(100)
	switch {
	case b.fresh >= 0 || kind < 20 || len(b.now.statements) == 0:
		b.insertStatement()
		return true
	case b.now == &b.parent && b.rand.OneIn(8):
		b.startAgain()
		return true
	case kind < 23 && len(b.mate.statements) > 0:
		return b.insertCopy(&b.mate, b.mate.statements[0])
	case kind < 50:
		return b.editStatement(oneOf(b.rand, b.now.statements...))
	case len(b.now.expressions) == 0:
		return false
	}
	return b.editExpression(b.rand.Below(len(b.now.expressions)))
}

// keep appends genes of the program that is being edited.
func (b *Breeder) keep(start, end int) { b.child = append(b.child, b.now.genes[start:end]...) }

func (b *Breeder) keepRest(start int) { b.keep(start, len(b.now.genes)) }

func (b *Breeder) insertStatement() {
	g := &b.now.gaps[b.rand.Below(len(b.now.gaps))]
	b.keep(0, g.at)
	b.statement(g.scope)
	b.keepRest(g.at)
	b.fresh = -1
}

// startAgain replaces the column with a new one. Where a guess does better than a part
// of the solution does, the members are guesses, and no edit of theirs leads anywhere.
func (b *Breeder) startAgain() {
	var s scope
	read, set := b.now.read, b.now.set
	if len(b.layout.Outputs) == 1 {
		b.now.read, b.now.set = 0, 0
	}
	expressions := b.now.expressions
	b.now.expressions = nil
	b.keep(0, b.now.start)
	if !b.mayPrint() && b.rand.OneIn(4) {
		b.setTo(gene.Result, 1)
	}
	if b.rand.OneIn(8) {
		b.statement(s)
	} else {
		b.loopOfStatements(s)
	}
	b.keepRest(b.now.end)
	b.now.read, b.now.set, b.now.expressions = read, set, expressions
}
