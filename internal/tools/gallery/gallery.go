// Package gallery lists the embedded examples and the exercises of the course.
//
// An example is a program whose extension names a machine. Beside NAME.EXT may
// lie NAME.values and NAME.cases.csv or NAME.cases.jsonl. An exercise is a folder
// course/NN-name with task.md, start.rgo, solution.rgo and cases.csv.
package gallery

import (
	"io/fs"
	"path"
	"strings"

	"github.com/tarpit/tarpit/examples"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

const courseFolder = "course"

// FirstExample is the path of the example that a newcomer sees first.
const FirstExample = "rodrego/add.rgo"

// An Example is a program with the files that go with it. A file that it lacks is "".
type Example struct {
	Path    string `json:"path"`    // such as "wentel/hello.wentel"
	Machine string `json:"machine"` // as given to -m
	Title   string `json:"title"`   // its first comment line, or else its name
	Source  string `json:"source"`
	Values  string `json:"values,omitempty"`
	Cases   string `json:"cases,omitempty"`
}

// An Exercise is one step of the course.
type Exercise struct {
	Path     string `json:"path"`  // such as "course/01-move"
	Title    string `json:"title"` // the first heading of the task
	Task     string `json:"task"`  // in Markdown
	Start    string `json:"start"`
	Solution string `json:"solution"`
	Cases    string `json:"cases"`
}

// Files returns the paths of the embedded files, sorted, without the tests that lie among them.
func Files() []string {
	var paths []string
	fs.WalkDir(examples.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && path.Ext(name) != ".go" {
			paths = append(paths, name)
		}
		return err
	})
	return paths
}

// Read returns the content of an embedded file, or "" if there is none.
func Read(name string) string {
	data, _ := fs.ReadFile(examples.FS(), name)
	return string(data)
}

// Examples returns the programs outside the course, sorted by path.
func Examples(machines vm.Finder) []Example {
	var all []Example
	for _, name := range Files() {
		m := machines.ByExtension(name)
		if m == nil || strings.HasPrefix(name, courseFolder+"/") {
			continue
		}
		stem := strings.TrimSuffix(name, path.Ext(name))
		source := Read(name)
		all = append(all, Example{
			Path: name, Machine: m.Info().Name, Title: titleOf(source, path.Base(stem)), Source: source,
			Values: Read(stem + ".values"), Cases: Read(stem+".cases.csv") + Read(stem+".cases.jsonl"),
		})
	}
	return all
}

// Course returns the exercises in their order.
func Course() []Exercise {
	var all []Exercise
	for _, name := range Files() {
		if folder := path.Dir(name); path.Dir(folder) == courseFolder && path.Base(name) == "task.md" {
			task := Read(name)
			all = append(all, Exercise{
				Path: folder, Title: titleOf(task, path.Base(folder)), Task: task,
				Start: Read(folder + "/start.rgo"), Solution: Read(folder + "/solution.rgo"), Cases: Read(folder + "/cases.csv"),
			})
		}
	}
	return all
}

// CourseFiles returns the folder of the course.
func CourseFiles() fs.FS {
	files, _ := fs.Sub(examples.FS(), courseFolder) // the name is a valid one
	return files
}

// titleOf returns the first line of a source if that is a comment or a heading.
func titleOf(source, otherwise string) string {
	for _, line := range text.Lines(source) {
		if strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "// ") {
			return strings.TrimSuffix(strings.TrimLeft(line, "#/ "), ".")
		}
		break
	}
	return otherwise
}
