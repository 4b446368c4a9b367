package course

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math/big"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/tarpit/tarpit/internal/machines"
)

type files = map[string]string

func read(all files) ([]Exercise, []string, error) {
	folder := fstest.MapFS{}
	for name, content := range all {
		folder[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return Read(machines.All(), folder, "course")
}

// least returns the files that an exercise needs, with some others. The content "-" leaves a file out.
func least(folder string, others files) files {
	all := files{folder + "task.md": "# Title\n\nText.", folder + "start.rgo": "1 END", folder + "cases.csv": "in1,out1\n1,0\n"}
	for name, content := range others {
		all[name] = content
		if content == "-" {
			delete(all, name)
		}
	}
	return all
}

func echo() Exercise {
	return Exercise{
		ID: "echo-7hh2m0", Machine: "reustmann", Title: "Echo → out", Task: "Print the input.\n\nHint: `IN`.", Start: "H",
		Cases: "input,output\na,a\n", Hidden: `{"input":"xyz","output":"xyz"}`, Solution: "LIzHO]",
	}
}

func TestACourseIsReadInOrder(t *testing.T) {
	all := least("week-10/", least("week-2/", files{"README.md": "", ".git/task.md": "", "images/a.png": "", "week-2/notes.txt": "", "week-2/.DS_Store": ""}))
	exercises, notes, err := read(all)
	if err != nil || len(exercises) != 2 || exercises[0].ID != "week-2" || exercises[0].Title != "Title" || exercises[0].Task != "Text." {
		t.Fatalf("got %+v, %v", exercises, err)
	}
	if len(notes) != 2 || !strings.Contains(notes[0], "images") || !strings.Contains(notes[1], "notes.txt") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestOtherLayouts(t *testing.T) {
	for id, all := range map[string]files{"course": least("", nil), "one": least("zipped/one/", files{"__MACOSX/zipped/._one": ""})} {
		if exercises, _, err := read(all); err != nil || len(exercises) != 1 || exercises[0].ID != id {
			t.Errorf("got %+v, %v; want %s", exercises, err, id)
		}
	}
	exercises, notes, err := read(files{
		"a/Task.txt": "caf\xe9\r\nau lait", "a/Starter.WENTEL": "\xff\xfeN\x00O\x00P\x00", "a/cases.jsonl": "1", "a/cases.xlsx": "", "a/cases.hidden.csv": "2", "a/solution.txt": "3",
	})
	if err != nil {
		t.Fatal(err)
	}
	exercises[0].paths = nil
	want := Exercise{ID: "a", Machine: "wentel", Title: "a", Task: "café\nau lait", Start: "NOP", Cases: "1", Hidden: "2", Solution: "3"}
	if !reflect.DeepEqual(exercises[0], want) || !strings.Contains(fmt.Sprint(notes), "Windows-1252") {
		t.Errorf("got %+v with the notes %q", exercises[0], notes)
	}
}

func TestNamesToWhichAnEditorHasAddedTxt(t *testing.T) {
	exercises, notes, err := read(files{
		"a/task.md.txt": "Do it.", "a/start.rgo.txt": "1 END", "a/cases.csv.txt": "open", "a/cases.hidden.txt": "", "a/start.solution.txt": "secret",
	})
	if err != nil {
		t.Fatal(err)
	}
	exercises[0].paths = nil
	want := Exercise{ID: "a", Machine: "rodrego", Title: "a", Task: "Do it.", Start: "1 END", Cases: "open"}
	if !reflect.DeepEqual(exercises[0], want) || !strings.Contains(fmt.Sprint(notes), "no hidden cases") {
		t.Errorf("got %+v with the notes %q", exercises[0], notes)
	}
}

func TestBadFolders(t *testing.T) {
	for want, all := range map[string]files{
		"holds no exercise":       {"README.md": ""},
		"has no task file":        least("a/", files{"a/task.md": "-", "a/task.docx": ""}),
		"has no start file":       least("a/", files{"a/start.rgo": "-"}),
		"has no cases file":       least("", files{"cases.csv": "-"}),
		"save it as hidden.csv":   least("a/", files{"a/Hidden cases.xlsx": ""}),
		"keep one":                least("a/", files{"a/cases.jsonl": ""}),
		"does not name a machine": least("a/", files{"a/start.rgo": "-", "a/start.txt": ""}),
		"is for Reustmann":        least("a/", files{"a/solution.rm": ""}),
		"larger than the limit":   least("a/", files{"a/hidden.csv": strings.Repeat("1", MaxFile+1)}),
	} {
		if _, _, err := read(all); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestCheck(t *testing.T) {
	m, _ := machines.All().Lookup("reustmann")
	for _, c := range []struct {
		part          Part
		content, want string
		usable        bool
	}{
		{Task, "Any.", "", true},
		{Start, "LIzHO]", "passes every open case already", true},
		{Hidden, "input,output\nb,b\nc,d\n", "3:1: warning: the solution fails this case", true},
		{Solution, "LOOP\nIN\nOUTT\nHALT\n", "3:1: warning", true},
		{Cases, " \n", "at least one case", false},
		{Hidden, "in1,out1\n1,1\n", "these cases give registers", false},
		{Task, strings.Repeat("a", MaxFile+1), "larger than", false},
	} {
		e := echo()
		*e.field(c.part) = c.content
		r, err := e.Check(t.Context(), m, big.NewInt(1000))
		if got := r.Problems[c.part].Error(); err != nil || !strings.Contains(got, c.want) || (r.Cases != nil) != c.usable {
			t.Errorf("with the %s %.30q: %q, %v; want %q", c.part, c.content, got, err, c.want)
		}
		if c.want == "" && (!r.Solved || r.Open != 1 || r.Hidden != 1 || string(r.Cases.Cases[1].Input) != "xyz") {
			t.Errorf("a sound exercise gave %+v", r)
		}
	}
}

// The copies that teachers have saved must open for good.
func TestSavedCopiesOpenWhole(t *testing.T) {
	m, _ := machines.All().Lookup("reustmann")
	written, err := Zip(echo().Files(m))
	if err != nil {
		t.Fatal(err)
	}
	sample, err := os.ReadFile("testdata/version1.zip")
	if err != nil {
		t.Fatal(err)
	}
	for _, data := range [][]byte{written, sample} {
		archive, _ := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		exercises, notes, err := Read(machines.All(), archive, "copy.zip")
		if err != nil || len(notes) > 0 {
			t.Fatal(notes, err)
		}
		exercises[0].paths = nil
		if !reflect.DeepEqual(exercises, []Exercise{echo()}) {
			t.Errorf("got %+v", exercises)
		}
	}
}
