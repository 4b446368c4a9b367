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
	"math"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

// A Program is compiled genes.
type Program struct {
	Words []uint32
	Room  int // how many words of input it can keep, or math.MaxInt if it keeps none

	lines []line // for each word
}

// Limits are what a program must keep to.
type Limits struct {
	Memory  uint64 // the machine's length, L
	Words   int    // the most in the program
	Room    int    // the least
	Without uint64 // a bit for each instruction that no word may be
}

// Compile compiles statements from gene.Parse, or gives false if the program would pass a limit.
// Its length depends much on where the variables lie, so this is the shortest of many random placements.
func Compile(columns [][]gene.Node, layout *gene.Layout, limits Limits) (best Program, fits bool) {
	c := compiler{lower(columns, layout, limits.Memory), limits}
	leastSoFar := 0
	for p := range c.placements {
		least, _ := sizeBounds(p.items)
		if fits && least >= leastSoFar {
			continue
		}
		if program, ok := c.finish(p); ok && (!fits || len(program.Words) < len(best.Words)) {
			best, fits, leastSoFar = program, true, least
		}
	}
	return best, fits
}

// Fits gives the second result of Compile, mostly much sooner.
func Fits(columns [][]gene.Node, layout *gene.Layout, limits Limits) bool {
	c := compiler{lower(columns, layout, limits.Memory), limits}
	for p := range c.placements {
		if _, most := sizeBounds(p.items); c.hasRoom(most, p) && limits.Without == 0 {
			return true
		}
		if _, ok := c.finish(p); ok {
			return true
		}
	}
	return false
}

type compiler struct {
	*lowerer
	limits Limits
}

// A placement is a program whose registers have their cells.
type placement struct {
	items     []item
	frameSize int
}

// placements yields always the same ones, and fewer the longer they are, or the less a word matters.
func (c compiler) placements(yield func(placement) bool) {
	const roomyMemory = 4096
	itemsLeft := 40_000
	if min(c.top, c.limits.Words) >= roomyMemory && c.limits.Without == 0 {
		itemsLeft /= 8
	}
	live := liveness(c.code)
	r := search.NewRand(0, 0)
	shortest := math.MaxInt
	for tried := 0; itemsLeft > 0; tried++ {
		p := allocate(c.lowerer, live, r)
		least, _ := sizeBounds(p.items)
		shortest = min(shortest, least)
		// Further placements seldom save a half of the first, or an eighth of the best of eight.
		isHopeless := !c.hasRoom(shortest/2, p) || tried >= 8 && !c.hasRoom(shortest-shortest/8, p)
		if isHopeless || !yield(p) {
			return
		}
		itemsLeft -= len(p.items) + 50
	}
}

func (c compiler) hasRoom(words int, p placement) bool {
	return words <= c.limits.Words && c.room(frameAddress(words)+p.frameSize) >= c.limits.Room
}

// finish assembles a placement, and reports whether it keeps to the limits.
func (c compiler) finish(p placement) (Program, bool) {
	if least, _ := sizeBounds(p.items); !c.hasRoom(least, p) {
		return Program{}, false
	}
	program := assemble(p.items)
	program.Room = c.room(frameAddress(len(program.Words)) + p.frameSize)
	isBanned := func(word uint32) bool { return word < reustmann.NumOps && c.limits.Without>>word&1 == 1 }
	return program, c.hasRoom(len(program.Words), p) && !slices.ContainsFunc(program.Words, isBanned)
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
