package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// openTerminal returns both ends of a new pseudo-terminal.
func openTerminal(t *testing.T) (user, program *os.File) {
	user, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { user.Close() })
	if err := unix.IoctlSetPointerInt(int(user.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	number, err := unix.IoctlGetUint32(int(user.Fd()), unix.TIOCGPTN)
	if err != nil {
		t.Fatal(err)
	}
	program, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { program.Close() })
	return user, program
}

func TestTerminatedDebuggerRestoresTheTerminal(t *testing.T) {
	user, terminal := openTerminal(t)
	settings := func() unix.Termios {
		state, err := unix.IoctlGetTermios(int(user.Fd()), unix.TCGETS)
		if err != nil {
			t.Fatal(err)
		}
		return *state
	}
	before := settings()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	c := &child{Cmd: exec.CommandContext(ctx, "tarpit", "debug", "-e", "IOH"), t: t, lines: bufio.NewReader(user)}
	c.Stdin = terminal
	c.Stdout = terminal
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	terminal.Close() // so that reading ends with the child
	c.await("(tarpit) ")
	if settings() == before {
		t.Error("the terminal is not raw at the prompt")
	}
	c.Process.Signal(syscall.SIGTERM)
	if _, code := c.end(); code != 130 || settings() != before {
		t.Errorf("exit code %d, and the terminal went from %+v to %+v", code, before, settings())
	}
}

func TestRunsShowProgressAndCountNoInterruptedRun(t *testing.T) {
	user, terminal := openTerminal(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	args := []string{"evolve", "--cases", "../../testdata/tasks/riffle.jsonl", "--selection", "random", "--single-instructions", "--runs", "3"}
	c := &child{Cmd: exec.CommandContext(ctx, "tarpit", args...), t: t, lines: bufio.NewReader(user)}
	c.Env = append(os.Environ(), "TERM=xterm")
	c.Stdout = terminal
	c.Stderr = terminal
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	terminal.Close() // so that reading ends with the child
	c.await("run 1 of 3   0 solved so far")
	c.Process.Signal(syscall.SIGINT)
	if rest, code := c.end(); code != 130 || !strings.Contains(rest, "Stopped after 0 of 3 runs") {
		t.Errorf("got %q and exit code %d", rest, code)
	}
}

func TestTerminateEndsADebuggersScript(t *testing.T) {
	for _, script := range []string{"print pc\n", "print pc\ncontinue\ncontinue\n"} {
		c := startChild(t, "debug", "-e", "L0O]")
		io.WriteString(c.stdin, script)
		c.await("pc = 0\n")
		c.Process.Signal(syscall.SIGTERM)
		if _, code := c.end(); code != 130 {
			t.Errorf("%q: exit code %d", script, code)
		}
	}
}
