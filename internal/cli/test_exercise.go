package cli

import (
	"archive/zip"
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/course"
	"github.com/tarpit/tarpit/internal/tools/mark"
)

// isExercise reports whether what --cases names is an exercise's folder, or the zip of one that the playground saves.
func isExercise(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (info.IsDir() || strings.EqualFold(filepath.Ext(path), ".zip"))
}

// useExercise gives a class the open and hidden cases of an exercise, and its machine.
func (a *app) useExercise(ctx context.Context, class *mark.Class, path string) error {
	files := fs.FS(os.DirFS(path))
	if archive, err := zip.OpenReader(path); err == nil {
		defer archive.Close()
		files = archive
	}
	exercises, notes, err := course.Read(a.machines, files, path)
	for _, note := range notes {
		fmt.Fprintln(a.stderr, note)
	}
	if err != nil {
		return err
	}
	if len(exercises) > 1 {
		return fmt.Errorf("%s holds %d exercises; name the folder of one", text.Printable(path), len(exercises))
	}
	e := exercises[0]
	m, _ := a.machines.Lookup(e.Machine) // Read has found it
	class.Cases, err = e.Vet(ctx, m, class.MaxSteps, a.stderr)
	class.Options.Machine = cmp.Or(class.Options.Machine, e.Machine)
	return err
}
