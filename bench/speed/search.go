package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	adapted "github.com/tarpit/tarpit/internal/machines/reustmann"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// searchTable runs one seeded search on each engine, and prints the programs that it tries in a second, on one thread.
func searchTable(paths []string) error {
	names := []string{"Problem", "Genes"}
	for _, engine := range reustmann.Engines() {
		names = append(names, string(engine))
	}
	header(names...)
	for _, path := range paths {
		problem, err := readProblem(path)
		if err != nil {
			return err
		}
		for _, genes := range []string{"large", "single"} {
			rates, err := searchRates(problem, genes == "single")
			if err != nil {
				return err
			}
			row(append([]string{filepath.Base(path), genes}, rates...)...)
		}
	}
	return nil
}

func readProblem(path string) (search.Problem, error) {
	src, err := os.ReadFile(path)
	if err != nil {
		return search.Problem{}, err
	}
	file, err := cases.ParseWith(src, cases.Options{Auto: true})
	if err != nil {
		return search.Problem{}, err
	}
	return machines.All().SearchProblem(file, vm.Options{})
}

// searchRates returns a rate for each engine, after checking that all have made the same search.
func searchRates(problem search.Problem, singleOnly bool) (rates []string, err error) {
	var first search.Generation
	for i, engine := range reustmann.Engines() {
		var plain stepping
		open := func(p search.Problem) (search.Space, error) {
			space, err := adapted.SpaceOn(engine, p)
			if err == nil && engine == reustmann.Plain && p.GeneSet == search.Large {
				space = watchedSpace{space, plain.sample}
			}
			return space, err
		}
		last, err := lastGeneration(open, problem, singleOnly)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			first = last
		}
		if last.Executions != first.Executions || !slices.Equal(last.Best.Genes, first.Best.Genes) {
			return nil, fmt.Errorf("the search differs on the engine %s", engine)
		}
		took := last.Elapsed
		if plain.programs > 0 {
			took = plain.took * steppedOneIn
		}
		rates = append(rates, fmt.Sprintf("%.0f", float64(last.Evaluations)/took.Seconds()))
	}
	return rates, nil
}

// lastGeneration returns the state of a search before it shortens its answer.
func lastGeneration(open search.Opener, problem search.Problem, singleOnly bool) (last search.Generation, err error) {
	watch := func(g search.Generation) { last = g }
	s, err := search.New(open, problem, search.Options{Seed: 1, Budget: 500_000, Threads: 1, SingleOnly: singleOnly, Watch: watch})
	if err == nil {
		_, err = s.Run(context.Background())
	}
	return last, err
}

// A watchedSpace grades as its Space does, and first shows each program to watch, with the cases that it is graded on.
type watchedSpace struct {
	search.Space
	watch func(ctx context.Context, space search.Space, genes []uint32, chosen []int)
}

func (s watchedSpace) Grader(chosen []int, view search.View) search.Grader {
	grade := s.Space.Grader(chosen, view)
	return func(ctx context.Context, programs [][]uint32, errors []uint32) search.Work {
		for _, genes := range programs {
			s.watch(ctx, s.Space, genes, chosen)
		}
		return grade(ctx, programs, errors)
	}
}

// The plain stepper cannot run large genes. So a sample of those that the search breeds is compiled,
// and stepped on the same cases. Only the steps are timed, and a run ends at its first wrong word.
const (
	steppedOneIn = 500
	steppedLimit = 100_000
)

// A stepping is the plain stepper's work on that sample.
type stepping struct {
	programs int // that were graded, sampled or not
	took     time.Duration
}

// sample counts a program, and steps it if its turn has come.
func (s *stepping) sample(ctx context.Context, space search.Space, genes []uint32, chosen []int) {
	s.programs++
	if s.programs%steppedOneIn != 0 || !space.Fits(genes) {
		return
	}
	words := space.Program(genes).Words
	p := space.Problem()
	encoding := cases.Encoding{Types: p.Types, Width: p.WordSize}
	list := make([]reustmann.WordCase, len(chosen))
	for i, c := range chosen {
		list[i].Input, list[i].Output = encoding.Cut(p.Cases[c].Words)
	}
	rank := reustmann.Rank{Length: p.Memory, Width: p.WordSize}
	// The search has checked the rank and the cases.
	e, _ := reustmann.NewWordEvaluator(list, reustmann.EvalOptions{Rank: rank, Limit: machine.Steps(steppedLimit), GiveUp: 1, Engine: reustmann.Plain})
	start := time.Now()
	e.Score(ctx, words)
	s.took += time.Since(start)
}
