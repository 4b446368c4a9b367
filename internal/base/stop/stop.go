// Package stop knows the two ways in which a command is told to stop from
// outside: Ctrl-C, and a reader that has closed its pipe.
package stop

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

// IsClosedPipe matters only where the write has not already ended the process with SIGPIPE.
func IsClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // on Windows
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// OnInterrupt returns a context that Ctrl-C or SIGTERM cancels, and a function
// that stops listening. Another signal ends the process at once, but only after
// a second, since timeout(1) and others send the first one twice.
func OnInterrupt(parent context.Context) (context.Context, func()) {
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
