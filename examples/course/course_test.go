package course_test

import (
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/rodrego"
)

type registers = map[uint64]int64

// rule gives what an exercise wants at the end, for a, b and c in registers 1, 2 and 3.
func rule(exercise string, a, b, c int64) registers {
	switch exercise {
	case "01-move":
		return registers{1: 0, 2: a}
	case "02-add":
		return registers{3: a + b}
	case "03-copy":
		return registers{1: a, 2: a}
	case "04-halve":
		return registers{2: a / 2, 3: a % 2}
	case "05-subtract":
		return registers{3: max(a-b, b-a), 4: oneIf(a < b)}
	case "06-multiply":
		return registers{1: a, 2: b, 3: a * b}
	case "07-compare":
		return registers{1: a, 2: b, 3: oneIf(a > b) + 2*oneIf(b > a)}
	case "08-divide":
		if b == 0 {
			return registers{3: 0, 4: 0, 5: 1}
		}
		return registers{3: a / b, 4: a % b, 5: 0}
	case "09-common-divisor":
		return registers{3: new(big.Int).GCD(nil, nil, big.NewInt(a), big.NewInt(b)).Int64()}
	case "10-calculator":
		return calculate(a, b, c)
	}
	return nil
}

func calculate(a, b, key int64) registers {
	switch {
	case key == 0:
		return registers{4: a + b, 5: 0}
	case key == 1:
		return registers{4: max(a-b, b-a), 5: oneIf(a < b)}
	case key == 2:
		return registers{4: a * b, 5: 0}
	case key == 3 && b > 0:
		return registers{4: a / b, 5: 0}
	}
	return registers{4: 0, 5: 2}
}

func oneIf(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func eachExercise(t *testing.T, test func(t *testing.T, name string, list []cases.Case)) {
	names, _ := filepath.Glob("[0-9][0-9]-*")
	if len(names) == 0 {
		t.Fatal("no exercises")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			file, err := cases.Parse(read(t, name, "cases.csv"))
			if err != nil {
				t.Fatal(err)
			}
			test(t, name, file.Cases)
		})
	}
}

func small(list []cases.Register) registers {
	values := registers{}
	for _, r := range list {
		values[r.Number] = r.Value.Int64()
	}
	return values
}

func passes(t *testing.T, src []byte, given, wanted registers) bool {
	t.Helper()
	p, err := rodrego.Parse(src, rodrego.ParseOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if len(p.Warnings()) > 0 {
		t.Fatal(p.Warnings())
	}
	m, _ := rodrego.New(p, rodrego.Options{})
	for r, value := range given {
		m.SetRegisterUint64(r, uint64(value))
	}
	m.Advance(1_000_000)
	for r, value := range wanted {
		if m.Register(r).Int64() != value {
			return false
		}
	}
	return m.Status() == machine.Halted
}

func TestSolutionsPassAndStartsFail(t *testing.T) {
	eachExercise(t, func(t *testing.T, name string, list []cases.Case) {
		startFails := false
		for _, c := range list {
			given, wanted := small(c.Given), small(c.Wanted)
			if !passes(t, read(t, name, "solution.rgo"), given, wanted) {
				t.Errorf("the solution fails for %v", given)
			}
			startFails = startFails || !passes(t, read(t, name, "start.rgo"), given, wanted)
		}
		if !startFails {
			t.Error("start.rgo passes every case")
		}
	})
}

func TestSolutionsFollowTheRule(t *testing.T) {
	eachExercise(t, func(t *testing.T, name string, list []cases.Case) {
		solution, random := read(t, name, "solution.rgo"), rand.New(rand.NewPCG(1, 2))
		for range 300 {
			given := registers{}
			for _, r := range list[0].Given {
				given[r.Number] = random.Int64N(2 << random.IntN(7))
			}
			wanted := rule(name, given[1], given[2], given[3])
			if len(wanted) != len(list[0].Wanted) {
				t.Fatalf("the rule names %d registers, and the cases %d", len(wanted), len(list[0].Wanted))
			}
			if !passes(t, solution, given, wanted) {
				t.Fatalf("for %v, the solution does not give %v", given, wanted)
			}
		}
	})
}

// The playground takes the title from the heading, and folds the hint.
func TestTasksHaveATitleAndAHint(t *testing.T) {
	eachExercise(t, func(t *testing.T, name string, _ []cases.Case) {
		paragraphs := strings.Split(string(read(t, name, "task.md")), "\n\n")
		title, hint := paragraphs[0], paragraphs[len(paragraphs)-1]
		if !strings.HasPrefix(title, "# ") || !strings.HasPrefix(hint, "Hint: ") {
			t.Errorf("the task starts %q and ends %q", title, hint)
		}
		for _, program := range []string{"start.rgo", "solution.rgo"} {
			if !strings.HasPrefix(string(read(t, name, program)), title+"\n") {
				t.Errorf("%s does not start with %q", program, title)
			}
		}
		if link := "[" + title[2:] + "](" + name + "/task.md)"; !strings.Contains(string(read(t, "README.md")), link) {
			t.Errorf("README.md lacks %s", link)
		}
	})
}
