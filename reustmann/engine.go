package reustmann

import (
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/lanes"
	"github.com/tarpit/tarpit/reustmann/internal/sprint"
	"github.com/tarpit/tarpit/reustmann/internal/trial"
)

// An Engine is a way for an Evaluator to run programs. All give the same
// results, and the evaluator falls back on a slower one for what a faster one
// cannot do, or does worse.
type Engine string

// The engines, from the fastest.
const (
	AVX512 Engine = "avx512" // 64 cases in lock step, for W = 8 and L up to 4,096
	AVX2   Engine = "avx2"   // 32 cases, likewise
	PureGo Engine = "go"     // one case at a time, on any CPU
	Plain  Engine = "plain"  // the stepper of Machine.Step, with no shortcuts
)

// Engines returns those that this CPU and this build can run, from the fastest.
// The build tag noasm leaves out the vector engines.
func Engines() []Engine {
	var all []Engine
	for _, name := range lanes.Kernels() {
		all = append(all, Engine(name))
	}
	return append(all, PureGo, Plain)
}

func (e Engine) complete() (Engine, error) {
	all := Engines()
	if e == "" {
		return all[0], nil
	}
	if !slices.Contains(all, e) {
		return e, fmt.Errorf("there is no engine %q here: choose from %v", e, all)
	}
	return e, nil
}

// minLanes is the fewest cases on which lock step beats the scalar loop.
const minLanes = 2

// chooseEngine hands new cases to the engines.
func (e *Evaluator) chooseEngine() {
	e.useVector = e.opts.Engine != PureGo && e.opts.Engine != Plain && len(e.cases) >= minLanes && lanes.Suits(e.rules)
	if e.useVector {
		if e.vector == nil {
			e.vector = lanes.New(string(e.opts.Engine), e.rules)
		}
		e.vector.SetCases(e.cases)
	}
	if e.scalar != nil {
		e.scalar.SetCases(e.cases)
	}
}

func (e *Evaluator) scalarEngine() trial.Engine {
	switch {
	case e.scalar != nil:
		return e.scalar
	case e.opts.Engine == Plain || e.rules.Length > sprint.MaxLength:
		e.scalar = &stepper{rules: e.rules, plain: e.opts.Engine == Plain}
	default:
		e.scalar = sprint.NewEngine(e.rules)
	}
	e.scalar.SetCases(e.cases)
	return e.scalar
}
