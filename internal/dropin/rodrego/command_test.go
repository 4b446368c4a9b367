package rodrego

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/tarpit/tarpit/rodrego"
)

const moved = `[[ now on line: 1 ]]
register 2 = 1
performing: DEB register 2 and GOTO 2 else 3
[[ now on line: 2 ]]
register 2 = 0
performing: INC register 1 and GOTO 1
[[ now on line: 1 ]]
register 1 = 1
register 2 = 0
performing: DEB register 2 and GOTO 2 else 3
[[ now on line: 3 ]]
register 1 = 1
register 2 = 0
performing: END
*** Final state of the world ***
register 1 = 1
register 2 = 0
`

func inFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"move":    "1 DEB 2 2 3\r2 INC 1 1\r3 END",
		"test":    "a\x1b DEB 5 b b\nb END",
		"lost":    "1 INC 1 7",
		"typo":    "1 INK 1 2\n2 END",
		"endless": "1 INC 1 1",
		"one":     "2 1",
		"zero":    "9 0",
		"minus":   "2 -1",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestCommand(t *testing.T) {
	inFolder(t)
	tested := func(registers string) string {
		return `[[ now on line: a\x1b ]]` + "\n" + registers + "performing: DEB register 5 and GOTO b else b\n" +
			"[[ now on line: b ]]\n" + registers + "performing: END\n*** Final state of the world ***\n" + registers
	}
	for _, c := range []struct {
		args, stdout, stderr string // a part of stderr, or "" for none
		status               int
	}{
		{"-program move -values one", moved, "", 0},
		{"--program=move --values=one -step", strings.ReplaceAll(moved, "\n[[", "\nENTER to continue...\n[["), "", 0},
		{"-program test", tested("[ all registers empty ]\n"), "", 0},
		{"-program test -values zero", tested("register 9 = 0\n"), "", 0},
		{"-help", help, "", 0},
		{"-program lost", "[[ now on line: 1 ]]\n[ all registers empty ]\nperforming: INC register 1 and GOTO 7\n",
			`lost:1:9: error: line 1 jumps to "7"`, 1},
		{"-program typo", "", "typo:1:3: error", 1},
		{"-program test -values " + os.DevNull, tested("[ all registers empty ]\n"), os.DevNull + ": warning: this file gives no register a value", 0},
		{"-program move -values minus", "", "minus:1:3: error", 1},
		{"-program absent", "", "absent", 1},
		{"", "", "name a program", 1},
		{"move", "", `"move" needs -program`, 1},
		{"-fast", "", "-fast", 1},
	} {
		var stdout, stderr strings.Builder
		status := Main(strings.Fields(c.args), strings.NewReader("\n"), &stdout, &stderr)
		if status != c.status || stdout.String() != c.stdout ||
			!strings.Contains(stderr.String(), c.stderr) || c.stderr == "" && stderr.Len() > 0 {
			t.Errorf("%s: status %d\n%s\n%s", c.args, status, &stdout, &stderr)
		}
	}
}

type failing struct{ err error }

func (f failing) Write([]byte) (int, error) { return 0, f.err }

func TestOutputFails(t *testing.T) {
	inFolder(t)
	for err, want := range map[error]int{syscall.EPIPE: exitClosedPipe, errors.New("the disk is full"): exitError} {
		var stderr strings.Builder
		status := Main([]string{"-program", "endless"}, nil, failing{err}, &stderr)
		if status != want || (stderr.Len() == 0) != (want == exitClosedPipe) {
			t.Errorf("%v: status %d, %q", err, status, &stderr)
		}
	}
}

// Each prompt is out before the wait, one line lets one step run, and Ctrl-C ends the wait.
func TestStepWaits(t *testing.T) {
	p, err := rodrego.Parse([]byte("1 INC 1 1"), rodrego.ParseOptions{})
	if err != nil {
		t.Fatal(err)
	}
	screen, stdout := io.Pipe()
	stdin, keyboard := io.Pipe()
	defer keyboard.Close()
	tr, err := newTrace(p, nil, stdout)
	if err != nil {
		t.Fatal(err)
	}
	tr.pauseOn(stdin)
	ctx, interrupt := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- tr.run(ctx) }()

	lines := bufio.NewScanner(screen)
	awaitPrompt := func() {
		for lines.Scan() && lines.Text() != "ENTER to continue..." {
		}
	}
	awaitPrompt()
	io.WriteString(keyboard, strings.Repeat("x", 10_000)+"\n")
	awaitPrompt()
	interrupt()
	if err := <-done; !errors.Is(err, errInterrupted) || err.Error() != "interrupted on line 1, after 2 steps" {
		t.Errorf("got %v", err)
	}
}
