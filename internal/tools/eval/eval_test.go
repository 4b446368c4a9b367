package eval

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
	"github.com/tarpit/tarpit/reustmann"
)

func echoCases() []cases.Case {
	return []cases.Case{{Input: []byte("a"), Output: []byte("a")}, {Input: []byte("bc"), Output: []byte("bc")}}
}

func answers(t *testing.T, in io.Reader, opts Options) string {
	t.Helper()
	var out bytes.Buffer
	if err := Stream(t.Context(), in, &out, echoCases(), opts); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

const (
	echo    = `{"passed":1,"halted":2,"steps":6,"output_bytes":2}` + "\n"
	empty   = `{"passed":0,"halted":0,"steps":2000,"output_bytes":0}` + "\n"
	tooLong = `{"error":"the line is too long: a program can have at most 256 words"}` + "\n"
)

func TestLines(t *testing.T) {
	four := reustmann.EvalOptions{Rank: reustmann.Rank{Length: 4}}
	for _, c := range []struct {
		name, in, want string
		opts           Options
	}{
		{"nothing", "", "", Options{}},
		{"a blank line", "\n", empty, Options{}},
		{"no final line end", "IOH\n\nIOH", echo + empty + echo, Options{}},
		{"one byte", ";", empty, Options{}},
		{"CRLF", ";IOH\r\n", `{"passed":0,"halted":0,"steps":2000,"output_bytes":500}` + "\n", Options{EvalOptions: four}},
		{"raw keeps CR", ";IOH\r\n", `{"error":"the program has 5 words, but the memory holds only 4; it needs a length L of at least 5"}` + "\n", Options{EvalOptions: four, Raw: true}},
		{"a mark", "\xef\xbb\xbfIOH\n", echo, Options{}},
		{"UTF-16", "\xff\xfeI\x00O\x00H\x00\r\x00\n\x00\n\x00", echo + empty, Options{}},
		{"big-endian UTF-16", "\xfe\xff\x00I\x00O\x00H", echo, Options{}},
		{"hex", "494f48\n494F48\r\n\n", echo + echo + empty, Options{Hex: true}},
		{"bad hex", "49x8\n494\n494f48\n", `{"error":"column 3: \"x\" is not a hex digit"}` + "\n" +
			`{"error":"the line has 3 hex digits, but each byte takes two"}` + "\n" + echo, Options{Hex: true}},
		{"lists", "[3,4,2]\r\n[ 3, 4, 2 ] \n[]\n494f48\n", echo + echo + empty + echo, Options{Lists: true, Hex: true}},
		{"bad lists", "[3,4\n[3,,2]\n[-1]\n[3]\n", `{"error":"the list of words has no ] at its end"}` + "\n" +
			`{"error":"column 4: \"\" is not a word, which is a whole number from 0 to 2^W - 1"}` + "\n" +
			`{"error":"column 2: \"-1\" is not a word, which is a whole number from 0 to 2^W - 1"}` + "\n" + empty, Options{Lists: true}},
		{"details", "IOH\n", echo[:len(echo)-2] + `,"runs":[{"status":"halted","steps":3,"output_hex":"61","passed":true},` +
			`{"status":"halted","steps":3,"output_hex":"62","passed":false}]}` + "\n", Options{Outputs: true, Details: true}},
		{"very long lines", strings.Repeat("H", 200_000) + "\nIOH\n" + strings.Repeat("H", 70_000), tooLong + echo + tooLong, Options{}},
		{"outputs", "IOH\n", echo[:len(echo)-2] + `,"runs":[{"status":"halted","steps":3,"output_hex":"61"},{"status":"halted","steps":3,"output_hex":"62"}]}` + "\n", Options{Outputs: true}},
	} {
		for how, in := range map[string]io.Reader{
			"at once":          strings.NewReader(c.in),
			"a byte at a time": iotest.OneByteReader(strings.NewReader(c.in)),
			"with the end":     iotest.DataErrReader(strings.NewReader(c.in)),
		} {
			if got := answers(t, in, c.opts); got != c.want {
				t.Errorf("%s, read %s: got\n%swant\n%s", c.name, how, got, c.want)
			}
		}
	}
}

func TestThreadsKeepTheOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var in, want bytes.Buffer
	for range 20_000 {
		nops := r.IntN(40)
		fmt.Fprintf(&in, "%sH\n", strings.Repeat(";", nops))
		fmt.Fprintf(&want, `{"passed":0,"halted":2,"steps":%d,"output_bytes":0}`+"\n", 2*nops+2)
	}
	for _, threads := range []int{1, 2, 7} {
		if answers(t, bytes.NewReader(in.Bytes()), Options{EvalOptions: reustmann.EvalOptions{Threads: threads}}) != want.String() {
			t.Errorf("%d threads gave other answers", threads)
		}
	}
}

func TestLargeAnswersKeepTheOrder(t *testing.T) {
	in := strings.Repeat("H\nIOH\nLDO]\n", 30)
	opts := Options{EvalOptions: reustmann.EvalOptions{Limit: machine.Steps(60_000), Threads: 4}, Outputs: true}
	if answers(t, strings.NewReader(in), opts) != strings.Repeat(answers(t, strings.NewReader(in[:11]), opts), 30) {
		t.Error("the answers differ")
	}
}

func TestAnswersWhenInputPauses(t *testing.T) {
	in, ask := io.Pipe()
	replies, out := io.Pipe()
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() {
		done <- Stream(ctx, in, out, echoCases(), Options{EvalOptions: reustmann.EvalOptions{Threads: 3}})
	}()
	lines := bufio.NewReader(replies)
	for _, c := range []struct {
		send string
		want []string
	}{{"\n", []string{empty}}, {"IOH\n\nIO", []string{echo, empty}}, {"H\n", []string{echo}}} {
		io.WriteString(ask, c.send)
		for _, want := range c.want {
			if got, _ := lines.ReadString('\n'); got != want {
				t.Fatalf("after %q got %s, want %s", c.send, got, want)
			}
		}
	}
	cancel()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled while waiting for input: got %v", err)
	}
	ask.Close()
}

type endless struct{}

func (endless) Read(b []byte) (int, error) { return copy(b, "H\nH\n"), nil }

func TestFailedStreamsEndIt(t *testing.T) {
	broken := errors.New("broken")
	replies, out := io.Pipe()
	replies.CloseWithError(broken)
	if err := Stream(t.Context(), endless{}, out, echoCases(), Options{}); !errors.Is(err, broken) {
		t.Errorf("a failed write: got %v", err)
	}
	var got bytes.Buffer
	err := Stream(t.Context(), io.MultiReader(strings.NewReader("IOH\nIO"), iotest.ErrReader(broken)), &got, echoCases(), Options{})
	if !errors.Is(err, broken) || got.String() != echo {
		t.Errorf("a failed read: got %q and %v", &got, err)
	}
}

func FuzzStream(f *testing.F) {
	f.Add("IOH\r\n\n49x", false, false)
	f.Fuzz(func(t *testing.T, in string, hex, raw bool) {
		opts := Options{Hex: hex, Raw: raw}
		got := answers(t, strings.NewReader(in), opts)
		if slowly := answers(t, iotest.OneByteReader(strings.NewReader(in)), opts); slowly != got {
			t.Errorf("a byte at a time gives\n%s, but at once\n%s", slowly, got)
		}
		if lines := len(slices.Collect(strings.Lines(in))); raw && strings.Count(got, "\n") != lines {
			t.Errorf("%d lines got the answers\n%s", lines, got)
		}
		for line := range strings.Lines(got) {
			if !json.Valid([]byte(line)) {
				t.Errorf("not JSON: %s", line)
			}
		}
	})
}
