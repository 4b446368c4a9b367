package handin

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/mark/document"
)

// The commonest problems.
const (
	emptyFile = "the file is empty"
	noProgram = "no program was found in the text"
)

// A search looks through the files of one student, within the limits.
type search struct {
	Reader
	unpacked int64
	files    int
}

func (s *search) read(f File) ([]byte, error) {
	if f.packed && f.Size <= maxFile {
		if s.unpacked+f.Size > maxStudentBytes {
			return nil, fmt.Errorf("the files unpack to more than the limit of %d MiB", maxStudentBytes>>20)
		}
		s.unpacked += f.Size
	}
	return f.readAtMost(maxFile)
}

// inFile returns what a file holds: one find, or one for each file of an archive. It lies within so many archives.
func (s *search) inFile(u upload, nesting int) []find {
	data, err := s.read(u.File)
	var files []File
	if err == nil && isZip(data) {
		files, err = unzip(data, maxStudentFiles)
	}
	var found find
	switch {
	case err != nil:
		found.Problem = report.Message(err)
		_, found.Unreadable = errors.AsType[*fs.PathError](err)
	case officeKind(files) != "":
		found = s.inOfficeDocument(files)
	case isZip(data):
		finds, problem := s.inArchive(u, files, nesting)
		if problem == "" {
			return finds
		}
		found.Problem = problem
	default:
		found = s.inData(u.Path, data)
	}
	if named := s.Machines.ByExtension(u.Path); named != nil && found.likeness < meant {
		found.likeness = meant
	}
	found.Where = u.Path
	found.owner = u.owner
	found.modified = u.Modified
	return []find{found}
}

func (s *search) inArchive(archive upload, files []File, nesting int) (finds []find, problem string) {
	files = slices.DeleteFunc(withoutHidden(files), File.isFolder)
	s.files += len(files)
	switch {
	case nesting == maxNesting:
		return nil, fmt.Sprintf("the archives lie more than %d deep within each other", maxNesting)
	case s.files > maxStudentFiles:
		return nil, fmt.Sprintf("the archives hold more than the limit of %d files", maxStudentFiles)
	case len(files) == 0:
		return nil, "the archive is empty"
	}
	for _, f := range files {
		inner := upload{f, archive.owner}
		inner.Path = archive.Path + "/" + f.Path
		inner.ownName += "/" + f.Path
		finds = append(finds, s.inFile(inner, nesting+1)...)
	}
	return finds, ""
}

// officeKind returns the part by which an archive is known as a document, or "".
func officeKind(files []File) string {
	for _, f := range files {
		if slices.Contains([]string{"word/document.xml", "content.xml", "xl/workbook.xml", "ppt/presentation.xml", "Index/Document.iwa"}, f.Path) {
			return f.Path
		}
	}
	return ""
}

func (s *search) parts(files []File) document.Parts {
	return func(name string) ([]byte, error) {
		i := slices.IndexFunc(files, func(f File) bool { return f.Path == name })
		if i < 0 {
			return nil, nil
		}
		return s.read(files[i])
	}
}

func (s *search) inOfficeDocument(files []File) find {
	var d document.Document
	var err error
	switch officeKind(files) {
	case "word/document.xml":
		d, err = document.Word(s.parts(files))
	case "content.xml":
		d, err = document.OpenDocument(s.parts(files))
	case "xl/workbook.xml":
		var rows [][]string
		rows, err = document.Excel(s.parts(files))
		for _, cells := range rows {
			d.Lines = append(d.Lines, document.Line{Text: strings.Join(cells, "\t")})
		}
	default:
		err = errors.New("it is a PowerPoint, Pages, Numbers or Keynote file, whose text is not read")
	}
	if err != nil {
		return problem(err.Error())
	}
	return s.inDocument(d)
}

func problem(why string) find { return find{Work: Work{Problem: why}} }

// inData looks in a file that is no archive. Its content counts for more than its name.
func (s *search) inData(name string, data []byte) find {
	if why := foreignKind(data); why != "" {
		return problem(why)
	}
	if bytes.HasPrefix(data, []byte(`{\rtf`)) {
		return s.inDocument(document.RTF(string(data)))
	}
	named := s.Machines.ByExtension(name)
	content, err := text.Decode(data)
	isText := err == nil && !strings.Contains(content, "\x00")
	switch {
	case isText && strings.TrimFunc(content, text.IsSpace) == "":
		return problem(emptyFile)
	case isText && isHTML(name, content):
		return s.inDocument(document.HTML(content))
	case len(data) > maxText:
		return problem(tooMuchText())
	case named != nil:
		return s.inProgramFile(name, data, content)
	case !isText:
		return problem("the file is not text")
	}
	return s.inText(content, nil)
}

func tooMuchText() string {
	return fmt.Sprintf("there is more than the limit of %d MiB of text", maxText>>20)
}

func isHTML(name, content string) bool {
	start := strings.ToLower(text.Clip(strings.TrimSpace(content), 20))
	return extension(name) == ".html" || extension(name) == ".htm" || strings.HasPrefix(start, "<!doctype html") || strings.HasPrefix(start, "<html")
}

// foreignKind says why a file cannot be read, if it starts as a well-known kind does.
func foreignKind(data []byte) string {
	const picture = "it is a picture, whose text is not read"
	const archive = "it is an archive, but not a zip"
	for _, kind := range []struct {
		offset         int
		signature, why string
	}{
		{0, "%PDF-", "it is a PDF, whose text is not read"},
		{0, "\xd0\xcf\x11\xe0", "it is an old or locked Office document, whose text is not read"},
		{0, "\x89PNG", picture}, {0, "\xff\xd8\xff", picture}, {0, "GIF8", picture}, {8, "WEBP", picture},
		{0, "II*\x00", picture}, {0, "MM\x00*", picture}, {4, "ftyp", "it is a picture or a film, whose text is not read"},
		{0, "Rar!\x1a", archive}, {0, "7z\xbc\xaf", archive}, {0, "\x1f\x8b", archive}, {257, "ustar", archive},
	} {
		if len(data) > kind.offset && bytes.HasPrefix(data[kind.offset:], []byte(kind.signature)) {
			return kind.why
		}
	}
	return ""
}
