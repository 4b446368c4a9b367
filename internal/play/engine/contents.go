package engine

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/vm"
)

// firstExample is the example that a first visit shows.
const firstExample = "rodrego/add.rgo"

// contents is what a page needs before anything else.
type contents struct {
	Machines  []vm.Info  `json:"machines"` // the machine of firstExample comes first
	Examples  []example  `json:"examples"` // firstExample, and then from short to long
	Exercises []exercise `json:"exercises"`
	MaxSource int        `json:"maxSource"`
	MaxLink   int        `json:"maxLink"`
}

type example struct {
	ID      string  `json:"id"`
	Project project `json:"work"`
}

// An exercise is one task of the course. Its cases and its solution are not sent to the page.
type exercise struct {
	ID      string  `json:"id"`
	Title   string  `json:"title"`
	Task    string  `json:"task"` // paragraphs, with `code`
	Project project `json:"work"`

	cases []cases.Case
}

func readContents() contents {
	c := contents{MaxSource: maxSource, MaxLink: maxLink}
	first := machines.All().ByExtension(firstExample).Info()
	c.Machines = append(c.Machines, first)
	for _, m := range machines.All() {
		if m.Info().Name != first.Name {
			c.Machines = append(c.Machines, m.Info())
		}
	}
	for _, e := range gallery.Examples(machines.All()) {
		proj := project{Machine: e.Machine, Name: e.Title, Source: e.Source}.withCase(caseToWatch(casesIn(e.Cases)))
		if values, _ := machines.All().Options().OfKind(vm.RegisterFile).ReadRegisters([]byte(e.Values)); len(values) > 0 {
			proj.Registers = registersOf(values)
		}
		c.Examples = append(c.Examples, example{e.Path, proj})
	}
	order := func(e example) int {
		if e.ID == firstExample {
			return 0
		}
		return len(e.Project.Source)
	}
	slices.SortStableFunc(c.Examples, func(a, b example) int { return cmp.Compare(order(a), order(b)) })

	for _, e := range gallery.Course() {
		id := path.Base(e.Path)
		all := casesIn(e.Cases)
		_, task, _ := strings.Cut(e.Task, "\n") // the first line is the title
		proj := project{Machine: first.Name, Name: e.Title, Source: e.Start, Exercise: id}.withCase(caseToWatch(all))
		c.Exercises = append(c.Exercises, exercise{id, e.Title, strings.TrimSpace(task), proj, all})
	}
	return c
}

// casesIn parses an embedded cases file, or returns nil for an example that has none. The gallery's tests check these files.
func casesIn(file string) []cases.Case {
	if parsed, err := cases.Parse([]byte(file)); err == nil {
		return parsed.Cases
	}
	return nil
}

// caseToWatch picks the case that a program opens with: the largest one that is small
// enough to follow step by step, preferring those with no empty register.
func caseToWatch(all []cases.Case) cases.Case {
	const mostBeans, maxBytes = 5, 12
	score := func(c cases.Case) int {
		if len(c.Input) > maxBytes {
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
	return slices.MaxFunc(all, func(a, b cases.Case) int { return cmp.Compare(score(a), score(b)) })
}
