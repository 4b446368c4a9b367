package handin

import (
	"path"
	"slices"
	"strings"
)

// A roll sorts files and the rows of sheets by the person whose they are.
type roll struct {
	people   []*person
	byKey    map[string]*person
	lists    []string // the sheets and downloads that were found in folders
	unpacked classBytes
	canvas   canvasNames
}

// A person is a student whose program has yet to be found.
type person struct {
	name, id string
	where    string // the first file or folder
	uploads  []upload
	answers  []answer // rows of sheets
	doubtful bool     // it counts as a student only if it has a program
}

// An upload is a file with what its name says of it.
type upload struct {
	File
	owner
}

func newRoll() *roll { return &roll{byKey: map[string]*person{}, canvas: newCanvasNames()} }

// person returns the person with a key, who is new if nobody has it yet.
func (r *roll) person(key, name, id string) *person {
	if r.byKey[key] == nil {
		r.byKey[key] = &person{name: name, id: id}
		r.people = append(r.people, r.byKey[key])
	}
	return r.byKey[key]
}

func (r *roll) addSource(s Source) error {
	if s.Files != nil {
		if _, isOneStudent := moodleOwner(path.Base(s.Path)); isOneStudent {
			return r.addFolder(path.Dir(s.Path), within(path.Base(s.Path), s.Files), 0)
		}
		return r.addFolder(s.Path, s.Files, 0)
	}
	alone := s.File
	alone.Path = path.Base(s.Path)
	if _, named := r.canvas.ownerOf(alone.Path, false); named && !isSheetName(s.Path) && extension(s.Path) != ".zip" {
		r.addFile(path.Dir(s.Path), alone, false)
		return nil
	}
	data, err := s.readAtMost(maxDownload)
	if err != nil {
		return err
	}
	if isZip(data) || extension(s.Path) == ".zip" {
		files, err := unzip(data, maxDownloadFiles)
		if err != nil {
			return err
		}
		_, named := r.canvas.ownerOf(alone.Path, false)
		if officeKind(files) == "" && (!named || r.canvas.isDownload(withoutHidden(files))) {
			return r.addFolder(s.Path, files, 1)
		}
	}
	if isSheet(s.Path, data) {
		return r.addSheet(s.Path, data)
	}
	r.addFile(path.Dir(s.Path), InMemory(alone.Path, data).File, false)
	return nil
}

// within returns files with a folder's name before their paths.
func within(folder string, files []File) []File {
	moved := []File{{Path: folder + "/"}}
	for _, f := range files {
		f.Path = folder + "/" + f.Path
		moved = append(moved, f)
	}
	return moved
}

// addFolder adds the content of a folder, or of a zip that lies within so many others.
func (r *roll) addFolder(root string, files []File, nesting int) error {
	root, files = unwrap(root, withoutHidden(files))
	isDownload := r.canvas.isDownload(files)
	for _, f := range files {
		_, named := r.canvas.ownerOf(f.Path, isDownload)
		if !named && !strings.Contains(f.Path, "/") {
			holdsClass, err := r.addIfClass(path.Join(root, f.Path), f, nesting)
			if err != nil {
				return err
			}
			if holdsClass {
				r.lists = append(r.lists, path.Join(root, f.Path))
				continue
			}
		}
		r.addFile(root, f, isDownload)
	}
	return nil
}

// unwrap goes into a folder that is all there is, as when a folder of students has been zipped.
func unwrap(root string, files []File) (string, []File) {
	const deepest = 8
	for range deepest {
		folder := commonFolder(files)
		var inside []File
		for _, f := range files {
			f.Path = strings.TrimPrefix(f.Path, folder)
			if f.Path != "" {
				inside = append(inside, f)
			}
		}
		if folder == "" || len(inside) < 2 || strings.Contains(folder, moodleMark) {
			break
		}
		root = path.Join(root, folder)
		files = inside
	}
	return root, files
}

// addIfClass adds a file that lies loose in a folder, if it is a download or a sheet of links itself.
func (r *roll) addIfClass(where string, f File, nesting int) (added bool, err error) {
	limit := int64(maxDownload)
	if f.packed {
		limit = maxFile
	}
	isArchive := extension(f.Path) == ".zip"
	if nesting > 1 || !isArchive && !isSheetName(f.Path) {
		return false, nil
	}
	if f.packed && f.Size <= limit {
		if err := r.unpacked.add(f.Size); err != nil {
			return false, err
		}
	}
	data, err := f.readAtMost(limit)
	if err != nil {
		return false, nil // it gets a row with the reason
	}
	if !isArchive {
		if !holdsLinks(data) {
			return false, nil
		}
		return true, r.addSheet(where, data)
	}
	files, _ := unzip(data, maxDownloadFiles)
	files = withoutHidden(files)
	if r.canvas.countOwners(files) < 2 || !r.canvas.isDownload(files) {
		return false, nil
	}
	return true, r.addFolder(where, files, nesting+1)
}

// addFile gives a file to the student that Canvas or Moodle has named. Failing that,
// each folder in the root is a student, and so is each file there, by its name.
func (r *roll) addFile(root string, f File, inDownload bool) {
	o, named := r.canvas.ownerOf(f.Path, inDownload)
	if f.isFolder() && inDownload && o.system != "Moodle" {
		return
	}
	key := o.system + " " + o.id
	if o.id == "" {
		key += o.name
	}
	doubtful := false
	if !named {
		top, below, inFolder := strings.Cut(f.Path, "/")
		o = owner{name: top, ownName: below}
		if !inFolder {
			o = owner{name: strings.TrimSuffix(top, path.Ext(top)), ownName: top}
		}
		key = "file " + path.Join(root, o.name)
		doubtful = inDownload || !inFolder && isTeachersKind(top)
	}
	isNew := r.byKey[key] == nil
	p := r.person(key, o.name, o.id)
	p.doubtful = doubtful && (isNew || p.doubtful)
	isFolder := f.isFolder()
	f.Path = path.Join(root, f.Path)
	if isNew {
		p.where = f.Path
	}
	if !isFolder {
		p.uploads = append(p.uploads, upload{f, o})
	}
}

// isTeachersKind reports whether a file is of a kind that a teacher keeps beside the work: the task, cases and marks.
func isTeachersKind(name string) bool {
	stem := strings.ToLower(strings.TrimSuffix(name, path.Ext(name)))
	return isSheetName(name) || slices.Contains([]string{".json", ".jsonl", ".values", ".xml", ".svg"}, extension(name)) ||
		slices.Contains([]string{"readme", "task", "index", "notes"}, stem)
}
