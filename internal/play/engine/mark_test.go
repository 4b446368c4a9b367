package engine

import (
	"cmp"
	"path"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/tools/gallery"
)

func (c client) markAll(exercise, source string) (all marks) {
	c.Helper()
	// The values on the page have no part in the marking.
	proj := project{Machine: "rodrego", Source: source, Exercise: exercise, Registers: map[string]string{"2": "9", "6": "9"}}
	for !all.Done {
		m := ask[marks](c, "mark", fields{"work": proj, "from": all.Tried})
		m.Passed, m.Failure = m.Passed+all.Passed, cmp.Or(all.Failure, m.Failure)
		all = m
	}
	return all
}

func TestSolutionsPassAndBeginningsDoNot(t *testing.T) {
	c := newClient(t)
	for _, e := range gallery.Course() {
		if m := c.markAll(path.Base(e.Path), e.Solution); m.Passed != m.Total || m.Failure != nil {
			t.Errorf("the solution of %s: %+v", e.Path, m)
		}
		if m := c.markAll(path.Base(e.Path), e.Start); m.Failure == nil {
			t.Errorf("%s is solved from the start", e.Path)
		}
	}
}

func TestAFailureCanBeRunAgain(t *testing.T) {
	c := newClient(t)
	const movesOne = "1 DEB 1 2 3\n2 INC 2 3\n3 END"
	f := c.markAll("01-move", movesOne).Failure
	if got := c.load(project{Machine: "rodrego", Source: movesOne, Registers: f.Registers}).move("run", "").registers(); got != f.Got || got == f.Wanted {
		t.Errorf("the case %+v gave %s", *f, got)
	}
	if f := c.markAll("01-move", "1 INC 2 1").Failure; !strings.Contains(f.Got, "never halts") {
		t.Errorf("an endless answer got %q", f.Got)
	}
	c.refuses("mark", fields{"work": project{Machine: "rodrego", Source: adder, Exercise: "../01-move"}}, invalid, "no exercise")
	c.refuses("mark", fields{"work": project{Machine: "rodrego", Source: adder, Exercise: "01-move"}, "from": -1}, invalid, "no case")
}
