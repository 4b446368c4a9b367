package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/tarpit/tarpit/internal/base/cases"
	adapted "github.com/tarpit/tarpit/internal/machines/reustmann"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

// These are as in a search on short cases.
const (
	broodSize   = 96
	screenSteps = 300
)

const broodCount = 500

// A brood is the children of one parent, and the index of the case that they are screened on.
type brood struct {
	children [][]uint32
	probe    int
}

// A screener runs a brood, and passes each child's outcome to use.
type screener func(b brood, use func(*reustmann.Outcome)) error

// screenTable times Evaluator.Screen on each engine, against a call of Outcomes for each child in pure Go.
func screenTable(w *workspace) error {
	examples, err := readCases(filepath.Join(w.workloads, "cases.jsonl"))
	if err != nil {
		return err
	}
	parents, err := readPrograms(filepath.Join(w.workloads, "evolved.txt"))
	if err != nil {
		return err
	}
	broods, err := breed(parents, examples)
	if err != nil {
		return err
	}
	names := []string{"W", "Given up at wrong byte", "One at a time, in pure Go"}
	for _, engine := range fastEngines() {
		names = append(names, "`Screen`, "+string(engine))
	}
	header(names...)
	for _, width := range []int{8, 32} {
		for _, giveUp := range []int{1, 4} {
			opts := reustmann.EvalOptions{Rank: reustmann.Rank{Width: width}, Limit: machine.Steps(screenSteps), GiveUp: giveUp}
			if err := screenRow(w.rounds, broods, forEvaluator(examples), opts); err != nil {
				return err
			}
		}
	}
	return nil
}

// breed makes broods with the search's own mutation, from parents drawn at random.
func breed(parents [][]uint32, examples []cases.Case) ([]brood, error) {
	if len(parents) == 0 {
		return nil, errors.New("there are no programs to breed from")
	}
	space, err := adapted.Machine{}.Space(search.Problem{Cases: examples})
	if err != nil {
		return nil, err
	}
	r := search.NewRand(1, 1)
	breeder := space.Breeder(r)
	broods := make([]brood, broodCount)
	for i := range broods {
		b := &broods[i]
		b.probe = r.Below(len(examples))
		parent := parents[r.Below(len(parents))]
		mate := parents[r.Below(len(parents))]
		breeder.Choose(parent, mate, b.probe)
		for range broodSize {
			b.children = append(b.children, slices.Clone(breeder.Child()))
		}
	}
	return broods, nil
}

func screenRow(rounds int, broods []brood, examples []reustmann.Case, opts reustmann.EvalOptions) error {
	reference, err := oneAtATime(examples, opts)
	if err != nil {
		return err
	}
	screeners := []screener{reference}
	for _, opts.Engine = range fastEngines() {
		s, err := allAtOnce(examples, opts)
		if err != nil {
			return err
		}
		if err := compareScreeners(reference, s, broods); err != nil {
			return fmt.Errorf("%s: %w", opts.Engine, err)
		}
		screeners = append(screeners, s)
	}
	times, err := timeScreeners(rounds, screeners, broods)
	if err != nil {
		return err
	}
	cells := []string{strconv.Itoa(opts.Rank.Width), strconv.Itoa(opts.GiveUp), fmt.Sprintf("%d ns a child", times[0]/(broodCount*broodSize))}
	for _, took := range times[1:] {
		cells = append(cells, ratio(times[0], took))
	}
	row(cells...)
	return nil
}

// oneAtATime keeps an evaluator for each case, and calls it once for each child.
func oneAtATime(examples []reustmann.Case, opts reustmann.EvalOptions) (screener, error) {
	opts.Engine = reustmann.PureGo
	evaluators := make([]*reustmann.Evaluator, len(examples))
	for i := range examples {
		var err error
		evaluators[i], err = reustmann.NewEvaluator(examples[i:i+1], opts)
		if err != nil {
			return nil, err
		}
	}
	return func(b brood, use func(*reustmann.Outcome)) error {
		for _, child := range b.children {
			outcomes, err := evaluators[b.probe].Outcomes(context.Background(), child)
			if err != nil {
				return err
			}
			use(&outcomes[0])
		}
		return nil
	}, nil
}

// allAtOnce calls Screen once for each brood.
func allAtOnce(examples []reustmann.Case, opts reustmann.EvalOptions) (screener, error) {
	evaluator, err := reustmann.NewEvaluator(examples, opts)
	return func(b brood, use func(*reustmann.Outcome)) error {
		outcomes, err := evaluator.Screen(context.Background(), b.children, b.probe)
		for i := range outcomes {
			use(&outcomes[i])
		}
		return err
	}, err
}

// compareScreeners returns an error unless two screeners give the same outcomes.
func compareScreeners(first, second screener, broods []brood) error {
	var reports [2][]byte
	for i, s := range []screener{first, second} {
		describe := func(o *reustmann.Outcome) { reports[i] = fmt.Appendln(reports[i], *o) }
		for _, b := range broods {
			if err := s(b, describe); err != nil {
				return err
			}
		}
	}
	if !bytes.Equal(reports[0], reports[1]) {
		return errors.New("the outcomes differ")
	}
	return nil
}

// timeScreeners returns for each screener the sum, over the broods, of its median time.
// A round goes through all the broods, so that the CPU cannot learn the branches of one.
func timeScreeners(rounds int, screeners []screener, broods []brood) ([]time.Duration, error) {
	times := make([][broodCount][]time.Duration, len(screeners))
	fresh := make([][]uint32, broodSize) // a search has just written its children, so they are in the cache
	for range rounds {
		for i, s := range screeners {
			for j, b := range broods {
				for c, child := range b.children {
					fresh[c] = append(fresh[c][:0], child...)
				}
				b.children = fresh
				start := time.Now()
				if err := s(b, func(*reustmann.Outcome) {}); err != nil {
					return nil, err
				}
				times[i][j] = append(times[i][j], time.Since(start))
			}
		}
	}
	sums := make([]time.Duration, len(screeners))
	for i := range times {
		for _, all := range times[i] {
			sums[i] += median(all)
		}
	}
	return sums, nil
}
