package lanes

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// The kernels' results are tested in package reustmann. This tests that they write nowhere else.
func TestKernelsStayInTheirBuffers(t *testing.T) {
	if len(Kernels()) == 0 {
		t.Skip("this build has no vector kernel")
	}
	for _, name := range Kernels() {
		for _, length := range []int{2, 31, 64, 65, 256, 1000} {
			rules := batch.Rules{Length: uint64(length), Limit: 2 * maxRecord, GiveUp: 255 * (length % 2)}
			for _, rules.Width = range []int{8, 16, 32} {
				for _, cases := range []int{32, 70} {
					checkGuards(t, name, rules, cases)
				}
			}
		}
	}
}

// guardOf returns the line behind n elements that came from aligned.
func guardOf[T any](first *T, n int) []byte {
	size := n * int(unsafe.Sizeof(*first))
	return unsafe.Slice((*byte)(unsafe.Pointer(first)), size+64)[size:]
}

func checkGuards(t *testing.T, name string, rules batch.Rules, count int) {
	r := rand.New(rand.NewPCG(1, 1))
	cases := make([]batch.Case, count)
	for i := range cases {
		cases[i].Input = []byte{byte(i), byte(r.Uint32()), byte(r.IntN(isa.Count))}
	}
	e := New(name, rules)
	e.SetCases(cases)
	tally := batch.Tally{Runs: make([]batch.Run, len(cases))}
	run := func(words []uint32) {
		tally.Reset()
		err := e.Run(t.Context(), words, &tally)
		if err != nil && !errors.Is(err, batch.ErrUnsupported) {
			t.Fatal(err)
		}
		tally.Reset()
		err = e.RunEach(t.Context(), [][]uint32{words}, 0, &tally)
		if err != nil && !errors.Is(err, batch.ErrUnsupported) {
			t.Fatal(err)
		}
	}
	run(nil)

	l, saved, length := &e.lockStep, &e.state.snapshot, int(rules.Length)
	guards := [][]byte{
		guardOf(&l.rows[0], len(l.rows)), guardOf(&l.shadows[0], len(l.shadows)), guardOf(&l.record[0], len(l.record)),
		guardOf(&e.words[0], len(e.words)), guardOf(&e.shadow[0], len(e.shadow)), guardOf(&e.record[0], len(e.record)),
		guardOf(&l.savedRows[0], len(l.savedRows)), guardOf(&l.savedShadow[0], len(l.savedShadow)), guardOf(saved.words, len(e.words)),
	}
	canary := bytes.Repeat([]byte{varies}, 64)
	for _, guard := range guards {
		copy(guard, canary)
	}
	for _, shadow := range [][]byte{l.shadows, e.shadow} {
		guards = append(guards, shadow[:margin], shadow[margin+length:][:margin])
	}

	run([]uint32{isa.Out, isa.Out})
	for range 30 {
		words := make([]uint32, min(length, 30))
		for i := range words {
			words[i] = []uint32{isa.In, isa.Out, r.Uint32N(isa.Count)}[min(r.IntN(8), 2)]
		}
		run(words)
	}
	for i, guard := range guards {
		if !bytes.Equal(guard, canary) {
			t.Errorf("%s with %+v and %d cases wrote into guard %d", name, rules, count, i)
		}
	}
}
