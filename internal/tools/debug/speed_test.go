package debug

import (
	"math/big"
	"strconv"
	"testing"
	"time"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
)

// unwatchable is a program whose processes have none of the optional interfaces, so that a stop makes them take plain steps.
type unwatchable struct{ vm.Program }

func (p unwatchable) Start(setup vm.Setup) (vm.Process, error) {
	process, err := p.Program.Start(setup)
	return struct{ vm.Process }{process}, err
}

// BenchmarkContinue runs with a stop that is never hit, and reports how many times as long plain steps take.
func BenchmarkContinue(b *testing.B) {
	const odometer = "LGD.+S^*=;ppppp.Z]p.Z]p.Z]p.Z]H;;;;;;;;T"
	const counter = "top: INC\nJEQ 9, carry\nJEQ 0, top\ncarry: RIGHT\nOUT1\nLEFT\nJEQ 0, top\n"
	for _, run := range []struct{ name, file, src, place, condition string }{
		{"Reustmann", "a.rm", odometer, "100", ""},
		{"Reustmann, on a cell", "a.rm", odometer, "", "[100] == 1"},
		{"Wentel", "a.wentel", counter, "100", ""},
		{"Wentel, on a cell", "a.wentel", counter, "", "[100] == 1"},
		{"Wentel, in the loop", "a.wentel", counter, "top", "[100] == 1"},
	} {
		b.Run(run.name, func(b *testing.B) {
			p, err := machines.All().Load(run.file, []byte(run.src), vm.Options{})
			if err != nil {
				b.Fatal(err)
			}
			timeOf := func(p vm.Program) time.Duration {
				steps := big.NewInt(10_000_000)
				s, _ := New(p, Options{})
				if _, err := s.Break(run.place, run.condition); err != nil {
					b.Fatal(err)
				}
				began := time.Now()
				s.Continue(b.Context(), steps)
				if s.Steps().Cmp(steps) != 0 {
					b.Fatal("it stopped at step", s.Steps())
				}
				return time.Since(began)
			}
			var plain, fast time.Duration
			for b.Loop() {
				plain += timeOf(unwatchable{p})
				fast += timeOf(p)
			}
			b.ReportMetric(float64(plain)/float64(fast), "times-as-fast")
		})
	}
}

func TestAFrameReplaysFewOfManyEdits(t *testing.T) {
	p, err := machines.All().Load("a.rgo", []byte("1 INC 1 1"), vm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, _ := New(p, Options{})
	for i := range 1000 {
		s.Set("R1", strconv.Itoa(2*i))
		s.Step(t.Context(), big.NewInt(1))
		change := s.Frame(vm.Window{}).Last.Changes[0]
		replayed := len(s.edits) - s.editsAfter(s.history.latest(s.Steps()).step)
		if change.From != strconv.Itoa(2*i) || replayed > maxReplayedEdits {
			t.Fatalf("after %d edits, the last change is %+v, and %d lie past the last snapshot", i+1, change, replayed)
		}
	}
}
