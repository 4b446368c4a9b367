package wentel

import (
	"context"
	"io"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"

	"github.com/tarpit/tarpit/wentel"
)

const (
	bang    = "10001000100110001000100010001001"
	hello   = "../../../examples/wentel/hello.wentel"
	printer = "a: .print \"x\"\nJEQ 0, a"
)

func TestCommandLine(t *testing.T) {
	for _, test := range []struct {
		args, stdin    string
		code           int
		stdout, stderr string // all of the one, and a part of the other
	}{
		{"", bang + "\r\n", 0, "!", ""},
		{"", bang, 0, "!", ""},
		{"", bang + "\n" + bang, 0, "!", "only the first line"},
		{"-i", bang + "\n" + bang, 0, "!!", ""},
		{"-i", `.print "\n\xff"`, 0, "\n\xff", ""},
		{hello, "", 0, "Hello, world!\n", ""},
		{"", "", 0, "", "the program is empty"},
		{"", bang + "1001", 0, "!", "the last 1 output bit (1)"},
		{"", bang + "1010", 1, "!", "Fatal Error: Invalid Opcode\n"},
		{"", "0100 0120", 1, "", "<stdin>:1:8: error:"},
		{"absent.wentel", "", 1, "", "cannot open absent.wentel"},
		{"-i", "a: JEQ 0, a", 3, "", "never halts"},
		{"-x", "", 2, "", "Usage:"},
		{"a b", "", 2, "", "give one program"},
		{"a -i", "", 2, "", "give one program"},
		{"--help", "", 0, usage, ""},
	} {
		var stdout, stderr strings.Builder
		code := Main(strings.Fields(test.args), strings.NewReader(test.stdin), &stdout, &stderr)
		if code != test.code || stdout.String() != test.stdout ||
			!strings.Contains(stderr.String(), test.stderr) || test.stderr == "" && stderr.Len() > 0 {
			t.Errorf("%+v: got %d, %q and %q", test, code, &stdout, &stderr)
		}
	}
}

func TestOneLineIsNotFollowedByAWait(t *testing.T) {
	stdin := io.MultiReader(strings.NewReader(bang+"\n"), iotest.ErrReader(io.ErrNoProgress))
	if code := Main(nil, stdin, io.Discard, io.Discard); code != exitOK {
		t.Errorf("the exit code is %d", code)
	}
}

func TestDrawings(t *testing.T) {
	const want = `step 0, next RIGHT
  0: 0000 0000 0000 0000 0000 0000 0000 0000
     ^ MP
248: 0000 0000 0000 0000 0000 0000 0111 0100
                                   ^ EP

step 1, next INC
  0: 0000 0000 0000 0000 0000 0000 0000 0000
          ^ MP
248: 0000 0000 0000 0000 0000 0000 0111 0100
                                        ^ EP

step 2, halted
  0: 0000 0001 0000 0000 0000 0000 0000 0000
          ^ MP
248: 0000 0000 0000 0000 0000 0000 0111 0100
                                             ^ EP

`
	var got strings.Builder
	if code := Main([]string{"-d"}, strings.NewReader("01110100"), &got, &got); code != exitOK || got.String() != want {
		t.Errorf("got %d and:\n%s", code, &got)
	}
	got.Reset()
	if code := Main([]string{hello, "-d"}, nil, &got, &got); code != exitOK || !strings.Contains(got.String(), "\noutput \"H\"\n") {
		t.Errorf("with -d after the file, got %d and:\n%s", code, &got)
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestEndlessOutputCanBeCutShort(t *testing.T) {
	p, err := wentel.Parse([]byte(printer), wentel.ParseOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, debug := range []bool{false, true} {
		for want, test := range map[int]struct {
			err    error // of the first write; if nil, Ctrl-C comes then
			stderr string
		}{
			exitInterrupted: {nil, "interrupted at step"},
			exitClosedPipe:  {syscall.EPIPE, ""},
			exitError:       {syscall.ENOSPC, "no space left"},
		} {
			ctx, cancel := context.WithCancel(t.Context())
			var stderr strings.Builder
			c := command{debug: debug, stderr: &stderr, stdout: writerFunc(func(p []byte) (int, error) {
				if test.err == nil {
					cancel()
				}
				return len(p), test.err
			})}
			got := c.run(ctx, p)
			cancel()
			if got != want || !strings.Contains(stderr.String(), test.stderr) || test.stderr == "" && stderr.Len() > 0 {
				t.Errorf("with -d %v: got %d and %q, want %d", debug, got, &stderr, want)
			}
		}
	}
}
