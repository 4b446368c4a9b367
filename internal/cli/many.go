package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/vm"
)

// optionsForMany returns the machine options for a command that takes many
// programs, and the machine if they name one. An option that would be wrong for every program is refused here, once.
func (a *app) optionsForMany(ctx context.Context, flags *machineFlags) (vm.Options, vm.Machine, error) {
	opts, err := a.options(ctx, flags)
	if err != nil || opts.Machine == "" {
		return opts, nil, err
	}
	m, err := a.machines.Lookup(opts.Machine)
	if err != nil {
		return opts, nil, err
	}
	return opts, m, a.machines.CheckOptions(m, opts)
}

// findPrograms is mark.Find, with a note of what it skipped.
func (a *app) findPrograms(paths []string, except ...string) ([]string, error) {
	files, skipped := mark.Find(a.machines, paths, except...)
	a.noteSkipped(skipped)
	if len(files) == 0 {
		return nil, fmt.Errorf("there is no program in %s", text.Printable(strings.Join(paths, ", ")))
	}
	return files, nil
}

func (a *app) noteSkipped(skipped []string) {
	const mostNamed = 20
	for _, path := range skipped[:min(len(skipped), mostNamed)] {
		fmt.Fprintf(a.stderr, "%s: note: skipped, since it does not look like a program\n", text.Printable(path))
	}
	if len(skipped) > mostNamed {
		fmt.Fprintf(a.stderr, "and %s skipped\n", text.Count(len(skipped)-mostNamed, "more file"))
	}
}
