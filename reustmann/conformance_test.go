package reustmann

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// An ending is all that can be seen of a run.
type ending struct {
	Status machine.Status
	Steps  uint64
	Output string `json:"output_hex"`
	State  State
}

type vector struct {
	Source   string
	Length   uint64
	Width    int
	InputHex string `json:"input_hex"`
	MaxSteps uint64 `json:"max_steps"`
	Want     ending

	name    string
	program *Program
	input   []byte
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func vectors(t *testing.T) []vector {
	var all []vector
	for line := range bytes.Lines(must(os.ReadFile("../testdata/conformance/reustmann.jsonl"))) {
		v := vector{name: fmt.Sprint("line ", len(all)+1)}
		if err := json.Unmarshal(line, &v); err != nil {
			t.Fatal(err)
		}
		v.program = must(Parse([]byte(v.Source), ParseOptions{Rank: Rank{v.Length, v.Width}}))
		v.input = must(hex.DecodeString(v.InputHex))
		all = append(all, v)
	}
	if len(all) != 600 {
		t.Fatalf("read %d vectors, want 600", len(all))
	}
	return all
}

func endingOf(p *Program, input []byte, run func(*Machine) machine.Result) ending {
	var out bytes.Buffer
	m := must(New(p, Options{Input: bytes.NewReader(input), Output: &out}))
	result := run(m)
	return ending{result.Status, result.Steps.Uint64(), hex.EncodeToString(out.Bytes()), m.State()}
}

func stepped(p *Program, input []byte, limit uint64) ending {
	return endingOf(p, input, func(m *Machine) machine.Result {
		for i := uint64(0); i < limit && !m.halted; i++ {
			must(m.Step())
		}
		result := m.Result()
		if !m.halted {
			result.Status = machine.StepLimit
		}
		return result
	})
}

func ran(t testing.TB, p *Program, input []byte, limit uint64) ending {
	return endingOf(p, input, func(m *Machine) machine.Result { return must(m.Run(t.Context(), machine.Steps(limit))) })
}

func TestVectors(t *testing.T) {
	for _, v := range vectors(t) {
		if got := stepped(v.program, v.input, v.MaxSteps); !reflect.DeepEqual(got, v.Want) {
			t.Errorf("%s: Step gave %+v, want %+v", v.name, got, v.Want)
		}
		if got := ran(t, v.program, v.input, v.MaxSteps); !reflect.DeepEqual(got, v.Want) {
			t.Errorf("%s: Run gave %+v, want %+v", v.name, got, v.Want)
		}
	}
}
