package reustmann

import (
	"cmp"
	"slices"

	"github.com/tarpit/tarpit/internal/base/errkind"
	"github.com/tarpit/tarpit/machine"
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
	AVX512 Engine = "avx512" // 32 or 64 cases in lock step, for L up to 4,096
	AVX2   Engine = "avx2"   // 16 or 32 cases, likewise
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
		return errkind.Errorf(machine.ErrOptions, "there is no engine %q here: choose from %v", e, all)
	}
	return nil
}

// passCases gives the current cases to the engines. It makes the vector engine first, if the options and the rank allow one.
func (e *Evaluator) passCases() {
	if e.vector == nil && lanes.Supports(e.rules) {
		engine := cmp.Or(e.opts.Engine, Engines()[0])
		if engine != PureGo && engine != Plain {
			e.vector = lanes.New(string(engine), e.rules)
		}
	}
	if e.vector != nil {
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
