package cli

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
)

// tarpit runs the command inside the test's own process.
func tarpit(stdin string, args ...string) (stdout, stderr string, code int) {
	var out, errs bytes.Buffer
	code = Main(machines.All(), args, strings.NewReader(stdin), &out, &errs)
	return out.String(), errs.String(), code
}

// A vector is a line of a conformance file or of the index of inputs.
type vector struct {
	Args      []string
	ErrorLine int `json:"error_line"`
	Refused   bool

	Source        string
	InputHex      string `json:"input_hex"`
	Values        map[string]json.Number
	Length, Width json.Number
	Cells         json.Number
	WordSize      json.Number `json:"word_size"`
	MaxSteps      json.Number `json:"max_steps"`

	Want map[string]any
}

func decode(t *testing.T, line string, into any) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.UseNumber()
	if err := decoder.Decode(into); err != nil {
		t.Fatalf("%v in %q", err, line)
	}
}

func vectors(t *testing.T, path string) (all []vector) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		var v vector
		decode(t, line, &v)
		all = append(all, v)
	}
	return all
}

// expect runs a command line that prints JSON, and compares each field that is wanted, and the exit code.
func expect(t *testing.T, want map[string]any, stdin string, args ...string) {
	t.Helper()
	stdout, stderr, code := tarpit(stdin, args...)
	if wanted := map[any]int{"fault": 1, "step-limit": 3, "loops": 3}[want["status"]]; code != wanted {
		t.Fatalf("%q: exit code %d, want %d\n%s", args, code, wanted, stderr)
	}
	var got map[string]any
	decode(t, stdout, &got)
	for _, fields := range []map[string]any{got, want} {
		maps.Copy(fields, fields["state"].(map[string]any))
	}
	for name, value := range want {
		if name != "state" && fmt.Sprint(got[name]) != fmt.Sprint(value) {
			t.Errorf("%q: %s is %v, want %v", args, name, got[name], value)
		}
	}
}

func TestInputs(t *testing.T) {
	t.Chdir("../../testdata/inputs")
	for _, v := range vectors(t, "index.jsonl") {
		args := append([]string{"run", "--json"}, v.Args...)
		if v.ErrorLine == 0 {
			expect(t, v.Want, "", args...)
			continue
		}
		message := regexp.MustCompile(fmt.Sprintf(`(?m)^\S+:%d:\d+: error: .*\n.*\n +\^$`, v.ErrorLine))
		if stdout, stderr, code := tarpit("", args...); code != 2 || stdout != "" || !message.MatchString(stderr) {
			t.Errorf("%q: exit code %d, want 2 and an error on line %d\n%s%s", args, code, v.ErrorLine, stdout, stderr)
		}
	}
}

func TestOtherCoursesPrograms(t *testing.T) {
	t.Chdir("../../testdata/field")
	message := regexp.MustCompile(`(?m)^\S+:\d+:\d+: error: `)
	for _, v := range vectors(t, "index.jsonl") {
		if !v.Refused {
			expect(t, v.Want, "", v.Args...)
		} else if stdout, stderr, code := tarpit("", v.Args...); code != 2 || stdout != "" || !message.MatchString(stderr) {
			t.Errorf("%q: exit code %d, want 2 and an error with its position\n%s%s", v.Args, code, stdout, stderr)
		}
	}
}

func TestConformance(t *testing.T) {
	for name, extension := range map[string]string{"reustmann": ".rm", "wentel": ".wentel", "rodrego": ".rgo", "rodrego-giants": ".rgo"} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "program"+extension)
			for i, v := range vectors(t, "../../testdata/conformance/"+name+".jsonl") {
				if err := os.WriteFile(path, []byte(v.Source), 0o666); err != nil {
					t.Fatal(err)
				}
				args := append([]string{"run", "--json", path}, v.options()...)
				input, _ := hex.DecodeString(v.InputHex)
				expect(t, v.Want, string(input), args...)
				if i%4 == 0 && v.MaxSteps != "" && len(v.MaxSteps) <= 3 {
					expect(t, v.Want, string(input), append(args, "--trace")...)
				}
			}
		})
	}
}

func (v vector) options() (args []string) {
	for flag, value := range map[string]json.Number{
		"-L": v.Length, "-W": v.Width, "--cells": v.Cells, "--word-size": v.WordSize, "--max-steps": v.MaxSteps,
	} {
		if value != "" {
			args = append(args, flag, value.String())
		}
	}
	for register, value := range v.Values {
		args = append(args, "--set", register+"="+value.String())
	}
	if v.Length != "" {
		args = append(args, "--raw")
	}
	return args
}
