package wentel

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// randomProgram favours what runs long: few invalid codes, and jumps that stay in the program and are often taken.
func randomProgram(t testing.TB, r *rand.Rand) *Program {
	g := Geometry{WordSize: cellBits * (1 + r.IntN(6))}
	g.Cells = 1 + r.IntN(min(1<<g.WordSize, 400))
	if g.WordSize <= 12 && r.IntN(3) == 0 {
		g.Cells = 1 << g.WordSize
	}
	n := r.IntN(min(g.Cells, 120) + 1)
	var cells []byte
	for len(cells) < n {
		op := []Op{Jeq, Op(r.IntN(10)), Op(r.IntN(10)), Op(r.IntN(8)), Op(r.IntN(10) + 6*r.IntN(20)/19)}[r.IntN(5)]
		cells = append(cells, byte(op))
		for range op.operands() {
			address := []int{r.IntN(2), g.Cells - 1 - r.IntN(n), g.Cells - 1 - r.IntN(n), r.IntN(1 << g.WordSize)}[r.IntN(4)]
			for i := range g.wordCells() {
				cells = append(cells, wordCell(address, i, g.wordCells()))
			}
		}
	}
	p, err := NewProgram(cells[:n], g)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// checkEngines runs p in stretches on both engines, and compares the whole state after each.
func checkEngines(t testing.TB, p *Program, withDevice bool, stretches ...uint64) {
	t.Helper()
	var outs [2]bytes.Buffer
	var machines [2]*Machine
	for i := range machines {
		opts := Options{Output: &outs[i]}
		if withDevice {
			opts.Devices = map[Op]Device{Out1: func(m *Machine) error { return m.SetCell(m.MP(), byte(outs[i].Len()%16)) }}
		}
		machines[i] = load(t, p, opts)
	}
	for _, steps := range stretches {
		var states [2][]any
		for i, run := range []runner{plain, fast} {
			m := machines[i]
			states[i] = []any{run(t, m, steps), m.Result().Steps.String(), m.Result().Reason, m.State(), m.LeftoverBits(), outs[i].String()}
		}
		if !reflect.DeepEqual(states[0], states[1]) {
			t.Fatalf("%s in %+v, stretches %v:\nplain %v\n fast %v", hexOf(p), p.geometry, stretches, states[0], states[1])
		}
	}
}

func TestFastLoopEqualsStep(t *testing.T) {
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 0))
		last := r.Uint64N(2000)
		if seed%40 == 0 { // far enough for a cycle to be found and skipped
			last = 100_000 + r.Uint64N(100_000)
		}
		checkEngines(t, randomProgram(t, r), seed%7 == 0, r.Uint64N(3), r.Uint64N(50), last)
	}
}

func FuzzFastLoop(f *testing.F) {
	f.Add([]byte{4, 7, 3, 9, 1, 0, 0, 15, 7}, uint8(1), uint16(255), uint32(100_000))
	f.Fuzz(func(t *testing.T, cells []byte, word uint8, size uint16, steps uint32) {
		cells = slices.Clone(cells)
		for i := range cells {
			cells[i] &= cellMask
		}
		g := Geometry{WordSize: cellBits * (1 + int(word%6))}
		g.Cells = 1 + int(size)%min(1<<g.WordSize, 1<<12)
		if p, err := NewProgram(cells, g); err == nil {
			checkEngines(t, p, word > 200, uint64(steps%17), uint64(steps%200_000))
		}
	})
}

func TestLoopsIsReportedOnlyOnProof(t *testing.T) {
	proved := 0
	for seed := range uint64(200) {
		p := randomProgram(t, rand.New(rand.NewPCG(seed, 2)))
		m := load(t, p, Options{})
		result, err := m.Run(t.Context(), machine.Limit{Steps: big.NewInt(100_000), StopAtLoop: true})
		if err != nil || result.Status != machine.Loops {
			continue
		}
		proved++
		state, events := m.State(), m.events
		repeats := false
		for i := 0; i < 100_000 && !repeats; i++ {
			plain(t, m, 1)
			repeats = m.ep == state.EP && m.mp == state.MP && reflect.DeepEqual(m.State(), state)
		}
		if !repeats || m.events != events {
			t.Errorf("seed %d: %s, but it printed or did not come back", seed, result.Reason)
		}
	}
	if proved < 10 {
		t.Errorf("only %d loops were proved", proved)
	}
}

func TestGiantLimitOnACycle(t *testing.T) {
	limit, _ := new(big.Int).SetString("1000000000000000000000000000003", 10) // 3 more than a multiple of the cycle's 32 steps
	got, err := Run(t.Context(), []byte("a: INC\nJEQ 0, a"), Options{}, machine.Limit{Steps: limit})
	if err != nil || got.Status != machine.StepLimit || got.Steps.Cmp(limit) != 0 || got.State.Memory[0] != 2 || got.State.EP != 251 {
		t.Errorf("got %+v and %v", got, err)
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestEndlessPrinterIsStoppedFromOutside(t *testing.T) {
	src, full := []byte("a: OUT1\nJEQ 0, a"), errors.New("full")
	if got, err := Run(t.Context(), src, Options{Output: failingWriter{full}}, machine.Limit{}); !errors.Is(err, full) || got.Status != machine.Paused {
		t.Errorf("with a failing output: %s and %v", got.Status, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got, err := Run(ctx, src, Options{}, machine.Limit{}); !errors.Is(err, context.Canceled) || got.Status != machine.Interrupted {
		t.Errorf("when cancelled: %s and %v", got.Status, err)
	}
}

func BenchmarkOdometer(b *testing.B) {
	const steps = 1_000_000
	p := parse(b, string(readFile(b, "../bench/testdata/odometer.wentel")), ParseOptions{})
	for name, run := range map[string]runner{"plain": plain, "fast": fast} {
		b.Run(name, func(b *testing.B) {
			m := load(b, p, Options{})
			for b.Loop() {
				m.Reset()
				run(b, m, steps)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/steps, "ns/step")
		})
	}
}
