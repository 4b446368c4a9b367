package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// loadStart reads the programs of --start-from, and shows their warnings. The search decides whether they suit it.
func (a *app) loadStart(ctx context.Context, paths []string, p search.Problem) (files []file, err error) {
	for _, path := range paths {
		f, err := a.read(ctx, path)
		if err != nil {
			return nil, err
		}
		if err := a.machines.CheckStart(p, f.name, f.src); err != nil {
			return nil, refuseStart(f, err)
		}
		if program, err := a.machines.Load(f.name, f.src, vm.Options{Machine: p.Machine}); err == nil {
			a.warn(f, program.Warnings())
		}
		files = append(files, f)
	}
	return files, nil
}

func refuseStart(f file, reason error) error {
	if _, hasPlace := errors.AsType[machine.Diagnostics](reason); hasPlace {
		return f.locate(reason)
	}
	return fmt.Errorf("cannot start from %s: %w", text.Printable(f.name), reason)
}

// A mnemonicsFlag is a list of instructions with commas between. It may be given more than once.
type mnemonicsFlag []string

func (f *mnemonicsFlag) Type() string   { return "LIST" }
func (f *mnemonicsFlag) String() string { return strings.Join(*f, ",") }

func (f *mnemonicsFlag) Set(s string) error {
	words := strings.Fields(strings.ReplaceAll(s, ",", " "))
	if len(words) == 0 {
		return errors.New("it must name instructions, with commas between, such as ADD,SUB")
	}
	*f = append(*f, words...)
	return nil
}
