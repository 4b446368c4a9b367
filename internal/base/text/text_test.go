package text

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/machine"
)

func TestDecode(t *testing.T) {
	for src, want := range map[string]string{
		"plain":                         "plain",
		"\xef\xbb\xbfé":                 "é",
		"\xff\xfea\x00\x3d\xd8\x00\xde": "a😀",
		"\xfe\xff\x00a\x00\xe9":         "aé",
		"\xff\xfe\x00\x00a\x00\x00\x00": "a",
		"a\x00b\x00":                    "ab",
		"\x00a\x00b":                    "ab",
		"caf\xe9 \x93x\x94 é \x81":      "café “x” é \u0081",
		"\xff\xfea\x00\n\x00b\x00c":     "2:2: error: the file is UTF-16 text, but is damaged or cut short here; save it again as UTF-8",
		"\xff\xfe\x3d\xd8a\x00":         "1:1: error: the file is UTF-16 text, but is damaged or cut short here; save it again as UTF-8",
	} {
		got, err := Decode([]byte(src))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("Decode(%q) = %q, want %q", src, got, want)
		}
	}
}

func TestLinesAndFields(t *testing.T) {
	var got []string
	for number, line := range Lines("é\u00a0b\r\n\r  c \nd\n") {
		got = append(got, fmt.Sprint(Fields(number, line)))
	}
	if want := "[{é 1:1} {b 1:3}]|[]|[{c 3:3}]|[{d 4:1}]"; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if at := PositionAt([]byte("a\r\nb\réx"), 7); at != (machine.Position{Line: 3, Column: 2}) {
		t.Errorf("PositionAt = %v, want 3:2", at)
	}
}

func TestShowing(t *testing.T) {
	for _, c := range [][2]string{
		{Printable("é\x1b[2J\n\xff\u202e"), `é\x1b[2J\n\xff\u202e`},
		{Clip("ééé", 3), "ééé"},
		{Clip("éééé", 3), "éé…"},
		{Count(1, "step") + Count(0, "step"), "1 step0 steps"},
		{Suggest("otu", []string{"IN", "OUT"}), "OUT"},
		{Suggest("tragte", []string{"TARGET"}), "TARGET"},
		{Suggest("step", []string{"DEB", "END"}), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessStreamIsRefused(t *testing.T) {
	if _, err := ReadAll(endless{}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\x1b\x00"))
	f.Fuzz(func(t *testing.T, src []byte) {
		if s, _ := Decode(src); !utf8.ValidString(s) {
			t.Errorf("Decode gave %q", s)
		}
		if s := Printable(string(src)); strings.ContainsFunc(s, unicode.IsControl) {
			t.Errorf("Printable gave %q", s)
		}
	})
}
