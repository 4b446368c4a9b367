package report

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"unicode"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

func draw(src string, line, column int) string {
	var out strings.Builder
	Error(&out, "tarpit", InFile("a.rgo", []byte(src), text.Errorf(machine.Position{Line: line, Column: column}, "bad")))
	return out.String()
}

func TestCaret(t *testing.T) {
	for _, c := range []struct {
		name, src    string
		line, column int
		want         string
	}{
		{"plain", "1 END\r2 INK 1", 2, 3, "a.rgo:2:3: error: bad\n    2 INK 1\n      ^\n"},
		{"tab", "1\tINK", 1, 3, "a.rgo:1:3: error: bad\n    1    INK\n         ^\n"},
		{"wide", "始め INK", 1, 4, "a.rgo:1:4: error: bad\n    始め INK\n         ^\n"},
		{"combining", "e\u0301 INK", 1, 4, "a.rgo:1:4: error: bad\n    e\u0301 INK\n      ^\n"},
		{"control", "\x1b[2J X", 1, 6, "a.rgo:1:6: error: bad\n    \\x1b[2J X\n            ^\n"},
		{"past the end", "1 INC", 1, 6, "a.rgo:1:6: error: bad\n    1 INC\n         ^\n"},
		{"UTF-16", "\xff\xfea\x00b\x00", 1, 2, "a.rgo:1:2: error: bad\n    ab\n     ^\n"},
		{"no position", "1 END", 0, 0, "a.rgo: error: bad\n"},
		{"no such line", "", 1, 1, "a.rgo:1:1: error: bad\n"},
		{"clipped", strings.Repeat("a", 5000) + "X" + strings.Repeat("b", 5000), 1, 5001,
			"a.rgo:1:5001: error: bad\n    …" + strings.Repeat("a", 60) + "X" + strings.Repeat("b", 39) + "…\n" + strings.Repeat(" ", 65) + "^\n"},
	} {
		if got := draw(c.src, c.line, c.column); got != c.want {
			t.Errorf("%s: got\n%swant\n%s", c.name, got, c.want)
		}
	}
}

func TestCapKeepsErrors(t *testing.T) {
	var ds machine.Diagnostics
	for line := 1; line <= 30; line++ {
		ds.Add(machine.Note, machine.Position{Line: line, Column: 1}, "skipped")
	}
	ds.Add(machine.Error, machine.Position{Line: 31, Column: 1}, "bad")
	got := Style{}.diagnostics("f", nil, ds, MaxMessages)
	if strings.Count(got, "\n") != 21 || !strings.HasSuffix(got, "f:31:1: error: bad\nf: and 11 more messages\n") {
		t.Errorf("got\n%s", got)
	}
	if got := InFile("f", nil, ds).Error(); got != "f:31:1: error: bad" {
		t.Errorf("on one line: got %q", got)
	}
}

func TestOtherErrors(t *testing.T) {
	var out strings.Builder
	Error(&out, "tarpit", fmt.Errorf("--values: %w", &fs.PathError{Op: "open", Path: "a\x1b\n", Err: errors.New("gone")}))
	if want := "tarpit: --values: cannot open a\\x1b\\n: gone\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestColour(t *testing.T) {
	if StyleFor(new(strings.Builder)).Colour {
		t.Error("colour on what is no terminal")
	}
	red := Style{Colour: true}.Red("始m")
	if red != "\x1b[1;31m始m\x1b[0m" || PadRight(red, 5) != red+"  " || PadLeft(red, 4) != " "+red {
		t.Errorf("%q has width %d", red, Width(red))
	}
}

func FuzzDiagnostics(f *testing.F) {
	f.Add("1\tINK \x1b 始", 1, 4)
	f.Fuzz(func(t *testing.T, src string, line, column int) {
		for row := range strings.SplitSeq(draw(src, line%1000, column%100000), "\n") {
			if strings.ContainsFunc(row, unicode.IsControl) || Width(row) > excerptWidth+6 {
				t.Fatalf("unsafe or too wide: %q", row)
			}
		}
	})
}
