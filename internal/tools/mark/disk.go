package mark

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tarpit/tarpit/internal/tools/mark/handin"
)

// OnDisk returns a file or a folder as a source of students' work, without the files and folders in except.
func OnDisk(path string, except []string) (handin.Source, error) {
	info, err := os.Stat(path)
	if err != nil {
		return handin.Source{}, err
	}
	source := handin.Source{File: fileOnDisk(filepath.ToSlash(filepath.Clean(path)), path, info)}
	if info.IsDir() {
		source.Files, err = listFolder(path, "", isOneOf(except))
	}
	return source, err
}

// listFolder returns all that is in and below a folder, with prefix before each name.
func listFolder(folder, prefix string, isExcepted func(fs.FileInfo) bool) ([]handin.File, error) {
	entries, err := os.ReadDir(folder)
	files := []handin.File{}
	for _, entry := range entries {
		name, path := prefix+entry.Name(), filepath.Join(folder, entry.Name())
		info, err := entry.Info()
		switch {
		case err != nil:
			files = append(files, unreadable(name, err))
		case isExcepted(info), entry.Name() == ".git":
		case entry.IsDir():
			below, err := listFolder(path, name+"/", isExcepted)
			files = append(files, handin.File{Path: name + "/"})
			files = append(files, below...)
			if err != nil {
				files = append(files, unreadable(name+"/"+entry.Name(), err))
			}
		default:
			files = append(files, fileOnDisk(name, path, info))
		}
	}
	return files, err
}

// fileOnDisk follows no symbolic link in a folder, since one that came out of a student's archive could lead to the solution.
func fileOnDisk(name, path string, info fs.FileInfo) handin.File {
	if !info.Mode().IsRegular() {
		return unreadable(name, errors.New("it is a symbolic link or a device, which is not read"))
	}
	return handin.File{Path: name, Size: info.Size(), Modified: info.ModTime(), Read: func() ([]byte, error) { return os.ReadFile(path) }}
}

func unreadable(name string, err error) handin.File {
	return handin.File{Path: name, Read: func() ([]byte, error) { return nil, err }}
}
