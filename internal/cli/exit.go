package cli

import (
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/base/stop"
)

// An exitCode, returned as an error, ends a command with nothing more said.
type exitCode int

const (
	exitOK          exitCode = 0
	exitFailed      exitCode = 1 // a fault, a failed case or an unsolved search
	exitUsage       exitCode = 2 // wrong usage, or a file that cannot be read, parsed or written
	exitUnfinished  exitCode = 3 // the limit on steps or time, or a proved loop
	exitInterrupted exitCode = 130
	exitClosedPipe  exitCode = 141 // what a shell shows when SIGPIPE ends a process
)

func (c exitCode) Error() string { return "exit code " + strconv.Itoa(int(c)) }

// finish shows the error that a command returned, if it needs showing.
func (a *app) finish(cmd *cobra.Command, err error) exitCode {
	var code exitCode
	switch {
	case err == nil:
		return exitOK
	case errors.As(err, &code):
		return code
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case stop.IsClosedPipe(err):
		return exitClosedPipe
	}
	report.Error(a.stderr, cmd.CommandPath(), err)
	return exitUsage
}
