package engine

import (
	"cmp"
	"slices"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/play/catalog"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/vm"
)

// contents is what a page needs before anything else.
type contents struct {
	Machines  []machineInfo `json:"machines"` // the first example's comes first
	Examples  []example     `json:"examples"` // gallery.FirstExample, and then from short to long
	Exercises []exercise    `json:"exercises"`
	Presets   []preset      `json:"presets"`
	MaxSource int           `json:"maxSource"`
	MaxLink   int           `json:"maxLink"`
	MaxClass  int           `json:"maxClass"`
}

// A machineInfo is what a machine declares, with the fields that the page makes of its options.
type machineInfo struct {
	vm.Info
	Sizes      []sizeField `json:"sizes,omitempty"`
	ReadsInput bool        `json:"readsInput"`
}

type sizeField struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	Hint  string `json:"hint"`
}

type preset struct {
	vm.Preset
	Machine string `json:"machine"`
}

type example struct {
	ID      string  `json:"id"`
	Project project `json:"work"`
}

// An exercise is one task of the course.
type exercise struct {
	ID      string  `json:"id"`
	Title   string  `json:"title"`
	Task    string  `json:"task"`  // in Markdown
	Cases   string  `json:"cases"` // those that students may see
	Project project `json:"work"`
}

func readContents(offered catalog.Catalog) contents {
	c := contents{MaxSource: maxSource, MaxLink: maxLink, MaxClass: maxClass}
	first := machines.All().ByExtension(gallery.FirstExample).Info()
	for _, m := range machines.All() {
		info := m.Info()
		if info.Name == first.Name {
			c.Machines = slices.Insert(c.Machines, 0, describe(info))
		} else {
			c.Machines = append(c.Machines, describe(info))
		}
		for _, p := range info.Presets {
			c.Presets = append(c.Presets, preset{p, info.Name})
		}
	}
	for _, e := range offered.Examples {
		proj := project{Machine: e.Machine, Name: e.Title, Source: e.Source}.withCase(caseToWatch(casesIn(e.Cases)))
		if values, _ := machines.All().Options().OfKind(vm.RegisterFile).ReadRegisters([]byte(e.Values)); len(values) > 0 {
			proj.Registers = link.RegistersOf(values)
		}
		c.Examples = append(c.Examples, example{e.Path, proj})
	}
	order := func(e example) int {
		if e.ID == gallery.FirstExample {
			return 0
		}
		return len(e.Project.Source)
	}
	slices.SortStableFunc(c.Examples, func(a, b example) int { return cmp.Compare(order(a), order(b)) })

	for _, handout := range offered.Exercises {
		task := handout.Task
		proj := project(handout).withCase(caseToWatch(casesIn(task.Cases)))
		proj.Task = nil // the ID is enough for an exercise of the course
		c.Exercises = append(c.Exercises, exercise{proj.Exercise, task.Title, task.Text, task.Cases, proj})
	}
	return c
}

func describe(info vm.Info) machineInfo {
	m := machineInfo{Info: info, ReadsInput: info.Options.OfKind(vm.Input) != nil}
	for _, option := range info.Options {
		if option.Kind == vm.Number {
			m.Sizes = append(m.Sizes, sizeField{option.Name, cmp.Or(option.Label, option.Name), option.Hint})
		}
	}
	return m
}

// casesIn parses a cases file that has been checked, or returns nil for an example that has none.
func casesIn(file string) []cases.Case {
	if parsed, err := cases.Parse([]byte(file)); err == nil {
		return parsed.Cases
	}
	return nil
}

// caseToWatch picks the case that a program opens with: the largest one that is small
// enough to follow step by step, preferring those with no empty register.
func caseToWatch(all []cases.Case) cases.Case {
	const maxValue, maxBytes = 5, 12
	score := func(c cases.Case) int {
		length := len(c.Input) + len(c.Words.Input)
		if length > maxBytes {
			return 0
		}
		n := 1 + length
		for _, r := range c.Given {
			if !r.Value.IsInt64() || r.Value.Int64() > maxValue {
				return 0
			}
			n += int(r.Value.Int64()) + maxValue*r.Value.Sign()
		}
		return n
	}
	if len(all) == 0 {
		return cases.Case{}
	}
	return slices.MaxFunc(all, func(a, b cases.Case) int { return cmp.Compare(score(a), score(b)) })
}
