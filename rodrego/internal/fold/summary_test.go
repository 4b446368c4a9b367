package fold

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func randomPoly(rng *rand.Rand, size int, indexes ...int) poly {
	if len(indexes) == 0 {
		return constant(rng.IntN(2*size+1) - size)
	}
	coef := make([]poly, 1+rng.IntN(4))
	for i := range coef {
		coef[i] = randomPoly(rng, max(size>>(3*i), 1), indexes[1:]...)
	}
	return newPoly(indexes[0], coef)
}

func TestPolyIdentities(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	at := func(p poly, j, k int) int { return int(p.at(1, constant(j)).at(2, constant(k)).value.small) }
	for range 500 {
		p, q, x := randomPoly(rng, 50, 1, 2), randomPoly(rng, 50, 1, 2), randomPoly(rng, 3, 2)
		j, k := rng.IntN(9), rng.IntN(9)
		for name, pair := range map[string][2]int{
			"sub":   {at(p.sub(q), j, k), at(p, j, k) - at(q, j, k)},
			"mul":   {at(p.mul(q), j, k), at(p, j, k) * at(q, j, k)},
			"slope": {at(p.slope(1), j, k), at(p, j+1, k) - at(p, j, k)},
			"sum":   {at(p.sum(1), j+1, k), at(p.sum(1), j, k) + at(p, j, k)},
			"at":    {at(p.at(1, x), j, k), at(p, at(x, j, k), k)},
		} {
			if pair[0] != pair[1] {
				t.Fatalf("%s: got %d, want %d", name, pair[0], pair[1])
			}
		}
	}
}

func TestFlips(t *testing.T) {
	rng, m := rand.New(rand.NewPCG(2, 2)), &meter{ctx: context.Background()}
	for range 300 {
		p := randomPoly(rng, 500, 1)
		var want []num
		for k := 1; k < 600; k++ {
			if (p.eval(fromInt(k)).sign() < 0) != (p.eval(fromInt(k-1)).sign() < 0) {
				want = append(want, fromInt(k))
			}
		}
		if got := m.signChanges(p); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestNumEqualsBig(t *testing.T) {
	var edges []*big.Int
	for _, shift := range []uint{0, 1, 31, 61, 62, 63, 64, 130} {
		for _, offset := range []int64{-1, 0, 1} {
			n := new(big.Int).Lsh(big.NewInt(1), shift)
			edges = append(edges, n.Add(n, big.NewInt(offset)), new(big.Int).Neg(n))
		}
	}
	for _, x := range edges {
		for _, y := range edges {
			a, b := fromBig(x), fromBig(y)
			check := func(name string, got num, want *big.Int) {
				if got.cmp(fromBig(want)) != 0 || got.big().Cmp(want) != 0 || a.cmp(b) != x.Cmp(y) {
					t.Fatalf("%v %s %v: got %v", x, name, y, got.big())
				}
			}
			check("+", a.add(b), new(big.Int).Add(x, y))
			check("-", a.sub(b), new(big.Int).Sub(x, y))
			check("*", a.mul(b), new(big.Int).Mul(x, y))
			if y.Sign() != 0 {
				check("/", a.quo(b), new(big.Int).Quo(x, y))
			}
			if sum := new(big.Int).Add(x, y); x.Sign() >= 0 && sum.Sign() >= 0 {
				var c Counter
				c.Set(x)
				c.add(b)
				if c.IsZero() != (sum.Sign() == 0) {
					t.Fatalf("%v + %v is 0: %v", x, y, c.IsZero())
				}
				check("counted", c.value(), sum)
			}
		}
	}
}

// A guesser makes up paths through a program in which every line goes to itself,
// with counts that no run has suggested.
type guesser struct {
	*rand.Rand
	*meter
}

// loop returns a loop of the given height inside loops with the given indexes, or nil.
func (g guesser) loop(height int, outer []int) *block {
	indexes := append([]int{height}, outer...)
	body := make([]move, 1+g.IntN(3))
	for i := range body {
		if height == 1 || i > 0 && g.IntN(3) == 0 {
			line := Line{Op: Inc + Op(g.IntN(2)), Slot: g.Int32N(2)}
			body[i] = move{newStep([]Line{line}, 0, line.Op == Deb && g.IntN(12) == 0), constant(1)}
			continue
		}
		count := constant(1 + g.IntN(6))
		for _, index := range indexes {
			count = count.add(newPoly(index, []poly{{}, constant(g.IntN(4) - 1)}))
		}
		body[i] = move{g.loop(height-1, indexes), count}
		if body[i].block == nil {
			return nil
		}
	}
	return newLoop(g.meter, body)
}

// follow takes a path step by step, and reports whether the registers allow it.
// passes holds the pass that each loop is on, by height.
func follow(m move, passes []int, registers *[2]int64, steps *int64) bool {
	if m.body == nil {
		u := m.uses[0]
		registers[u.slot] += u.gain.value.small
		*steps++
		return registers[u.slot] >= 0 && (!u.exact || registers[u.slot] == 0)
	}
	count := m.count
	for index := range passes {
		count = count.at(index, constant(passes[index]))
	}
	for passes[m.height] = 0; passes[m.height] < int(count.value.small); passes[m.height]++ {
		for _, inner := range m.body {
			if !follow(inner, passes, registers, steps) {
				return false
			}
		}
	}
	return count.value.sign() >= 0
}

// However wrong the guess, a summary that is met must hold.
func TestSummariesKeepTheirWord(t *testing.T) {
	g, met := guesser{rand.New(rand.NewPCG(3, 3)), &meter{ctx: context.Background()}}, 0
	for i := range 6000 {
		path := move{g.loop(1+g.IntN(3), nil), constant(1 + g.IntN(8))}
		if path.block == nil {
			continue
		}
		s, ok := summarize(g.meter, []move{path})
		if !ok {
			continue
		}
		var registers, want [2]int64
		for _, u := range s.uses {
			registers[u.slot], want[u.slot] = u.need.value.small, u.need.value.small+u.gain.value.small
		}
		var steps int64
		if !s.isFixed() || !follow(path, make([]int, 4), &registers, &steps) || registers != want || steps != s.steps.value.small {
			t.Fatalf("path %d: got %v after %d steps, want %v after %d", i, registers, steps, want, s.steps.value.small)
		}
		met++
	}
	if met < 2000 {
		t.Errorf("only %d paths had a summary", met)
	}
}

// However wrong the guess, a loop runs only passes that the registers and the limit allow.
func TestOnlyTruePassesAreRun(t *testing.T) {
	g, ran := guesser{rand.New(rand.NewPCG(4, 4)), &meter{ctx: context.Background()}}, 0
	for i := range 4000 {
		b := g.loop(1+g.IntN(2), nil)
		if b == nil {
			continue
		}
		var registers [2]int64
		s, limit := &State{Registers: make([]Counter, 2)}, g.Int64N(1000)
		for _, u := range b.uses {
			registers[u.slot] = max(u.need.eval(num{}).small, 0) + g.Int64N(2)*g.Int64N(100)
			s.Registers[u.slot].SetUint64(uint64(registers[u.slot]))
		}
		f := newFolder(g.ctx, nil, s, machine.Steps(uint64(limit)))
		var n num
		if b.isFixed() {
			n = f.repeatFixed(b, 1)
		} else {
			n, _ = f.repeatChanging(b, num{})
		}
		var steps int64
		if !follow(move{b, poly{value: n}}, make([]int, 3), &registers, &steps) || steps > limit || !s.Steps.value().is(steps) ||
			!s.Registers[0].value().is(registers[0]) || !s.Registers[1].value().is(registers[1]) {
			t.Fatalf("loop %d: %d passes leave %v, and stepping leaves %v after %d steps", i, n.small, s, registers, steps)
		}
		ran += min(int(n.small), 1)
	}
	if ran < 2000 {
		t.Errorf("only %d loops ran", ran)
	}
}
