package console

import (
	"context"
	"io"
	"io/fs"
	"math/big"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/debug"
)

var samples = []Source{
	{Path: "a.rgo", Text: []byte("start DEB 1 again stop\nagain INC 2 start\nstop INC 3 \x1b[2J\n")},
	{Path: "a.rm", Text: []byte("LIDO.zH]\x1b")},
	{Path: "a.wentel", Text: []byte("top: INC\nOUT1\nHERE\nJEQ top, top\n.data 15, 1\n")},
}

func configFor(t testing.TB, source Source, script string, out io.Writer) Config {
	p, err := machines.All().Load(source.Path, source.Text, source.Options)
	if err != nil {
		t.Fatal(err)
	}
	return Config{Machines: machines.All(),
		Program: p, Source: source, Debug: debug.Options{Input: []byte("\x1b\xff"), MaxSteps: big.NewInt(500)},
		Stdin: strings.NewReader(script), Stdout: out, Stderr: out,
		Interruptible: func() (context.Context, context.CancelFunc) { return context.WithCancel(t.Context()) },
		ReadFile: func(_ context.Context, path string) ([]byte, error) {
			if i := slices.IndexFunc(samples, func(s Source) bool { return s.Path == path }); i >= 0 {
				return samples[i].Text, nil
			}
			return nil, fs.ErrNotExist
		},
	}
}

func FuzzCommands(f *testing.F) {
	for _, seed := range []string{
		"s 3\n\nback\nc\nrc\nstate\noutput\nreset", "b 2 if 1 > R2 or pc == 'a'\nw sp if [3]!=0\nc\nd 1\nbreakpoints\nb\nb if mp<2",
		"set R1=5\nset line stop\nset pc 255\nset ep 0\nset [1] 'x'\np 0..3 nz\np\ngoto 1e9\nset mp 1\nb", "list 3\nm 1\nhelp set\nhelp\nshow",
		"interpreter 16 6\ns\nunset_interpreter\ncopy a.rm false\nload a.wentel\nload\ninput \"\\x00\"\nmachine", "c\nb\nl\ns\nrc\nq",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, script string) {
		for _, source := range samples {
			var out strings.Builder
			if _, err := Run(t.Context(), configFor(t, source, script, &out)); err != nil && len(script) < maxLine/4 {
				t.Fatal(err)
			}
			if strings.ContainsFunc(out.String(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
				t.Fatalf("a control character reaches the terminal: %q", out.String())
			}
		}
	})
}

func TestScriptsAsEditorsSaveThem(t *testing.T) {
	for _, script := range []string{
		"s\ns\np R3\n", "s\r\ns\r\np R3\r\n", "s\rs\rp R3", "\uFEFFS\n\n# note\n  p\u00a0r3  ",
		"\xff\xfes\x00\r\x00\n\x00s\x00\r\x00\n\x00p\x00 \x003\x00",
	} {
		var out strings.Builder
		clean, err := Run(t.Context(), configFor(t, samples[0], script, &out))
		if got := out.String(); !clean || err != nil || strings.Count(got, "Step ") != 2 || !strings.HasSuffix(got, "R3 = 1\n") {
			t.Errorf("%q: %v\n%s", script, err, got)
		}
	}
	if _, err := Run(t.Context(), configFor(t, samples[0], strings.Repeat("s", 2*maxLine), io.Discard)); err == nil {
		t.Error("an endless line is accepted")
	}
}

func TestCompletion(t *testing.T) {
	session, _ := debug.New(configFor(t, samples[0], "", nil).Program, debug.Options{})
	c := &console{session: session}
	for line, want := range map[string][2]string{
		"rev":       {"reverse-continue ", ""},
		"br":        {"break", ""},
		"st":        {"st", "step  state\n"},
		"b a":       {"b again ", ""},
		"b stop l":  {"b stop line ", ""},
		"print r":   {"print r", "R1  R2  R3\n"},
		"help watc": {"help watch ", ""},
		"zz z":      {"zz z", ""},
	} {
		var listed strings.Builder
		if got := [2]string{extendWord(line, c.complete(line), &listed), listed.String()}; got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}
