// Package handin finds the students of a class, and the program of each, in what they handed in: a download
// from Canvas or Moodle, a folder, or a sheet of links. It touches no file system. Start at [Reader.Read].
package handin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// A Student is one person or group, with the program that counts. No text in it is yet safe to print.
type Student struct {
	Name, ID string
	Label    string // the name, with whatever tells it from another student's of the same name
	Late     bool   // Canvas says so
	Work
	Notes []string // what was guessed or left aside
}

// Work is a program as it was found, or else the reason why none was.
type Work struct {
	Where     string // the file, with the path through any archives; or the row of a sheet
	Source    []byte
	FirstLine int           // of the source in that file, if it is a piece of a text file
	Machine   vm.Machine    // nil if only the name and content of the file can tell
	Link      *link.Project // if the program came in a share link

	Problem    string // why there is no program, in words that suit any student with that problem
	Unreadable bool   // the problem lies with the marker's computer, and not with the student
}

// A Class is all who handed something in, in the order of their names.
type Class struct {
	Students []Student
	Skipped  []string // files that are no student's, and hold no program
	Used     []string // the files that are students', and the sheets and downloads that hold them
}

// A Reader finds programs for some machines.
type Reader struct {
	Machines vm.Finder
	Suited   []vm.Machine // those that the cases are for
	Options  vm.Options   // for telling whether a text is a whole program
}

// Read returns the students in some sources. One who is in several has one place in the class.
// Whatever is wrong with one student's files is that student's Problem. An error is about a source as a whole.
func (r Reader) Read(ctx context.Context, sources ...Source) (Class, error) {
	roll := newRoll()
	for _, source := range sources {
		if err := roll.addSource(source); err != nil {
			return Class{}, fmt.Errorf("%s: %w", text.Printable(cmp.Or(source.Path, "the list")), err)
		}
	}
	class := Class{Used: roll.lists}
	for _, p := range roll.people {
		if err := ctx.Err(); err != nil {
			return Class{}, err
		}
		search := search{Reader: r}
		student := search.choose(p)
		if err := roll.unpacked.add(search.unpacked + int64(len(student.Source))); err != nil {
			return Class{}, err
		}
		if p.doubtful && student.Problem != "" {
			class.Skipped = append(class.Skipped, student.Where)
			continue
		}
		class.Students = append(class.Students, student)
		for _, u := range p.uploads {
			class.Used = append(class.Used, u.Path)
		}
	}
	if len(class.Students) == 0 {
		return class, errors.New("no student's work was found")
	}
	slices.SortStableFunc(class.Students, func(a, b Student) int {
		return cmp.Or(strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)), strings.Compare(a.ID, b.ID))
	})
	label(class.Students)
	return class, nil
}

func label(students []Student) {
	count := map[string]int{}
	for _, s := range students {
		count[s.Name]++
	}
	for i, s := range students {
		students[i].Label = s.Name
		if count[s.Name] > 1 {
			students[i].Label += " (" + cmp.Or(s.ID, s.Where) + ")"
		}
	}
}
