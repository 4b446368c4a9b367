package rodrego

import (
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// BenchmarkUnfoldable shows what the attempt to fold costs where it gains nothing:
// Run makes the attempt, Advance does not, and Step is the plain stepper.
func BenchmarkUnfoldable(b *testing.B) {
	const steps = 250_000_000
	for _, name := range []string{"counter", "shift"} {
		source, err := os.ReadFile("../bench/testdata/" + name + ".rgo")
		if err != nil {
			b.Fatal(err)
		}
		m := mustNew(b, mustParse(b, string(source)), nil)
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
		measure("Step", func() { stepped(m, steps) })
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
