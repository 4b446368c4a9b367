package debug

import (
	"bytes"
	"context"
	"math/big"
	"testing"

	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

func open(t *testing.T, src string, opts vm.Options) *Session {
	t.Helper()
	p, err := machines.All().Load("", []byte(src), opts)
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func count(s string) *big.Int {
	n, _ := number.Parse(s)
	return n
}

// expect checks the step, and then pairs of a cell and its value.
func expect(t *testing.T, s *Session, step string, cells ...string) {
	t.Helper()
	if s.Steps().Cmp(count(step)) != 0 {
		t.Fatalf("at step %v, want %s", s.Steps(), step)
	}
	for i := 0; i < len(cells); i += 2 {
		if got, err := s.Get(cells[i]); err != nil || got.Value != cells[i+1] {
			t.Errorf("%s is %s (%v), want %s", cells[i], got.Value, err, cells[i+1])
		}
	}
}

// No plain stepper would finish this test.
func TestFoldedTravel(t *testing.T) {
	ctx := t.Context()
	s := open(t, "1 DEB 1 2 3\n2 INC 2 1\n3 INC 3 4\n4 DEB 2 4 5\n5 END", vm.Options{Machine: "rodrego"})
	s.Set("R1", "10^15")
	s.Goto(ctx, count("10^15"))
	expect(t, s, "10^15", "R1", "500000000000000", "R2", "500000000000000")
	s.Back(ctx, count("1"))
	expect(t, s, "999999999999999", "R2", "499999999999999", "line", "2")

	s.Watch("R3", "")
	s.Break("5", "")
	s.Continue(ctx, nil)
	expect(t, s, "2000000000000002", "R3", "1")
	s.Continue(ctx, nil)
	expect(t, s, "3000000000000003", "line", "5")
	s.ReverseContinue(ctx)
	expect(t, s, "2000000000000002")
	s.ReverseContinue(ctx)
	expect(t, s, "0", "R1", "1000000000000000")
	s.Reset()
	expect(t, s, "0", "R1", "0")
}

func TestFoldedConditions(t *testing.T) {
	s := open(t, "1 DEB 1 2 3\n2 INC 2 1\n3 END", vm.Options{Machine: "rodrego"})
	s.Set("R1", "10^15")
	s.Break("1", "R2 > R1 and R2 != 0 or R1 == 10^16")
	s.Watch("R2", "R2 == 10^12")
	s.Continue(t.Context(), nil)
	expect(t, s, "2e12", "R2", "1000000000000")
	s.Continue(t.Context(), nil)
	expect(t, s, "1000000000000002", "R1", "499999999999999")
	s.ReverseContinue(t.Context())
	expect(t, s, "2e12")
}

func TestBreakpointsInTheLargestMemory(t *testing.T) {
	s := open(t, "0.", vm.Options{Numbers: map[string]uint64{"length": 1 << 32, "width": 32}})
	s.Break("3000000000", "")
	s.Continue(t.Context(), nil)
	expect(t, s, "3000000000")
	s.Watch("sp", "sp == 0")
	s.Continue(t.Context(), nil)
	expect(t, s, "2^32", "pc", "0") // the word that was pushed is a RESET
	s.ReverseContinue(t.Context())
	expect(t, s, "3000000000")
}

func TestContinueProvesThatNoStopWillCome(t *testing.T) {
	for name, src := range map[string]string{"reustmann": "L]H", "rodrego": "1 INC 1 1\n2 END"} {
		s := open(t, src, vm.Options{Machine: name})
		s.Break("2", "")
		s.Continue(t.Context(), nil)
		if s.Result().Status != machine.Loops {
			t.Errorf("%s: %+v", name, s.Result())
		}
	}
}

func TestCancelledMoves(t *testing.T) {
	s := open(t, "0L.DO]", vm.Options{})
	s.Goto(t.Context(), count("100000"))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, move := range []func(){
		func() { s.Continue(cancelled, nil) },
		func() { s.Step(cancelled, count("1e18")) },
		func() { s.Back(cancelled, count("50000")) },
		func() { s.ReverseContinue(cancelled) },
	} {
		move()
		if !s.Frame(vm.Window{}).Interrupted {
			t.Error("the move does not count as interrupted")
		}
		expect(t, s, "100000")
	}
}

func TestOutputBeyondWhatIsKept(t *testing.T) {
	if testing.Short() {
		t.Skip("it prints 16 MiB")
	}
	const n = headSize + 1000
	s := open(t, "L"+string(bytes.Repeat([]byte("O"), 255)), vm.Options{})
	s.Goto(t.Context(), big.NewInt(n/255*256))
	var output bytes.Buffer
	if err := s.WriteOutput(t.Context(), &output); err != nil || output.Len() != n/255*255 || len(s.head) != headSize {
		t.Errorf("got %d bytes, with %d kept: %v", output.Len(), len(s.head), err)
	}
	if !bytes.HasPrefix(output.Bytes(), s.head) {
		t.Error("the replayed output differs from what was kept")
	}
}

func TestHistoryIsBoundedAndDenseNearThePresent(t *testing.T) {
	s := open(t, "1 INC 1 1", vm.Options{Machine: "rodrego"})
	const jumps, each = 4 * maxSnapshots, 100_000
	for range jumps {
		s.Step(t.Context(), big.NewInt(each))
	}
	if n := len(s.history.snapshots); n > maxSnapshots {
		t.Errorf("%d snapshots", n)
	}
	for distance := int64(each); distance < jumps*each; distance *= 2 {
		goal := big.NewInt(jumps*each - distance)
		if replay := difference(goal, s.history.latest(goal).step).Int64(); replay > max(each, distance/4) {
			t.Errorf("going back %d steps would replay %d", distance, replay)
		}
	}
}
