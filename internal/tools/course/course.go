// Package course reads, checks and writes a teacher's exercises.
//
// An exercise is a folder with task.md, start.EXT and cases.csv, and optionally
// hidden.csv and solution.EXT, where EXT names the machine. A course is a folder
// of such folders. All that a student may see of an exercise is its [Exercise.Handout].
package course

import (
	"github.com/tarpit/tarpit/internal/base/link"
)

// MaxFile is the most bytes in one file of an exercise.
const MaxFile = 256 << 10

// An Exercise is all that a teacher has written for one. The playground stores
// its JSON as a draft, so a field's name and meaning never change.
type Exercise struct {
	ID      string `json:"id"` // the name of its folder
	Machine string `json:"machine"`
	Title   string `json:"title"`
	Task    string `json:"task"` // in Markdown, without the title
	Start   string `json:"start"`
	Cases   string `json:"cases"`

	// These are for the teacher alone, and may be empty.
	Hidden   string `json:"hidden"` // more cases
	Solution string `json:"solution"`

	paths map[Part]string // of the files that it was read from, for messages
}

// A Part is one file of an exercise, by its name without the extension.
type Part string

// The parts.
const (
	Task     Part = "task"
	Start    Part = "start"
	Cases    Part = "cases"
	Hidden   Part = "hidden"
	Solution Part = "solution"
)

// parts returns the parts in the order in which people read them.
func parts() []Part { return []Part{Task, Start, Cases, Hidden, Solution} }

// Handout returns what students are given: the starting program, with the task and the open cases.
func (e Exercise) Handout() link.Project {
	return link.Project{
		Machine: e.Machine, Name: e.Title, Source: e.Start, Exercise: e.ID,
		Task: &link.Task{Title: e.Title, Text: e.Task, Start: e.Start, Cases: e.Cases},
	}
}

func (e *Exercise) field(part Part) *string {
	return map[Part]*string{Task: &e.Task, Start: &e.Start, Cases: &e.Cases, Hidden: &e.Hidden, Solution: &e.Solution}[part]
}
