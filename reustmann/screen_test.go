package reustmann

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// randomBrood returns a parent, some programs that differ from it by an insertion or a deletion, and a stranger.
func randomBrood(r *rand.Rand, rank Rank) [][]uint32 {
	parent := randomWords(r, rank)
	if drifting := driftingWords(r); r.IntN(3) == 0 && uint64(len(drifting)) <= rank.Length {
		parent = drifting
	}
	brood := [][]uint32{parent, randomWords(r, rank)}
	for range pick(r, 0, 3, 8, 8, 8, r.IntN(150)) {
		child, at := slices.Clone(parent), r.IntN(len(parent)+1)
		if at < len(parent) && r.IntN(2) == 0 {
			child = slices.Delete(child, at, at+1)
		} else if uint64(len(parent)) < rank.Length {
			child = slices.Insert(child, at, r.Uint32N(NumOps))
		}
		brood = append(brood, child)
	}
	return brood
}

func randomScreenOptions(r *rand.Rand) (opts EvalOptions, limit uint64) {
	limit = pick(r, r.Uint64N(20), r.Uint64N(600), 1000)
	return EvalOptions{Rank: randomRank(r), Limit: machine.Steps(limit), GiveUp: pick(r, 0, 1, 1, 4, 300)}, limit
}

func TestScreenAgreesWithThePlainStepper(t *testing.T) {
	same := func(a, b Outcome) bool {
		return a.Status == b.Status && a.Passed == b.Passed && a.Steps == b.Steps && slices.Equal(a.Output, b.Output)
	}
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 9))
		opts, limit := randomScreenOptions(r)
		brood := randomBrood(r, opts.Rank)
		cases := randomCases(r, must(NewProgram(brood[0], opts.Rank)), 1+r.IntN(3))
		c := r.IntN(len(cases))
		var want []Outcome
		for _, words := range brood {
			o, _ := byStepping(must(NewProgram(words, opts.Rank)), cases[c], limit, opts.GiveUp)
			want = append(want, o)
		}
		for _, opts.Engine = range Engines() {
			e := must(NewEvaluator(cases, opts))
			before := must(e.Score(t.Context(), brood[0]))
			if got := must(e.Screen(t.Context(), brood, c)); !slices.EqualFunc(got, want, same) {
				t.Fatalf("seed %d, %s: got\n%+v, want\n%+v", seed, opts.Engine, got, want)
			}
			if after := must(e.Score(t.Context(), brood[0])); after != before {
				t.Fatalf("seed %d, %s: a screen changed the score from %+v to %+v", seed, opts.Engine, before, after)
			}
			if got := must(e.Outcomes(t.Context(), brood[0])); len(got) != len(cases) || !same(got[c], want[0]) {
				t.Fatalf("seed %d, %s: after a screen, the outcomes are %+v", seed, opts.Engine, got)
			}
		}
	}
}

func TestScreenOfWordsAgreesWithThePlainStepper(t *testing.T) {
	same := func(a, b WordOutcome) bool {
		return a.Status == b.Status && a.Passed == b.Passed && a.Steps == b.Steps && slices.Equal(a.Output, b.Output)
	}
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 10))
		opts, limit := randomScreenOptions(r)
		brood := randomBrood(r, opts.Rank)
		cases := randomWordCases(r, must(NewProgram(brood[0], opts.Rank)), 1+r.IntN(3))
		c := r.IntN(len(cases))
		var want []WordOutcome
		for _, words := range brood {
			o, _ := wordsByStepping(must(NewProgram(words, opts.Rank)), cases[c], limit, opts.GiveUp)
			want = append(want, o)
		}
		for _, opts.Engine = range Engines() {
			e := must(NewWordEvaluator(cases, opts))
			if got := must(e.Screen(t.Context(), brood, c)); !slices.EqualFunc(got, want, same) {
				t.Fatalf("seed %d, %s: got\n%+v, want\n%+v", seed, opts.Engine, got, want)
			}
		}
	}
}

func TestScreenAtItsLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	echo, flood := wordsOf("IOH"), wordsOf("LO]")
	for _, engine := range Engines() {
		e := must(NewEvaluator([]Case{{}}, EvalOptions{Limit: machine.Steps(20_001), Engine: engine}))
		for _, bad := range []struct {
			program []uint32
			c       int
			want    string
		}{
			{echo, 1, "no case with the index 1"},
			{echo, -1, "no case with the index -1"},
			{append(make([]uint32, 70), 256), 0, "program 1: word 70: 256 does not fit"},
			{make([]uint32, 257), 0, "program 1: the program has 257 words"},
		} {
			if _, err := e.Screen(t.Context(), [][]uint32{echo, bad.program}, bad.c); err == nil || !strings.Contains(err.Error(), bad.want) {
				t.Errorf("%s: got %v, want %s", engine, err, bad.want)
			}
		}
		if _, err := e.Screen(cancelled, [][]uint32{echo}, 0); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: when cancelled, got %v", engine, err)
		}
		if got := must(e.Screen(t.Context(), nil, 0)); len(got) != 0 {
			t.Errorf("%s: for no programs, got %v", engine, got)
		}
		if got := must(e.Screen(t.Context(), [][]uint32{echo, flood}, 0)); len(got[0].Output) != 1 || len(got[1].Output) != 10_000 {
			t.Errorf("%s: got outputs of %d and %d bytes", engine, len(got[0].Output), len(got[1].Output))
		}
		ctx, brood := t.Context(), [][]uint32{echo, echo}
		if n := testing.AllocsPerRun(1, func() { must(e.Screen(ctx, brood, 0)) }); n > 0 && engine != Plain {
			t.Errorf("%s: %v allocations", engine, n)
		}
	}
}
