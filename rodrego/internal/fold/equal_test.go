package fold_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
	"github.com/tarpit/tarpit/rodrego/internal/fold"
)

func mustBuild(t testing.TB, code []rodrego.Instruction) *rodrego.Program {
	t.Helper()
	p, err := rodrego.NewProgram(code)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func mustNew(t testing.TB, p *rodrego.Program, values map[uint64]*big.Int) *rodrego.Machine {
	t.Helper()
	m, err := rodrego.New(p, rodrego.Options{Registers: values})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// run gives up after a fixed amount of work, so that a loop that does not fold fails its test soon.
func run(t testing.TB, m *rodrego.Machine, limit machine.Limit) machine.Result {
	t.Helper()
	result, err := m.Run(&expiringContext{t.Context(), 200}, limit)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// whole writes out all of a machine's state.
func whole(m *rodrego.Machine) string { return fmt.Sprint(m.Status(), m.Result().Steps, m.State()) }

// lower returns what package rodrego hands to this one, for a machine at its first step.
func lower(m *rodrego.Machine) ([]fold.Line, *fold.State) {
	p, registers := m.Program(), m.Program().Registers()
	lines, s := make([]fold.Line, p.Len()), &fold.State{Line: m.Line(), Registers: make([]fold.Counter, len(registers))}
	for i := range lines {
		in := p.Instruction(i)
		slot, _ := slices.BinarySearch(registers, in.Register)
		lines[i] = fold.Line{Op: fold.Op(in.Op), Slot: int32(slot), Next: int32(in.Next), Else: int32(in.Else)}
	}
	fold.Link(lines)
	for slot, register := range registers {
		s.Registers[slot].Set(m.Register(register))
	}
	return lines, s
}

func atEnd(m *rodrego.Machine) bool { return m.Program().Instruction(m.Line()).Op == rodrego.End }

// checkEager compares an eager run of n steps with plain stepping, on the whole state.
// It then checks that a run said to be endless stays on the lines named, for n steps more.
func checkEager(t *testing.T, p *rodrego.Program, values map[uint64]*big.Int, n uint64, prove bool) {
	t.Helper()
	plain := mustNew(t, p, values)
	lines, s := lower(plain)
	limit := machine.Steps(n)
	limit.StopAtLoop = prove
	end, err := fold.RunEagerly(context.Background(), lines, s, limit)
	source, _ := p.Format(rodrego.Strict)
	if err != nil || end.Endless != nil && !prove {
		t.Fatalf("got %v, %v for\n%s", end, err, source)
	}
	steps := n
	if end.Endless != nil {
		steps = min(n, s.Steps.Int().Uint64())
	}
	for ; steps > 0 && !atEnd(plain); steps-- {
		plain.Step()
	}
	if _, want := lower(plain); show(s) != show(want) || s.Steps.Int().Cmp(plain.Result().Steps) != 0 {
		t.Fatalf("from %v, up to %d steps:\ngot  %s after %v\nwant %s after %v\n%s",
			values, n, show(s), s.Steps.Int(), show(want), plain.Result().Steps, source)
	}
	for i := n; i > 0 && end.Endless != nil; i-- {
		if _, named := slices.BinarySearch(end.Endless, plain.Line()); !named || atEnd(plain) {
			t.Fatalf("from %v, the run leaves %v for %d:\n%s", values, end.Endless, plain.Line(), source)
		}
		plain.Step()
	}
}

func show(s *fold.State) string {
	out := fmt.Sprint("line ", s.Line)
	for i := range s.Registers {
		out += " " + s.Registers[i].Int().String()
	}
	return out
}

// randomValues are mostly small, but some lie around the sizes at which numbers change their form.
func randomValues(rng *rand.Rand, p *rodrego.Program) map[uint64]*big.Int {
	values := map[uint64]*big.Int{}
	for _, register := range p.Registers() {
		n := big.NewInt(rng.Int64N([]int64{1, 4, 12, 40, 300}[rng.IntN(5)]))
		if rng.IntN(12) == 0 {
			n.Add(n, newInt().Lsh(big.NewInt(1), []uint{62, 63, 64, 200}[rng.IntN(4)])).Sub(n, big.NewInt(20))
		}
		if register < 's' {
			values[register] = n
		}
	}
	return values
}

// programFrom makes a program of any bytes, three to a line.
func programFrom(t testing.TB, genes []byte) *rodrego.Program {
	code := make([]rodrego.Instruction, len(genes)/3+1)
	for i := range len(code) - 1 {
		target := func(gene byte) int { return []int{i + 1, int(gene/2) % len(code)}[gene%2] }
		g := genes[3*i:]
		code[i] = rodrego.Instruction{Op: rodrego.Inc + rodrego.Op(g[0]%2), Register: uint64(g[0] / 2 % 4),
			Next: target(g[1]), Else: target(g[2] | g[0]>>7)}
	}
	return mustBuild(t, code)
}

func TestRandomPrograms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 1500 {
		genes := make([]byte, 3*(2+rng.IntN(14)))
		for k := range genes {
			genes[k] = byte(rng.Uint32())
		}
		p := programFrom(t, genes)
		checkEager(t, p, randomValues(rng, p), rng.Uint64N(3000), i%2 == 0)
	}
}

func TestRandomNests(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 400 {
		p := sketch(t, randomNest(rng))
		checkEager(t, p, randomValues(rng, p), rng.Uint64N(30_000), i%4 == 0)
	}
}

func randomNest(rng *rand.Rand) string {
	return "{" + []string{"", "a(|!)", "a(|!)b+"}[rng.IntN(3)] + randomSketch(rng, 1+rng.IntN(3)) + "}"
}

// Inner counts rise and fall from pass to pass, and cross each other.
func TestRandomChangingNests(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	change := func() string { return []string{"", "a+", "a-", "b+", "b-", "a+a+b-", "y+y+y+"}[rng.IntN(7)] }
	for i := range 150 {
		p := sketch(t, "{"+change()+"d[r+"+randomProduct(rng, 1+rng.IntN(2), "abc")+change()+"]r[d+]"+change()+"}")
		values := registers(fmt.Sprintf("a=%d b=%d c=%d d=%d y=%d z=%d",
			rng.IntN(30), rng.IntN(30), rng.IntN(6), rng.IntN(12), rng.IntN(2000), rng.IntN(2000)))
		checkEager(t, p, values, rng.Uint64N(60_000), i%4 == 0)
	}
}

func TestSmallGiantsAtRandomLimits(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, g := range giants() {
		p, values := sketch(t, g.sketch), registers(g.small)
		total := run(t, mustNew(t, p, values), machine.Limit{}).Steps.Uint64()
		checkEager(t, p, values, total, true)
		for range 3 {
			checkEager(t, p, values, rng.Uint64N(total), false)
		}
	}
}

// A binary counter never repeats itself, and so fills the history again and again.
func TestLongHistory(t *testing.T) {
	var counter string
	for _, bit := range "abcdefghijklmnopq" {
		counter += fmt.Sprintf("%c(|%[1]c+!)", bit)
	}
	checkEager(t, sketch(t, "{{"+counter+".}y[t+]t[y+]}"), registers("y=2"), 500_000, true)
}

// Plain stepping cannot reach a limit of fifty digits, but every way there must
// agree: one run, and two runs with plain steps after them.
func TestHugeLimitsAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, g := range giants() {
		m := mustNew(t, sketch(t, g.sketch), registers(g.large))
		total := run(t, m, machine.Limit{}).Steps
		part := func(n *big.Int) *big.Int { return newInt().Rsh(product(n, big.NewInt(rng.Int64N(1<<62))), 62) }
		limit := part(total)
		first := part(limit)

		m.Reset()
		if got := run(t, m, machine.Limit{Steps: newInt().Add(limit, big.NewInt(100))}); got.Status != machine.StepLimit {
			t.Fatalf("%s: got %s", g.name, got.Status)
		}
		want := whole(m)
		m.Reset()
		run(t, m, machine.Limit{Steps: first})
		run(t, m, machine.Limit{Steps: newInt().Sub(limit, first)})
		for range 100 {
			m.Step()
		}
		if got := whole(m); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", g.name, got, want)
		}
		if rest := run(t, m, machine.Limit{}); rest.Steps.Cmp(total) != 0 {
			t.Errorf("%s: %v steps in all, but %v in one run", g.name, rest.Steps, total)
		}
	}
}

// Run takes plain steps and watches by turns, and loses nothing as it changes over.
func TestRunEqualsStepping(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 100 {
		p := sketch(t, randomNest(rng))
		folded, n := mustNew(t, p, randomValues(rng, p)), rng.Uint64N(100_000)
		plain := folded.Clone()
		run(t, folded, machine.Steps(n))
		for range n {
			plain.Step()
		}
		if got, want := whole(folded), whole(plain); got != want {
			t.Fatalf("got  %s\nwant %s", got, want)
		}
	}
}

func FuzzFold(f *testing.F) {
	f.Add([]byte{1, 0, 13, 3, 0, 9, 4, 0, 0, 6, 3, 0, 7, 0, 1, 2, 9, 0}, uint64(1), uint16(5000), false)
	f.Add([]byte{}, uint64(2), uint16(60000), true)
	f.Fuzz(func(t *testing.T, genes []byte, seed uint64, n uint16, prove bool) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := programFrom(t, genes[:min(len(genes), 300)])
		if len(genes) < 3 {
			p = sketch(t, randomNest(rng))
		}
		checkEager(t, p, randomValues(rng, p), uint64(n), prove)
	})
}
