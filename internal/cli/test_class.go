package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/await"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/tools/mark/handin"
	"github.com/tarpit/tarpit/internal/tools/mark/like"
)

// gatherClass reads the cases, finds what is to be marked, and checks that the marks will not be written over any of it.
func (a *app) gatherClass(ctx context.Context, f *testFlags, paths []string) (mark.Class, error) {
	class := mark.Class{
		Machines: a.machines, Read: a.readSource, Threads: int(f.threads.uint64()),
		MaxSteps: f.maxSteps.value, Patient: f.hasMaxSteps, Detailed: f.feedback != "",
	}
	opts, m, err := a.optionsForMany(ctx, f.machine)
	if err != nil {
		return class, err
	}
	class.Options = opts
	if isExercise(f.cases) {
		if err := a.useExercise(ctx, &class, f.cases); err != nil {
			return class, err
		}
	} else if f.cases != "" {
		if class.Cases, _, err = a.loadCases(ctx, f.cases, m, class.Options); err != nil {
			return class, err
		}
	}
	if f.like != "" {
		if err := a.addCasesLike(ctx, &class, f); err != nil {
			return class, err
		}
	}
	inputs := append([]string{f.cases, f.like}, paths...)
	if f.byStudent || slices.ContainsFunc(paths, isClass) {
		var read []string
		class.Students, read, err = a.findStudents(ctx, class, f, paths)
		inputs = append(inputs, read...)
	} else {
		class.Files, err = a.findPrograms(paths, f.cases, f.feedback)
		inputs = append(inputs, class.Files...)
	}
	for _, path := range []string{f.csv, f.junit} {
		if path != "" && err == nil {
			err = checkOutput(path, inputs)
		}
	}
	return class, err
}

func (a *app) addCasesLike(ctx context.Context, class *mark.Class, f *testFlags) error {
	solution, err := a.loadFile(ctx, f.like, f.machine)
	if err != nil {
		return err
	}
	suite, err := like.Make(ctx, solution.program, f.inputs, f.outputs, class.MaxSteps, f.hasMaxSteps)
	if err != nil {
		return fmt.Errorf("%s: %w", text.Printable(solution.name), err)
	}
	for _, note := range suite.Notes {
		fmt.Fprintf(a.stderr, "%s: note: %s\n", text.Printable(solution.name), note)
	}
	if class.Cases != nil {
		if judge.CheckCases(solution.program.Machine(), class.Cases) != nil {
			return errors.New("the cases and the solution are for different machines")
		}
		for _, c := range class.Cases.Cases {
			v, err := judge.Run(ctx, solution.program, c, class.MaxSteps)
			if err == nil && !v.Passed {
				fmt.Fprintf(a.stderr, "%s: warning: the solution fails a case of the file (%v): %s\n", text.Printable(solution.name), v.Given(), v.Explain())
				break
			}
		}
	}
	class.AddCasesLike(suite)
	return nil
}

// isClass reports whether a path names a zip or a sheet of links.
func isClass(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && handin.IsClass(path, func() ([]byte, error) { return text.ReadFile(path) })
}

// findStudents also returns the files in folders that students' work came from.
func (a *app) findStudents(ctx context.Context, class mark.Class, f *testFlags, paths []string) ([]handin.Student, []string, error) {
	var sources []handin.Source
	for _, path := range paths {
		source, err := a.openSource(ctx, path, []string{f.cases, f.like, f.feedback})
		if err != nil {
			return nil, nil, err
		}
		sources = append(sources, source)
	}
	found, err := await.Do(ctx, func() (handin.Class, error) { return class.ReadStudents(ctx, sources...) })
	a.noteSkipped(found.Skipped)
	return found.Students, found.Used, err
}

// openSource makes ready to read a file or a folder, and reads a pipe at once.
func (a *app) openSource(ctx context.Context, path string, except []string) (handin.Source, error) {
	info, err := os.Stat(path)
	if err != nil || path == "-" || !info.IsDir() && !info.Mode().IsRegular() {
		data, err := a.readSource(ctx, path)
		return handin.InMemory("", data), err
	}
	return mark.OnDisk(path, except)
}

// A registersFlag is the numbers of some registers, such as 1,2 or R1,R2.
type registersFlag []uint64

func (f *registersFlag) Type() string   { return "LIST" }
func (f *registersFlag) String() string { return "" }

func (f *registersFlag) Set(s string) error {
	for name := range strings.SplitSeq(s, ",") {
		number, err := strconv.ParseUint(text.TrimLetter(strings.TrimSpace(name), 'R'), 10, 64)
		if err != nil {
			return errors.New("give the numbers of registers with commas between them, as in 1,2")
		}
		if slices.Contains(*f, number) {
			return fmt.Errorf("register %d is named twice", number)
		}
		*f = append(*f, number)
	}
	return nil
}
