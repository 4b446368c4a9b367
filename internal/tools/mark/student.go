package mark

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/tools/mark/handin"
	"github.com/tarpit/tarpit/internal/vm"
)

// ReadStudents returns the students in some downloads, folders or sheets, to be put in c.Students.
// It needs Machines and Cases.
func (c Class) ReadStudents(ctx context.Context, sources ...handin.Source) (handin.Class, error) {
	reader := handin.Reader{Machines: c.Machines, Suited: c.Machines.ForCases(c.Cases.Kind), Options: c.Options}
	if c.Options.Machine != "" {
		m, err := c.Machines.Find("", nil, c.Options)
		if err != nil {
			return handin.Class{}, err
		}
		reader.Suited = []vm.Machine{m}
	}
	return reader.Read(ctx, sources...)
}

// MarkStudent marks one student on the calling goroutine, for a caller that must stop between students.
func (c Class) MarkStudent(ctx context.Context, student handin.Student) Score {
	return c.newMarker().markStudent(ctx, student, new(strings.Builder))
}

func (r *classMarker) markStudent(ctx context.Context, student handin.Student, messages *strings.Builder) Score {
	s := r.markWork(ctx, student.Work, messages)
	s.Program = student.Where
	s.Student = student.Label
	s.StudentID = student.ID
	s.Late = student.Late
	s.Notes = slices.Concat(student.Notes, s.Notes)
	s.Name = student.Name
	return s
}

func (r *classMarker) markWork(ctx context.Context, work handin.Work, messages *strings.Builder) Score {
	opts := r.Options.Clone()
	switch {
	case ctx.Err() != nil:
		return r.blank(Interrupted)
	case work.Unreadable:
		return r.refuse(Unreadable, work.Problem)
	case work.Problem != "":
		return r.refuse(Invalid, work.Problem)
	}
	info := work.Machine.Info()
	isChosen := opts.Machine == "" || strings.EqualFold(opts.Machine, info.Name)
	if !info.Takes(r.Cases.Kind) || !isChosen && work.Link != nil {
		return r.refuse(Unsuited, fmt.Sprintf("it is a %s program, and the exercise is for another machine", info.Title))
	}
	if opts.Machine == "" {
		opts.Machine = info.Name
	}
	if work.Link != nil { // its sizes hold, as in the playground, unless the teacher has set them
		for _, option := range info.Options {
			if option.Kind == vm.Number && !opts.Given(option) {
				opts.Numbers[option.Name] = min(work.Link.Sizes[option.Name], option.Most)
			}
		}
	}
	return r.markSource(ctx, source{work.Where, work.Source, max(work.FirstLine, 1), opts}, messages)
}
