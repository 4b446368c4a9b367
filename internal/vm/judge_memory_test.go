package vm

import (
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func TestRunWithinMemory(t *testing.T) {
	const steps = 1_200_001
	for src, want := range map[string]struct {
		status  machine.Status
		bloated bool
	}{
		"0~LDDD]": {machine.StepLimit, true},
		"0L.]":    {machine.StepLimit, false},
		"L]":      {machine.Loops, false},
		"0H":      {machine.Halted, false},
	} {
		p, err := Load("a.rm", []byte(src), Options{Length: 1 << 32, Width: 32})
		if err != nil {
			t.Fatal(err)
		}
		process, _ := p.Start(Setup{})
		limit := machine.Steps(steps)
		limit.StopAtLoop = true
		got, bloated, err := runWithinMemory(t.Context(), process, limit, 1<<20)
		ranOut := got.Steps.Int64() == steps
		if err != nil || got.Status != want.status || bloated != want.bloated || ranOut != (want.status == machine.StepLimit && !bloated) {
			t.Errorf("%s: got %+v, bloated %v, error %v; want %+v", src, got, bloated, err, want)
		}
	}
}
