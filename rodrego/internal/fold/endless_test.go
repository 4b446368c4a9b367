package fold_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego/internal/fold"
)

func TestEndless(t *testing.T) {
	for _, c := range []struct {
		name, sketch, values string
		first, last          uint64 // of the lines to be named
	}{
		{"waiting", "a+{b(!|)}", "", 1, 1},
		{"growing", "{a+}", "", 0, 0},
		{"after a long loop", "a[b[z+t+]t[b+]]{z+z-}", "a=10^30 b=10^30", 6, 7},
		{"after a factorial", "z+a[i+z[i[u+t+]t[i+]]u[z+]]{z+}", "a=100", 11, 11},
		{"nested", "{a[b[z+t+]t[b+]u+]u[a+]}", "a=10^30 b=10^30", 0, 8},
		{"dividing by 0", "{b[a(|.)t+]z+t[b+]}", "a=5", 0, 5},
		{"summing", "{i+i[z+t+]t[i+]}", "", 0, 5},
		{"running away", "{a+a+b+ a[x+t+]t[a+] b[x(|.)t+]t[b+] x[]}", "a=10^9 b=5", 0, 14},
		{"doubling", "{a[t+t+]t[a+]}", "a=1", 0, 4},
		{"doubling until 0", "{a(a+|.)a[t+t+]t[a+]}", "a=1", 0, 7},
		{"squaring", "{a[b+c+]b[c[a+t+]t[c+]]c[]}", "a=3", 0, 9},
	} {
		for _, limit := range []machine.Limit{{}, {Steps: registers("a=10^400")['a'], StopAtLoop: true}} {
			got := run(t, mustNew(t, sketch(t, c.sketch), registers(c.values)), limit)
			if got.Status != machine.Loops || got.Places[0] != c.first || slices.Max(got.Places) != c.last {
				t.Errorf("%s: got %s on %v, want lines %d to %d", c.name, got.Status, got.Places, c.first, c.last)
			}
		}
		limit := registers("a=10^400+7")['a']
		got := run(t, mustNew(t, sketch(t, c.sketch), registers(c.values)), machine.Limit{Steps: limit})
		if got.Status != machine.StepLimit || got.Steps.Cmp(limit) != 0 {
			t.Errorf("%s, with a limit: got %s after %v steps", c.name, got.Status, got.Steps)
		}
	}
}

// These look endless for as long as any computer could step them.
func TestLateHalts(t *testing.T) {
	for source, values := range map[string]string{
		"{a+a+b+b+b+ a[x+t+]t[a+] b[x(|.)t+]t[b+] x[]}":  "a=10^40",
		"{b[a+t+]t[b+] i+ i[a(|.)t+]t[i+]}":              "a=5 b=10^40", // a rises for 10^40 passes, and then falls
		"{a[t+t+]t[a+] b[c+t+]t[b+] a[c(|.)t+]t[a+]c[]}": "a=1 b=10^300",
	} {
		if got := run(t, mustNew(t, sketch(t, source), registers(values)), machine.Limit{}); got.Status != machine.Halted {
			t.Errorf("%s: got %s", source, got.Status)
		}
	}
}

func TestNumbersTooLarge(t *testing.T) {
	huge := newInt().Lsh(big.NewInt(1), fold.MaxBits/2+1)
	m := mustNew(t, sketch(t, "a[b[z+t+]t[b+]]"), map[uint64]*big.Int{'a': huge, 'b': huge})
	got, err := m.Run(t.Context(), machine.Limit{})
	if got.Status != machine.Paused || err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %s, %v", got.Status, err)
	}
}

// An expiringContext is a context that is cancelled once it has been asked so many times.
type expiringContext struct {
	context.Context
	left int
}

func (f *expiringContext) Err() error {
	f.left--
	if f.left < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever a run is cancelled, even inside the algebra, it is left on a true state.
func TestCancelledRunGoesOn(t *testing.T) {
	for _, source := range []string{"i+{i[a(|.)t+]t[i+]i+i+z+}", "a[i+i[z+t+]t[i+]]", "a[b[z+t+]t[b+]]"} {
		m := mustNew(t, sketch(t, source), registers("a=7^15000 b=3^25000"))
		run(t, m, machine.Limit{})
		want, cancelled := m.Clone(), 0
		for polls := range 6 {
			m.Reset()
			got, err := m.Run(&expiringContext{t.Context(), polls}, machine.Limit{})
			if got.Status == machine.Interrupted && errors.Is(err, context.Canceled) {
				cancelled++
			}
			got = run(t, m, machine.Limit{})
			if got.Steps.Cmp(want.Result().Steps) != 0 || m.Register('z').Cmp(want.Register('z')) != 0 {
				t.Errorf("%s: another result after a stop at poll %d", source, polls)
			}
		}
		if cancelled == 0 {
			t.Errorf("%s was never cancelled", source)
		}
	}
}
