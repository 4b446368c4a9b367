package wentel

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// An outcome is all that a run leaves behind, in the shape of the vectors.
type outcome struct {
	Status machine.Status `json:"status"`
	Steps  uint64         `json:"steps"`
	Output string         `json:"output_hex"`
	State  State          `json:"state"`
}

// A runner takes a machine up to so many steps further, and returns its status.
type runner func(t testing.TB, m *Machine, steps uint64) machine.Status

func plain(t testing.TB, m *Machine, steps uint64) machine.Status {
	for i := uint64(0); i < steps && !m.stopped(); i++ {
		if _, err := m.Step(); err != nil {
			t.Fatal(err)
		}
	}
	if !m.stopped() {
		return machine.StepLimit
	}
	return m.Status()
}

func fast(t testing.TB, m *Machine, steps uint64) machine.Status {
	result, err := m.Run(t.Context(), machine.Steps(steps))
	if err != nil {
		t.Fatal(err)
	}
	return result.Status
}

func outcomeOf(t testing.TB, p *Program, run runner, steps uint64) outcome {
	var out bytes.Buffer
	m := load(t, p, Options{Output: &out})
	status := run(t, m, steps)
	return outcome{status, m.Result().Steps.Uint64(), hex.EncodeToString(out.Bytes()), m.State()}
}

func load(t testing.TB, p *Program, opts Options) *Machine {
	t.Helper()
	m, err := New(p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func parse(t testing.TB, src string, opts ParseOptions) *Program {
	t.Helper()
	p, err := Parse([]byte(src), opts)
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, src)
	}
	return p
}

func readFile(t testing.TB, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func readLines[T any](t *testing.T, path string) (lines []T) {
	for line := range bytes.Lines(readFile(t, "../testdata", path)) {
		var v T
		if err := json.Unmarshal(line, &v); err != nil {
			t.Fatal(err)
		}
		lines = append(lines, v)
	}
	return lines
}

func TestVectors(t *testing.T) {
	type vector struct {
		Source   string
		Cells    int
		WordSize int    `json:"word_size"`
		MaxSteps uint64 `json:"max_steps"`
		Want     outcome
	}
	for i, v := range readLines[vector](t, "conformance/wentel.jsonl") {
		p := parse(t, v.Source, ParseOptions{Geometry: Geometry{Cells: v.Cells, WordSize: v.WordSize}})
		for name, run := range map[string]runner{"plain": plain, "fast": fast} {
			if got := outcomeOf(t, p, run, v.MaxSteps); !reflect.DeepEqual(got, v.Want) {
				t.Errorf("line %d, %s:\n got %+v\nwant %+v", i+1, name, got, v.Want)
			}
		}
		checkRoundTrip(t, p)
	}
}

func TestSavedFiles(t *testing.T) {
	type file struct {
		Args      []string
		Want      json.RawMessage
		ErrorLine int `json:"error_line"`
	}
	for _, f := range readLines[file](t, "inputs/index.jsonl") {
		if !strings.HasPrefix(f.Args[0], "wentel/") {
			continue
		}
		p, err := Parse(readFile(t, "../testdata/inputs", f.Args[0]), ParseOptions{})
		if found, _ := errors.AsType[machine.Diagnostics](err); err != nil || f.ErrorLine != 0 {
			if len(found) != 1 || found[0].Line != f.ErrorLine {
				t.Errorf("%s: got %v, want an error on line %d", f.Args[0], err, f.ErrorLine)
			}
			continue
		}
		var want outcome
		if err := json.Unmarshal(f.Want, &want); err != nil {
			t.Fatal(err)
		}
		if got := outcomeOf(t, p, fast, 1000); !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", f.Args[0], got, want)
		}
	}
}

// checkRoundTrip checks that p comes back the same from each form.
func checkRoundTrip(t testing.TB, p *Program) {
	t.Helper()
	for form, opts := range map[Form]ParseOptions{Asm: {}, Bits: {Geometry: p.geometry}} {
		src, err := p.Format(form)
		if err != nil {
			t.Fatal(err)
		}
		back := parse(t, string(src), opts)
		if !bytes.Equal(back.cells, p.cells) || back.geometry != p.geometry || back.form != form {
			t.Errorf("%v in %+v came back as %v in %+v, from %s:\n%s", p.cells, p.geometry, back.cells, back.geometry, back.form, src)
		}
	}
}
