// Package stop knows the two ways in which a command is told to stop from
// outside: Ctrl-C, and a reader that has closed its pipe.
package stop

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"
)

// IsClosedPipe reports whether err comes from writing to a pipe whose reader has gone.
// On Unix, SIGPIPE mostly ends the process before it can ask.
func IsClosedPipe(err error) bool {
	if _, socket := errors.AsType[*os.SyscallError](err); socket { // a file's error is an *fs.PathError
		return false
	}
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // on Windows
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// OnInterrupt returns a context that Ctrl-C or SIGTERM cancels, and a function
// that stops listening. Another signal ends the process at once, but only after
// a second, since timeout(1) and others send the first one twice.
func OnInterrupt(parent context.Context) (context.Context, func()) {
	return onSignal(parent, os.Interrupt, syscall.SIGTERM)
}

// OnTerminate is OnInterrupt for SIGTERM alone, in a command that has its own use for Ctrl-C.
func OnTerminate(parent context.Context) (context.Context, func()) {
	return onSignal(parent, syscall.SIGTERM)
}

func onSignal(parent context.Context, which ...os.Signal) (context.Context, func()) {
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 1)
	released := make(chan struct{})
	signal.Notify(signals, which...)
	go func() {
		select {
		case <-signals:
			cancel()
			time.AfterFunc(time.Second, func() { signal.Stop(signals) })
		case <-released:
		}
	}()
	return ctx, sync.OnceFunc(func() {
		signal.Stop(signals)
		close(released)
	})
}
