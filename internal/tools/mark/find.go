package mark

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/vm"
)

// Find returns the files that some paths stand for, in the order given and each
// once. A folder stands for the programs in it and below it, by name: the files
// with a machine's extension, and others whose content is plainly a program.
// The rest are returned as skipped, apart from hidden files, documents such as cases and marks, and the files and folders in except.
//
// What cannot be read is listed as a file, so that it gets a row with the reason.
func Find(machines vm.Finder, paths []string, except ...string) (files, skipped []string) {
	isExcepted := isOneOf(except)
	seen := map[string]bool{}
	add := func(list *[]string, path string) {
		if key := filepath.Clean(path); !seen[key] {
			seen[key] = true
			*list = append(*list, path)
		}
	}
	for _, root := range paths {
		if info, err := os.Stat(root); err != nil || !info.IsDir() {
			add(&files, root)
			continue
		}
		walk(root, isExcepted, func(path string, unreadable bool) {
			info, err := os.Stat(path)
			switch {
			case err == nil && isExcepted(info), !unreadable && isDocument(path):
				// left out without a note
			case unreadable, err != nil, info.Mode().IsRegular() && isProgram(machines, path):
				add(&files, path)
			default:
				add(&skipped, path)
			}
		})
	}
	return files, skipped
}

// isOneOf returns a test for whether a file or folder is one that some paths lead to.
func isOneOf(paths []string) func(fs.FileInfo) bool {
	var known []fs.FileInfo
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			known = append(known, info)
		}
	}
	return func(info fs.FileInfo) bool {
		return slices.ContainsFunc(known, func(other fs.FileInfo) bool { return os.SameFile(info, other) })
	}
}

// walk visits what is in a folder and is not one, and each folder that cannot be listed. It follows no link to a folder.
func walk(root string, isExcepted func(fs.FileInfo) bool, visit func(path string, unreadable bool)) {
	entries, err := os.ReadDir(root)
	if err != nil {
		visit(root, true)
	}
	for _, entry := range entries {
		switch path := filepath.Join(root, entry.Name()); {
		case isHidden(entry):
		case entry.IsDir():
			if info, _ := entry.Info(); !isExcepted(info) {
				walk(path, isExcepted, visit)
			}
		default:
			visit(path, false)
		}
	}
}

// isHidden also counts editors' backups, and the extra folder of an archive made on a Mac.
func isHidden(entry fs.DirEntry) bool {
	name := entry.Name()
	return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || name == "__MACOSX"
}

// isDocument reports whether a file is of a kind that lies beside programs: tasks, cases, values, marks and pictures.
func isDocument(path string) bool {
	return slices.Contains([]string{".md", ".csv", ".tsv", ".json", ".jsonl", ".values", ".xml", ".svg"}, strings.ToLower(filepath.Ext(path)))
}

func isProgram(machines vm.Finder, path string) bool {
	if machines.ByExtension(path) != nil {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, 1<<16))
	return err != nil || machines.Recognise(start) != nil
}
