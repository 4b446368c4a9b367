//go:build unix

package cluster

import (
	"os"
	"syscall"
	"testing"
)

// The process has idle threads too, whose requests for tickets outlive it.
func TestFrozenWorker(t *testing.T) {
	testRedelivery(t, func(p *os.Process) error { return p.Signal(syscall.SIGSTOP) })
}
