package reustmann

import (
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/reustmann/internal/batch"
	"github.com/tarpit/tarpit/reustmann/internal/lanes"
	"github.com/tarpit/tarpit/reustmann/internal/scalar"
)

// An Engine is a way for an Evaluator to run programs. All give the same
// results, and the evaluator falls back on a slower one for what a faster one
// cannot do, or does worse.
type Engine string

// The engines, the widest vectors first.
const (
	AVX512 Engine = "avx512" // 64 cases in lock step, for W = 8 and L up to 4,096
	AVX2   Engine = "avx2"   // 32 cases, likewise
	PureGo Engine = "go"     // one case at a time, on any CPU
	Plain  Engine = "plain"  // the stepper of Machine.Step, with no shortcuts
)

// Engines returns those that this CPU and this build can run, the widest vectors first.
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
	engine := e.opts.Engine
	if engine == "" {
		engine = Engines()[0]
		if engine == AVX512 && len(e.cases) <= 32 {
			engine = AVX2 // a few percent faster when all the cases fit in its vector
		}
	}
	// A single case runs faster in scalar code.
	if engine == PureGo || engine == Plain || len(e.cases) < 2 || e.rules.Words || !lanes.Supports(e.rules) {
		return ""
	}
	return engine
}

// chooseEngine decides whether the current cases run on vectors, and passes them to the engines.
func (e *Evaluator) chooseEngine() {
	kernel := e.kernel()
	e.useVector = kernel != ""
	if e.useVector {
		if kernel != e.vectorKind {
			e.vector, e.vectorKind = lanes.New(string(kernel), e.rules), kernel
		}
		e.vector.SetCases(e.cases)
	}
	if e.scalar != nil {
		e.scalar.SetCases(e.cases)
	}
}

func (e *Evaluator) scalarEngine() batch.Engine {
	switch {
	case e.scalar != nil:
		return e.scalar
	case e.opts.Engine == Plain || e.rules.Length > scalar.MaxLength:
		e.scalar = newStepper(e.rules, e.opts.Engine == Plain)
	default:
		e.scalar = scalar.NewEngine(e.rules)
	}
	e.scalar.SetCases(e.cases)
	return e.scalar
}
