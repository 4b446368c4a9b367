package fold_test

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/rodrego"
)

// sketch builds a program from a shorthand in which letters are registers:
//
//	a+        add 1
//	a-        take 1, if there is one
//	a[...]    while 1 can be taken from a, do ...
//	a(x|y)    if 1 can be taken from a, do x, and otherwise y
//	{...}     do ... again and again
//	!         leave the nearest { }
//	.         halt
func sketch(t testing.TB, source string) *rodrego.Program {
	t.Helper()
	s := sketcher{rest: strings.Join(strings.Fields(source), "") + "."}
	var start, exit int
	s.sequence([]*int{&start}, &[]*int{&exit})
	if s.rest != "" {
		t.Fatalf("the sketch has %q left over", s.rest)
	}
	code := make([]rodrego.Instruction, len(s.code))
	for i, in := range s.code {
		code[i] = *in
	}
	return mustBuild(t, code)
}

type sketcher struct {
	rest string
	code []*rodrego.Instruction
}

func (s *sketcher) take() byte {
	c := s.rest[0]
	s.rest = s.rest[1:]
	return c
}

func point(jumps []*int, at int) {
	for _, jump := range jumps {
		*jump = at
	}
}

// sequence reads up to a closing bracket or bar. open are the jumps that go to
// whatever comes next, and it returns those that are open at its end.
func (s *sketcher) sequence(open []*int, breaks *[]*int) []*int {
	for s.rest != "" {
		here := len(s.code)
		switch c := s.take(); c {
		case ']', ')', '}', '|':
			return open
		case '!':
			*breaks, open = append(*breaks, open...), nil
		case '{':
			var inner []*int
			point(s.sequence(open, &inner), here)
			open = inner
		default:
			point(open, here)
			open = s.instruction(c, breaks)
		}
	}
	return open
}

func (s *sketcher) instruction(c byte, breaks *[]*int) (open []*int) {
	here, in := len(s.code), &rodrego.Instruction{Op: rodrego.Deb, Register: uint64(c)}
	s.code = append(s.code, in)
	if c == '.' {
		in.Op = rodrego.End
		return nil
	}
	switch s.take() {
	case '+':
		in.Op = rodrego.Inc
		return []*int{&in.Next}
	case '[':
		point(s.sequence([]*int{&in.Next}, breaks), here)
		return []*int{&in.Else}
	case '(':
		open = s.sequence([]*int{&in.Next}, breaks)
		return append(open, s.sequence([]*int{&in.Else}, breaks)...)
	}
	return []*int{&in.Next, &in.Else}
}

// registers reads values for a sketch: "a=3 b=10^30 c=10^30+7".
func registers(assignments string) map[uint64]*big.Int {
	values := map[uint64]*big.Int{}
	for _, assignment := range strings.Fields(assignments) {
		sum := new(big.Int)
		for term := range strings.SplitSeq(assignment[2:], "+") {
			base, exponent, isPower := strings.Cut(term, "^")
			n, _ := new(big.Int).SetString(base, 10)
			if isPower {
				e, _ := new(big.Int).SetString(exponent, 10)
				n.Exp(n, e, nil)
			}
			sum.Add(sum, n)
		}
		values[uint64(assignment[0])] = sum
	}
	return values
}

// randomSketch returns nested loops over the registers a to f. Most give back what
// they count down, as those of real programs do, and so can run many times.
func randomSketch(rng *rand.Rand, depth int) string {
	letter := func() string { return string(rune('a' + rng.IntN(6))) }
	var out string
	for range 1 + rng.IntN(3) {
		r, spare := letter(), string(rune('s'+depth))
		switch kind := rng.IntN(10); {
		case depth == 0 || kind < 2:
			out += r + []string{"+", "+", "+", "-", "-", "(|!)"}[rng.IntN(6)]
		case kind < 7:
			out += r + "[" + spare + "+" + randomSketch(rng, depth-1) + "]" + spare + "[" + r + "+]"
		case kind < 8:
			out += r + "[" + randomSketch(rng, depth-1) + "]"
		case kind < 9:
			out += r + "(" + randomSketch(rng, depth-1) + "|" + r + "+" + randomSketch(rng, depth-1) + ")"
		default:
			out += "{" + r + "(|!)" + randomSketch(rng, depth-1) + "}"
		}
	}
	return out
}

// randomProduct returns loops, in many styles, that give back all they count down
// and change only y, z and flags. Such a program halts, and must fold at any size.
func randomProduct(rng *rand.Rand, depth int, counts string) string {
	var out string
	for range 1 + rng.IntN(2) {
		if depth == 0 {
			out += []string{"z+", "y+", "z-", "z+z+", "y(z+|y+)"}[rng.IntN(5)]
			continue
		}
		i := rng.IntN(len(counts))
		style := []string{
			"R[T+B]T[R+]", "R[T+U+]T[R+]U[B]", "R[T+]T[BR+]", "R[T+]{T(|!)R+BT(|!)R+}", "R[T+F(B|F+z+)]T[R+]",
		}[rng.IntN(5)]
		out += strings.NewReplacer("R", counts[i:i+1], "T", string(rune('s'+depth)), "U", string(rune('J'+depth)),
			"F", string(rune('1'+depth)), "B", randomProduct(rng, depth-1, counts[:i]+counts[i+1:])).Replace(style)
	}
	return out
}
