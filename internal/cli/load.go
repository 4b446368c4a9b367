package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/await"
	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A file is the content of a file that the user named, with the name that messages give it.
type file struct {
	name string
	src  []byte
}

// locate ties an error about the file's content to it, so that it is shown with its line and a caret.
func (f file) locate(err error) error { return report.InFile(f.name, f.src, err) }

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

// loadFile reads and parses a program, and shows its warnings.
func (a *app) loadFile(ctx context.Context, path string, flags *machineFlags) (loadedProgram, error) {
	f, err := a.read(ctx, path)
	if err != nil {
		return loadedProgram{}, err
	}
	opts, err := a.options(ctx, flags)
	if err != nil {
		return loadedProgram{}, err
	}
	return a.parse(f, path, opts)
}

func (a *app) parse(f file, path string, opts vm.Options) (loadedProgram, error) {
	m, err := a.machines.Find(path, f.src, opts)
	if err != nil {
		return loadedProgram{}, f.locate(err)
	}
	a.warnOfDoubt(f, m, opts)
	p, err := a.machines.Parse(m, f.src, opts)
	if err != nil {
		return loadedProgram{}, f.locate(err)
	}
	l := loadedProgram{f, path, opts, p}
	a.warn(f, append(unreadInput(l), p.Warnings()...))
	return l, nil
}

// warnOfDoubt warns if a source that runs on m looks like another machine's.
func (a *app) warnOfDoubt(f file, m vm.Machine, opts vm.Options) {
	if seen := a.machines.Doubt(m, f.src, opts); seen != nil {
		a.warn(f, warning(fmt.Sprintf("this runs as %s, but looks like %s; choose with -m %s", m.Info().Title, seen.Info().Title, seen.Info().Name)))
	}
}

// readFileOrText returns the file that args name with its path, or else the text of -e.
func (a *app) readFileOrText(cmd *cobra.Command, args []string, source string) (f file, path string, err error) {
	if len(args) == 0 {
		return file{"-e", []byte(source)}, "", nil
	}
	if cmd.Flags().Changed("source") {
		return file{}, "", usageError(cmd, "name a program file or give its text with -e, but not both")
	}
	f, err = a.read(cmd.Context(), args[0])
	return f, args[0], err
}

// loadFileOrText is readFileOrText followed by parse.
func (a *app) loadFileOrText(cmd *cobra.Command, args []string, source string, flags *machineFlags) (loadedProgram, error) {
	f, path, err := a.readFileOrText(cmd, args, source)
	if err != nil {
		return loadedProgram{}, err
	}
	opts, err := a.options(cmd.Context(), flags)
	if err != nil {
		return loadedProgram{}, err
	}
	return a.parse(f, path, opts)
}

// warning returns a warning that has no position.
func warning(message string) machine.Diagnostics {
	return machine.Diagnostics{{Severity: machine.Warning, Message: message}}
}
