package gene_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene/compile"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene/interpret"
	"github.com/tarpit/tarpit/internal/machines/reustmann/gene/mutate"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

func pick[T any](r *search.Rand, values ...T) T { return values[r.Below(len(values))] }

func randomLayout(r *search.Rand) *gene.Layout {
	l := &gene.Layout{Width: pick(r, 8, 8, 11, 16, 32, 32)}
	l.Signed = l.Width == 32 || r.OneIn(2)
	for range r.Below(4) {
		l.Inputs = append(l.Inputs, pick(r, gene.Number, gene.Text, gene.Numbers, gene.Texts))
	}
	kinds := []gene.OutputKind{gene.Word, gene.Truth, gene.Decimal, gene.Words, gene.Words}
	if r.OneIn(6) {
		l.Inputs = append(l.Inputs, gene.Stream)
	} else {
		kinds = append(kinds, gene.CountedWords, gene.CountedTexts)
	}
	for range 1 + r.Below(2) {
		l.Outputs = append(l.Outputs, gene.Output{Kind: pick(r, kinds...)})
	}
	return l
}

func randomNumber(r *search.Rand, l *gene.Layout) int32 {
	lowest, _ := l.Range()
	return l.Cut(pick(r, int32(r.Below(5)), int32(r.Below(20)-10), int32(r.Below(20)), int32(r.Below(1<<30)*3), lowest))
}

func randomText(r *search.Rand) (text []int32) {
	for range r.Below(8) {
		text = append(text, int32(pick(r, []byte("aabzAZ09  \n@[`{$")...)))
	}
	return text
}

func randomCase(r *search.Rand, l *gene.Layout) (c gene.Case) {
	for _, kind := range l.Inputs {
		var words []int32
		switch kind {
		case gene.Number:
			words = []int32{randomNumber(r, l)}
		case gene.Text:
			words = randomText(r)
		case gene.Texts:
			for range r.Below(4) {
				words = append(append(words, randomText(r)...), 0)
			}
		default:
			for range r.Below(6) {
				words = append(words, randomNumber(r, l))
			}
		}
		c.Inputs = append(c.Inputs, words)
	}
	for _, output := range l.Outputs {
		words := []int32{randomNumber(r, l)}
		if !output.Kind.HasResult() {
			words = randomText(r)
		}
		c.Outputs = append(c.Outputs, words)
	}
	return c
}

// programs calls try with programs from a random walk, for many layouts.
func programs(t *testing.T, layouts int, try func(r *search.Rand, l *gene.Layout, cases []interpret.Case, genes []uint32, tree [][]gene.Node)) {
	for seed := range uint64(layouts) {
		r := search.NewRand(seed, 0)
		l := randomLayout(r)
		var plain []gene.Case
		var cases []interpret.Case
		for range 1 + r.Below(24) {
			plain = append(plain, randomCase(r, l))
			cases = append(cases, interpret.Case{Case: plain[len(plain)-1], Fuel: int32(r.Below(60))})
		}
		breeder := mutate.NewBreeder(mutate.NewMaterial(l, plain), r)
		genes, mate := mutate.Empty(l), mutate.Empty(l)
		for range 30 {
			example := pick(r, cases...)
			breeder.Choose(genes, mate, example.Case, interpret.NewTracer(l).Trace(genes, &example))
			genes, mate = slices.Clone(breeder.Child()), genes
			tree, ok := gene.Parse(genes, l)
			if !ok {
				t.Fatalf("seed %d: the child %x of %x is no program", seed, genes, mate)
			}
			try(r, l, cases, genes, tree)
		}
	}
}

func TestKernelsEqualThePlainInterpreter(t *testing.T) {
	programs(t, 400, func(r *search.Rand, l *gene.Layout, cases []interpret.Case, genes []uint32, tree [][]gene.Node) {
		l.Bytes = r.OneIn(3)
		m := interpret.Measure{Missing: 1000, Wrong: 100, Near: int32(r.Below(2)), GiveUp: pick[int32](r, 1, 2, 50), Advance: int32(r.Below(2))}
		want, got := make([]uint32, len(cases)), make([]uint32, len(cases))
		wantWork := interpret.New(l, cases, m, "").Grade(genes, want)
		for _, kernel := range interpret.Kernels() {
			if work := interpret.New(l, cases, m, kernel).Grade(genes, got); work != wantWork || !slices.Equal(got, want) {
				t.Fatalf("%s on %+v, %+v:\n%s\ngot  %v, work %d\nwant %v, work %d", kernel, l, m, gene.Show(tree, l), got, work, want, wantWork)
			}
		}
	})
}

// inputWords returns what the machine reads for a case.
func inputWords(l *gene.Layout, c gene.Case) (words []uint32) {
	_, mask := l.Range()
	for i, kind := range l.Inputs {
		column := c.Inputs[i]
		switch kind {
		case gene.Text:
			column = append(slices.Clone(column), 0)
		case gene.Numbers:
			column = append([]int32{int32(len(column))}, column...)
		case gene.Texts:
			column = append([]int32{int32(len(gene.Parts(kind, column)))}, column...)
		}
		for _, n := range column {
			words = append(words, uint32(n&mask))
		}
	}
	return words
}

// readColumn turns the words that were printed for a column into what its genes gave.
func readColumn(l *gene.Layout, kind gene.OutputKind, printed []uint32) (words []int32, ok bool) {
	var text []byte
	for _, word := range printed {
		words = append(words, l.Cut(int32(word)))
		text = append(text, byte(word))
	}
	switch kind {
	case gene.Decimal:
		n, err := strconv.ParseInt(string(text), 10, 32)
		return []int32{int32(n)}, err == nil && strconv.FormatInt(n, 10) == string(text)
	case gene.CountedWords:
		return words[1:], words[0] == l.Cut(int32(len(words)-1))
	case gene.CountedTexts:
		return words[1:], words[0] == l.Cut(int32(len(gene.Parts(gene.Texts, words[1:]))))
	}
	return words, true
}

// What a compiled program prints, the interpreter must find no error in. The
// program is compiled with one column, then two, to tell their words apart.
func TestCompiledProgramsEqualTheInterpreter(t *testing.T) {
	const maxSteps = 30_000
	compared := map[gene.Op]int{}
	programs(t, 150, func(r *search.Rand, l *gene.Layout, cases []interpret.Case, genes []uint32, tree [][]gene.Node) {
		if !r.OneIn(6) {
			return // neighbours on the walk are much alike
		}
		c := interpret.Case{Case: gene.Case{Inputs: pick(r, cases...).Inputs}, Fuel: maxSteps}
		input := inputWords(l, c.Case)
		rank := reustmann.Rank{Length: pick[uint64](r, 256, 4096, 4096, 5000), Width: l.Width}
		e, err := reustmann.NewWordEvaluator([]reustmann.WordCase{{Input: input}}, reustmann.EvalOptions{Rank: rank, Limit: machine.Steps(maxSteps)})
		if err != nil {
			t.Fatal(err)
		}
		before, passes := 0, interpret.Measure{Missing: 1, Wrong: 1, GiveUp: 1}
		for n, output := range l.Outputs {
			part := *l
			part.Outputs = l.Outputs[:n+1]
			limits := compile.Limits{Memory: rank.Length, Words: int(rank.Length), Room: len(input) + 1}
			p, fits := compile.Compile(tree[:n+1], &part, limits)
			if fits != compile.Fits(tree[:n+1], &part, limits) {
				t.Fatalf("on %+v, Fits does not give %v:\n%s", limits, fits, gene.Show(tree, l))
			}
			if !fits {
				return
			}
			runs, err := e.Outcomes(t.Context(), p.Words)
			if err != nil {
				t.Fatal(err)
			}
			if runs[0].Status != machine.Halted {
				if !slices.ContainsFunc(genes, endsLoop) && len(input) < 8 {
					t.Fatalf("on %+v, %v, this has no loop but does not halt:\n%s", l, c, gene.Show(tree, l))
				}
				return
			}
			words, ok := readColumn(l, output.Kind, runs[0].Output[before:])
			if !ok {
				t.Fatalf("on %+v, %v, column %d is %v:\n%s", l, c, n, runs[0].Output[before:], gene.Show(tree, l))
			}
			c.Outputs = append(c.Outputs, words)
			before = len(runs[0].Output)
		}
		errors := []uint32{0}
		interpret.New(l, []interpret.Case{c}, passes, "").Grade(genes, errors)
		if errors[0] != 0 {
			t.Fatalf("on %+v with %v, the interpreter does not give %v:\n%s", l, c.Inputs, c.Outputs, gene.Show(tree, l))
		}
		for _, g := range genes {
			compared[gene.Op(g)]++
		}
	})
	for op := range gene.NumOps {
		if compared[op] == 0 {
			t.Errorf("the gene %d was never compared", op)
		}
	}
}

func endsLoop(g uint32) bool { return g == gene.Make(gene.EndLoop, 0) }
