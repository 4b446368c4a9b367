package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/check"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

func (a *app) checkCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check FILE…",
		Short: "Look for mistakes in programs without running them",
		Long: `Look for mistakes in programs, or in all the programs in a folder, without running
them: lines that can never run, missing labels, loops with no way out, branches
with no marker to find, and invalid codes.

The exit code is 0 if there is nothing worse than a note, 1 if there is a warning,
and 2 if a file cannot be read or parsed.`,
		Example: `  tarpit check add.rgo
  tarpit check homework --json`,
		Args: a.arguments(1, -1, "program file or a folder"),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a line of JSON for each program")
	flags := a.addSourceFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		opts, _, err := a.optionsForMany(cmd.Context(), flags)
		if err != nil {
			return err
		}
		paths, err := a.findPrograms(args, "")
		if err != nil {
			return err
		}
		worst := exitOK
		for _, path := range paths {
			c := a.checkFile(cmd.Context(), path, opts)
			err := a.showCheck(cmd, c, asJSON)
			if err != nil || cmd.Context().Err() != nil {
				return errors.Join(cmd.Context().Err(), err)
			}
			worst = max(worst, c.exit())
		}
		return worst
	}
	return cmd
}

// A checkResult is the outcome for one file.
type checkResult struct {
	Program  string          `json:"program"`
	Findings []check.Finding `json:"findings"`
	Error    string          `json:"error,omitempty"` // why the file could not even be parsed

	file file
}

func (a *app) checkFile(ctx context.Context, path string, opts vm.Options) checkResult {
	f, err := a.read(ctx, path)
	c := checkResult{Program: path, Findings: []check.Finding{}, file: f}
	var p vm.Program
	if err == nil {
		p, err = a.machines.Load(f.name, f.src, opts)
	}
	if found, ok := errors.AsType[machine.Diagnostics](err); ok {
		c.Findings = check.FromParser(found)
	} else if err != nil {
		c.Error = text.Printable(report.Message(err))
	} else {
		c.Findings = check.Program(p)
	}
	return c
}

// showCheck prints findings on standard output, since they are this command's result.
func (a *app) showCheck(cmd *cobra.Command, c checkResult, asJSON bool) (err error) {
	switch {
	case cmd.Context().Err() != nil && c.Error != "":
		// Ctrl-C ended the read, which is no fault of the file.
	case asJSON:
		err = json.NewEncoder(a.stdout).Encode(c)
	case c.Error != "":
		report.Error(a.stderr, cmd.CommandPath(), errors.New(c.Error))
	case c.exit() == exitUsage:
		a.warn(c.file, check.Diagnostics(c.Findings))
	case len(c.Findings) == 0:
		_, err = fmt.Fprintf(a.stdout, "%s: no problems found\n", text.Printable(c.file.name))
	default:
		err = report.Diagnostics(a.stdout, c.file.name, c.file.src, check.Diagnostics(c.Findings))
	}
	return err
}

func (c checkResult) exit() exitCode {
	has := func(s machine.Severity) bool {
		return slices.ContainsFunc(c.Findings, func(f check.Finding) bool { return f.Severity == s })
	}
	switch {
	case c.Error != "", has(machine.Error):
		return exitUsage
	case has(machine.Warning):
		return exitFailed
	}
	return exitOK
}
