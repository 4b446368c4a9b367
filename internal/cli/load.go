package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/await"
	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A file is a text that the user named, with the name that messages give it.
type file struct {
	name string
	src  []byte
}

// blame ties an error about the file's content to it, so that it is shown with its line and a caret.
func (f file) blame(err error) error { return report.InFile(f.name, f.src, err) }

// warn shows messages about a file on standard error. All calls for a file share its limit on messages.
func (a *app) warn(f file, ds machine.Diagnostics) {
	report.Further(a.stderr, f.name, f.src, ds, a.warned[f.name])
	a.warned[f.name] += len(ds)
}

// read reads a whole file, or standard input for "-". Ctrl-C ends the wait for a pipe or a terminal.
func (a *app) read(ctx context.Context, path string) (file, error) {
	if path != "-" {
		src, err := await.Do(ctx, func() ([]byte, error) { return text.ReadFile(path) })
		return file{path, src}, a.withNearFile(err, path)
	}
	if a.stdinTaken.Swap(true) {
		return file{}, errors.New("standard input can stand for only one file, but - is given twice")
	}
	src, err := await.Do(ctx, func() ([]byte, error) { return text.ReadAll(a.stdin) })
	if err != nil {
		return file{}, &fs.PathError{Op: "read", Path: "standard input", Err: err}
	}
	return file{"<stdin>", src}, nil
}

// readSource is read for a tool that needs only the content.
func (a *app) readSource(ctx context.Context, path string) ([]byte, error) {
	f, err := a.read(ctx, path)
	return f.src, err
}

// A loadedProgram is a program with all that it was parsed from.
type loadedProgram struct {
	file
	path    string // helps to find the machine; "" for a text that is no file
	options vm.Options
	program vm.Program
}

// parse completes a loadedProgram that has its text, and shows the warnings.
func (a *app) parse(ctx context.Context, l loadedProgram, flags *machineFlags) (_ loadedProgram, err error) {
	if l.options, err = a.options(ctx, flags); err != nil {
		return l, err
	}
	if l.program, err = a.machines.Load(l.path, l.src, l.options); err != nil {
		return l, l.blame(err)
	}
	a.warn(l.file, append(unreadInput(l), l.program.Warnings()...))
	return l, nil
}

// unreadInput warns of input for a machine that reads none. It is no error, so that one script can drive any machine.
func unreadInput(l loadedProgram) (ds machine.Diagnostics) {
	info := l.program.Machine().Info()
	if len(l.options.Input) == 0 || info.Options.OfKind(vm.Input) != nil {
		return nil
	}
	hint := ""
	if set := info.Options.OfKind(vm.Register); set != nil {
		hint = "; to give a register its starting value, write --" + set.Name + " 1=3"
	}
	ds.Add(machine.Warning, machine.Position{}, "a %s program reads no input, so --input has no effect%s", info.Title, hint)
	return ds
}

func (a *app) loadFile(ctx context.Context, path string, flags *machineFlags) (loadedProgram, error) {
	f, err := a.read(ctx, path)
	if err != nil {
		return loadedProgram{}, err
	}
	return a.parse(ctx, loadedProgram{file: f, path: path}, flags)
}

// loadProgram reads and parses a program, and shows its warnings.
func (a *app) loadProgram(ctx context.Context, path string, flags *machineFlags) (vm.Program, file, error) {
	l, err := a.loadFile(ctx, path, flags)
	return l.program, l.file, err
}

// loadFileOrText loads the file that args name, or else the text of -e.
func (a *app) loadFileOrText(cmd *cobra.Command, args []string, source string, flags *machineFlags) (loadedProgram, error) {
	if len(args) > 0 {
		if cmd.Flags().Changed("source") {
			return loadedProgram{}, usageError(cmd, "name a program file or give its text with -e, but not both")
		}
		return a.loadFile(cmd.Context(), args[0], flags)
	}
	f := file{"-e", []byte(source)}
	isVerbatim := func(o vm.Option) bool { return o.Verbatim && flags.set.Lookup(o.Name).Value.String() == "true" }
	if flags.machine == "" && flags.form == "" && !slices.ContainsFunc(flags.declared, isVerbatim) {
		if seen, usual := a.machines.Recognise(f.src), a.machines[0]; seen != nil && seen != usual {
			a.warn(f, machine.Diagnostics{{Severity: machine.Warning, Message: fmt.Sprintf(
				"this runs as %s, but looks like %s; choose with -m %s", usual.Info().Title, seen.Info().Title, seen.Info().Name)}})
		}
	}
	return a.parse(cmd.Context(), loadedProgram{file: f}, flags)
}

// loadCases reads a cases file and shows its warnings. Unless m is nil, the cases must suit that machine.
func (a *app) loadCases(ctx context.Context, path string, m vm.Machine) (*cases.File, file, error) {
	f, err := a.read(ctx, path)
	if err != nil {
		return nil, f, err
	}
	parsed, err := cases.Parse(f.src)
	if err == nil && m != nil {
		err = judge.CheckCases(m, parsed)
	}
	if err != nil {
		return nil, f, f.blame(err)
	}
	a.warn(f, parsed.Warnings)
	return parsed, f, nil
}
