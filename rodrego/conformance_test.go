package rodrego

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
	"github.com/tarpit/tarpit/machine"
)

// An outcome is how a run ended, in the shape of the test vectors.
type outcome struct {
	Status machine.Status
	Steps  *big.Int
	State  State
}

func (o outcome) String() string {
	s, _ := json.Marshal(o)
	return string(s)
}

// equals compares the lines only if want has one.
func (o outcome) equals(want outcome) bool {
	return o.Status == want.Status && o.Steps.Cmp(want.Steps) == 0 &&
		(want.State.Line == "" || o.State.Line == want.State.Line) &&
		maps.EqualFunc(o.State.Registers, want.State.Registers, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

func readLines[T any](t testing.TB, name string) []T {
	t.Helper()
	var all []T
	for line := range bytes.Lines(readTestdata(t, name)) {
		var one T
		if err := json.Unmarshal(line, &one); err != nil {
			t.Fatal(err)
		}
		all = append(all, one)
	}
	return all
}

func readTestdata(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func mustParse(t testing.TB, source string) *Program {
	t.Helper()
	p, err := Parse([]byte(source), ParseOptions{})
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return p
}

func mustNew(t testing.TB, p *Program, values map[uint64]*big.Int) *Machine {
	t.Helper()
	m, err := New(p, Options{Registers: values})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// stepped runs n steps on the plain stepper.
func stepped(m *Machine, n uint64) outcome {
	for ; n > 0 && m.Status() == machine.Paused; n-- {
		m.Step()
	}
	return limited(m)
}

// limited returns the outcome of m, as a run that ends here at its limit reports it.
func limited(m *Machine) outcome {
	o := outcome{m.Status(), m.Result().Steps, m.State()}
	if o.Status == machine.Paused {
		o.Status = machine.StepLimit
	}
	return o
}

func run(t testing.TB, m *Machine, limit machine.Limit) outcome {
	t.Helper()
	result, err := m.Run(t.Context(), limit)
	if err != nil {
		t.Fatal(err)
	}
	return outcome{result.Status, result.Steps, m.State()}
}

type vector struct {
	Name, Source string
	Values       map[uint64]*big.Int
	MaxSteps     uint64 `json:"max_steps"`
	Want         outcome
}

func TestConformance(t *testing.T) {
	engines := map[string]func(*Machine, uint64) outcome{
		"Step":    stepped,
		"Run":     func(m *Machine, n uint64) outcome { return run(t, m, machine.Steps(n)) },
		"Advance": func(m *Machine, n uint64) outcome { m.Advance(n); return limited(m) },
	}
	for i, v := range readLines[vector](t, "conformance/rodrego.jsonl") {
		m := mustNew(t, mustParse(t, v.Source), v.Values)
		for name, engine := range engines {
			m.Reset()
			if got := engine(m, v.MaxSteps); !got.equals(v.Want) {
				t.Errorf("vector %d on %s:\ngot  %v\nwant %v", i+1, name, got, v.Want)
			}
		}
	}
}

func TestInputs(t *testing.T) {
	type input struct {
		Args      []string
		Want      outcome
		ErrorLine int `json:"error_line"`
	}
	for _, in := range readLines[input](t, "inputs/index.jsonl") {
		if !strings.HasPrefix(in.Args[0], "rodrego/") {
			continue
		}
		got, err := runArgs(t, in.Args)
		if in.ErrorLine > 0 {
			if first := firstError(err); first.Line != in.ErrorLine {
				t.Errorf("%v: got %v, want an error on line %d", in.Args, err, in.ErrorLine)
			}
		} else if err != nil || !got.equals(in.Want) {
			t.Errorf("%v: got %v, %v; want %v", in.Args, got, err, in.Want)
		}
	}
}

func runArgs(t *testing.T, args []string) (outcome, error) {
	values := map[uint64]*big.Int{}
	for i := 1; i < len(args); i += 2 {
		var err error
		if args[i] == "--values" {
			values, err = ParseValues(readTestdata(t, "inputs/"+args[i+1]))
		} else {
			register, value, _, bad := regtext.ParseEntry(args[i+1])
			values[register], err = value, bad
		}
		if err != nil {
			return outcome{}, err
		}
	}
	result, err := Run(t.Context(), readTestdata(t, "inputs/"+args[0]), Options{Registers: values}, machine.Limit{})
	return outcome{result.Status, result.Steps, result.State}, err
}

func firstError(err error) machine.Diagnostic {
	all, _ := errors.AsType[machine.Diagnostics](err)
	for _, d := range all {
		if d.Severity == machine.Error {
			return d
		}
	}
	return machine.Diagnostic{}
}

func TestGiants(t *testing.T) {
	for _, v := range readLines[vector](t, "conformance/rodrego-giants.jsonl") {
		if got := run(t, mustNew(t, mustParse(t, v.Source), v.Values), machine.Limit{}); !got.equals(v.Want) {
			t.Errorf("%s:\ngot  %v\nwant %v", v.Name, got, v.Want)
		}
	}
}
