package engine

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/vm"
)

// welcome is the example that a first visit shows.
const welcome = "rodrego/add.rgo"

// contents is what a page needs before anything else.
type contents struct {
	Machines  []vm.Info  `json:"machines"` // the welcoming example's first
	Examples  []example  `json:"examples"` // the welcoming one, and then from short to long
	Exercises []exercise `json:"exercises"`
	MaxSource int        `json:"maxSource"`
	MaxLink   int        `json:"maxLink"`
}

type example struct {
	ID   string `json:"id"`
	Work work   `json:"work"`
}

// An exercise leaves its solution behind.
type exercise struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	Task  string `json:"task"` // paragraphs, with `code`
	Work  work   `json:"work"`

	cases []cases.Case
}

func readContents() contents {
	c := contents{MaxSource: maxSource, MaxLink: maxLink}
	first := vm.ByExtension(welcome).Info()
	c.Machines = append(c.Machines, first)
	for _, m := range vm.All() {
		if m.Info().Name != first.Name {
			c.Machines = append(c.Machines, m.Info())
		}
	}
	for _, e := range gallery.Examples() {
		w := work{Machine: e.Machine, Name: e.Title, Source: e.Source}.given(demonstration(casesIn(e.Cases)))
		if values, _ := vm.ParseValues([]byte(e.Values)); len(values) > 0 {
			w.Registers = registersOf(values)
		}
		c.Examples = append(c.Examples, example{e.Path, w})
	}
	order := func(e example) int {
		if e.ID == welcome {
			return 0
		}
		return len(e.Work.Source)
	}
	slices.SortStableFunc(c.Examples, func(a, b example) int { return cmp.Compare(order(a), order(b)) })

	for _, e := range gallery.Course() {
		id, all := path.Base(e.Path), casesIn(e.Cases)
		_, task, _ := strings.Cut(e.Task, "\n")
		w := work{Machine: first.Name, Name: e.Title, Source: e.Start, Exercise: id}.given(demonstration(all))
		c.Exercises = append(c.Exercises, exercise{id, e.Title, strings.TrimSpace(task), w, all})
	}
	return c
}

// casesIn reads an embedded cases file, which the gallery's tests keep sound. There may be none.
func casesIn(file string) []cases.Case {
	if parsed, err := cases.Parse([]byte(file)); err == nil {
		return parsed.Cases
	}
	return nil
}

// demonstration returns the case that is best to watch: the largest of the small ones, with no register empty if that can be.
func demonstration(all []cases.Case) cases.Case {
	const mostBeans, mostBytes = 5, 12
	interest := func(c cases.Case) int {
		if len(c.Input) > mostBytes {
			return 0
		}
		n := 1 + len(c.Input)
		for _, r := range c.Given {
			if !r.Value.IsInt64() || r.Value.Int64() > mostBeans {
				return 0
			}
			n += int(r.Value.Int64()) + mostBeans*r.Value.Sign()
		}
		return n
	}
	if len(all) == 0 {
		return cases.Case{}
	}
	return slices.MaxFunc(all, func(a, b cases.Case) int { return cmp.Compare(interest(a), interest(b)) })
}
