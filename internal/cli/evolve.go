package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
)

type evolveFlags struct {
	machine                                    *machineFlags
	cluster                                    *clusterFlags
	cases, testCases, target, selection        string
	out, checkpoint, log, plot, front          string
	seed, budget, threads, islands, population numberFlag
	startFrom                                  []string
	instructions, without                      mnemonicsFlag
	maxLength, maxSteps, runs                  numberFlag
	time                                       timeFlag
	holdout                                    float64
	json, single                               bool
}

func (a *app) evolveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "evolve (--cases FILE | --target TEXT)",
		Short: "Search for a program that passes some cases, or prints a text",
		Long: `Search for a short program that passes some cases, or prints a text.

With neither --time nor --budget, the search goes on until you press Ctrl-C, or a program
passes all the cases that the search sees. If that fails a held-out case, it ends unsolved.
The same seed and options, with --budget, give the same program on any computer.`,
		Example: `  tarpit evolve --target "Hello World!"
  tarpit evolve --cases reverse.jsonl --holdout 0.2 --time 60s --out reverse.rm
  tarpit evolve --cases hard.csv --seed 1 --budget 1e9 --checkpoint hard.checkpoint
  tarpit evolve --cases train.csv --test-cases test.csv --seed 1 --runs 20 --budget 1e6`,
		Args: a.arguments(0, 0, ""),
	}
	f := a.addEvolveFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.Flags().Changed("cases") == cmd.Flags().Changed("target") {
			return usageError(cmd, "say what to search for, with either --cases or --target")
		}
		if f.cases+f.target == "" {
			return usageError(cmd, "there is nothing to search for: the name or text is empty")
		}
		if err := f.cluster.check(cmd); err != nil {
			return err
		}
		return a.evolve(cmd.Context(), f)
	}
	return cmd
}

func (a *app) addEvolveFlags(cmd *cobra.Command) *evolveFlags {
	f := &evolveFlags{
		seed: numberFlag{most: math.MaxUint64}, budget: numberFlag{least: 1, most: math.MaxUint64},
		threads: numberFlag{least: 1, most: math.MaxInt32}, islands: numberFlag{least: 1, most: search.MaxIslands},
		population: numberFlag{least: 2, most: search.MaxPopulation},
		maxLength:  numberFlag{least: 1, most: search.MaxLength}, maxSteps: numberFlag{least: 1, most: search.MaxSteps},
		runs: numberFlag{least: 1, most: search.MaxRuns},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.cases, "cases", "", "a `FILE` of inputs and the outputs wanted for them")
	flags.StringVar(&f.target, "target", "", "a `TEXT` for the program to print")
	flags.StringVar(&f.testCases, "test-cases", "", "a `FILE` of cases that the search never sees, on which to try its answer")
	flags.Float64Var(&f.holdout, "holdout", 0, "keep this `SHARE` of the cases, such as 0.2, out of the search, and report on them")
	flags.Var(&f.time, "time", "stop after this long, such as 60s or 2h")
	flags.Var(&f.budget, "budget", "stop after trying N programs")
	flags.Var(&f.seed, "seed", "the seed of all random choices (default: a new one, or the checkpoint's)")
	flags.Var(&f.runs, "runs", "search N times, with seeds from --seed upwards, and report the success rate")
	flags.StringArrayVar(&f.startFrom, "start-from", nil, "begin with the program in `FILE`; may be repeated")
	flags.Var(&f.instructions, "instructions", "use only these instructions, such as IN,OUT,DUP,HALT")
	flags.Var(&f.without, "without", "use none of these instructions, such as MUL,DIV")
	flags.Var(&f.threads, "threads", "search on N threads (default: all cores)")
	flags.StringVarP(&f.out, "out", "o", "", "save the best program in `FILE` (- for standard output)")
	flags.StringVar(&f.checkpoint, "checkpoint", "", "save the search in `FILE` as it goes, and resume from there")
	flags.StringVar(&f.log, "log", "", "write each generation's statistics to `FILE`, as .csv or .jsonl")
	flags.StringVar(&f.plot, "plot", "", "draw the fitness curve in `FILE`, as SVG")
	flags.StringVar(&f.front, "front", "", "save the best program of each size in `FILE`, as JSON Lines")
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object; with --runs, one for each run and a summary")
	flags.Var(&f.islands, "islands", fmt.Sprintf("breed N populations (default %d)", search.DefaultIslands))
	flags.Var(&f.population, "population", fmt.Sprintf("keep up to N programs on each island (default %d)", search.DefaultPopulation))
	flags.StringVar(&f.selection, "selection", string(search.Lexicase), "the `WAY` to choose parents: lexicase, tournament or random")
	completeWith(cmd, "selection", []string{string(search.Lexicase), string(search.Tournament), string(search.Random)})
	flags.BoolVar(&f.single, "single-instructions", false, "use no gene that is larger than one instruction")
	flags.Var(&f.maxLength, "max-length", "try no program of more than N words, cells or lines (default: by the machine and cases)")
	flags.Var(&f.maxSteps, "max-steps", "fail a run after N steps (default: by the cases and the genes)")
	f.cluster = a.addClusterFlags(cmd)
	f.machine = a.addMachineFlags(cmd, false, a.machines.Options().In(vm.MachineScope))
	return f
}

func (f *evolveFlags) options() search.Options {
	opts := search.Options{
		Seed: f.seed.uint64(), Islands: int(f.islands.uint64()), Population: int(f.population.uint64()),
		Selection: search.Selection(f.selection), Holdout: f.holdout, SingleOnly: f.single, Front: f.front != "",
		Budget: f.budget.uint64(), Time: time.Duration(f.time), Threads: int(f.threads.uint64()), Checkpoint: f.checkpoint,
	}
	if f.seed.value == nil {
		opts.Seed = rand.Uint64N(1e9)
		opts.AdoptSeed = true
	}
	return opts
}

// evolveProblem reads the cases. The machine comes from -m, the extension of --out, or the kind of the cases.
func (a *app) evolveProblem(ctx context.Context, f *evolveFlags) (p search.Problem, source file, err error) {
	opts, err := a.options(ctx, f.machine)
	if err != nil {
		return p, source, err
	}
	named := a.machines.ByExtension(f.out)
	if named != nil && opts.Machine == "" {
		opts.Machine = named.Info().Name
	}
	var wanted *cases.File
	if f.cases == "" {
		wanted = machines.TargetCases([]byte(f.target))
	} else if wanted, source, err = a.loadCases(ctx, f.cases, nil, opts); err != nil {
		return p, source, err
	}
	if p, err = a.machines.SearchProblem(wanted, opts); err != nil {
		return p, source, source.locate(err)
	}
	if named != nil && named.Info().Name != p.Machine {
		return p, source, fmt.Errorf("--out names a %s file, but the search is for -m %s", named.Info().Title, p.Machine)
	}
	p.MaxSteps = f.maxSteps.uint64()
	p.MaxLength = int(f.maxLength.uint64())
	p.Without, err = a.machines.SearchWithout(p.Machine, f.instructions, f.without)
	return p, source, err
}

// A timeFlag is a positive duration, in seconds if it has no unit.
type timeFlag time.Duration

func (f *timeFlag) Type() string { return "TIME" }

func (f *timeFlag) String() string {
	if *f == 0 {
		return ""
	}
	return time.Duration(*f).String()
}

func (f *timeFlag) Set(s string) error {
	if _, err := strconv.ParseFloat(s, 64); err == nil {
		s += "s"
	}
	d, err := time.ParseDuration(s)
	if err != nil || d <= 0 {
		return errors.New("it must be a time above 0, such as 90s, 5m or 2h")
	}
	*f = timeFlag(d)
	return nil
}
