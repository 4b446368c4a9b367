package run

import (
	"io"
	"testing"

	"github.com/tarpit/tarpit/internal/vm"
)

func TestEndsAtOnce(t *testing.T) {
	for _, c := range []struct {
		name, source string
		trace        io.Writer
		want         bool
	}{
		{"halts.rm", "0OH", nil, true},
		{"traced.rm", "0OH", io.Discard, false},
		{"reads.rm", "IOH", nil, false},
		{"prints.rm", "L0O]", nil, false},
		{"faults.rgo", "1 INC 1 2", nil, true},
		{"endless.rgo", "1 INC 1 1", nil, false},
	} {
		p, err := vm.Load(c.name, []byte(c.source), vm.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := EndsAtOnce(p, Options{Trace: c.trace}); got != c.want {
			t.Errorf("%s: got %t", c.name, got)
		}
	}
}
