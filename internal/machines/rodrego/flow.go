package rodrego

import (
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/rodrego"
)

// Flow has a block for each line, and then one for each missing label.
func (p program) Flow() vm.Flow {
	flow := vm.Flow{Blocks: make([]vm.Block, p.Len()), Start: p.Program.Start(), Ending: "an END"}
	missing := map[string]int{}
	exit := func(to int, when string) vm.Exit {
		if to < p.Len() {
			return vm.Exit{To: to, When: when}
		}
		label := p.Label(to)
		flaw := vm.FlawAt(p.Program.Position(to), "missing-label", "no line has the label %s", text.Quote(label))
		flaw.ParserWarns = true
		flow.Flaws = append(flow.Flaws, *flaw)
		if _, known := missing[label]; !known {
			missing[label] = len(flow.Blocks)
			flow.Blocks = append(flow.Blocks, vm.Block{Shape: vm.Fault, Virtual: true, Text: []string{"no line " + text.Printable(label)}})
		}
		return vm.Exit{To: missing[label], When: when}
	}
	for i := range p.Len() {
		in := p.Instruction(i)
		block := vm.Block{Shape: vm.End, First: uint64(i), Last: uint64(i), Label: text.Printable(p.Label(i)), Text: []string{"end"}}
		register := strconv.FormatUint(in.Register, 10)
		switch in.Op {
		case rodrego.Inc:
			block.Shape = vm.Increment
			block.Text[0] = "+" + register
			block.Exits = []vm.Exit{exit(in.Next, "")}
		case rodrego.Deb:
			block.Shape = vm.Decrement
			block.Text[0] = "−" + register
			block.Exits = []vm.Exit{exit(in.Next, ""), exit(in.Else, "0")}
		}
		flow.Blocks[i] = block
	}
	return flow
}
