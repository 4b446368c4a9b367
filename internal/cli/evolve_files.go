package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/tarpit/tarpit/internal/base/atomicfile"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/search/record"
)

// A namedFile is a file and the option that names it.
type namedFile struct{ flag, path string }

// outputs lists the files that the search is to write.
func (f *evolveFlags) outputs() (files []namedFile) {
	for _, named := range []namedFile{{"--checkpoint", f.checkpoint}, {"--out", f.out}, {"--log", f.log}, {"--plot", f.plot}, {"--front", f.front}} {
		if named.path != "" {
			files = append(files, named)
		}
	}
	return files
}

// printed lists the options that ask for standard output, in place of the report.
func (f *evolveFlags) printed() (flags []string) {
	if f.json {
		flags = append(flags, "--json")
	}
	for _, named := range f.outputs() {
		if named.path == standardOutput {
			flags = append(flags, named.flag+" -")
		}
	}
	return flags
}

// checkFiles refuses, before any work, a file that could not be written or that would replace another.
func (f *evolveFlags) checkFiles() error {
	if f.checkpoint == standardOutput || atomicfile.IsStream(f.checkpoint) {
		return errors.New("--checkpoint needs a file of its own, since it is read back")
	}
	if flags := f.printed(); len(flags) > 1 {
		return fmt.Errorf("%s cannot share standard output", strings.Join(flags, " and "))
	}
	taken := []namedFile{{"--cases", f.cases}, {"--test-cases", f.testCases}}
	for _, path := range f.startFrom {
		taken = append(taken, namedFile{"--start-from", path})
	}
	for _, named := range f.outputs() {
		for _, other := range taken {
			if other.path != "" && sameFile(named.path, other.path) {
				return fmt.Errorf("%s and %s name the same file, %s", other.flag, named.flag, text.Printable(named.path))
			}
		}
		if err := checkOutput(named.path, nil); err != nil {
			return err
		}
		taken = append(taken, named)
	}
	if kind := filepath.Ext(f.plot); kind != "" && kind != ".svg" && kind != ".SVG" {
		return fmt.Errorf("--plot draws SVG, so its file cannot end in %s", text.Printable(kind))
	}
	return nil
}

func (a *app) openLog(path string, generations uint64) (*record.Log, error) {
	if path == standardOutput {
		return record.NewLog(a.stdout), nil
	}
	return record.OpenLog(path, generations)
}

func (a *app) openRunsLog(path string, series *search.Series) (*record.Log, error) {
	if path == standardOutput {
		return record.NewRunsLog(a.stdout), nil
	}
	return record.OpenRunsLog(path, series.Generations)
}

// saveEvolved writes each of the files that were asked for, even if another fails.
func (a *app) saveEvolved(f *evolveFlags, best search.Program, front []search.FrontPoint, plot func() []byte) (err error) {
	if f.out != "" {
		err = a.writeOutput(f.out, []byte(best.Source))
	}
	if f.front != "" {
		err = cmp.Or(err, a.writeOutput(f.front, record.Front(front)))
	}
	if f.plot != "" {
		err = cmp.Or(err, a.writeOutput(f.plot, plot()))
	}
	return err
}
