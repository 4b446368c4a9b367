//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/tarpit/tarpit/internal/machines"
)

// A child is a real tarpit process with pipes to and from it.
type child struct {
	*exec.Cmd
	t      *testing.T
	stdin  io.WriteCloser
	stdout io.ReadCloser
	lines  *bufio.Reader
	stderr bytes.Buffer
}

func startChild(t *testing.T, args ...string) *child {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	c := &child{Cmd: exec.CommandContext(ctx, "tarpit", args...), t: t}
	c.Stderr = &c.stderr
	c.stdin, _ = c.StdinPipe()
	c.stdout, _ = c.StdoutPipe()
	c.lines = bufio.NewReader(c.stdout)
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	return c
}

// await reads standard output up to the end of a text.
func (c *child) await(want string) {
	c.t.Helper()
	for seen := ""; !strings.HasSuffix(seen, want); {
		b, err := c.lines.ReadByte()
		if err != nil {
			c.Wait()
			c.t.Fatalf("%v before %q, after %q\n%s", err, want, seen, &c.stderr)
		}
		seen += string([]byte{b})
	}
}

// end returns the rest of standard output, and the exit code.
func (c *child) end() (string, int) {
	rest, _ := io.ReadAll(c.lines)
	c.Wait()
	return string(rest), c.ProcessState.ExitCode()
}

// prompter prints "?", then reads a byte and prints it.
const prompter = "GpOIOHT?"

func TestPromptComesBeforeTheWait(t *testing.T) {
	for _, trace := range []string{"--trace=false", "--trace"} {
		c := startChild(t, "run", "-e", prompter, trace)
		c.await("?")
		io.WriteString(c.stdin, "x")
		if rest, code := c.end(); rest != "x" || code != 0 {
			t.Errorf("%s: got %q and exit code %d", trace, rest, code)
		}
	}
}

func TestInterruptShowsThePlace(t *testing.T) {
	for name, run := range map[string]struct {
		args        []string
		first, want string
	}{
		"waiting":         {[]string{"-e", prompter}, "?", "the next instruction is IN"},
		"waiting, traced": {[]string{"-e", prompter, "--trace"}, "?", "the next instruction is IN"},
		"printing":        {[]string{"-e", "L0O]"}, "\x00", "the next instruction is"},
	} {
		t.Run(name, func(t *testing.T) {
			c := startChild(t, append([]string{"run"}, run.args...)...)
			c.await(run.first)
			c.Process.Signal(os.Interrupt)
			_, code := c.end()
			if said := c.stderr.String(); code != 130 || !strings.Contains(said, "Interrupted after") || !strings.Contains(said, run.want) {
				t.Errorf("exit code %d\n%s", code, said)
			}
		})
	}
}

func TestInterruptStillPrintsJSON(t *testing.T) {
	c := startChild(t, "run", "-e", "LIzHO]", "--json")
	c.stdin.Write(bytes.Repeat([]byte("a"), 1<<20)) // more than a pipe holds, so the program is running
	c.Process.Signal(os.Interrupt)
	if rest, code := c.end(); code != 130 || !strings.HasPrefix(rest, `{"status":"interrupted",`) {
		t.Errorf("exit code %d, and %.80q", code, rest)
	}
}

// The signal is sent until it takes effect, since one that comes between commands does nothing.
func TestInterruptReturnsToTheDebuggersPrompt(t *testing.T) {
	c := startChild(t, "debug", "-e", "L0O]")
	io.WriteString(c.stdin, "print pc\ncontinue\n")
	c.await("pc = 0\n")
	done := make(chan struct{})
	go func() {
		for tick := time.Tick(20 * time.Millisecond); ; {
			select {
			case <-tick:
				c.Process.Signal(os.Interrupt)
			case <-done:
				done <- struct{}{}
				return
			case <-t.Context().Done():
				return
			}
		}
	}()
	c.await("Interrupted.\n")
	done <- struct{}{}
	<-done
	io.WriteString(c.stdin, "machine\n")
	c.await("W = 8\n")
	c.stdin.Close()
	if _, code := c.end(); code != 0 {
		t.Errorf("exit code %d\n%s", code, &c.stderr)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	for _, args := range [][]string{{"-e", "L0O]"}, {"-e", "L0O]", "--json"}, {"-m", "rodrego", "-e", "1 INC 1 1", "--trace", "--max-steps", "1e18"}} {
		c := startChild(t, append([]string{"run"}, args...)...)
		c.lines.ReadByte()
		c.stdout.Close()
		if err := c.Wait(); c.stderr.Len() > 0 || err == nil || !strings.Contains(err.Error(), "broken pipe") {
			t.Errorf("%q: %v\n%s", args, err, &c.stderr)
		}
	}
}

func TestFullDiskIsAnError(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer full.Close()
	for _, args := range [][]string{
		{"run", "-e", "0OH"}, {"run", "-e", "L0O]"}, {"run", "-e", "H", "--json"}, {"run", "-e", "L0O]", "--trace"},
		{"run", "-m", "rodrego", "-e", "1 END"}, {"convert", "-", "-m", "reustmann", "--to", "long"}, {"examples"}, {"version"},
	} {
		var stderr strings.Builder
		if code := Main(machines.All(), args, strings.NewReader("IOH"), full, &stderr); code != 2 || !strings.Contains(stderr.String(), "no space left") {
			t.Errorf("%q: exit code %d\n%s", args, code, &stderr)
		}
	}
}
