package cases

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/tarpit/tarpit/machine"
)

// digest returns the cases of a file on one line, followed by its warnings.
func digest(file *File) string {
	var parts []string
	for _, c := range file.Cases {
		if file.Kind == Bytes {
			parts = append(parts, fmt.Sprintf("%s%q>%q", c.Name, c.Input, c.Output))
		} else {
			parts = append(parts, c.Name+ShowRegisters(c.Given)+">"+ShowRegisters(c.Wanted))
		}
	}
	for _, w := range file.Warnings {
		parts = append(parts, fmt.Sprintf("%s@%s", w.Severity, w.Position))
	}
	return strings.Join(parts, "; ")
}

const product = "R1=3 R2=4>R3=12"

var accepted = []struct{ src, want string }{
	{`{"input":"ab","output":[98,97]}` + "\r\n\r\n" + `{"output":""}`, `"ab">"ba"; "">""`},
	{"[\n{\"Input\": [], \"OUTPUT1\": \"é\", \"name\": \"n\", \"notes\": {\"a\": [1]}}\n]\n", `n"">"é"`},
	{`{"input":"a","output":"b","weight":2} {"input":"a","output":"b","weight":2}`, `"a">"b"; "a">"b"; warning@1:27`},
	{`{"input":{"2":4.0,"R1":"3"},"output":{"3":12}}`, product},
	{`{"input":{},"output":{"9223372036854775807":100000000000000000000000000001}}`, "all empty>R9223372036854775807=100000000000000000000000000001"},
	{"in1,in2,out3\n3,4,12", product},
	{"\xef\xbb\xbfsep=;\r\nTimes, \"easy\";;\r\n;;\r\nIN 2;In_1;OUT R3;\r\n\r\n4;3,00;\"12\";\r\n;;;\r\n", product + "; note@2:1"},
	{"sep=|\nin1|in2|out3\n3|4|12", product},
	{"Input,,Output\nin1,in2,out3\n3,4,12", product + "; note@1:1"},
	{"name\tin1\tin2\tout3\tnotes\rn \t 3\t04\t12\r# the end", "n" + product},
	{"\xff\xfeo\x00u\x00t\x001\x00\n\x007\x00", "all empty>R1=7"},
	{",in1,in2,out3,points\n0,3,4,12,5", product + "; warning@1:15; warning@2:1"},
	{"in1,out2,out3\n,1,", "all empty>R2=1; warning@2:4"},
	{"input1,output1\n a ,\"b,\"\"\r\n\"\n,\n\"\",\"\"\nx\"y,\n , ", `" a ">"b,\"\n"; "">""; "x\"y">""; " ">" "; note@4:1`},
	{"input, output\nab,    \" ba\" \nc ,  d", `"ab">" ba"; "c">"d"`},
	{"input;output\n1,5;caf\xe9\ninput;output\n[1];x", `"1,5">"café"; "[1]">"x"; warning@2:8; note@3:1; warning@4:1`},
}

func TestAccepted(t *testing.T) {
	for _, c := range accepted {
		file, err := Parse([]byte(c.src))
		if err != nil {
			t.Errorf("%q: %v", c.src, err)
		} else if got := digest(file); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.src, got, c.want)
		}
	}
}

var refused = []struct{ src, at, words string }{
	{"", "1:1", "no cases"},
	{"[]", "1:1", "no cases"},
	{"input,output\n", "1:1", "no cases"},
	{"3,4,12\n", "1:1", "header"},
	{"PK\x03\x04abc", "1:1", "a spreadsheet as CSV"},
	{`{"input":"a","ouput":"b"}`, "1:14", `"ouput" is not known`},
	{`{"in1":3,"output":{}}`, "1:2", `"in1" is not known`},
	{`{"stdin":"a","output":"b"}`, "1:1", `no "input"`},
	{`{"input":"a"}`, "1:1", `no "output"`},
	{`{"output":"a","output":"b"}`, "1:15", "twice"},
	{`{"output":{"1":1,"01":2}}`, "1:18", "twice"},
	{`{"output":{"x":1}}`, "1:12", "not a register"},
	{`{"output":{"1":-1}}`, "1:16", "below 0"},
	{`{"output":{"1":1e3}}`, "1:16", "rounded"},
	{`{"output":{"1":null}}`, "1:16", "whole number"},
	{"{\"output\":\"é\"}\r{\"output\":[1, null]}", "2:15", "0 to 255"},
	{`{"output":null}`, "1:11", "should stand here"},
	{`{"output":"\ud800"}`, "1:11", "half a character"},
	{`{"input":"a","output":{"1":1}}`, "1:23", "cannot hold both"},
	{"{\"output\":\"a\"}\n{'output':1}", "2:2", "not valid JSON"},
	{`[{"output":"a"}`, "1:15", "ends in the middle"},
	{`[["a","b"]]`, "1:2", "a case should stand here"},
	{`{"notes":` + strings.Repeat("[", 200), "1:110", "nested"},
	{"in1,inn2,out3\n1,2,3", "1:5", "did you mean in2?"},
	{"in1,R2,out3\n1,2,3", "1:5", "in2 or out2"},
	{"input1,input2,output3\n1,2,3", "1:15", `for registers write "in1"`},
	{"inptu,output\na,b", "1:1", "did you mean input?"},
	{"question,output\na,b", "1:1", "not known"},
	{"in1,in2\n1,2", "1:1", "no column holds"},
	{"in1,IN1,out1\n1,2,3", "1:5", "already"},
	{"input,out1\n1,2", "1:7", "column of registers"},
	{"1,2\nin1,out1\n1,2", "1:1", "above the header"},
	{"in1;out1\n1,000;2", "2:1", "more than one way"},
	{"in1,out1\n1.000,2", "2:1", "more than one way"},
	{"in1,out1\n1 000,2", "2:1", "more than one way"},
	{"in1,out1\n1,1,000", "2:5", "no header"},
	{"in1,out1\n1,1.5E+10", "2:3", "rounded"},
	{"in1,out1\n1,2.5", "2:3", "not a whole number"},
	{"in1,out1\n#REF!,2", "2:1", "not a number"},
	{"in1,out1\n1," + strings.Repeat("9", maxDigits+1), "2:3", "digits"},
	{"in1,out1\n1,", "2:1", "no wanted result"},
	{"in1,out1\n1;2", "2:1", "has 1 cell,"},
	{"input,output\na,\"b\nc,d\n", "2:3", "must end with one"},
}

func TestRefused(t *testing.T) {
	for _, c := range refused {
		_, err := Parse([]byte(c.src))
		var ds machine.Diagnostics
		errors.As(err, &ds)
		found := false
		for _, d := range ds {
			found = found || d.Severity == machine.Error && d.Position.String() == c.at && strings.Contains(d.Message, c.words)
		}
		if !found {
			t.Errorf("%.60q: got %v, want %q at %s", c.src, err, c.words, c.at)
		}
	}
}

func TestTasks(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/tasks/*.jsonl")
	if len(paths) == 0 {
		t.Fatal("no tasks")
	}
	for _, path := range paths {
		src, _ := os.ReadFile(path)
		file, err := Parse(src)
		if lines := strings.Count(string(src), "\n"); err != nil || len(file.Cases) != lines || file.Cases[lines-1].At.Line != lines {
			t.Errorf("%s: not one case a line: %v", path, err)
		}
	}
}

func TestShow(t *testing.T) {
	for _, c := range [][2]string{
		{ShowBytes([]byte("é\"\n")), `"é\"\n"`},
		{ShowBytes([]byte{27, 65}), "[27 65]"},
		{ShowBytes(make([]byte, 99)), "[" + strings.Repeat("0 ", 20) + "…]"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range accepted {
		f.Add([]byte(c.src))
	}
	for _, c := range refused {
		f.Add([]byte(c.src[:min(len(c.src), 200)]))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		file, err := Parse(src)
		var ds machine.Diagnostics
		if err == nil {
			ds = file.Warnings
			if file.Kind == "" || digest(file) == "" {
				t.Fatalf("accepted as %+v", file)
			}
		} else if !errors.As(err, &ds) {
			t.Fatalf("the error has type %T", err)
		}
		for _, d := range ds {
			if strings.ContainsFunc(d.Message, unicode.IsControl) {
				t.Fatalf("unsafe message %q", d.Message)
			}
		}
	})
}

// BenchmarkParse shows that the time for a case does not grow with the file.
func BenchmarkParse(b *testing.B) {
	for _, format := range []struct{ name, head, row, tail string }{
		{"csv", "in1,in2,out3\n", "123,456,56088\n", ""},
		{"array", "[", `{"input":[1,2,3,4],"output":"dcba"},`, `{"output":""}]`},
	} {
		for _, n := range []int{10_000, 100_000} {
			src := []byte(format.head + strings.Repeat(format.row, n) + format.tail)
			b.Run(fmt.Sprint(format.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					if _, err := Parse(src); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/case")
			})
		}
	}
}
