package engine

import (
	"bytes"
	"context"
	"math/big"
	"strings"

	"github.com/tarpit/tarpit/internal/base/clock"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/course"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/tools/mark/handin"
	"github.com/tarpit/tarpit/internal/vm"
)

// A class is marked as `tarpit test --by-student` marks it, in three operations. "upload" takes
// what was handed in, a piece at a time. "class" finds the students, and "grade" marks the next few.
type class struct {
	handedIn []byte
	marker   mark.Class
	skipped  []string
	scores   []mark.Score
}

func (c *class) size() int {
	n := len(c.handedIn)
	for _, student := range c.marker.Students {
		n += len(student.Source)
	}
	return n
}

func (c *class) close() {}

// graded is the answer to "class" and "grade".
type graded struct {
	Students int      `json:"students"`
	Rows     []row    `json:"rows"`              // those since the last answer
	Outcome  *outcome `json:"outcome,omitempty"` // once every student has a row
}

// A row is one student's marks.
type row struct {
	Name    string      `json:"name"`
	ID      string      `json:"id,omitempty"`
	Late    bool        `json:"late,omitempty"`
	Passed  int         `json:"passed"`
	Total   int         `json:"total"`
	Status  mark.Status `json:"status"`
	Steps   string      `json:"steps"`
	Size    int         `json:"size"`
	Remarks []string    `json:"remarks,omitempty"`
	Project *project    `json:"work,omitempty"` // the answer, with the inputs of its first failure
}

type outcome struct {
	mark.Summary
	Caveat  string   `json:"caveat"`            // to stand with the identical programs
	Skipped []string `json:"skipped,omitempty"` // files that are no student's
	CSV     []byte   `json:"csv"`
}

// upload adds to the file of a class, or for the ID "" starts one. It returns the ID.
func (e *Engine) upload(id string, piece []byte) (string, error) {
	if id == "" {
		return e.classes.add(&class{handedIn: piece}), nil
	}
	return id, e.classes.use(id, func(c *class) error {
		if len(c.handedIn)+len(piece) > maxClass {
			return overLimit(maxClass, "bytes from a class")
		}
		c.handedIn = append(c.handedIn, piece...)
		return nil
	})
}

// readClass finds the students in an uploaded file, whose name is "" if it was pasted.
func (e *Engine) readClass(ctx context.Context, id, name string, draft course.Exercise) (*graded, error) {
	review, err := reviewDraft(ctx, draft)
	if err != nil {
		return nil, err
	}
	if review.Cases == nil {
		return nil, errorf(invalid, "the exercise has an error, so nothing can be marked against it")
	}
	marker := mark.Class{
		Machines: machines.All(), Cases: review.Cases, Options: vm.Options{Machine: draft.Machine},
		MaxSteps: big.NewInt(mark.DefaultMaxSteps), Threads: 1, Detailed: true,
	}
	err = e.classes.use(id, func(c *class) error {
		found, err := marker.ReadStudents(ctx, handin.InMemory(name, c.handedIn))
		if err != nil {
			return err
		}
		if len(found.Students) == 0 {
			return errorf(invalid, "no student's work was found in this")
		}
		marker.Students = found.Students
		noteOtherExercises(marker.Students, draft.Title)
		*c = class{marker: marker, skipped: found.Skipped}
		return nil
	})
	return &graded{Students: len(marker.Students)}, err
}

// noteOtherExercises tells the teacher of each link that was made for an exercise with another title.
func noteOtherExercises(students []handin.Student, title string) {
	for i, student := range students {
		if student.Link != nil && student.Link.Task != nil && student.Link.Task.Title != title {
			students[i].Notes = append(student.Notes, "the link is an answer to "+text.Quote(student.Link.Task.Title))
		}
	}
}

// grade marks students for one slice of time. One who takes all the time of a request gets the status Interrupted.
func (e *Engine) grade(ctx context.Context, id string) (*graded, error) {
	g := &graded{}
	return g, e.classes.use(id, func(c *class) error {
		g.Students = len(c.marker.Students)
		if g.Students == 0 {
			return errorf(invalid, "this class has not been read")
		}
		slice := clock.WithTimeout(ctx, sliceTime)
		for len(c.scores) < g.Students && (len(g.Rows) == 0 || slice.Err() == nil) {
			student := c.marker.Students[len(c.scores)]
			score := c.marker.MarkStudent(ctx, student)
			g.Rows = append(g.Rows, rowOf(student, score))
			score.Detail = mark.Detail{} // it holds the parsed program
			c.scores = append(c.scores, score)
		}
		if len(c.scores) < g.Students {
			return nil
		}
		var table bytes.Buffer
		err := mark.WriteCSV(&table, c.scores)
		g.Outcome = &outcome{mark.Summarise(c.scores), mark.IdenticalCaveat, c.skipped, table.Bytes()}
		return err
	})
}

func rowOf(student handin.Student, score mark.Score) row {
	r := row{
		Name: text.Tame(student.Name, 80), ID: text.Tame(student.ID, 80), Late: student.Late,
		Passed: score.Passed, Total: score.Total, Status: score.Status, Steps: score.Steps.String(), Size: score.Size,
		Project: answerOf(student, score),
	}
	if score.Status == mark.Interrupted {
		r.Remarks = append(r.Remarks, "this took longer than the playground allows, so not all cases were run; tarpit test can finish it")
	}
	if score.Failure != nil {
		r.Remarks = append(r.Remarks, score.Failure.Message)
	}
	if score.Error != "" {
		r.Remarks = append(r.Remarks, score.Error)
	}
	for _, note := range score.Notes {
		r.Remarks = append(r.Remarks, text.Printable(note))
	}
	return r
}

// answerOf returns a student's program as the workbench opens it, or nil if there is none that it can.
func answerOf(student handin.Student, score mark.Score) *project {
	source, err := text.Decode(score.Detail.Source)
	if err != nil || source == "" || len(source) > maxSource {
		return nil
	}
	proj := project{Machine: score.Detail.Options.Machine, Source: strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source)}
	if student.Link != nil {
		proj.Sizes = student.Link.Sizes
	}
	if score.Failure != nil {
		proj = proj.withCase(score.Failure.Tried)
	}
	return &proj
}
