package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/tarpit/tarpit/internal/base/await"
	"github.com/tarpit/tarpit/internal/base/report"
)

// newTerminal returns a line editor, if the commands come from a terminal and
// there is one to prompt on. The terminal is raw only while a line is being
// typed, so that Ctrl-C is a signal while the program runs.
func newTerminal(stdin io.Reader, stdout, stderr io.Writer, complete func(string) []string) (lineReader, bool) {
	promptOn := stdout
	if !report.IsTerminal(promptOn) {
		promptOn = stderr
	}
	if !report.IsTerminal(stdin) || !report.IsTerminal(promptOn) {
		return nil, false
	}
	report.EnableEscapes(promptOn) // the editor writes them, with or without colour
	keys := &keyboard{from: stdin}
	editor := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{keys, promptOn}, "(tarpit) ")
	editor.History = &history{}
	editor.AutoCompleteCallback = func(line string, pos int, key rune) (string, int, bool) {
		if key != '\t' {
			return "", 0, false
		}
		start := extendWord(line[:pos], complete(line[:pos]), editor)
		return start + line[pos:], len(start), true
	}
	fd := int(stdin.(*os.File).Fd())
	return func(ctx context.Context) (string, error) {
		cooked, err := term.MakeRaw(fd)
		if err != nil {
			return "", err
		}
		defer term.Restore(fd, cooked)
		editor.SetSize(screenOf(promptOn).columns, 0)
		line, err := await.Do(ctx, editor.ReadLine)
		for err == nil && keys.cancelled {
			keys.cancelled = false
			fmt.Fprintln(editor, "To leave, type quit or press Ctrl-D.")
			line, err = await.Do(ctx, editor.ReadLine)
		}
		if errors.Is(err, io.EOF) || ctx.Err() != nil {
			io.WriteString(promptOn, "\r\n")
		}
		return line, err
	}, true
}

// extendWord extends the last word of a line as far as the candidates agree. If that is no further, it lists them.
func extendWord(line string, candidates []string, w io.Writer) string {
	const mostListed = 60
	if len(candidates) == 0 {
		return line
	}
	common := []rune(candidates[0] + " ")
	for _, candidate := range candidates {
		for !strings.HasPrefix(candidate+" ", string(common)) {
			common = common[:len(common)-1]
		}
	}
	if longer := line[:strings.LastIndexByte(line, ' ')+1] + string(common); len(longer) > len(line) {
		return longer
	}
	if len(candidates) > mostListed {
		candidates = append(candidates[:mostListed], "…")
	}
	fmt.Fprintln(w, strings.Join(candidates, "  "))
	return line
}

// A keyboard turns Ctrl-C, which the line editor takes for the end of input, into the keys that throw the line away.
type keyboard struct {
	from      io.Reader
	cancelled bool
}

func (k *keyboard) Read(p []byte) (int, error) {
	const ctrlC = 3
	const discardLine = "\x05\x15\r" // Ctrl-E, Ctrl-U, Enter
	n, err := k.from.Read(p[:min(len(p), 1)])
	if n == 1 && p[0] == ctrlC {
		k.cancelled = true
		return copy(p, discardLine), err
	}
	return n, err
}

// A history keeps the commands that were typed, without empty lines and repeats.
type history struct{ lines []string }

func (h *history) Len() int        { return len(h.lines) }
func (h *history) At(i int) string { return h.lines[len(h.lines)-1-i] }

func (h *history) Add(line string) {
	if strings.TrimSpace(line) != "" && (h.Len() == 0 || h.At(0) != line) {
		h.lines = append(h.lines, line)
	}
}
