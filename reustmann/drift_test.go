package reustmann

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// driftingWords returns a program with a loop that is likely to grow the stack. Its words
// can make markers, and what follows the loop shows whether a search came upon one.
func driftingWords(r *rand.Rand) []uint32 {
	some := func(most int, choices string) (text string) {
		for range r.IntN(most + 1) {
			text += string(choices[r.IntN(len(choices))])
		}
		return text
	}
	loop := pick(r, [2]string{"L", "]"}, [2]string{"L", "]"}, [2]string{"T", "b"}, [2]string{"", "0c"}, [2]string{"L", "z]H"})
	body := some(pick(r, 3, 8, 20), pick(r, "DD0CPp", "DDDDSpO", "DD0CPIOpS+-.,*/^&|()~Zz=>{};1", "DDp.,(BG", "DDS/ppO]b"))
	return wordsOf(some(5, "II0DC~") + loop[0] + body + loop[1] + some(4, "TOH;"))
}

func TestEnginesAgreeOnLoopsThatGrowTheStack(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 150 {
		rank := Rank{pick[uint64](r, 256, 256, 40+r.Uint64N(100), 700), pick(r, 6, 8, 8, 16, 32)}
		j := newEngineSet(rank, pick(r, r.Uint64N(400), 1000, 4000), pick(r, 0, 0, 0, 2))
		j.evaluators = j.evaluators[:len(j.evaluators)-1] // the last is one of the others again
		for range 12 {
			p := must(NewProgram(driftingWords(r), rank))
			cases := randomCases(r, p, pick(r, 1, 3, 3, 3, 8, 34))
			whole, _ := byStepping(p, cases[0], j.limit, 0)
			cases[0].Output = whole.Output
			j.check(t, p.words, cases)
		}
	}
}

func TestEnginesAgreeOnLoopsThatOnlySeemToRepeat(t *testing.T) {
	target, bran := byte(Target), byte(Bran)
	for _, c := range []struct {
		why, source string
		length      uint64
		limit       uint64
		inputs      [][]byte
	}{
		{"the stack reaches the code in the last steps", "CII0CS0cT", 35, 47, [][]byte{{5, 36}}},
		{"SP jumps", "0DLOzG.&I*Z&zPz]8H", 256, 1000, [][]byte{{36}}},
		{"a pass pops first", "CLp{,^SC]80", 85, 1000, [][]byte{{}}},
		{"PC runs through the stack", "C+G6", 29, 222, [][]byte{{}}},
		{"the stack fills with markers", "IIL-+Sp-+Sp]", 256, 1500, [][]byte{{target, bran}}},
		{"one case's stack fills with markers", "IIL-+Sp-+Sp]", 256, 1500, [][]byte{{target, bran}, {100, 101}}},
	} {
		t.Run(c.why, func(t *testing.T) {
			var cases []Case
			for _, input := range c.inputs {
				cases = append(cases, Case{Input: input})
			}
			for _, width := range []int{6, 8, 16, 32} {
				j := newEngineSet(Rank{c.length, width}, c.limit, 0)
				j.check(t, wordsOf(c.source), cases)
				j.check(t, wordsOf(c.source), slices.Repeat(cases, 2))
			}
		})
	}
}

// The loop writes and pushes the code of HALT, until that overwrites the loop's end.
func TestOutputIsCheckedWhileTheStackGrows(t *testing.T) {
	words := wordsOf("0..LDDO]")
	right, _ := byStepping(must(NewProgram(words, Rank{})), Case{}, 2000, 0)
	if right.Status != machine.Halted {
		t.Fatal("the program should halt")
	}
	wrong := slices.Clone(right.Output)
	wrong[len(wrong)/2]++
	j := newEngineSet(Rank{}, 2000, 0)
	j.check(t, words, []Case{{Output: wrong}})
	j.check(t, words, []Case{{Output: wrong}, {Output: right.Output}})
}

func TestVectorEnginesSkipALoopThatGrowsTheStack(t *testing.T) {
	for _, engine := range Engines() {
		if engine == PureGo || engine == Plain {
			continue
		}
		for _, cases := range [][]Case{{{Input: []byte{200}}}, {{Input: []byte{200}}, {Input: []byte{201}}}} {
			for _, width := range []int{8, 16, 32} {
				opts := EvalOptions{Rank: Rank{4096, width}, Limit: machine.Steps(10_000), Engine: engine}
				e := must(NewEvaluator(cases, opts))
				score := must(e.Score(t.Context(), wordsOf("ILDDO]")))
				if want := uint64(2499 * len(cases)); score.OutputBytes != want || e.Executed() > 100 {
					t.Errorf("%+v: ran %d steps and counted %d bytes, want few steps and %d bytes", opts, e.Executed(), score.OutputBytes, want)
				}
			}
		}
	}
}

// The stack grows until it overwrites the loop's ENDL with RESET. The start of the program then puts the ENDL back.
func TestALongCycleIsFoundThoughTheStackGrowsInIt(t *testing.T) {
	words := wordsOf("0.(((((Y" + "0.(((((." + "pp0Y" + "0.;;;;;;;" + "LD]")
	for _, cases := range [][]Case{{{}}, {{}, {}}} {
		newEngineSet(Rank{}, 20_000, 0).check(t, words, cases)
		e := must(NewEvaluator(cases, EvalOptions{Limit: machine.Steps(10_000_000)}))
		if must(e.Score(t.Context(), words)); e.Executed() > 10_000 {
			t.Errorf("%d cases took %d steps", len(cases), e.Executed())
		}
	}
}
