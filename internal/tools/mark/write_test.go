package mark

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
)

func TestDefuse(t *testing.T) {
	for s, want := range map[string]string{
		"ann.rgo": "ann.rgo", "=1+1.rgo": "'=1+1.rgo", "-a": "'-a", " @a": "' @a", "\t=a": `\t=a`, "＝a": "'＝a",
		"a;=b;c": "a;'=b;c", `a;"+b`: `a;'"+b`, "R1=3": "R1=3", "": "",
	} {
		if got := escapeFormulas(s); got != want {
			t.Errorf("%q: got %q, want %q", s, got, want)
		}
	}
}

func TestReportsKeepNamesAsText(t *testing.T) {
	all := must(cases.Parse([]byte(moveCases))).Cases
	failed := score(t, "=é<\x1b[2J.rgo", "1 END", moveCases, 99)
	r := classMarker{marker: marker{cases: all}}
	scores := []Score{failed, r.refuse(Invalid, "a < b"), r.blank(Interrupted)}

	var table, sheet, junit strings.Builder
	for _, err := range []error{WriteTable(&table, scores, 0), WriteCSV(&sheet, scores), WriteJUnit(&junit, scores, all)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	if written := table.String() + sheet.String() + junit.String(); strings.Contains(written, "\x1b") {
		t.Errorf("an escape got through: %q", written)
	}
	if want := "\uFEFFprogram,passed,total,percent,steps,size,status,remark\n'=é<\\x1b[2J.rgo,1,2,50,2,1,failed,"; !strings.HasPrefix(sheet.String(), want) {
		t.Errorf("got %q, want it to start %q", &sheet, want)
	}

	var read struct {
		Tests  int          `xml:"tests,attr"`
		Suites []junitSuite `xml:"testsuite"`
	}
	if err := xml.Unmarshal([]byte(junit.String()), &read); err != nil || read.Tests != 6 || len(read.Suites) != 3 {
		t.Fatalf("%v in:\n%s", err, &junit)
	}
	a, b, c := read.Suites[0], read.Suites[1], read.Suites[2]
	if a.Failures != 1 || a.Cases[0].Failure != nil || a.Cases[1].Failure.Message != failed.Failure.Message ||
		b.Errors != 2 || b.Cases[1].Error.Message != "a < b" || c.Skipped != 2 || c.Cases[0].Skipped == nil {
		t.Errorf("got:\n%s", &junit)
	}
	for _, note := range []*junitNote{a.Cases[1].Failure, b.Cases[1].Error, c.Cases[0].Skipped} {
		if note.Content != note.Message {
			t.Errorf("the message %q has the content %q", note.Message, note.Content)
		}
	}
	if root := `<testsuites name="tarpit test" tests="6" failures="1" errors="2">`; !strings.Contains(junit.String(), root) {
		t.Errorf("want only the attributes that the schema allows, %s, in:\n%s", root, &junit)
	}
}

func TestRemarksFitTheTerminal(t *testing.T) {
	const row, remark = "ann.rgo  1/2", "case 1 (R1=2): wanted R2=2, got R2=1"
	for columns, want := range map[int]string{
		0:  row + "  " + remark,
		50: row + "  " + remark,
		42: row + "  case 1 (R1=2): wanted R2=2,\n              got R2=1",
		30: row + "\n    case 1 (R1=2): wanted\n    R2=2, got R2=1",
	} {
		if got := withRemark(row, remark, columns); got != want {
			t.Errorf("in %d columns, got:\n%s\nwant:\n%s", columns, got, want)
		}
	}
}
