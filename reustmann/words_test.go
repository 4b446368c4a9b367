package reustmann

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// wordsByStepping runs one case with nothing but Machine.Step.
func wordsByStepping(p *Program, c WordCase, limit uint64, giveUp int) (WordOutcome, *Machine) {
	var out bytes.Buffer
	m := must(NewPacked(p, Options{Input: bytes.NewReader(cases.Pack(c.Input)), Output: &out}))
	o := WordOutcome{Status: machine.StepLimit}
	for wrong := 0; o.Steps < limit && o.Status == machine.StepLimit; o.Steps++ {
		switch must(m.Step()) {
		case Halt:
			o.Status, o.Passed = machine.Halted, slices.Equal(o.Output, c.Output)
		case Out:
			o.Output = append(o.Output, cases.Unpack(out.Next(4))...)
			if n := len(o.Output) - 1; n >= len(c.Output) || c.Output[n] != o.Output[n] {
				wrong++
				if wrong == giveUp {
					o.Status = machine.Paused
				}
			}
		}
	}
	return o, m
}

func randomWordCases(r *rand.Rand, p *Program, n int) []WordCase {
	random := func(longest int) []uint32 {
		words := make([]uint32, r.IntN(longest+1))
		mask := pick[uint32](r, 1, 63, 0xff, 0xff00, 1<<32-1) & p.rank.maxWord()
		for i := range words {
			words[i] = r.Uint32() & mask
		}
		return words
	}
	all := make([]WordCase, n)
	for i := range all {
		c := &all[i]
		c.Input = random(pick(r, 1, 6, 40))
		o, _ := wordsByStepping(p, *c, 100, 0)
		c.Output = pick(r, o.Output, o.Output, o.Output[:len(o.Output)/2], append(slices.Clone(o.Output), 0), random(4))
	}
	return all
}

// checkWordEngines compares every engine with the plain stepper: in scores, in outcomes, and in the whole state.
func checkWordEngines(t *testing.T, p *Program, all []WordCase, limit uint64, giveUp int) {
	t.Helper()
	var score Score
	var outcomes []WordOutcome
	var machines []*Machine
	for _, c := range all {
		o, m := wordsByStepping(p, c, limit, giveUp)
		outcomes, machines = append(outcomes, o), append(machines, m)
		score = Score{score.Passed + int(bit(o.Passed)), score.Halted + int(bit(o.Status == machine.Halted)),
			score.Steps + o.Steps, score.OutputBytes + uint64(len(o.Output))}
	}
	for _, engine := range append(Engines(), "") {
		fail := func(what string, got, want any) {
			t.Helper()
			t.Fatalf("%s, %v, limit %d, give up %d, words %v, cases %v:\n%s is\n%+v, want\n%+v", engine, p.rank, limit, giveUp, p.words, all, what, got, want)
		}
		e := must(NewWordEvaluator(all, EvalOptions{Rank: p.rank, Limit: machine.Steps(limit), GiveUp: giveUp, Engine: engine}))
		if got := must(e.Score(t.Context(), p.words)); got != score {
			fail("the score", got, score)
		}
		for i, got := range must(e.Outcomes(t.Context(), p.words)) {
			if want := outcomes[i]; got.Status != want.Status || got.Passed != want.Passed || got.Steps != want.Steps || !slices.Equal(got.Output, want.Output) {
				fail(fmt.Sprint("outcome ", i), got, want)
			}
		}
		if _, onMachine := e.inner.scalarEngine().(*stepper[uint32]); onMachine {
			continue
		}
		e.inner.tally.States = make([]batch.State, len(all))
		must(e.Score(t.Context(), p.words))
		for i, got := range e.inner.tally.States {
			m := machines[i]
			if want := (batch.State{PC: m.pc, SP: m.sp, NZ: m.nz, Words: m.memory.(*flat).Words}); !reflect.DeepEqual(got, want) {
				fail(fmt.Sprint("state ", i), got, want)
			}
		}
	}
}

func TestWordEnginesAgreeWithThePlainStepper(t *testing.T) {
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 7))
		rank := Rank{randomRank(r).Length, pick(r, 8, 16, 32, MinWidth+r.IntN(MaxWidth-MinWidth+1))}
		if seed%50 == 0 {
			rank.Length = pick[uint64](r, maxFlat+1, MaxLength)
		}
		p := must(NewProgram(randomWords(r, rank), rank))
		all := randomWordCases(r, p, pick(r, 1, 2, 5, 12, r.IntN(70)))
		checkWordEngines(t, p, all, pick(r, r.Uint64N(20), r.Uint64N(600), 1000), pick(r, 0, 0, 0, 1, 3, 300))
	}
}

func TestATypedRunAgreesWithItsStepsAndItsClone(t *testing.T) {
	const input = `[70000, -3] "é\n" -1 ["", "ab"] true`
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 8))
		rank := Rank{randomRank(r).Length, 17 + r.IntN(16)}
		types := "ints,text,int,texts,bool:" + pick(r, "int", "text", "ints", "texts", "bool,ints,text", "texts,text,int")
		p := must(must(NewProgram(randomWords(r, rank), rank)).WithTypes(types, pick[int64](r, 0, 128)))
		var stepped, run bytes.Buffer
		plain := must(New(p, Options{Input: strings.NewReader(input), Output: &stepped}))
		for range 400 {
			must(plain.Step())
		}
		streams := Options{Input: strings.NewReader(input), Output: &run}
		fast, first := must(New(p, streams)), r.Uint64N(400)
		must(fast.Run(t.Context(), machine.Steps(first)))
		fast = fast.Clone(streams)
		must(fast.Run(t.Context(), machine.Steps(400-first)))
		if run.String() != stepped.String() || !reflect.DeepEqual(fast.State(), plain.State()) {
			t.Fatalf("seed %d: got %q and %v, want %q and %v", seed, &run, fast.State(), &stepped, plain.State())
		}
	}
}

func TestTypedPrograms(t *testing.T) {
	for _, c := range []struct{ source, types, input, want string }{
		{"II+OH", "int,int:int", "70000, -70001", "-1\n"},
		{"IIOH", "int:int", "5", "0\n"},
		{"IOZHIOH", "int,int:ints", "256 7", "[256]\n"}, // NZ is that of the whole word
		{"IOIOIOH", "ints:ints", "[4 -5]", "[2, 4, -5]\n"},
		{"LIzHO]", "text:text", `"a \"é\"\n"`, `"a \"é\"\n"` + "\n"},
		{"IOH", "bool:bool", "TRUE", "true\n"},
		{"H", ":ints", "", "[]\n"},
		{"IOH", "int:int", "1.5", "input1: 1.5 is a fraction"},
		{"IIOH", "int,int:int", "1", "the input has 1 value, but the program takes 2 values (int,int), such as 12 18"},
	} {
		var out strings.Builder
		p := must(ParseTyped([]byte(c.source), TypedOptions{Types: c.types}))
		_, err := must(New(p, Options{Input: strings.NewReader(c.input), Output: &out})).Run(t.Context(), machine.Steps(100))
		if out.String() != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v: got %q, %v", c, &out, err)
		}
	}
}

func TestVersion2OfTheLongForm(t *testing.T) {
	src := must(os.ReadFile("testdata/version2.rm"))
	p := must(Parse(src, ParseOptions{}))
	if p.Types() != "ints,int:bool,ints" || p.Offset() != 128 || p.Rank() != (Rank{100, 12}) || !bytes.Equal(must(p.Format(Long)), src) {
		t.Errorf("got %s", must(p.Format(Long)))
	}
	var out strings.Builder
	must(Run(t.Context(), src, Options{Input: strings.NewReader("[-7] 300"), Output: &out}, machine.Limit{}))
	if out.String() != "true\n[-7, 300]\n" {
		t.Errorf("got %q", &out)
	}
	if untyped := must(must(p.WithTypes("", 0)).Format(Long)); !bytes.HasPrefix(untyped, []byte(".version 1\n")) {
		t.Errorf("without types: got %s", untyped)
	}
}

func TestDirectivesForTypes(t *testing.T) {
	for _, c := range []struct {
		source string
		opts   TypedOptions
		want   string
	}{
		{".types int, int : int\n.word 70000", TypedOptions{}, "int,int:int 0 32 "},
		{".types text:bool\nIN", TypedOptions{}, "text:bool 0 16 "},
		{".width 8\nIN", TypedOptions{Types: "int:int", Offset: new(int64(-3))}, "int:int -3 8 "},
		{".types int:int\nIN", TypedOptions{Types: "text:text"}, "written for types int:int, but text:text was asked for"},
		{".types int:int\n.offset 5", TypedOptions{Offset: new(int64)}, "int:int 0 32 2:9: warning: the program was written for offset 5"},
		{".types float:int\nIN", TypedOptions{}, `1:8: error: "float" is not a type`},
		{".types int\nIN", TypedOptions{}, "1:8: error: write the types of the inputs, a colon"},
		{".types :int\n.types :int", TypedOptions{}, "2:1: error: .types was already given"},
		{".offset 5\nIN", TypedOptions{}, "has no types"},
		{"IOH", TypedOptions{Offset: new(int64(5))}, "has no types"},
		{".version 1\n.types :int", TypedOptions{}, "is of version 2"},
	} {
		p, err := ParseTyped([]byte(c.source), c.opts)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%s %d %d %v", p.Types(), p.Offset(), p.Rank().Width, p.Warnings())
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.source, got, c.want)
		}
	}
}

func TestAWordEvaluatorRefusesWideWordsAndAllocatesNothing(t *testing.T) {
	if _, err := NewWordEvaluator([]WordCase{{}, {Output: []uint32{256}}}, EvalOptions{}); err == nil || !strings.HasPrefix(err.Error(), "case 1: word 0: 256") {
		t.Errorf("got %v", err)
	}
	e := must(NewWordEvaluator([]WordCase{{[]uint32{300}, []uint32{300}}, {}}, EvalOptions{Rank: Rank{Width: 16}}))
	ctx, words := t.Context(), wordsOf("IOH")
	if n := testing.AllocsPerRun(1, func() { must(e.Outcomes(ctx, words)) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
	if got := must(e.ScoreAll(ctx, [][]uint32{words}))[0]; got != (Score{1, 2, 6, 2}) {
		t.Errorf("got %+v", got)
	}
}
