package cli

import (
	"context"
	"fmt"
	"io/fs"

	"github.com/tarpit/tarpit/internal/cases"
	"github.com/tarpit/tarpit/internal/catalog"
	"github.com/tarpit/tarpit/internal/report"
	"github.com/tarpit/tarpit/internal/text"
	"github.com/tarpit/tarpit/machine"
)

// A file is a text that the user named, with the name that messages give it.
type file struct {
	name string
	src  []byte
}

// blame ties an error about the file's content to it, so that it is shown with its line and a caret.
func (f file) blame(err error) error { return report.InFile(f.name, f.src, err) }

// warn shows messages about a file on standard error.
func (a *app) warn(f file, ds machine.Diagnostics) { report.Diagnostics(a.stderr, f.name, f.src, ds) }

// read reads a whole file, or standard input for "-". Ctrl-C ends the wait for a pipe or a terminal.
func (a *app) read(ctx context.Context, path string) (file, error) {
	f, done := file{name: path}, make(chan error, 1)
	go func() {
		var err error
		if path != "-" {
			f.src, err = text.ReadFile(path)
		} else if f.src, err = text.ReadAll(a.stdin); err != nil {
			err = &fs.PathError{Op: "read", Path: "standard input", Err: err}
		} else {
			f.name = "<stdin>"
		}
		done <- err
	}()
	select {
	case err := <-done:
		return f, err
	case <-ctx.Done():
		return file{}, ctx.Err()
	}
}

// options returns the machine options as catalog takes them. It reads the values file.
func (a *app) options(ctx context.Context, f *machineFlags) (catalog.Options, error) {
	opts := catalog.Options{
		Machine: f.machine, Form: f.form, Raw: f.raw, Start: f.start, Input: []byte(f.input),
		Length: f.length.uint64(), Width: int(f.width.uint64()),
		Cells: int(f.cells.uint64()), WordSize: int(f.wordSize.uint64()),
	}
	if f.values != "" {
		values, err := a.read(ctx, f.values)
		if err != nil {
			return opts, err
		}
		if opts.Registers, err = catalog.ParseValues(values.src); err != nil {
			return opts, values.blame(err)
		}
	}
	for _, assignment := range f.set {
		register, err := catalog.ParseAssignment(assignment)
		if err != nil {
			return opts, fmt.Errorf("--set %s: %w", text.Quote(assignment), err)
		}
		opts.Registers = append(opts.Registers, register)
	}
	return opts, nil
}

// loadProgram reads and parses a program, and shows its warnings.
func (a *app) loadProgram(ctx context.Context, path string, flags *machineFlags) (catalog.Program, file, error) {
	f, err := a.read(ctx, path)
	if err != nil {
		return nil, f, err
	}
	p, err := a.parse(ctx, f.name, f, flags)
	return p, f, err
}

// parse is loadProgram for a text that has been read. The path helps to find its machine, and may be "".
func (a *app) parse(ctx context.Context, path string, f file, flags *machineFlags) (catalog.Program, error) {
	opts, err := a.options(ctx, flags)
	if err != nil {
		return nil, err
	}
	p, err := catalog.Load(path, f.src, opts)
	if err != nil {
		return nil, f.blame(err)
	}
	a.warn(f, p.Warnings())
	return p, nil
}

// loadCases reads a cases file and shows its warnings. Unless m is nil, the cases must suit that machine.
func (a *app) loadCases(ctx context.Context, path string, m catalog.Machine) (*cases.File, file, error) {
	f, err := a.read(ctx, path)
	if err != nil {
		return nil, f, err
	}
	parsed, err := cases.Parse(f.src)
	if err == nil && m != nil {
		err = catalog.CheckCases(m, parsed)
	}
	if err != nil {
		return nil, f, f.blame(err)
	}
	a.warn(f, parsed.Warnings)
	return parsed, f, nil
}
