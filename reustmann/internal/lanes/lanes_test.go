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
	r := rand.New(rand.NewPCG(1, 1))
	cases := make([]batch.Case, 70)
	for i := range cases {
		cases[i].Input = []byte{byte(i), byte(r.Uint32()), byte(r.IntN(isa.Count))}
	}
	for _, name := range Kernels() {
		for _, length := range []int{2, 31, 64, 65, 256, 1000} {
			e := New(name, batch.Rules{Length: uint64(length), Width: 8, Limit: 2 * maxRecord, GiveUp: 255 * (length % 2)})
			e.SetCases(cases)
			tally := batch.Tally{Runs: make([]batch.Run, len(cases))}
			run := func(words []uint32) {
				tally.Reset()
				if err := e.Run(t.Context(), words, &tally); err != nil && !errors.Is(err, batch.ErrUnsupported) {
					t.Fatal(err)
				}
			}
			run(nil)

			var guards [][]byte
			saved := e.state.snapshot
			for _, buffer := range [][]byte{e.rows, e.shadows, e.record} {
				guards = append(guards, buffer[len(buffer):cap(buffer)])
			}
			guards = append(guards, unsafe.Slice(saved.shadow, e.stride+64)[e.stride:], unsafe.Slice(saved.rows, len(e.rows)+64)[len(e.rows):])
			canary := bytes.Repeat([]byte{varies}, 64)
			for _, guard := range guards {
				copy(guard, canary)
			}
			guards = append(guards, e.shadows[:margin], e.shadows[margin+length:][:margin])

			run([]uint32{isa.Out, isa.Out})
			for range 100 {
				words := make([]uint32, min(length, 30))
				for i := range words {
					words[i] = []uint32{isa.In, isa.Out, r.Uint32N(isa.Count)}[min(r.IntN(8), 2)]
				}
				run(words)
			}
			for i, guard := range guards {
				if !bytes.Equal(guard, canary) {
					t.Errorf("%s at length %d wrote into guard %d", name, length, i)
				}
			}
		}
	}
}
