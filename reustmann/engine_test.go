package reustmann

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann/internal/batch"
)

// byStepping runs one case with nothing but Machine.Step.
func byStepping(p *Program, c Case, limit uint64, giveUp int) (Outcome, batch.State) {
	var out bytes.Buffer
	m := must(New(p, Options{Input: bytes.NewReader(c.Input), Output: &out}))
	o := Outcome{Status: machine.StepLimit}
	for wrong := 0; o.Steps < limit && o.Status == machine.StepLimit; o.Steps++ {
		switch must(m.Step()) {
		case Halt:
			o.Status, o.Passed = machine.Halted, bytes.Equal(out.Bytes(), c.Output)
		case Out:
			if n := out.Len() - 1; n >= len(c.Output) || c.Output[n] != out.Bytes()[n] {
				wrong++
				if wrong == giveUp {
					o.Status = machine.Paused
				}
			}
		}
	}
	o.Output = out.Bytes()
	state := batch.State{PC: m.pc, SP: m.sp, NZ: m.nz}
	if f, ok := m.memory.(*flat); ok {
		state.Words = f.Words
	}
	return o, state
}

// A engineSet holds an evaluator for each engine, all with the same options.
type engineSet struct {
	rank       Rank
	limit      uint64
	giveUp     int
	evaluators []*Evaluator
}

func newEngineSet(rank Rank, limit uint64, giveUp int) engineSet {
	j := engineSet{rank: rank, limit: limit, giveUp: giveUp}
	for _, engine := range append(Engines(), "") {
		e := must(NewEvaluator(nil, EvalOptions{Rank: rank, Limit: machine.Steps(limit), GiveUp: giveUp, Engine: engine}))
		j.evaluators = append(j.evaluators, e)
	}
	return j
}

// check compares every engine with the plain stepper: in scores, in outcomes, and in the whole state.
func (j engineSet) check(t *testing.T, words []uint32, cases []Case) {
	t.Helper()
	p := must(NewProgram(words, j.rank))
	var score Score
	var outcomes []Outcome
	var states []batch.State
	for _, c := range cases {
		o, state := byStepping(p, c, j.limit, j.giveUp)
		outcomes, states = append(outcomes, o), append(states, state)
		score = Score{score.Passed + int(bit(o.Passed)), score.Halted + int(bit(o.Status == machine.Halted)),
			score.Steps + o.Steps, score.OutputBytes + uint64(len(o.Output))}
	}
	for _, e := range j.evaluators {
		fail := func(what string, got, want any) {
			t.Helper()
			t.Fatalf("%s, %v, limit %d, give up %d, words %v, cases %v:\n%s is\n%+v, want\n%+v",
				e.opts.Engine, j.rank, j.limit, j.giveUp, words, cases, what, got, want)
		}
		if err := e.SetCases(cases); err != nil {
			t.Fatal(err)
		}
		_, onMachine := e.scalarEngine().(*stepper[byte])
		for _, whole := range []bool{false, true}[:2-bit(onMachine)] {
			e.tally.States = nil
			if whole {
				e.tally.States = make([]batch.State, len(cases))
			}
			if got := must(e.Score(t.Context(), words)); got != score {
				fail("the score", got, score)
			}
			for i, got := range e.tally.States {
				if want := states[i]; got.PC != want.PC || got.SP != want.SP || got.NZ != want.NZ || !slices.Equal(got.Words, want.Words) {
					fail(fmt.Sprint("state ", i), got, want)
				}
			}
		}
		e.tally.States = nil
		for i, got := range must(e.Outcomes(t.Context(), words)) {
			if want := outcomes[i]; got.Status != want.Status || got.Passed != want.Passed || got.Steps != want.Steps || !bytes.Equal(got.Output, want.Output) {
				fail(fmt.Sprint("outcome ", i), got, want)
			}
		}
	}
}

// randomCases returns cases of which the program passes some and nearly passes others.
func randomCases(r *rand.Rand, p *Program, n int) []Case {
	cases := make([]Case, n)
	for i := range cases {
		c := &cases[i]
		c.Input = randomBytes(r, pick(r, 1, 6, 40))
		o, _ := byStepping(p, *c, 100, 0)
		c.Output = pick(r, o.Output, o.Output, o.Output[:len(o.Output)/2], append(slices.Clone(o.Output), 0), randomBytes(r, 4))
	}
	return cases
}

func checkSeed(t *testing.T, seed uint64) {
	r := rand.New(rand.NewPCG(seed, 0))
	j := newEngineSet(randomRank(r), pick(r, r.Uint64N(20), r.Uint64N(600), 1000), pick(r, 0, 0, 0, 1, 3, 255, 300))
	for range 6 {
		words := randomWords(r, j.rank)
		j.check(t, words, randomCases(r, must(NewProgram(words, j.rank)), pick(r, 1, 2, 5, 5, 5, 12, r.IntN(70))))
	}
}

func TestEnginesAgreeWithThePlainStepper(t *testing.T) {
	for seed := range uint64(400) {
		checkSeed(t, seed)
	}
}

func TestEnginesAgreeOnLongRuns(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		j := newEngineSet(randomRank(r), 60_000+r.Uint64N(10_000), 0)
		words := randomWords(r, j.rank)
		j.check(t, words, randomCases(r, must(NewProgram(words, j.rank)), 3))
	}
}

func TestEnginesAgreeAtTheLargestRanks(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		j := newEngineSet(Rank{pick[uint64](r, 4097, maxFlat, maxFlat+1, MaxLength), pick(r, 8, 32)}, 500, r.IntN(2))
		words := randomWords(r, j.rank)
		j.check(t, words, randomCases(r, must(NewProgram(words, j.rank)), 3))
	}
}

func TestEnginesAgreeOnAllOperands(t *testing.T) {
	var cases []Case
	for i := range 1 << 16 {
		cases = append(cases, Case{Input: []byte{byte(i), byte(i >> 8)}})
	}
	newEngineSet(Rank{32, 8}, 100, 0).check(t, wordsOf("II*O)S/POOH"), cases)
}

func TestEnginesAgreeAtEveryWidth(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for width := MinWidth; width <= MaxWidth; width++ {
		for range 12 {
			rank := Rank{randomRank(r).Length, width}
			p := must(NewProgram(randomWords(r, rank), rank))
			cases, giveUp := pick(r, 3, 17, 33), pick(r, 0, 0, 2)
			newEngineSet(rank, 500, giveUp).check(t, p.words, randomCases(r, p, cases))
			checkWordEngines(t, p, randomWordCases(r, p, cases), 500, giveUp)
		}
	}
}

// Division goes through floating point, so it is tried where rounding could go wrong: around the multiples of the divisor.
func TestEnginesAgreeOnWideOperands(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for width := MinWidth; width <= MaxWidth; width++ {
		rank := Rank{61, width}
		most := rank.maxWord()
		edges := []uint32{0, 1, 2, NumOps, 255 & most, 256 & most, most / 2, most/2 + 1, most - 1, most}
		var cases []WordCase
		for _, a := range edges {
			for _, b := range edges {
				cases = append(cases, WordCase{Input: []uint32{a, b}})
			}
		}
		for range 100 {
			b := max(r.Uint32()&most>>r.IntN(width), 1)
			multiple := pick(r, most, r.Uint32()&most) / b * b
			cases = append(cases, WordCase{Input: []uint32{(multiple - r.Uint32N(2)) & most, b}})
		}
		for _, source := range []string{"II/POOOH", "II*O+O-O^O&O|OH", "I.O,OI(OH", "I)OI~OH", "II>H{H}H=HH", "IYPOH", "Ic"} {
			checkWordEngines(t, must(NewProgram(wordsOf(source), rank)), cases, 30, 0)
		}
	}
}

func TestEnginesAgreeOnVeryUnevenCases(t *testing.T) {
	newEngineSet(Rank{}, 100, 0).check(t, wordsOf("IOH"), []Case{{Input: make([]byte, 1<<17)}, {Input: []byte{7}, Output: []byte{7}}})
}

func TestVectorsOnEveryEngine(t *testing.T) {
	for _, v := range vectors(t) {
		want := Outcome{v.Want.Status, v.Want.Status == machine.Halted, v.Want.Steps, must(hex.DecodeString(v.Want.Output))}
		cases := slices.Repeat([]Case{{v.input, want.Output}}, 4)
		j := newEngineSet(v.program.Rank(), v.MaxSteps, 0)
		j.check(t, v.program.words, cases)
		got := must(j.evaluators[0].Outcomes(t.Context(), v.program.words))[0]
		got.Output = append([]byte{}, got.Output...)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", v.name, got, want)
		}
	}
}

func wordsOf(source string) []uint32 {
	return must(Parse([]byte(source), ParseOptions{Raw: true})).words
}

func FuzzEngines(f *testing.F) {
	f.Add([]byte{32, 3, 27, 37, 33, 5, 32, 4, 26, 33, 2}, uint64(1), uint16(1000), uint16(255))
	f.Fuzz(func(t *testing.T, code []byte, seed uint64, limit, length uint16) {
		r := rand.New(rand.NewPCG(seed, 0))
		j := newEngineSet(Rank{1 + uint64(length%600), MinWidth + r.IntN(MaxWidth-MinWidth+1)}, uint64(limit%2000), pick(r, 0, 0, 2))
		var words []uint32
		for _, c := range code[:min(len(code), int(j.rank.Length))] {
			words = append(words, uint32(c%48))
		}
		j.check(t, words, randomCases(r, must(NewProgram(words, j.rank)), 1+r.IntN(8)))
	})
}
