package reustmann

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/space"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/reustmann"
)

// Problem is part of machines.Searchable.
func (Machine) Problem(opts vm.Options) search.Problem {
	rank := Rank(opts)
	return search.Problem{Memory: rank.Length, WordSize: rank.Width}
}

// Space is the search.Opener for Reustmann programs.
func (Machine) Space(p search.Problem) (search.Space, error) { return SpaceOn("", p) }

// SpaceOn is like Machine.Space, but grades with one engine, or for "" with the best. That changes no result.
// For large genes, an engine that has no kernel for them stands for their interpreter in pure Go.
func SpaceOn(engine reustmann.Engine, p search.Problem) (search.Space, error) {
	if p.GeneSet == search.Large {
		return openLarge(p, engine)
	}
	return openSingle(p, engine)
}

// A task is a problem that has been checked against the machine. The spaces of both gene sets have one.
type task struct {
	problem search.Problem
	rank    reustmann.Rank
	cases   []reustmann.WordCase // with no types, each word is a byte
	without opSet
	engine  reustmann.Engine
}

// newTask fills in the rank.
func newTask(p search.Problem, engine reustmann.Engine) (task, error) {
	if !p.Types.IsZero() {
		p.WordSize = cmp.Or(p.WordSize, p.Types.Width())
	}
	empty, err := reustmann.NewProgram(nil, reustmann.Rank{Length: p.Memory, Width: p.WordSize})
	if err == nil && !p.Types.IsZero() {
		_, err = empty.WithTypes(p.Types.String(), p.Offset)
	}
	if err != nil {
		return task{}, err
	}
	rank := empty.Rank()
	p.Memory, p.WordSize = rank.Length, rank.Width
	if uint64(p.MaxLength) > p.Memory {
		return task{}, fmt.Errorf("a program of %d words would not fit in a memory of %d", p.MaxLength, p.Memory)
	}
	if !p.Types.IsZero() {
		if err := encoding(p).Check(p.Cases); err != nil {
			return task{}, err
		}
	}
	t := task{problem: p, rank: rank, cases: wordCases(p), engine: engine}
	for _, op := range p.Without {
		t.without |= 1 << op
	}
	if t.without.has(uint32(reustmann.Halt)) {
		return task{}, errors.New("no program can pass a case without HALT")
	}
	return t, nil
}

func encoding(p search.Problem) cases.Encoding {
	return cases.Encoding{Types: p.Types, Width: p.WordSize, Offset: p.Offset}
}

// wordCases returns the words that the machine reads and must print.
func wordCases(p search.Problem) []reustmann.WordCase {
	widen := func(bytes []byte, mask uint32) []uint32 {
		words := make([]uint32, len(bytes))
		for i, b := range bytes {
			words[i] = uint32(b) & mask
		}
		return words
	}
	list := make([]reustmann.WordCase, len(p.Cases))
	for i, c := range p.Cases {
		if p.Types.IsZero() {
			list[i] = reustmann.WordCase{Input: widen(c.Input, 1<<p.WordSize-1), Output: widen(c.Output, math.MaxUint8)}
		} else {
			list[i].Input, list[i].Output = encoding(p).Cut(c.Words)
		}
	}
	return list
}

// An opSet has a bit for each instruction.
type opSet uint64

func (s opSet) has(word uint32) bool { return word < reustmann.NumOps && s>>word&1 == 1 }

func (t *task) Problem() search.Problem { return t.problem }

// Seen drops final zeros, which read like the end of input.
func (t *task) Seen(c int) string {
	input := t.cases[c].Input
	for len(input) > 0 && input[len(input)-1] == 0 {
		input = input[:len(input)-1]
	}
	return string(cases.Pack(input))
}

// program returns the program of words that fit the rank.
func (t *task) program(words []uint32) *reustmann.Program {
	p, _ := reustmann.NewProgram(words, t.rank)
	if !t.problem.Types.IsZero() {
		p, _ = p.WithTypes(t.problem.Types.String(), t.problem.Offset)
	}
	return p
}

func (t *task) describe(words []uint32) search.Program {
	p := t.program(words)
	long, _ := p.Format(reustmann.Long)
	short, _ := p.Format(reustmann.Short)
	listing := short
	if len(p.Losses(reustmann.Short)) > 0 {
		listing = long
	}
	return search.Program{
		Genes: p.Words(), Words: append([]uint32{}, words...), Length: len(words), Unit: "word", Runnable: program{Program: p},
		Source: string(long), Listing: string(listing), Brief: strings.TrimSuffix(string(short), "\n"),
	}
}

// In a singleSpace a gene is a word.
type singleSpace struct {
	task
	space.Row
	usualSteps uint64 // the default step limit for the cases
}

func openSingle(p search.Problem, engine reustmann.Engine) (search.Space, error) {
	t, err := newTask(p, engine)
	if err != nil {
		return nil, err
	}
	longest, longestOutput := 0, 0
	for _, c := range t.cases {
		longest = max(longest, len(c.Input)+len(c.Output))
		longestOutput = max(longestOutput, len(c.Output))
	}
	s := &singleSpace{task: t, usualSteps: space.StepLimit(0, 2*quickLimit(longest))}
	s.problem.MaxSteps = cmp.Or(p.MaxSteps, s.usualSteps)
	s.problem.MaxLength = cmp.Or(p.MaxLength, int(min(t.rank.Length, search.MaxLength, uint64(max(128, 4*longestOutput)))))
	s.Row = space.Row{Alphabet: alphabet(t.cases, t.without), Most: s.problem.MaxLength, MaxGene: 1<<t.rank.Width - 1}
	for i, c := range t.cases {
		if err := space.Printable(s.problem, i, 1); err != nil {
			return nil, err
		}
		if len(c.Output) > 0 && slices.Max(c.Output) > s.MaxGene {
			return nil, p.Refuse(i, "no program can print the byte %d with words of %d bits, which hold 0 to %d",
				slices.Max(c.Output), t.rank.Width, s.MaxGene)
		}
	}
	return s, nil
}

func (s *singleSpace) Traits() search.Traits {
	return search.Traits{
		Brood: space.Brood(s.problem.MaxSteps),
		Views: []search.View{search.Exact, viewTidy, viewNear, viewPrefix, viewPrefix, viewPrefix, viewPlaces, viewPlaces, viewPlaces},
	}
}

func (s *singleSpace) IsProgram(genes []uint32) bool {
	return s.Row.IsProgram(genes) && !slices.ContainsFunc(genes, s.without.has)
}

// Constant puts the output after a TARGET, and prints it from there.
func (s *singleSpace) Constant(c int) []uint32 {
	output := s.cases[c].Output
	genes := []uint32{uint32(reustmann.Halt)}
	if len(output) > 0 {
		outs := slices.Repeat([]uint32{uint32(reustmann.Out)}, len(output))
		genes = slices.Concat([]uint32{uint32(reustmann.SPTgt), uint32(reustmann.Pop)}, outs, genes, []uint32{uint32(reustmann.Target)}, output)
	}
	if !s.IsProgram(genes) {
		return nil
	}
	return genes
}

func (s *singleSpace) Program(genes []uint32) search.Program { return s.describe(genes) }
