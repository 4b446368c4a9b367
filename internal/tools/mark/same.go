package mark

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math/big"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/vm"
)

// A fingerprint is the same for programs that differ only in labels, comments, layout and notation.
type fingerprint [sha256.Size]byte

func fingerprintOf(p vm.Program) fingerprint {
	hash := sha256.New()
	info := p.Machine().Info()
	io.WriteString(hash, info.Name)
	if flow, err := vm.FlowOf(p); err == nil && info.Cases == cases.Registers {
		writeFlow(hash, flow)
	} else {
		writeMemory(hash, p)
	}
	return fingerprint(hash.Sum(nil))
}

// exactKey is the same for programs that differ only in comments and layout, and so get the same score in the same words.
func exactKey(p vm.Program, opts vm.Options) (key fingerprint, ok bool) {
	written, losses, err := p.Format(p.Form())
	hash := sha256.New()
	fmt.Fprintf(hash, "%s %v %s %q", opts.Machine, opts.Numbers, p.Form(), written)
	for place := range p.Places() {
		fmt.Fprintln(hash, p.PlaceName(place))
	}
	return fingerprint(hash.Sum(nil)), err == nil && len(losses) == 0
}

// writeFlow numbers the instructions in the order in which they are reached, so
// that neither their order in the source nor any that cannot be reached counts.
func writeFlow(w io.Writer, flow vm.Flow) {
	numbers := map[int]int{flow.Start: 0}
	for queue := []int{flow.Start}; len(queue) > 0; queue = queue[1:] {
		block := flow.Blocks[queue[0]]
		fmt.Fprint(w, "\n", block.Shape)
		if !block.Virtual {
			fmt.Fprint(w, block.Text)
		}
		for _, exit := range block.Exits {
			if _, known := numbers[exit.To]; !known {
				numbers[exit.To] = len(numbers)
				queue = append(queue, exit.To)
			}
			fmt.Fprint(w, " ", numbers[exit.To])
		}
	}
}

// writeMemory writes the words that the program is loaded as.
func writeMemory(w io.Writer, p vm.Program) {
	process, err := p.Start(vm.Setup{})
	if err != nil {
		return
	}
	value := new(big.Int)
	for place := range p.Places() {
		fmt.Fprintln(w, place, process.Get(vm.MemoryCell(place), value))
	}
}
