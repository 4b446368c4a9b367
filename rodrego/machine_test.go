package rodrego

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func TestRegisters(t *testing.T) {
	const named, unnamed = math.MaxInt64, 7
	m := mustNew(t, mustParse(t, fmt.Sprintf("1 INC %d 2\n2 END", named)), map[uint64]*big.Int{unnamed: big.NewInt(5)})
	m.SetRegisterUint64(named, math.MaxUint64)
	before := m.Clone()
	m.Step()
	m.SetRegisterUint64(unnamed, 6)
	if _, fits := m.RegisterUint64(named); fits || fmt.Sprint(m.State()) != "{2 map[7:6 9223372036854775807:18446744073709551616]}" {
		t.Errorf("after a step: %v, which fits: %v", m.State(), fits)
	}
	if n, fits := before.RegisterUint64(named); n != math.MaxUint64 || !fits || before.Register(unnamed).Int64() != 5 {
		t.Errorf("the clone has changed: %v", before.State())
	}
	m.Reset()
	if fmt.Sprint(m.State(), m.Result().Steps) != "{1 map[7:5]} 0" {
		t.Errorf("after a reset: %v", m.State())
	}
	if m.SetRegister(1, big.NewInt(-1)) == nil || m.SetLine(2) == nil {
		t.Error("a negative value or a line past the end was accepted")
	}
}

func TestEndings(t *testing.T) {
	for _, c := range []struct {
		source string
		limit  machine.Limit
		want   string
	}{
		{"1 INC 0 2\n2 END", machine.Steps(0), "step-limit 0 [] 1"},
		{"1 INC 0 2\n2 END", machine.Limit{Steps: big.NewInt(-1)}, "step-limit 0 [] 1"},
		{"1 INC 0 2\n2 END", machine.Steps(1), "step-limit 1 [] 2"},
		{"1 INC 0 2\n2 END", machine.Limit{Steps: big.NewInt(1), StopAtLoop: true}, "step-limit 1 [] 2"},
		{"1 INC 0 2\n2 END", machine.Steps(2), "halted 2 [] 2"},
		{"1 INC 0 9", machine.Steps(1), "fault 1 [0] 9"},
		{"1 INC 0 9", machine.Limit{}, "fault 1 [0] 9"},
		{"1 INC 0 1", machine.Steps(1e18), "step-limit 1000000000000000000 [] 1"},
		{"1 INC 0 1", machine.Limit{Steps: big.NewInt(10), StopAtLoop: true}, "loops 10 [0] 1"},
	} {
		m := mustNew(t, mustParse(t, c.source), nil)
		r, err := m.Run(t.Context(), c.limit)
		if got := fmt.Sprintf("%s %v %v %s", r.Status, r.Steps, r.Places, m.State().Line); got != c.want || err != nil {
			t.Errorf("%q with %v: got %s, %v; want %s", c.source, c.limit, got, err, c.want)
		}
	}
}

func TestInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := Run(ctx, []byte("1 END"), Options{}, machine.Limit{})
	if result.Status != machine.Interrupted || result.Steps.Sign() != 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestLongLoopFolds(t *testing.T) {
	const lines, passes = 20_000, 1e14
	m := mustNew(t, mustParse(t, longLoop(lines)), map[uint64]*big.Int{0: big.NewInt(passes)})
	if got := run(t, m, machine.Limit{}); got.Steps.Int64() != lines*passes+2 || m.Register(math.MaxInt64).Int64() != passes {
		t.Errorf("got %v steps, and %v", got.Steps, m.Register(math.MaxInt64))
	}
}

func TestLongEndlessLoopIsExplainedBriefly(t *testing.T) {
	p := mustParse(t, strings.Replace(longLoop(50), "DEB 0 1 50", "INC 0 1", 1))
	r, err := mustNew(t, p, nil).Run(t.Context(), machine.Limit{})
	if err != nil || len(r.Places) != 50 || !slices.IsSorted(r.Places) || !strings.HasSuffix(r.Reason, "18, 19 and 30 more for ever") {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestAdvanceAllocatesNothing(t *testing.T) {
	m := mustNew(t, mustParse(t, "1 DEB 1 1 2\n2 END"), nil)
	allocations := testing.AllocsPerRun(10, func() {
		m.Reset()
		m.SetRegisterUint64(1, 100)
		if n := m.Advance(1000); n != 102 {
			t.Errorf("got %d steps", n)
		}
	})
	if allocations > 0 {
		t.Errorf("got %v allocations", allocations)
	}
}
