package fold_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// A giant is a sketch that only folding can finish, with its answer in register z.
type giant struct {
	name, sketch string
	small, large string // values
	want         func(a, b *big.Int) *big.Int
}

func newInt() *big.Int { return new(big.Int) }

func product(a, b *big.Int) *big.Int { return newInt().Mul(a, b) }

// choose returns the function C(a+shift, k).
func choose(shift, k int64) func(a, _ *big.Int) *big.Int {
	return func(a, _ *big.Int) *big.Int {
		c := big.NewInt(1)
		for i := range k {
			c.Mul(c, newInt().Add(a, big.NewInt(shift-i))).Quo(c, big.NewInt(i+1))
		}
		return c
	}
}

// times is a sketch that does body as often as r says, and keeps r with the help of spare.
func times(r, spare, body string) string {
	return fmt.Sprintf("%s[%s+%s]%[2]s[%[1]s+]", r, spare, body)
}

// nest adds b to the power of depth to z, with a loop and a copy of b for each factor.
func nest(depth int) string {
	copies, body := "", "z+"
	for i := range byte(depth) {
		r, spare := string([]byte{0x80 + i}), string([]byte{0xa1 + i})
		copies, body = copies+r+"+", times(r, spare, body)
	}
	return "b[" + copies + "]" + body
}

// every is a sketch that does body on one pass in n, with its place kept in n-1 flags from first on.
func every(n int, first byte, body string) string {
	last := first + byte(n) - 2
	s := fmt.Sprintf("%c(|%c+%s)", last, first, body)
	for flag := last - 1; flag >= first; flag-- {
		s = fmt.Sprintf("%c(%c+|%s)", flag, flag+1, s)
	}
	return s
}

func giants() []giant {
	const pair, bigPair = "a=37 b=11", "a=10^60+12345 b=10^20+3"
	quotient := func(a, b *big.Int) *big.Int { return newInt().Quo(a, b) }
	remainder := func(a, b *big.Int) *big.Int { return newInt().Rem(a, b) }
	gcd := func(a, b *big.Int) *big.Int { return newInt().GCD(nil, nil, a, b) }
	power := func(a, b *big.Int) *big.Int { return newInt().Exp(b, a, nil) }
	root := func(a, _ *big.Int) *big.Int { return newInt().Sqrt(a) }
	factorial := func(a, _ *big.Int) *big.Int { return newInt().MulRange(1, a.Int64()) }
	ofB := func(n int64) func(_, b *big.Int) *big.Int {
		return func(_, b *big.Int) *big.Int { return power(big.NewInt(n), b) }
	}
	ofA := func(k int64, more ...int64) func(a, _ *big.Int) *big.Int { // the sum of a/k, rounded up, for each k
		return func(a, _ *big.Int) *big.Int {
			sum := newInt()
			for _, k := range append(more, k) {
				sum.Add(sum, quotient(newInt().Add(a, big.NewInt(k-1)), big.NewInt(k)))
			}
			return sum
		}
	}
	triangle := choose(1, 2)
	squares := func(a, b *big.Int) *big.Int { return newInt().Add(choose(2, 3)(a, b), choose(1, 3)(a, b)) }
	return []giant{
		{"product", "a[b[z+t+]t[b+]]", pair, bigPair, product},
		{"product, copy first", "a[b[t+u+]t[b+]u[z+]]", pair, bigPair, product},
		{"product, to and fro", "{a(|!)b[z+t+] a(|!)t[z+b+]}", pair, bigPair, product},
		{"product, one flat loop", "a(|.){b(z+t+|a(|!)t[b+])}", pair, bigPair, product},
		{"product, moving the sum", "a[z[u+]b[u+t+]t[b+]u[z+]]", pair, bigPair, product},
		{"product, by halves", "{a(a+|!) {a(|!)a(h+|b[z+t+]t[b+]!)} h[a+] b[t+t+]t[b+]}", pair, bigPair, product},
		{"product of 4", nest(4), "b=9", bigPair, ofB(4)},
		{"product of 24", nest(24), "b=1", bigPair, ofB(24)},
		{"quotient", "{b[a(|.)t+]z+t[b+]}", "a=999 b=13", bigPair, quotient},
		{"quotient, comparing first", "{a[x+t+]t[a+] b[y+t+]t[b+] y[x(|.)] x[] b[a-t+]t[b+]z+}", "a=299 b=13", bigPair, quotient},
		{"remainder", "a[z+b-b(b+|z[b+])]", "a=999 b=13", bigPair, remainder},
		{"gcd, by remainders", "{b(b+|!) a[r+b-b(b+|r[b+])] b[a+] r[a+b+]} a[z+]", "a=987 b=610", "a=3^200+5 b=7^90+2", gcd},
		{"gcd, by differences", "{{a(b(t+|a+t[b+]b(b+|a[z+].)!)|t[a+]b(b+|a[z+].)a(a+|b[z+].)!)}}",
			"a=987 b=33", "a=3^200+5 b=7^90+2", gcd},
		{"power", "z+a[z[b[u+t+]t[b+]]u[z+]]", "a=6 b=4", "a=300 b=10^9+7", power},
		{"power, the other way", "z+a[b[v+z[u+t+]t[z+]]v[b+]z[]u[z+]]", "a=6 b=4", "a=300 b=10^9+7", power},
		{"power of 2", "z+a[z[t+t+]t[z+]]", "a=12 b=2", "a=2000 b=2", power},
		{"factorial", "z+a[i+z[i[u+t+]t[i+]]u[z+]]", "a=7", "a=500", factorial},
		{"Fibonacci", "y+a[y[t+u+]z[t+]u[z+]t[y+]]", "a=18", "a=1000", func(a, _ *big.Int) *big.Int {
			x, y := newInt(), big.NewInt(1)
			for range a.Int64() {
				x, y = y, x.Add(x, y)
			}
			return x
		}},
		{"two paths", "a[f(|f+z+)]", "a=999", bigPair, ofA(2)},
		{"paths of 3 and 5", "a[" + every(3, 'A', "z+") + every(5, 'D', "z+") + "]", "a=999", bigPair, ofA(3, 5)},
		{"paths of 2, 3, 5 and 7", "a[" + every(2, 'A', "z+") + every(3, 'C', "z+") + every(5, 'F', "z+") + every(7, 'K', "z+") + "]",
			"a=2999", bigPair, ofA(2, 3, 5, 7)},
		{"counters of 3, 5 and 7", "a[p(|p+p+z+)q(|q+q+q+q+z+)r(|r+r+r+r+r+r+z+)]", "a=2999", bigPair, ofA(3, 5, 7)},
		{"two huge counters", "b[c+d+]d+d+d+d+d+ a[p(|c[p+t+]t[c+]z+)q(|d[q+t+]t[d+])]", "a=2999 b=11", bigPair,
			func(a, b *big.Int) *big.Int { return quotient(newInt().Add(a, b), newInt().Add(b, big.NewInt(1))) }},
		{"swapping", "a[b[t+z+]c[b+]t[c+]]", "a=40 b=20", "a=10^60 b=10^20", func(a, b *big.Int) *big.Int {
			return quotient(product(a, b), big.NewInt(2))
		}},
		{"sum, counting down", "{a(a+|!)a[z+t+]t[a+]a-}", "a=90", bigPair, triangle},
		{"sum, counting up", "a[i+i[z+t+]t[i+]]", "a=90", bigPair, triangle},
		{"sum, to and fro", "{a(|!)z+a[z+t+] t(|!)z+t[z+a+]}", "a=90", "a=10^3000+1", triangle},
		{"sum, moving the total", "a[i+z[u+]i[u+t+]t[i+]u[z+]]", "a=30", bigPair, triangle},
		{"sum of halves", "a[i+i[t+f(z+|f+)]f-t[i+]]", "a=80", "a=10^30", func(a, _ *big.Int) *big.Int {
			return quotient(product(a, a), big.NewInt(4))
		}},
		{"square, by odd numbers", "i+a[i[z+t+]t[i+]i+i+]", "a=70", bigPair, func(a, _ *big.Int) *big.Int { return product(a, a) }},
		{"root, by odd numbers", "i+{i[a(|.)t+]t[i+]i+i+z+}", "a=5000", "a=10^3001+7", root},
		{"root, by trial", "{i+i[j+t+]t[i+]j[i[s+t+]t[i+]] a[c+t+]t[a+] s[c(|.)]c[]z+}", "a=400", bigPair, root},
		{"sum of squares", "a[i+i[j+t+]t[i+]j[i[z+t+]t[i+]]]", "a=25", bigPair, squares},
		{"sum of sums", "a[i+i[u+k+k[z+t+]t[k+]]u[i+]k[]]", "a=30", "a=10^30", choose(2, 3)},
		{"sum of sums, counting down", "a[a[i+t+]t[a+]i[i[z+t+]t[i+]]]", "a=30", "a=10^30", choose(0, 3)},
		{"sum of sums of sums", "a[a[i+t+]t[a+]i[i[j+t+]t[i+]j[j[z+t+]t[j+]]]]", "a=20", "a=10^30", choose(0, 4)},
		{"a sum, many times", "b[a[i+t+]t[a+]i[z+i[z+t+]t[i+]]]", "a=20 b=20", bigPair, func(a, b *big.Int) *big.Int {
			return product(triangle(a, b), b)
		}},
		{"rising and falling", "a[i+i[z+t+]t[i+]a[z+t+]t[a+]]", "a=60", bigPair, func(a, _ *big.Int) *big.Int { return product(a, a) }},
	}
}

func TestGiants(t *testing.T) {
	for _, g := range giants() {
		p := sketch(t, g.sketch)
		for _, values := range []map[uint64]*big.Int{registers(g.small), registers(g.large)} {
			m := mustNew(t, p, values)
			got := run(t, m, machine.Limit{})
			if want := g.want(values['a'], values['b']); got.Status != machine.Halted || m.Register('z').Cmp(want) != 0 {
				t.Errorf("%s: got %s with %v, want %v", g.name, got.Status, m.Register('z'), want)
			}
		}
	}
}

func BenchmarkGiants(b *testing.B) {
	for _, g := range giants() {
		b.Run(strings.ReplaceAll(g.name, ",", ""), func(b *testing.B) {
			m := mustNew(b, sketch(b, g.sketch), registers(g.large))
			for b.Loop() {
				m.Reset()
				run(b, m, machine.Limit{})
			}
		})
	}
}

func TestRandomProductsFold(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 100 {
		source := randomProduct(rng, 3, "abcd")
		m := mustNew(t, sketch(t, source), registers("a=10^30+1 b=10^25+4 c=7^30 d=10^12"))
		if got := run(t, m, machine.Limit{}); got.Status != machine.Halted {
			t.Errorf("%s: got %s", source, got.Status)
		}
	}
}
