package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/tarpit/tarpit/internal/report"
)

// An exitCode, returned as an error, ends a command with nothing more said.
type exitCode int

const (
	exitOK          exitCode = 0
	exitFailed      exitCode = 1 // a fault, a failed case or an unsolved search
	exitUsage       exitCode = 2 // wrong usage, or a file that cannot be read, parsed or written
	exitUnfinished  exitCode = 3 // the step limit, or a proved loop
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
	case isClosedPipe(err):
		return exitClosedPipe
	}
	report.Error(a.stderr, cmd.CommandPath(), err)
	return exitUsage
}

// isClosedPipe matters only where the write has not already ended the process with SIGPIPE.
func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // on Windows
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// interruptible returns a context that Ctrl-C or SIGTERM cancels, and a function
// that stops listening. Another signal ends the process at once, but only after
// a second, since timeout(1) and others send the first one twice.
func interruptible(parent context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancel(parent)
	signals, released := make(chan os.Signal, 1), make(chan struct{}, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		select {
		case <-signals:
			cancel()
			time.AfterFunc(time.Second, func() { signal.Stop(signals) })
		case <-released:
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		select {
		case released <- struct{}{}:
		default:
		}
	}
}
