package main

import (
	"bytes"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/evolve"
)

const dir = "../../testdata/tasks"

func TestRulesAgreeWithTrainingCases(t *testing.T) {
	for _, task := range tasks() {
		training, err := task.training(dir)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range training {
			if got := task.output(c.Input); !bytes.Equal(got, c.Output) {
				t.Fatalf("%s: the rule gives %v for %v, but the file has %v", task.name, got, c.Input, c.Output)
			}
		}
		if passed, err := task.passFresh(evolve.Result{MaxSteps: 1}); passed != 0 || err != nil {
			t.Errorf("%s: the empty program passes %d fresh cases, with the error %v", task.name, passed, err)
		}
	}
}

func TestTable(t *testing.T) {
	var out strings.Builder
	c := config{dir: dir, tasks: "divide-2,riffle", selections: "lexicase", target: "A", seeds: 1, options: evolve.Options{Budget: 60_000}}
	if err := c.table(&out, io.Discard); err != nil {
		t.Fatal(err)
	}
	want := `(?s)\| divide-2 \| 1 of 1 .* \| 4 \| 100\.0% \|\n\| riffle \| 0 of 1 \| – .*\*\*1 of 2\*\*.*"A". is solved for 1 of 1 seeds`
	if !regexp.MustCompile(want).MatchString(out.String()) {
		t.Errorf("the table is\n%s", &out)
	}
}
