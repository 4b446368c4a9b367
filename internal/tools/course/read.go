package course

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// maxCourse is the most bytes in all the files of a course.
const maxCourse = 16 << 20

const layout = "an exercise is a folder with task.md, a program to start from such as start.rgo, and cases.csv"

// A reader reads the folders of one course.
type reader struct {
	machines vm.Finder
	files    fs.FS
	root     string // what messages call the top folder
	bytes    int    // read so far
	notes    []string
}

// Read returns the exercises in a folder, in the order of their names, or the one
// exercise that the folder is. The notes say what was passed over or guessed.
// Messages call the folder root. Read does not look into the cases and programs: [Exercise.Check] does.
func Read(machines vm.Finder, files fs.FS, root string) (exercises []Exercise, notes []string, err error) {
	r := &reader{machines: machines, files: files, root: root}
	exercises, err = r.readCourse(".")
	if err == nil && len(exercises) == 0 {
		err = fmt.Errorf("%s holds no exercise; %s", r.name("."), layout)
	}
	return exercises, r.notes, err
}

func (r *reader) readCourse(folder string) ([]Exercise, error) {
	files, folders, err := r.list(folder)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(files, func(file string) bool { return r.partOf(file) == Task }) || len(folders) == 0 && r.anyPart(files) {
		e, err := r.readExercise(folder, files)
		return []Exercise{e}, err
	}
	var exercises []Exercise
	for _, inner := range folders {
		innerFiles, _, err := r.list(inner)
		switch {
		case err != nil:
			return nil, err
		case r.anyPart(innerFiles):
			e, err := r.readExercise(inner, innerFiles)
			if err != nil {
				return nil, err
			}
			exercises = append(exercises, e)
		case folder == "." && len(folders) == 1: // as when a course has been zipped
			return r.readCourse(inner)
		default:
			r.note(inner, "it is passed over, since it has none of an exercise's files")
		}
	}
	return exercises, nil
}

// list returns the paths in a folder, without those that systems and editors leave there.
func (r *reader) list(folder string) (files, folders []string, err error) {
	entries, err := fs.ReadDir(r.files, folder)
	if err != nil {
		return nil, nil, r.unreadable(folder, err)
	}
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~") || name == "__MACOSX" {
			continue
		}
		inner := path.Join(folder, name)
		if info, err := fs.Stat(r.files, inner); err == nil && info.IsDir() { // Stat follows a symbolic link
			folders = append(folders, inner)
		} else {
			files = append(files, inner)
		}
	}
	slices.SortFunc(folders, func(a, b string) int { return cmp.Compare(padNumbers(a), padNumbers(b)) })
	return files, folders, nil
}

// padNumbers returns a name by which week-2 sorts before week-10.
func padNumbers(name string) string {
	const width = 20
	var padded strings.Builder
	for name != "" {
		length := len(name) - len(strings.TrimLeft(name, "0123456789"))
		if length > 0 {
			padded.WriteString(strings.Repeat("0", max(0, width-length)))
		}
		length = max(length, 1)
		padded.WriteString(name[:length])
		name = name[length:]
	}
	return strings.ToLower(padded.String())
}

func (r *reader) anyPart(files []string) bool {
	return slices.ContainsFunc(files, func(file string) bool { return r.partOf(file) != "" })
}

// partOf returns the part that a file is, or "". A name that is not known here can never reach a student.
func (r *reader) partOf(file string) Part {
	name := r.withoutAddedTxt(strings.ToLower(path.Base(file)))
	if isWorkbook(name) || slices.Contains([]string{".docx", ".pdf", ".svg", ".png", ".values", ".bak"}, path.Ext(name)) {
		return "" // it goes with a part, or a part was made from it
	}
	return partNamed(name)
}

// partNamed returns the part that a file is named after, whatever its extension, or "".
func partNamed(file string) Part {
	stem := strings.ToLower(strings.TrimSuffix(path.Base(file), path.Ext(file)))
	switch stem := strings.NewReplacer(".", "-", "_", "-", " ", "-").Replace(stem); stem {
	case "task", "start", "cases", "hidden", "solution":
		return Part(stem)
	case "starter":
		return Start
	case "hidden-cases", "cases-hidden":
		return Hidden
	}
	return ""
}

func isWorkbook(file string) bool {
	return slices.Contains([]string{".xlsx", ".xls", ".ods", ".numbers"}, strings.ToLower(path.Ext(file)))
}

// withoutAddedTxt returns start.rgo for start.rgo.txt, as which Notepad and TextEdit save it.
func (r *reader) withoutAddedTxt(file string) string {
	name := strings.TrimSuffix(file, ".txt")
	if r.machines.ByExtension(name) != nil || slices.Contains([]string{".md", ".csv", ".tsv", ".json", ".jsonl"}, path.Ext(name)) {
		return name
	}
	return file
}

// checkParts returns an error if an exercise lacks a file that it needs, or would be marked without the cases in a workbook.
func (r *reader) checkParts(e Exercise, folder string, files []string) error {
	for _, file := range files {
		part := partNamed(file)
		if isWorkbook(file) && (part == Cases || part == Hidden) && e.paths[part] == "" {
			return fmt.Errorf("%s is a workbook, which is not read; save it as %s.csv", r.name(file), part)
		}
	}
	for _, part := range []Part{Task, Start, Cases} {
		if e.paths[part] == "" {
			return fmt.Errorf("%s has no %s file; %s", r.name(folder), part, layout)
		}
	}
	return nil
}

func (r *reader) readExercise(folder string, files []string) (Exercise, error) {
	e := Exercise{ID: filepath.Base(filepath.Join(r.root, folder)), paths: map[Part]string{}}
	for _, file := range files {
		part := r.partOf(file)
		if part == "" {
			r.note(file, "it is passed over; an exercise's files are task.md, start.EXT, cases.csv, hidden.csv and solution.EXT")
			continue
		}
		if other := e.paths[part]; other != "" {
			return e, fmt.Errorf("%s and %s are both the exercise's %s; keep one", other, r.name(file), part)
		}
		content, err := r.readText(file)
		if err != nil {
			return e, err
		}
		if part == Hidden && strings.TrimSpace(content) == "" {
			r.note(file, "it is empty, so the exercise has no hidden cases")
		}
		e.paths[part] = r.name(file)
		*e.field(part) = content
	}
	if err := r.checkParts(e, folder, files); err != nil {
		return e, err
	}
	m := r.machines.ByExtension(r.withoutAddedTxt(e.paths[Start]))
	if m == nil {
		return e, fmt.Errorf("the extension of %s does not name a machine, as that of start.rgo does", e.paths[Start])
	}
	if other := r.machines.ByExtension(r.withoutAddedTxt(e.paths[Solution])); other != nil && other != m {
		return e, fmt.Errorf("%s is for %s, but %s is for %s", e.paths[Start], m.Info().Title, e.paths[Solution], other.Info().Title)
	}
	e.Machine = m.Info().Name
	e.Title, e.Task = splitTitle(e.Task, e.ID)
	return e, nil
}

// splitTitle takes the heading off a task. One that starts with none has the other title.
func splitTitle(task, other string) (title, rest string) {
	first, rest, _ := strings.Cut(strings.TrimSpace(task), "\n")
	marks, title, _ := strings.Cut(first, " ")
	if !text.MadeOf(marks, "#") {
		return other, strings.TrimSpace(task)
	}
	return strings.TrimSpace(title), strings.TrimSpace(rest)
}

// readText returns a file as an editor in a browser holds it: in UTF-8, with line feeds.
func (r *reader) readText(file string) (string, error) {
	if info, err := fs.Stat(r.files, file); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a plain file", r.name(file))
	}
	opened, err := r.files.Open(file)
	if err != nil {
		return "", r.unreadable(file, err)
	}
	defer opened.Close()
	data, err := io.ReadAll(io.LimitReader(opened, MaxFile+1))
	r.bytes += len(data)
	switch {
	case err != nil:
		return "", r.unreadable(file, err)
	case len(data) > MaxFile:
		return "", fmt.Errorf("%s is larger than the limit of %d KiB for a file of an exercise", r.name(file), MaxFile>>10)
	case r.bytes > maxCourse:
		return "", fmt.Errorf("%s is larger than the limit of %d MiB for a course", r.name("."), maxCourse>>20)
	}
	content, err := text.Decode(data)
	if err := cmp.Or(text.RefuseDocument(data), err); err != nil {
		return "", report.InFile(r.name(file), nil, err)
	}
	if unmarked, _ := text.Unmark(data); !utf8.Valid(unmarked) && !slices.Contains(data, 0) {
		r.note(file, "it is not UTF-8, so it is read as Windows-1252")
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(content), nil
}

// name returns a path as messages show it.
func (r *reader) name(file string) string { return text.Printable(filepath.Join(r.root, file)) }

func (r *reader) note(file, message string) {
	r.notes = append(r.notes, r.name(file)+": note: "+message)
}

// unreadable puts the whole path into an error of the file system.
func (r *reader) unreadable(file string, err error) error {
	if inner, ok := err.(*fs.PathError); ok {
		err = inner.Err
	}
	return &fs.PathError{Op: "read", Path: filepath.Join(r.root, file), Err: err}
}
