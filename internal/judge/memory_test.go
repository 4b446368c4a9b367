package judge_test

import (
	"testing"

	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

func TestRunWithinMemory(t *testing.T) {
	const steps = 1_200_001
	for src, want := range map[string]struct {
		status   machine.Status
		tooLarge bool
	}{
		"0~LDDD]": {machine.StepLimit, true},
		"0L.]":    {machine.StepLimit, false},
		"L]":      {machine.Loops, false},
		"0H":      {machine.Halted, false},
	} {
		p, err := machines.All().Load("a.rm", []byte(src), vm.Options{Numbers: map[string]uint64{"length": 1 << 32, "width": 32}})
		if err != nil {
			t.Fatal(err)
		}
		process, _ := p.Start(vm.Setup{})
		limit := machine.Steps(steps)
		limit.StopAtLoop = true
		got, tooLarge, err := judge.RunWithinMemory(t.Context(), process, limit, 1<<20)
		ranOut := got.Steps.Int64() == steps
		if err != nil || got.Status != want.status || tooLarge != want.tooLarge || ranOut != (want.status == machine.StepLimit && !tooLarge) {
			t.Errorf("%s: got %+v, tooLarge %v, error %v; want %+v", src, got, tooLarge, err, want)
		}
	}
}
