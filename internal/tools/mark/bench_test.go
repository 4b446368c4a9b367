package mark

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
)

// BenchmarkClass marks 1,000 students on 100 cases. Each has an adder with up to two jumps changed, and labels of their own.
func BenchmarkClass(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	var sources []string
	for student := range 1000 {
		jumps := []any{student, 2, 3, 1, 4, 5, 3}
		for range random.IntN(3) {
			jumps[1+random.IntN(6)] = 1 + random.IntN(5)
		}
		source := fmt.Sprintf("@1 DEB 1 @%[2]d @%[3]d\n@2 INC 3 @%[4]d\n@3 DEB 2 @%[5]d @%[6]d\n@4 INC 3 @%[7]d\n@5 END # %[1]d", jumps...)
		sources = append(sources, strings.ReplaceAll(source, "@", fmt.Sprintf("s%d_", student)))
	}
	table := "in1,in2,out3\n"
	for i := range 100 {
		table += fmt.Sprintf("%d,%d,%d\n", i/10, i%10, i/10+i%10)
	}
	c := classWith(sources...)
	c.Cases = must(cases.Parse([]byte(table)))
	c.MaxSteps = big.NewInt(DefaultMaxSteps)
	for b.Loop() {
		endless := 0
		for _, s := range scoresOf(b.Context(), c) {
			if s.Steps.Cmp(c.MaxSteps) >= 0 {
				endless++
			}
		}
		b.ReportMetric(float64(endless), "endless")
	}
}
