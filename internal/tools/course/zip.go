package course

import (
	"archive/zip"
	"bytes"
	"path"
	"strings"
	"time"

	"github.com/tarpit/tarpit/internal/vm"
)

// A File is a file's path, with slashes, and its content.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// Files returns the exercise as a folder that [Read] reads back. It need not be finished.
func (e Exercise) Files(m vm.Machine) []File {
	folder := path.Base("/" + e.ID)
	extension := m.Info().Extensions[0]
	files := []File{
		{path.Join(folder, "task.md"), []byte("# " + e.Title + "\n\n" + e.Task + "\n")},
		{path.Join(folder, "start"+extension), []byte(e.Start)},
		{path.Join(folder, "cases"+casesExtension(e.Cases)), []byte(e.Cases)},
	}
	if e.Hidden != "" {
		files = append(files, File{path.Join(folder, "hidden"+casesExtension(e.Hidden)), []byte(e.Hidden)})
	}
	if e.Solution != "" {
		files = append(files, File{path.Join(folder, "solution"+extension), []byte(e.Solution)})
	}
	return files
}

// casesExtension is for the teacher's other programs. Tarpit finds the format of cases from their content.
func casesExtension(source string) string {
	switch {
	case strings.HasPrefix(source, "{"):
		return ".jsonl"
	case strings.HasPrefix(source, "["):
		return ".json"
	case strings.Contains(source, "\t"):
		return ".tsv"
	}
	return ".csv"
}

// Zip returns an archive of some files.
func Zip(files []File) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range files {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(file.Data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
