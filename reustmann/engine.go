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

// The engines, from the widest.
const (
	AVX512 Engine = "avx512" // 64 cases in lock step, for W = 8 and L up to 4,096
	AVX2   Engine = "avx2"   // 32 cases, likewise
	PureGo Engine = "go"     // one case at a time, on any CPU
	Plain  Engine = "plain"  // the stepper of Machine.Step, with no shortcuts
)

// Engines returns those that this CPU and this build can run, from the widest.
// The build tag noasm leaves out the vector engines.
func Engines() []Engine {
	var all []Engine
	for _, name := range lanes.Kernels() {
		all = append(all, Engine(name))
	}
	return append(all, PureGo, Plain)
}

func (e Engine) check() error {
	if all := Engines(); e != "" && !slices.Contains(all, e) {
		return fmt.Errorf("there is no engine %q here: choose from %v", e, all)
	}
	return nil
}

// kernel returns the vector engine for the present cases, or "" if scalar code is to run them.
func (e *Evaluator) kernel() Engine {
	const fewest, narrow = 2, 32 // a lone case runs faster as scalars, and up to 32 a few percent faster with AVX2
	engine := e.opts.Engine
	if engine == "" {
		if engine = Engines()[0]; engine == AVX512 && len(e.cases) <= narrow {
			engine = AVX2
		}
	}
	if engine == PureGo || engine == Plain || len(e.cases) < fewest || !lanes.Suits(e.rules) {
		return ""
	}
	return engine
}

// chooseEngine hands new cases to the engines.
func (e *Evaluator) chooseEngine() {
	kernel := e.kernel()
	if e.useVector = kernel != ""; e.useVector {
		if kernel != e.vectorKind {
			e.vector, e.vectorKind = lanes.New(string(kernel), e.rules), kernel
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
