// Package compile turns genes into a Reustmann program that does the same.
//
// Reustmann has no variables. Its arithmetic reaches only the top two words, a push
// destroys the word below, and no instruction copies a word from afar. What it does
// have is a stack pointer that can be put anywhere, so memory is used as a tape:
//
//	code | frame of variables | … free … | the input's words, from the top downwards
//
// There are three passes:
//
//  1. lower.go and its neighbours turn genes into simple instructions on named registers.
//  2. frame.go keeps each register in a word of the frame, and swaps the words
//     about so that the operands of an instruction are next to each other.
//  3. assemble.go finds the shortest way to make each jump.
package compile

import (
	"fmt"
	"iter"
	"strings"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

// A Program is compiled genes.
type Program struct {
	Words []uint32
	// Room is how many words of input it can keep, or math.MaxInt if it keeps none. If it is negative, the program does not fit.
	Room int

	lines []line // for each word
}

// Placements compiles statements from gene.Parse for a memory of so many words, again and
// again without end. A program's length depends much on where its variables lie, which is drawn anew each time.
func Placements(columns [][]gene.Node, layout *gene.Layout, length uint64) iter.Seq[Program] {
	return func(yield func(Program) bool) {
		l := lower(columns, layout, length)
		live := liveness(l.code)
		r := search.NewRand(0, 0)
		for {
			items, frameSize := allocate(l, live, r)
			p := assemble(items)
			p.Room = l.room(frameAddress(len(p.Words)) + frameSize)
			if !yield(p) {
				return
			}
		}
	}
}

// Listing returns the words in Reustmann's long form, with a comment above the code of each statement.
func (p Program) Listing() string {
	var b strings.Builder
	for i, word := range p.Words {
		for _, comment := range p.lines[i].comments {
			fmt.Fprintf(&b, "// %s\n", comment)
		}
		if p.lines[i].isData {
			fmt.Fprintf(&b, ".word %d\n", word)
		} else {
			fmt.Fprintln(&b, reustmann.Op(word))
		}
	}
	return b.String()
}
