package reustmann

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/scalar"
)

func short(source string, rank Rank) *Program {
	return must(Parse([]byte(source), ParseOptions{Form: Short, Rank: rank}))
}

func TestRunAgreesWithStep(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for i := range 3000 {
		rank := pick(r, randomRank(r), randomRank(r), Rank{pick[uint64](r, maxFlat+1, 1<<20, MaxLength-1, MaxLength), pick(r, 8, 32)})
		p, input, limit := must(NewProgram(randomWords(r, rank), rank)), randomBytes(r, 20), r.Uint64N(1500)
		if i%100 == 0 {
			limit += 150_000 // long enough for cycles to be found and skipped
		}
		want := stepped(p, input, limit)
		inTwo := endingOf(p, input, func(m *Machine) machine.Result {
			first := r.Uint64N(limit + 1)
			must(m.Run(t.Context(), machine.Steps(first)))
			return must(m.Run(t.Context(), machine.Steps(limit-first)))
		})
		if got := ran(t, p, input, limit); !reflect.DeepEqual(got, want) || !reflect.DeepEqual(inTwo, want) {
			t.Fatalf("%v at %v on %v for %d steps:\nRun gave    %+v\nin two parts %+v\nStep gave   %+v", p.words, rank, input, limit, got, inTwo, want)
		}
	}
}

func TestTreeAgreesWithArray(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, length := range []uint64{1, 64, 65, 5000} {
		var array, sparse memory = &flat{scalar.NewMemory(int(length))}, newTree(length)
		for i := range 3000 {
			at, word, k := uint32(r.Uint64N(length)), pick[uint32](r, 0, 0, 0, 0, 0, 5, 32, 36, 999), kind(r.IntN(int(numKinds)))
			if i%500 == 0 {
				sparse = sparse.clone()
			}
			look := func(m memory) [5]any {
				after, isAfter := m.after(at, k)
				before, isBefore := m.before(at, k)
				defer m.set(at, word)
				return [5]any{m.get(at), after, isAfter, before, isBefore}
			}
			if got, want := look(sparse), look(array); got != want {
				t.Fatalf("length %d, address %d, kind %d: got %v, want %v", length, at, k, got, want)
			}
		}
	}
}

func TestLoopsAreProved(t *testing.T) {
	for _, c := range []struct {
		p      *Program
		places []uint64
	}{
		{short("0L.]", Rank{}), []uint64{2, 3}},
		{short("LIp]", Rank{}), []uint64{1, 2, 3}},
		{short("0p", Rank{MaxLength, 32}), []uint64{0, 1}},
	} {
		m := must(New(c.p, Options{Input: strings.NewReader(strings.Repeat("x", 100_000))}))
		if got := must(m.Run(t.Context(), machine.Limit{})); got.Status != machine.Loops || !slices.Equal(got.Places, c.places) {
			t.Errorf("%v: got %+v", c.p.words, got)
		}
	}
}

func TestALoopThatPrintsOrReadsIsNotEndless(t *testing.T) {
	for _, source := range []string{"L0O]", "LIp]"} {
		m := must(New(short(source, Rank{}), Options{Input: bytes.NewReader(make([]byte, 1<<20))}))
		limit := machine.Limit{Steps: big.NewInt(1 << 20), StopAtLoop: true}
		if got := must(m.Run(t.Context(), limit)); got.Status != machine.StepLimit {
			t.Errorf("%s: got %+v", source, got)
		}
	}
}

func TestALimitOfAnySizeIsExact(t *testing.T) {
	// After 2 steps the loop has a period of 512, and 10^40 is a multiple of that.
	p, huge := short("0L.]", Rank{}), new(big.Int).Exp(big.NewInt(10), big.NewInt(40), nil)
	huge.Add(huge, big.NewInt(77))
	m := must(New(p, Options{}))
	got := must(m.Run(t.Context(), machine.Limit{Steps: huge}))
	if want := stepped(p, nil, 77).State; got.Status != machine.StepLimit || got.Steps.Cmp(huge) != 0 || !reflect.DeepEqual(m.State(), want) {
		t.Errorf("got %+v in state %+v, want state %+v", got, m.State(), want)
	}
}

// onWrite is a writer that does something else.
type onWrite func([]byte) (int, error)

func (f onWrite) Write(b []byte) (int, error) { return f(b) }

func TestCancellingAWaitForInputLosesNothing(t *testing.T) {
	in, typist := io.Pipe()
	ctx, cancel := context.WithCancel(t.Context())
	var out bytes.Buffer
	m := must(New(short("0OIOH", Rank{}), Options{Input: in, Output: onWrite(func(b []byte) (int, error) {
		cancel() // the prompt has come before the wait
		return out.Write(b)
	})}))
	if got, err := m.Run(ctx, machine.Limit{}); got.Status != machine.Interrupted || !errors.Is(err, context.Canceled) || m.PC() != 2 {
		t.Fatalf("got %+v, %v at PC %d", got, err, m.PC())
	}
	go io.WriteString(typist, "x")
	if got := must(m.Run(t.Context(), machine.Limit{})); got.Status != machine.Halted || got.Steps.Int64() != 5 || out.String() != "\x00x" {
		t.Errorf("got %+v with output %q", got, &out)
	}
}

func TestStreamErrorsAreReported(t *testing.T) {
	broken := errors.New("broken")
	for _, opts := range []Options{{Input: iotest.ErrReader(broken)}, {Output: onWrite(func([]byte) (int, error) { return 0, broken })}} {
		if got, err := Run(t.Context(), []byte("LIO]"), opts, machine.Limit{}); !errors.Is(err, broken) || got.Status != machine.Paused {
			t.Errorf("got %+v, %v", got.Result, err)
		}
	}
}

func TestAProgramThatFillsTooMuchIsStopped(t *testing.T) {
	m := must(New(short("LC]", Rank{MaxLength, 32}), Options{}))
	m.memory.(*tree).leaves = maxLeaves - 10
	if got, err := m.Run(t.Context(), machine.Limit{}); !errors.Is(err, errFull) || got.Status != machine.Paused {
		t.Errorf("Run gave %+v, %v", got, err)
	}
	if _, err := m.Step(); !errors.Is(err, errFull) {
		t.Errorf("Step gave %v", err)
	}
}

func TestClonesAndSetters(t *testing.T) {
	m := must(New(short("0.H", Rank{10, 6}), Options{}))
	must(m.Step())
	clone := m.Clone(Options{})
	if err := errors.Join(clone.SetWord(5, 63), clone.SetSP(5), clone.SetPC(1)); err != nil {
		t.Fatal(err)
	}
	clone.SetNZ(true)
	must(clone.Run(t.Context(), machine.Limit{}))
	if clone.Word(5) != 0 || clone.NZ() || clone.SP() != 5 || m.SP() != 9 || m.Result().Steps.Int64() != 1 {
		t.Errorf("the clone is %+v, and the original %+v", clone.State(), m.State())
	}
	if m.SetPC(10) == nil || m.SetSP(10) == nil || m.SetWord(10, 0) == nil || m.SetWord(0, 64) == nil {
		t.Error("a setter took a value that is out of range")
	}
	clone.Reset()
	if !reflect.DeepEqual(clone.State(), must(New(m.Program(), Options{})).State()) {
		t.Errorf("after Reset: %+v", clone.State())
	}
}

func BenchmarkLongRun(b *testing.B) {
	m := must(New(short("LGD.+S^*=;ppppp.Z]p.Z]p.Z]p.Z]R;;;;;;;;T", Rank{}), Options{}))
	b.Run("Step", func(b *testing.B) {
		for b.Loop() {
			must(m.Step())
		}
	})
	b.Run("Run", func(b *testing.B) { must(m.Run(b.Context(), machine.Steps(uint64(b.N)))) })
}
