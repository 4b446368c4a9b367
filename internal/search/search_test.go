package search_test

import (
	"context"
	"errors"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// byRule returns n cases, whose inputs have 1 to 6 bytes from 1 to 255.
func byRule(n int, rule func([]byte) []byte) search.Problem {
	p, r := search.Problem{Machine: "reustmann"}, search.NewRand(1, 1)
	for range n {
		input := make([]byte, 1+r.Below(6))
		for i := range input {
			input[i] = byte(1 + r.Below(255))
		}
		p.Cases = append(p.Cases, cases.Case{Input: input, Output: rule(slices.Clone(input))})
	}
	return p
}

func echo(s []byte) []byte { return s }

// hard is a problem that no test has the budget to solve.
func hard() search.Problem {
	return byRule(60, func(s []byte) []byte { slices.Sort(s); return s })
}

func target(machine, text string) search.Problem {
	return search.Problem{Machine: machine, Cases: []cases.Case{{Output: []byte(text)}}}
}

func registers(pairs ...int64) (list []cases.Register) {
	for pair := range slices.Chunk(pairs, 2) {
		list = append(list, cases.Register{Number: uint64(pair[0]), Value: big.NewInt(pair[1])})
	}
	return list
}

// linear wants 2·R1 + R2 in R3.
func linear() search.Problem {
	p := search.Problem{Machine: "rodrego"}
	for i := range int64(25) {
		p.Cases = append(p.Cases, cases.Case{Given: registers(1, i/5, 2, i%5), Wanted: registers(3, 2*(i/5)+i%5)})
	}
	return p
}

func start(t testing.TB, p search.Problem, opts search.Options) *search.Search {
	t.Helper()
	s, err := search.New(machines.All().SearchSpace, p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// run returns a result without its time, so that two can be compared.
func run(t testing.TB, p search.Problem, opts search.Options) search.Result {
	t.Helper()
	r, err := start(t, p, opts).Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	r.Elapsed = 0
	return r
}

func requireSame(t *testing.T, got, want search.Result) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %s after %d programs, %v;\nwant %s after %d, %v",
			got.Program.Brief, got.Evaluations, got.History, want.Program.Brief, want.Evaluations, want.History)
	}
}

// requirePass loads the source of a result as a user would, and runs it on a case.
func requirePass(t *testing.T, r search.Result, c cases.Case) {
	t.Helper()
	p, err := machines.All().Load("", []byte(r.Program.Source), vm.Options{Machine: r.Problem.Machine})
	if err != nil {
		t.Fatal(err)
	}
	if v, err := judge.Run(t.Context(), p, c, nil); err != nil || !v.Passed {
		t.Fatalf("%s gives %+v, %v on %+v", r.Program.Brief, v, err, c)
	}
}

func TestSolves(t *testing.T) {
	narrow := target("reustmann", "5!")
	narrow.Memory, narrow.WordSize = 40, 6
	unseen := cases.Case{Input: []byte("far longer than any case"), Output: []byte("far longer than any case")}
	for name, test := range map[string]struct {
		problem search.Problem
		also    cases.Case
		longest int
	}{
		"echo":    {byRule(100, echo), unseen, 30},
		"rank":    {narrow, narrow.Cases[0], 12},
		"wentel":  {target("wentel", "H\n"), cases.Case{Output: []byte("H\n")}, 16},
		"rodrego": {linear(), cases.Case{Given: registers(1, 1e15, 2, 77), Wanted: registers(3, 2e15+77)}, 6},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := run(t, test.problem, search.Options{Seed: 1, Islands: 4, Budget: 2e6})
			if !r.Solved || r.Program.Length > test.longest {
				t.Fatalf("solved is %v, by %s", r.Solved, r.Program.Brief)
			}
			requirePass(t, r, test.also)
		})
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	for _, selection := range []search.Selection{search.Lexicase, search.Tournament, search.Random} {
		opts := search.Options{Seed: 3, Budget: 12_345, Islands: 4, Population: 8, Selection: selection, Threads: 1}
		want := run(t, hard(), opts)
		if want.Evaluations != opts.Budget || want.Solved || len(want.Training.Failures) != want.Training.Total-want.Training.Passed {
			t.Errorf("%s: %d programs were tried, with %+v", selection, want.Evaluations, want.Training)
		}
		opts.Threads = 5
		requireSame(t, run(t, hard(), opts), want)
	}
}

// A case that no job starts with has to come back to the islands as a counterexample.
func TestRareCaseAmongMany(t *testing.T) {
	p := byRule(3000, func(s []byte) []byte { return s[:1] })
	p.Cases[1234] = cases.Case{}
	r := run(t, p, search.Options{Seed: 1, Islands: 2, Budget: 1e6, SingleOnly: true})
	if !r.Solved || r.Generations < 3 {
		t.Fatalf("solved is %v after %d generations, by %s", r.Solved, r.Generations, r.Program.Brief)
	}
	requirePass(t, r, p.Cases[1234])
}

func TestHoldoutIsUnseenAndCounts(t *testing.T) {
	p := search.Problem{Machine: "reustmann", Cases: []cases.Case{
		{Input: []byte("a"), Output: []byte("a")}, {Input: []byte("b"), Output: []byte("x")}, {Input: []byte("a"), Output: []byte("a")},
	}}
	r := run(t, p, search.Options{Holdout: 0.5, Budget: 1e5})
	if r.Solved || r.Training.Passed != 1 || r.Training.Total != 1 || r.Holdout.Total != 1 || len(r.Holdout.Failures) != 1 {
		t.Errorf("solved is %v, with %+v and %+v", r.Solved, r.Training, r.Holdout)
	}
}

func TestLengthCap(t *testing.T) {
	for _, p := range []search.Problem{hard(), target("wentel", "Hi"), linear()} {
		for p.MaxLength = 1; p.MaxLength <= 2; p.MaxLength++ {
			if r := run(t, p, search.Options{Budget: 1500}); r.Solved || len(r.Program.Genes) > p.MaxLength || r.Evaluations != 1500 {
				t.Errorf("%s, at most %d: got %s after %d", p.Machine, p.MaxLength, r.Program.Brief, r.Evaluations)
			}
		}
	}
}

func TestStops(t *testing.T) {
	if r := run(t, hard(), search.Options{Time: time.Nanosecond}); r.Solved || r.Training.Total == 0 {
		t.Errorf("out of time: %+v", r)
	}
	ctx, cancel := context.WithCancel(t.Context())
	var last search.Generation
	r, err := start(t, hard(), search.Options{Watch: func(g search.Generation) {
		if g.Number != last.Number+1 || g.Number > 1 && g.Error > last.Error {
			t.Errorf("generation %d with the error %d follows %d with %d", g.Number, g.Error, last.Number, last.Error)
		}
		if last = g; g.Number == 5 {
			cancel()
		}
	}}).Run(ctx)
	if !errors.Is(err, context.Canceled) || r.Generations != 5 || r.Evaluations < last.Evaluations || r.Training.Passed < last.Passed {
		t.Errorf("cancelled: %v after %d generations, with %s", err, r.Generations, r.Program.Brief)
	}
}

func TestRefusals(t *testing.T) {
	bytesCases := func(pairs ...string) search.Problem {
		p := search.Problem{Machine: "reustmann"}
		for pair := range slices.Chunk(pairs, 2) {
			p.Cases = append(p.Cases, cases.Case{Input: []byte(pair[0]), Output: []byte(pair[1])})
		}
		return p
	}
	with := func(p search.Problem, change func(*search.Problem)) search.Problem { change(&p); return p }
	for want, p := range map[string]search.Problem{
		"no cases":                        bytesCases(),
		"case 3: this case contradicts c": bytesCases("a", "b", "c", "d", "a", "c"),
		"cannot tell from this one":       bytesCases("a", "b", "a\x00", "c"),
		"another output for an input":     with(bytesCases("a", "b", "b", "c"), func(p *search.Problem) { p.Machine = "wentel" }),
		"print the byte 72":               with(target("reustmann", "H"), func(p *search.Problem) { p.WordSize = 6 }),
		"halt within 5 steps":             with(target("reustmann", "Hello"), func(p *search.Problem) { p.MaxSteps = 5 }),
		"would not fit":                   with(target("wentel", "H"), func(p *search.Problem) { p.MaxLength = 257 }),
		"at most 65536 cells":             with(target("wentel", "H"), func(p *search.Problem) { p.WordSize = 20 }),
		"at most 65536 bytes":             target("reustmann", strings.Repeat("x", 70_000)),
		"it takes at least 11":            with(linear(), func(p *search.Problem) { p.MaxSteps = 10 }),
		"needs small numbers":             with(linear(), func(p *search.Problem) { p.Cases[3].Given = registers(1, 1e15) }),
		"contradicts case 1":              with(linear(), func(p *search.Problem) { p.Cases[3].Given = nil }),
	} {
		if _, err := search.New(machines.All().SearchSpace, p, search.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
	for want, opts := range map[string]search.Options{
		"islands": {Islands: -1}, "population": {Population: 1}, "in all": {Islands: 1000, Population: 1000},
		"no selection": {Selection: "best"}, "below 1": {Holdout: 1}, "leaves none": {Holdout: 0.1}, "threads": {Threads: -1},
	} {
		if _, err := search.New(machines.All().SearchSpace, target("wentel", "H"), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}

func TestLuby(t *testing.T) {
	for i, want := range []uint64{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := search.Luby(uint64(i + 1)); got != want {
			t.Errorf("term %d is %d, want %d", i+1, got, want)
		}
	}
}

// The first program reverses letters by running them as code, which an opcode among them upsets.
func TestSimplifyPrefersSturdyPrograms(t *testing.T) {
	p := byRule(40, echo)
	for i, c := range p.Cases {
		for j := range c.Input {
			c.Input[j] = 'a' + byte(i+3*j)%26
			c.Output[len(c.Input)-1-j] = c.Input[j]
		}
	}
	space, err := machines.All().SearchSpace(p)
	if err != nil {
		t.Fatal(err)
	}
	for _, source := range []string{"TI{pS}OBH", ";;0LIZ]pL~~DpzHO]H"} {
		program, err := reustmann.Parse([]byte(source), reustmann.ParseOptions{})
		if err != nil {
			t.Fatal(err)
		}
		genes := search.Simplify(t.Context(), space, program.Words(), 2)
		if len(genes) > 13 {
			t.Errorf("%s became %s", source, space.Program(genes).Brief)
		}
		requirePass(t, search.Result{Problem: p, Program: space.Program(genes)}, cases.Case{Input: []byte("a $\x02!"), Output: []byte("!\x02$ a")})
	}
}
