package link

import (
	"bytes"
	"os"
	"reflect"
	"strings"
	"testing"
)

func TestVersion1LinksAreReadAndWritten(t *testing.T) {
	data, err := os.ReadFile("testdata/links-v1.txt")
	if err != nil {
		t.Fatal(err)
	}
	for i, fragment := range strings.Fields(string(data)) {
		proj, err := Read(fragment)
		if want := []string{"Move → R2", "Echo"}[i]; err != nil || proj.Name != want {
			t.Fatalf("got %+v, %v; want the name %q", proj, err, want)
		}
		written, _ := Write(proj)
		if again, err := Read(written); err != nil || !reflect.DeepEqual(again, proj) {
			t.Errorf("%+v came back as %+v, %v", proj, again, err)
		}
	}
}

func TestVersion2LinksAreReadAndWritten(t *testing.T) {
	data, err := os.ReadFile("testdata/links-v2.txt")
	if err != nil {
		t.Fatal(err)
	}
	task := &Task{Title: "Echo → out", Text: "Print the input.\n\nHint: `IN`.", Start: "H", Cases: "input,output\na,a\n"}
	for i, want := range []Project{
		{Machine: "reustmann", Name: task.Title, Source: "H", Exercise: "echo-7hh2m0", Task: task},
		{Machine: "reustmann", Name: task.Title, Source: "LIzHO]", Input: "a", Exercise: "echo-7hh2m0", Task: task, Author: "Student One"},
	} {
		written, _ := Write(want)
		for _, fragment := range []string{strings.Fields(string(data))[i], written} {
			if got, err := Read(fragment); err != nil || !reflect.DeepEqual(got, want) || !strings.HasPrefix(fragment, "v2.") {
				t.Errorf("%s holds %+v, %v; want %+v", fragment, got, err, want)
			}
		}
	}
	if plain, _ := Write(Project{Source: "H", Exercise: "01-move"}); !strings.HasPrefix(plain, "v1.") {
		t.Errorf("older playgrounds cannot open %s", plain)
	}
}

func FuzzEscape(f *testing.F) {
	f.Add([]byte("é\\n\n\x00\xff\\x41\u202e\ufffd"))
	f.Fuzz(func(t *testing.T, data []byte) {
		Unescape(string(data))
		if typed := Escape(data); !bytes.Equal(Unescape(typed), data) || strings.ContainsAny(typed, "\r\n") {
			t.Errorf("%q is typed as %q, which reads as %q", data, typed, Unescape(typed))
		}
	})
}
