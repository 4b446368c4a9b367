package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
)

// A task is what a search gets, and what its answer is then tried on.
type task struct {
	name     string
	training *cases.File
	test     []cases.Case
	percent  int // of the test cases that a right answer passes
}

func (c config) load(suite string) (tasks []task, err error) {
	switch suite {
	case "lists":
		tasks, err = listTasks(c.listsDir)
	case "rodrego":
		tasks = registerTasks()
	default:
		tasks, err = folderTasks(suite)
	}
	if err != nil || c.only == "" {
		return tasks, err
	}
	var some []task
	for name := range strings.SplitSeq(c.only, ",") {
		i := slices.IndexFunc(tasks, func(t task) bool { return t.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no task %q", name)
		}
		some = append(some, tasks[i])
	}
	return some, nil
}

func readCases(path string, types cases.Types) (*cases.File, error) {
	src, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	file, err := cases.ParseWith(src, cases.Options{Types: types})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

func folderTasks(dir string) (tasks []task, err error) {
	const ending = ".train.jsonl"
	paths, _ := filepath.Glob(filepath.Join(dir, "*"+ending))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s has no file that ends in %s", dir, ending)
	}
	for _, path := range paths {
		stem := strings.TrimSuffix(path, ending)
		training, err := readCases(path, cases.Types{})
		if err != nil {
			return nil, err
		}
		test, err := readCases(stem+".test.jsonl", training.Types)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, task{filepath.Base(stem), training, test.Cases, 100})
	}
	return tasks, nil
}

func listTasks(dir string) (tasks []task, err error) {
	for _, r := range rules() {
		training, err := readCases(filepath.Join(dir, r.name+".jsonl"), cases.Types{})
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, task{r.name, training, r.longerCases(training.Cases), 98})
	}
	text := machines.TargetCases([]byte("Hello World!"))
	return append(tasks, task{"a text of 12 characters", text, text.Cases, 100}), nil
}

// longerCases draws cases whose inputs are longer than all in training, up to three times. Where all are equally long, so are these.
func (r rule) longerCases(training []cases.Case) (longer []cases.Case) {
	const count, times = 1000, 3
	shortest, longest := len(training[0].Input), 0
	for _, c := range training {
		shortest = min(shortest, len(c.Input))
		longest = max(longest, len(c.Input))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for len(longer) < count {
		input := r.input(random, times)
		if shortest == longest || len(input) > longest && len(input) <= times*longest {
			longer = append(longer, cases.Case{Input: input, Output: r.output(input)})
		}
	}
	return longer
}

// registerTasks take n in R1, and want the answer in R2.
func registerTasks() []task {
	fibonacci := func(n int64) *big.Int {
		a, b := int64(0), int64(1)
		for range n {
			a, b = b, a+b
		}
		return big.NewInt(a)
	}
	factorial := func(n int64) *big.Int { return new(big.Int).MulRange(1, n) }
	between := func(first, last int64, f func(int64) *big.Int) (list []cases.Case) {
		for n := first; n <= last; n++ {
			list = append(list, cases.Case{Given: []cases.Register{{Number: 1, Value: big.NewInt(n)}}, Wanted: []cases.Register{{Number: 2, Value: f(n)}}})
		}
		return list
	}
	return []task{
		{"fibonacci", &cases.File{Kind: cases.Registers, Cases: between(0, 10, fibonacci)}, between(11, 28, fibonacci), 100},
		{"factorial", &cases.File{Kind: cases.Registers, Cases: between(0, 5, factorial)}, between(6, 9, factorial), 100},
	}
}
