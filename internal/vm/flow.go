package vm

import (
	"fmt"

	"github.com/tarpit/tarpit/machine"
)

// FlowOf returns the flow of p, or an error if its machine cannot give one.
func FlowOf(p Program) (Flow, error) {
	if c, ok := p.(HasFlow); ok {
		return c.Flow(), nil
	}
	return Flow{}, fmt.Errorf("the flow of a %s program cannot be worked out", p.Machine().Info().Title)
}

// A Flow is the control-flow graph of a program as it is written. Its text is printable.
type Flow struct {
	Blocks []Block // in the order of the source; data is left out
	Start  int     // an index into Blocks
	Flaws  []Flaw

	// Doubt says why a run may not follow the graph, as a clause such as "the program
	// writes into its own code". It is empty if no reason was seen.
	Doubt string

	Unless string // how a run might leave even a loop with no way out, as a clause; or ""
	Ending string // what a run must reach to halt, such as "an END"
}

// A Shape says what kind of thing a Block is.
type Shape string

// The shapes.
const (
	Increment Shape = "inc"      // adds to one register
	Decrement Shape = "deb"      // takes from one register, or branches
	Code      Shape = "code"     // instructions that run one after another
	Blank     Shape = "blank"    // memory outside the program
	End       Shape = "end"      // halts
	Fault     Shape = "fault"    // faults
	Anywhere  Shape = "anywhere" // goes to a place that is known only in a run
)

// A Block is a stretch of program that is entered at its top and left at its bottom.
type Block struct {
	Shape       Shape
	First, Last uint64   // the places that it covers, unless it is Virtual
	Virtual     bool     // no instruction of the program stands for it
	Label       string   // what people call it
	Text        []string // short, and of a long block only the two ends
	Exits       []Exit
}

// An Exit leads to the block with the index To.
type Exit struct {
	To   int
	When string // the condition in a word or a sign, or "" for the usual way on
}

// A Flaw is a mistake in one instruction.
type Flaw struct {
	Kind string // a name for programs to go by, such as "no-marker"
	machine.Diagnostic
	ParserWarns bool // the parser has a warning for it too
}

// FlawAt returns a Flaw that is a warning.
func FlawAt(at machine.Position, kind, format string, args ...any) *Flaw {
	return &Flaw{Kind: kind, Diagnostic: machine.Diagnostic{Position: at, Severity: machine.Warning, Message: fmt.Sprintf(format, args...)}}
}

// Reached marks the blocks that can be reached from the start. If one of them
// is Anywhere, open is true, and the other blocks may run too.
func (f Flow) Reached() (reached []bool, open bool) {
	reached = make([]bool, len(f.Blocks))
	reached[f.Start] = true
	for queue := []int{f.Start}; len(queue) > 0; queue = queue[1:] {
		block := f.Blocks[queue[0]]
		open = open || block.Shape == Anywhere
		for _, exit := range block.Exits {
			if !reached[exit.To] {
				reached[exit.To] = true
				queue = append(queue, exit.To)
			}
		}
	}
	return reached, open
}
