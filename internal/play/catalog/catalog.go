// Package catalog is what a playground offers: its examples, and the handouts of its exercises.
//
// The engine knows nothing else of a course, and a Catalog has no place for a hidden
// case or a solution. So neither the server's answers nor the static site can hold one.
package catalog

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"

	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/course"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/tools/mark"
)

// A Catalog reaches the static site's engine as JSON. That engine must call none of this
// package's functions: they would link in the built-in course, with its solutions.
type Catalog struct {
	Examples  []gallery.Example `json:"examples"`
	Exercises []link.Project    `json:"exercises"` // each with its Task
}

// Load returns the catalog with the exercises in a folder, or for "" the built-in ones.
// It checks a folder's exercises, and writes what it finds to messages.
func Load(ctx context.Context, folder string, messages io.Writer) (Catalog, error) {
	if folder == "" {
		exercises, _, err := course.Read(machines.All(), gallery.CourseFiles(), "course")
		return of(exercises), err
	}
	if base := filepath.Base(folder); base == "." || base == ".." {
		folder, _ = filepath.Abs(folder) // an exercise is known by its folder's name
	}
	exercises, notes, err := course.Read(machines.All(), os.DirFS(folder), folder)
	for _, note := range notes {
		fmt.Fprintln(messages, note)
	}
	if err != nil {
		return Catalog{}, err
	}
	for _, e := range exercises {
		m, _ := machines.All().Lookup(e.Machine) // Read has found it
		if _, err := e.Vet(ctx, m, big.NewInt(mark.DefaultMaxSteps), messages); err != nil {
			return Catalog{}, err
		}
	}
	return of(exercises), nil
}

func of(exercises []course.Exercise) Catalog {
	c := Catalog{Examples: gallery.Examples(machines.All())}
	for _, e := range exercises {
		c.Exercises = append(c.Exercises, e.Handout())
	}
	return c
}
