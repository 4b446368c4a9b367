package machines

import (
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/vm"
)

// The guides are written apart from the machines, so this holds their names and signs to the parsers.
func TestGuidesAgreeWithTheParsers(t *testing.T) {
	for _, m := range All() {
		info := m.Info()
		if len(info.Guide.Instructions) == 0 {
			t.Errorf("%s has no guide", info.Name)
		}
		for _, entry := range info.Guide.Instructions {
			if entry.Short == "" || strings.Contains(entry.Short, "…") {
				continue
			}
			source := entry.Short
			if slices.Contains(info.Forms, "bits") {
				source += strings.Repeat("0", 16) // for any operands
			}
			p, err := m.Parse([]byte(source), vm.Options{Form: info.Forms[0]})
			if err != nil {
				t.Fatal(err)
			}
			process, _ := p.Start(vm.Setup{})
			if got := process.Line(process.Next()).Text; strings.Fields(got)[0] != strings.Fields(entry.Written)[0] {
				t.Errorf("in %s, %s is %s and not %s", info.Name, entry.Short, got, entry.Written)
			}
		}
	}
}
