package judge_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
)

// BenchmarkShortCase judges a case of a few steps on a large program or memory. It reports
// how many times as long that takes with a new process for each case as with a Runner.
func BenchmarkShortCase(b *testing.B) {
	var lines strings.Builder
	lines.WriteString("a DEB 1 b c\nb INC 2 a\nc END\n")
	for i := range 20_000 {
		fmt.Fprintln(&lines, i, "INC", i+3, "a")
	}
	words := "IOH" + strings.Repeat("D", 20_000)
	echo := cases.Case{Input: []byte("a"), Output: []byte("a")}
	move := cases.Case{Given: []cases.Register{{Number: 1, Value: big.NewInt(3)}}, Wanted: []cases.Register{{Number: 2, Value: big.NewInt(3)}}}
	for _, large := range []struct {
		name, src string
		sizes     map[string]uint64
		c         cases.Case
	}{
		{"20000-lines.rgo", lines.String(), nil, move},
		{"16-bit.rm", words, map[string]uint64{"length": 1 << 16, "width": 16}, echo},
		{"32-bit.rm", words, map[string]uint64{"length": 1 << 32, "width": 32}, echo},
		{"24-bit.wentel", "INC\n.print \"a\"", map[string]uint64{"word-size": 24}, cases.Case{Output: []byte("a")}},
	} {
		b.Run(large.name, func(b *testing.B) {
			p, err := machines.All().Load(large.name, []byte(large.src), vm.Options{Numbers: large.sizes})
			if err != nil {
				b.Fatal(err)
			}
			passes := func(v judge.Verdict, err error) {
				if err != nil || !v.Passed {
					b.Fatal(v.Explain(), err)
				}
			}
			const samples = 200
			began := time.Now()
			for range samples {
				passes(judge.Run(b.Context(), p, large.c, nil))
			}
			afresh := time.Since(began).Seconds() / samples
			runner := judge.NewRunner(p)
			for b.Loop() {
				passes(runner.Run(b.Context(), large.c, nil))
			}
			b.ReportMetric(afresh*float64(b.N)/b.Elapsed().Seconds(), "times-as-fast")
		})
	}
}
