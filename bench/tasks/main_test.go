package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/search"
)

const dir = "../../testdata/tasks"

func TestRulesAgreeWithTrainingCases(t *testing.T) {
	tasks, err := listTasks(dir)
	if err != nil {
		t.Fatal(err)
	}
	for i, r := range rules() {
		for _, c := range tasks[i].training.Cases {
			if got := r.output(c.Input); !bytes.Equal(got, c.Output) {
				t.Fatalf("%s: the rule gives %v for %v, but the file has %v", r.name, got, c.Input, c.Output)
			}
		}
	}
}

func TestTable(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{
		"same.train.jsonl": `{"input1":5,"output1":5}` + "\n" + `{"input1":-3,"output1":-3}`,
		"same.test.jsonl":  `{"input1":70000,"output1":70000}` + "\n" + `{"input1":1,"output1":2}`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, test := range []struct{ suite, only, want string }{
		{"lists", "reverse", `\| reverse \| 1 of 1 .* 100\.0% \|\n.*\*\*1 of 1\*\*`},
		{folder, "", `\| same \| 0 of 1 .* 50\.0% \|\n.*\*\*0 of 1\*\*`},
	} {
		var out strings.Builder
		c := config{listsDir: dir, only: test.only, seeds: 1, options: search.Options{Budget: 40_000}}
		if err := c.table(test.suite, &out, io.Discard); err != nil {
			t.Fatal(err)
		}
		if !regexp.MustCompile(test.want).MatchString(out.String()) {
			t.Errorf("the table is\n%s", &out)
		}
	}
}
