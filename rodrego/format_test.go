package rodrego

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func allForms() []Form { return []Form{Strict, Cambridge, Compact, Godel} }

func TestConvert(t *testing.T) {
	for _, c := range []struct {
		source string
		opts   ParseOptions
		to     Form
		want   string // the text, or "error: " and a part of the message
	}{
		{"L0: R0- -> L0, L2\nL1: HALT", ParseOptions{}, Godel, "786432"},
		{"786432 # a comment", ParseOptions{Form: Godel}, Cambridge, "L0: R0- -> L0, L2\nL1: HALT"},
		{"786432", ParseOptions{Form: Godel}, Strict, "1 DEB 0 1 3\n2 END\n3 END"},
		{"0", ParseOptions{Form: Godel}, Godel, "0"},
		{"0", ParseOptions{Form: Godel}, Cambridge, "L0: HALT"},
		{"L0: R0+ -> L9", ParseOptions{}, Godel, "524288"},
		{"Adder\nL₀ : R₁⁻ → L₁, L₂\nl1: r0^+ ⟶ L0 // back\nL2: halt", ParseOptions{}, Compact, "1-B*_0+A"},
		{"L0:R1-->L0,L7", ParseOptions{}, Cambridge, "L0: R1- -> L0, L7"},
		{"R1- -> L1, done\nR0+ -> L0", ParseOptions{}, Cambridge, "L0: R1- -> L1, L2\nL1: R0+ -> L0"},
		{"L0: HALT\nL1: R0+ -> L0", ParseOptions{Start: "1"}, Cambridge, "L0: R0+ -> L1\nL1: HALT"},
		{"0+B_0-B*", ParseOptions{}, Strict, "1 INC 0 2\n2 DEB 0 2 3\n3 END"},
		{"0+B_0-B*", ParseOptions{}, Cambridge, "L0: R0+ -> L1\nL1: R0- -> L1, L2"},
		{"R1 + R2 -> R3\n1 DEB 1 1 2\n2 END", ParseOptions{}, Godel, "3298534883328"},
		{"1-A*", ParseOptions{}, Godel, "1099511627776"},
		{"a END\nb DEB 7 b a", ParseOptions{Start: "b"}, Strict, "b DEB 7 b a\na END"},
		{"1 INC 0 2\n2 END\n3 INC 0 9", ParseOptions{}, Compact, "0+*_0+*"},
		{"1 INC 0 9", ParseOptions{}, Strict, "1 INC 0 9"},
		{"1 INC 0 9", ParseOptions{}, Cambridge, `error: line 1 jumps to "9"`},
		{"1 END", ParseOptions{}, Compact, "error: starts on an END"},
		{"1 INC 11 1", ParseOptions{}, Godel, "error: more digits than the limit"},
		{"1 INC 18446744073709551615 1", ParseOptions{}, Godel, "error: more digits than the limit"},
		{"L0: R0- -> L99999999999999999999999, L0", ParseOptions{}, Godel, "error: more digits than the limit"},
		{"1 END", ParseOptions{}, "short", `error: no form "short"`},
	} {
		p, err := Parse([]byte(c.source), c.opts)
		if err != nil {
			t.Errorf("%q: %v", c.source, err)
			continue
		}
		got, err := p.Format(c.to)
		if part, bad := strings.CutPrefix(c.want, "error: "); bad && (err == nil || !strings.Contains(err.Error(), part)) ||
			!bad && string(got) != c.want+"\n" {
			t.Errorf("%q to %s: got %q, %v; want %q", c.source, c.to, got, err, c.want)
		}
	}
}

func TestImpliedEndIsAStep(t *testing.T) {
	for source, want := range map[string]int64{"0+B_0+C_0+D_1-GE_1+F_0-EC_1-A*": 232, "0+B_0-B*": 4, "L0: R0+ -> L5": 2} {
		got := run(t, mustNew(t, mustParse(t, source), nil), machine.Limit{})
		if got.Status != machine.Halted || got.Steps.Int64() != want {
			t.Errorf("%s: got %v, want a halt after %d steps", source, got, want)
		}
	}
}

func TestCompactLetters(t *testing.T) {
	code := make([]Instruction, 28)
	for i := range 27 {
		code[i] = Instruction{Op: Inc, Next: i + 1}
	}
	if _, err := mustBuild(t, code).Format(Compact); err == nil || !strings.Contains(err.Error(), "needs 27") {
		t.Errorf("27 instructions: got %v", err)
	}
	code[0].Next = 2
	if out, err := mustBuild(t, code).Format(Compact); err != nil || !strings.HasSuffix(string(out), "0+Z_0+*\n") {
		t.Errorf("26 that can be reached: got %q, %v", out, err)
	}
}

func mustBuild(t testing.TB, code []Instruction) *Program {
	t.Helper()
	p, err := NewProgram(code)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// randomProgram has up to so many lines and registers. Half of its jumps go to the next line.
func randomProgram(t testing.TB, rng *rand.Rand, lines, registers int) *Program {
	code := make([]Instruction, 1+rng.IntN(lines))
	for i := range code {
		target := func() int { return []int{(i + 1) % len(code), rng.IntN(len(code))}[rng.IntN(2)] }
		code[i] = Instruction{Inc + Op(rng.IntN(2)), uint64(rng.IntN(registers)), target(), target()}
	}
	if rng.IntN(4) > 0 {
		code[rng.IntN(len(code))].Op = End
	}
	return mustBuild(t, code)
}

// checkConversions writes p in each form that can express it, and reads it back.
// Labels may change, but nothing else about a run, and writing again changes nothing.
func checkConversions(t *testing.T, p *Program) (converted []*Program) {
	t.Helper()
	behaviour := func(p *Program) outcome {
		o := stepped(mustNew(t, p, map[uint64]*big.Int{0: big.NewInt(3), 1: big.NewInt(5)}), 200)
		o.State.Line = ""
		return o
	}
	for _, form := range allForms() {
		out, err := p.Format(form)
		if err != nil {
			continue
		}
		opts := ParseOptions{}
		if form == Godel {
			opts.Form = Godel
		}
		back, err := Parse(out, opts)
		if err != nil {
			t.Fatalf("%s form %q: %v", form, out, err)
		}
		if got, want := behaviour(back), behaviour(p); !got.equals(want) {
			t.Fatalf("%s form %q:\ngot  %v\nwant %v", form, out, got, want)
		}
		if again, err := back.Format(form); back.Form() == form && string(again) != string(out) {
			t.Fatalf("%s form %q is written again as %q, %v", form, out, again, err)
		}
		converted = append(converted, back)
	}
	return converted
}

func TestRoundTrips(t *testing.T) {
	rng, written := rand.New(rand.NewPCG(1, 2)), map[Form]int{}
	for range 300 {
		p := randomProgram(t, rng, 6, 2)
		p.start = rng.IntN(p.Len())
		for _, back := range checkConversions(t, p) {
			written[back.Form()]++
			checkConversions(t, back)
		}
	}
	for _, form := range allForms() {
		if written[form] < 150 {
			t.Errorf("only %d programs of 300 could be written in the %s form", written[form], form)
		}
	}
}

func TestEveryNumberIsAProgram(t *testing.T) {
	for n := range int64(3000) {
		number := big.NewInt(n*n*n*n*n).String() + "\n"
		p, err := Parse([]byte(number), ParseOptions{Form: Godel})
		if err != nil {
			t.Fatal(err)
		}
		if out, err := p.Format(Godel); string(out) != number {
			t.Fatalf("%s is written as %s, %v", number, out, err)
		}
	}
}
