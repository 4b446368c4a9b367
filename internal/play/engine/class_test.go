package engine

import (
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/tools/course"
)

func echoDraft() course.Exercise {
	return course.Exercise{ID: "echo", Machine: "reustmann", Title: "Echo", Task: "Print it.", Cases: "input,output\na,a", Hidden: "input,output\nxyz,xyz", Solution: "LIzHO]"}
}

func TestMarkingIgnoresTheCasesInAStudentsLink(t *testing.T) {
	c := newClient(t)
	answer := *ask[reviewed](c, "review", fields{"draft": echoDraft()}).Handout
	answer.Source = "H"
	answer.Author = "Student One"
	answer.Task = &link.Task{Title: "Last week", Cases: `{"output":""}`}
	if m := ask[marks](c, "mark", fields{"work": answer}); m.Passed != 1 {
		t.Fatalf("the changed task is not passed: %+v", m)
	}
	session := ask[string](c, "upload", fields{"data": []byte("#")})
	ask[string](c, "upload", fields{"session": session, "data": []byte(ask[string](c, "share", fields{"work": answer}))})
	ask[graded](c, "class", fields{"session": session, "draft": echoDraft()})
	g := ask[graded](c, "grade", fields{"session": session})
	if r := g.Rows[0]; r.Name != "Student One" || r.Passed != 0 || r.Total != 2 || r.Project.Input != "a" || !strings.Contains(string(g.Outcome.CSV), `answer to ""Last week""`) {
		t.Errorf("got %+v and %s", r, g.Outcome.CSV)
	}
}

func TestRefusedClassesAndDrafts(t *testing.T) {
	c := newClient(t)
	session := ask[string](c, "upload", fields{"data": []byte("no links here")})
	c.refuses("grade", fields{"session": session}, invalid, "not been read")
	c.refuses("class", fields{"session": session, "draft": course.Exercise{Machine: "rodrego"}}, invalid, "has an error")
	c.refuses("class", fields{"session": session, "draft": echoDraft()}, invalid, "no share link")
	c.refuses("class", fields{"session": session, "name": "class.zip", "draft": echoDraft()}, invalid, "zip")
	if _, err := c.upload(session, make([]byte, maxClass)); err == nil {
		t.Error("a class may be of any size")
	}
	c.refuses("unpack", fields{"files": []course.File{{Name: "a.zip", Data: []byte("PK")}}}, invalid, "damaged")
	c.refuses("unpack", fields{"files": []course.File{{Name: "task.md"}}}, invalid, "no start file")
}

func TestAnUnfinishedDraftIsSavedWhole(t *testing.T) {
	c := newClient(t)
	draft := course.Exercise{ID: "new", Machine: "wentel", Task: "# Not the title", Hidden: "not cases yet"}
	saved := ask[[]byte](c, "pack", fields{"draft": draft})
	got := ask[unpacked](c, "unpack", fields{"files": []course.File{{Name: "new.zip", Data: saved}}}).Drafts[0]
	if got.Title != "" || got.Task != draft.Task || got.Hidden != draft.Hidden || got.Machine != "wentel" {
		t.Errorf("got %+v", got)
	}
}
