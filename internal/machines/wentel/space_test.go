package wentel

import (
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func TestBitError(t *testing.T) {
	for _, test := range []struct {
		got, leftover string
		status        machine.Status
		want          uint32
	}{
		{"AB", "", machine.Halted, 0},
		{"AB", "1", machine.Halted, 0}, // bits that make no byte are lost
		{"AB", "", machine.Fault, 1},
		{"ABC", "", machine.Halted, 2},
		{"AC", "", machine.Halted, 4 + 2},
		{"A", "010", machine.Halted, 4 * 5},
		{"A", "011", machine.StepLimit, 4*6 + 2 + 1},
	} {
		if got := bitError([]byte(test.got), test.leftover, []byte("AB"), test.status); got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}
