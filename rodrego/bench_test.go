package rodrego

import (
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func workload(b *testing.B, name string) string {
	source, err := os.ReadFile("../bench/testdata/" + name + ".rgo")
	if err != nil {
		b.Fatal(err)
	}
	return string(source)
}

// compareEngines times Run, which tries to fold, and Advance, which does not.
func compareEngines(b *testing.B, name string, m *Machine) {
	const steps = 1_000_000_000
	measure := func(engine string, f func()) {
		b.Run(name+"/"+engine, func(b *testing.B) {
			for b.Loop() {
				m.Reset()
				f()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/steps, "ns/step")
		})
	}
	measure("Run", func() { run(b, m, machine.Steps(steps)) })
	measure("Advance", func() { m.Advance(steps) })
}

// BenchmarkUnfoldable shows what the attempt to fold costs where it gains nothing.
func BenchmarkUnfoldable(b *testing.B) {
	for _, name := range []string{"counter", "shift"} {
		compareEngines(b, name, mustNew(b, mustParse(b, workload(b, name)), nil))
	}
}

// BenchmarkBreakEven puts two short loops into each round of an unfoldable run. Around
// some count they save as much as watching costs, and Run must not fall behind Advance there.
func BenchmarkBreakEven(b *testing.B) {
	const loops = "a DEB 50 b c\nb INC 51 a\nc DEB 51 d 1\nd INC 50 c\n"
	for _, count := range []int64{100, 300, 1000, 3000, 10_000} {
		source := strings.ReplaceAll(workload(b, "counter"), " 1\n", " a\n") + loops
		m := mustNew(b, mustParse(b, source), map[uint64]*big.Int{50: big.NewInt(count)})
		compareEngines(b, fmt.Sprint(count), m)
	}
}

// longLoop is a loop of n lines on the highest registers, which register 0 counts down.
func longLoop(n int) string {
	var source strings.Builder
	fmt.Fprintf(&source, "0 DEB 0 1 %d\n", n)
	for i := 1; i < n; i++ {
		fmt.Fprintf(&source, "%d INC %d %d\n", i, uint64(1<<63)-uint64(i), (i+1)%n)
	}
	fmt.Fprintf(&source, "%d END\n", n)
	return source.String()
}

// BenchmarkLongProgram shows that time and memory grow in line with a program's length.
func BenchmarkLongProgram(b *testing.B) {
	for _, lines := range []int{20_000, 200_000} {
		source, values := []byte(longLoop(lines)), map[uint64]*big.Int{0: big.NewInt(1e18)}
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Run(b.Context(), source, Options{Registers: values}, machine.Limit{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
