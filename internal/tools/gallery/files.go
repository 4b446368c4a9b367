package gallery

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/text"
)

// Find returns the path of the file that a user means. The folder and the
// extension may be left out, and an exercise's folder stands for its task.
func Find(name string) (string, error) {
	name = strings.TrimPrefix(path.Clean(filepath.ToSlash(name)), "examples/")
	var found, known []string
	for _, file := range Files() {
		stem := strings.TrimSuffix(file, path.Ext(file))
		if path.Base(file) == "task.md" {
			stem = path.Dir(file)
		} else if path.Ext(file) == ".values" {
			stem = file
		}
		if strings.HasSuffix("/"+file, "/"+name) || strings.HasSuffix("/"+stem, "/"+name) {
			found = append(found, file)
		}
		known = append(known, stem, path.Base(stem))
	}
	if len(found) == 1 {
		return found[0], nil
	}
	if len(found) > 1 {
		return "", fmt.Errorf("%s could be any of these:\n  %s", text.Quote(name), strings.Join(found, "\n  "))
	}
	if near := text.Suggest(name, known); near != "" {
		return "", fmt.Errorf("there is no example %s; did you mean %s?", text.Quote(name), near)
	}
	return "", fmt.Errorf("there is no example %s; 'tarpit examples' lists them", text.Quote(name))
}

// Copy writes the files that a folder lacks. It returns how many those were, and
// the files that were there with other content, which it leaves alone.
func Copy(folder string) (copied int, differing []string, err error) {
	for _, name := range Files() {
		to := filepath.Join(folder, filepath.FromSlash(name))
		if old, err := text.ReadFile(to); !errors.Is(err, fs.ErrNotExist) {
			if err != nil {
				return copied, differing, err
			}
			if string(old) != Read(name) {
				differing = append(differing, to)
			}
			continue
		}
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			return copied, differing, err
		}
		if err := atomicfile.Write(to, []byte(Read(name))); err != nil {
			return copied, differing, err
		}
		copied++
	}
	return copied, differing, nil
}
