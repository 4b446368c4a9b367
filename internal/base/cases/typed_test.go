package cases

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// parseAs reads a file with types that are written as for --types.
func parseAs(t *testing.T, src, types string, opts Options) (*File, error) {
	t.Helper()
	opts.Auto = types == Auto
	if !opts.Auto {
		opts.Types = mustTypes(t, types)
	}
	return ParseWith([]byte(src), opts)
}

func mustTypes(t *testing.T, written string) Types {
	t.Helper()
	types, err := ParseTypes(written)
	if err != nil {
		t.Fatal(err)
	}
	return types
}

func typedDigest(file *File) string {
	parts := []string{file.Types.String()}
	for _, c := range file.Cases {
		parts = append(parts, fmt.Sprintf("%v>%v", c.Words.Input, c.Words.Output))
	}
	for _, w := range file.Warnings {
		parts = append(parts, fmt.Sprintf("%s@%s", w.Severity, w.Position))
	}
	return strings.Join(parts, " ")
}

func TestTypedFiles(t *testing.T) {
	for _, c := range []struct{ src, types, want string }{
		{`{"input1":[1,-2],"input2":7,"output1":true}`, "", "ints,int:bool [2 1 -2 7]>[1]"},
		{`[{"output1":5,"input":"a"}]`, "", "text:int [97 0]>[5]"},
		{`{"input":[],"output":[]} {"input":[-1],"output":[256]}`, "", "ints:ints [0]>[] [1 -1]>[256]"},
		{`{"input":[],"output":[]} {"input":["a",""],"output":["b",""]}`, "", "texts:texts [0]>[] [2 97 0 0]>[98 0 0]"},
		{`{"input":1,"output":""} {"input":2,"output":"4"} {"input":3,"output":"4\n-9"}`, "", "int:ints [1]>[] [2]>[4] [3]>[4 -9]"},
		{`{"input":1,"output":"4"}`, "", "int:text [1]>[52] warning@1:21"},
		{`{"input":1,"output":"true"}`, "", "int:text [1]>[116 114 117 101]"},
		{`{"input":"é\\n","output":2.0}`, "", "text:int [195 169 92 110 0]>[2]"},
		{"output2;Input 1;output1\r\nFALSE;[1 -2];ab\r\nTrue;[1, 2];\r\n", "", "ints:text,bool [2 1 -2]>[97 98 0 0] [2 1 2]>[0 1]"},
		{"input1\tinput2\toutput1\n 3\t+4,00\t\u22125\n\t\t\n\n", "", "int,int:int [3 4]>[-5]"},
		{"input1,output1\n,\n#,\\n\n a,b \n\n# note\n", Auto, "text:text [0]>[] [35 0]>[10] [32 97 0]>[98 32] note@3:1"},
		{"input,output\n1,\n2,4\n3,\"4\\n9\"\n4,\"1\n2\"", Auto, "int:ints [1]>[] [2]>[4] [3]>[4 9] [4]>[1 2]"},
		{"input,output\n1,\n2,4", Auto, "int:text [1]>[] [2]>[52] warning@2:3"},
		{"input,output\n007,0\n12,1", Auto, "text:int [48 48 55 0]>[0] [49 50 0]>[1] warning@2:1"},
		{"input,output\n007,12", "int:text", "int:text [7]>[49 50]"},
		{"input,output\n\"[\"\"a,\"\" \"\"\\n\\\\\\\"\"\"\"]\",[]", Auto, "texts:ints [2 97 44 0 10 92 34 0]>[]"},
		{"input,output\n[a],\\\n[],x\\y", Auto, "text:text [91 97 93 0]>[92] [91 93 0]>[120 92 121] warning@2:1"},
		{"input,output\n[],\n,", "texts:ints", "texts:ints [0]>[] [0]>[]"},
		{"output\n1\n2\n3O", Auto, ":text []>[49] []>[50] []>[51 79] warning@4:1"},
		{"input,output\n-2147483648,4294967295", Auto, "int:int [-2147483648]>[4294967295] note@2:13"},
		{"name,input1,input2,output1\na,1,2,3\nTotal,1,2,3", "", "int,int:int [1 2]>[3] [1 2]>[3] warning@3:1"},
	} {
		file, err := parseAs(t, c.src, c.types, Options{})
		if err != nil {
			t.Errorf("%q: %v", c.src, err)
		} else if got := typedDigest(file); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.src, got, c.want)
		}
	}
}

func TestTypedMistakes(t *testing.T) {
	narrow := Options{Width: 8}
	for _, c := range []struct {
		src, types string
		opts       Options
		want       string
	}{
		{"input1,input2,output1\n1,2,3\n1,2.5,3", "", Options{}, "3:3: error: input2, row 3: 2.5 is a fraction"},
		{"input;output\n[1 1.0E-4];1", Auto, Options{}, "input1, row 2: 1.0E-4 is a fraction"},
		{"input;output\n1;0,5", Auto, Options{}, "output1, row 2: 0,5 is a fraction"},
		{"input;output\n1;1,000", Auto, Options{}, "thousands"},
		{"input;output\n1;1E+15", Auto, Options{}, "rounded"},
		{`{"input":[1,0.5],"output":[1]}`, "", Options{}, "1:10: error: input1, row 1: 0.5 is a fraction"},
		{"input,output\n4294967296,1", Auto, Options{}, "input1, row 2: 4294967296 does not fit in a word of 32 bits"},
		{"input,output\n1," + strings.Repeat("9", 30), Auto, Options{}, "if the column is text"},
		{"input,output\n255,[-128 -129]", Auto, narrow, "output1, row 2: -129 does not fit in a word of 8 bits"},
		{"input,output\n200,1", Auto, Options{Width: 8, Offset: 128}, "200 with the offset 128 does not fit"},
		{"input,output\nz,1", Auto, Options{Width: 6}, "the byte 122 does not fit"},
		{"input,output\n[" + strings.Repeat("1 ", 256) + "],1", Auto, narrow, "the count 256 does not fit"},
		{"input,output\nx,1", "int:int", Options{}, `2:1: error: input1, row 2: "x" is not a whole number`},
		{"input,output\n1,", "int:int", Options{}, "output1, row 2: an empty cell is not a whole number"},
		{"input,output\n1,1", "int:bool", Options{}, "neither true nor false"},
		{"input,output\n[1 2,1", "ints:int", Options{}, "not a list of whole numbers"},
		{"input;output\n[1,,2];1", "ints:int", Options{}, "not a list of whole numbers"},
		{"input,output\n[a],1", "texts:int", Options{}, "not a text between double quotes"},
		{"input,output\n1,1", "int,int:int", Options{}, "has 1 input and 1 output, but the types int,int:int are for 2 and 1"},
		{"in1,out1\n1,1", "int:int", Options{}, "registers, which have no types"},
		{`{"output":{"1":1}}`, ":int", Options{}, "registers, which have no types"},
		{"input1,input3,output1\n1,2,3", "", Options{}, "no column input2"},
		{"input1,inptu2,output1\n1,2,3", "", Options{}, "did you mean input2 or in2?"},
		{"{\"output\":1}\n{\"output\":\"1\"}", "", Options{}, `2:11: error: output1, row 2: "1" is not a whole number`},
		{`{"output":1} {"output":null}`, "", Options{}, "not a whole number"},
		{`{"output":[[1]],"input":1}`, "", Options{}, "output1, row 1"},
		{`{"input":1,"output":"a\u0000"}`, "", Options{}, "the byte 0"},
		{`{"input":1,"output":"\ud800"}`, "", Options{}, "half a character"},
		{`{"input1":1,"input2":1,"output":1} {"input2":1,"output":1}`, "", Options{}, `1:36: error: this case has no "input1"`},
		{`{"input":1,"output":1} {"input":1,"input2":1,"output":1}`, "", Options{}, `has "input2", but the first case has not`},
		{`{"input2":1,"input2":1,"output":1}`, "", Options{}, "twice"},
	} {
		_, err := parseAs(t, c.src, c.types, c.opts)
		if _, ok := errors.AsType[machine.Diagnostics](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %s", c.src, err, c.want)
		}
	}
}

func gzipped(data []byte) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	w.Write(data)
	w.Close()
	return packed.String()
}

func TestWhatIsSkippedOrDoubtedIsSaid(t *testing.T) {
	const one = `{"input":"a","output":"b"}`
	for _, c := range []struct {
		src   string
		cases int
		want  string
	}{
		{gzipped([]byte("input,output\na,b")), 1, ""},
		{gzipped([]byte(one))[:20], 0, "gzip file is damaged"},
		{gzipped(make([]byte, 64<<20+1)), 0, "once it is unpacked, the file is larger"},
		{"# mine\n" + one + "\n  // more\n" + one, 2, "1:1: note: comments are skipped"},
		{"\n/* mine\n*/ [" + one + "]", 1, "2:1: note: comments are skipped"},
		{"// mine\n{\"input\":\"8\",\"output\":nul}", 0, "2:23: error: this is not valid JSON"},
		{"Here they are:\n\n```json\n" + one + "\n```\nDone.", 1, "3:1: note: only what stands between Markdown fences"},
		{"```csv\ninput,output\na,b\n```\n", 1, "1:1: note: only what stands between Markdown fences"},
		{"input,output\n```,a\n", 1, ""},
		{"- input: 8\n  output: 9\n", 0, "1:1: error: this is YAML"},
		{"---\ncases:\n  - {input: a, output: b}\n", 0, "3:1: error: this is YAML"},
		{"tests:\n- input:\n  - 1\n  output:\n  - 2\n", 0, "2:1: error: this is YAML"},
		{"Input:, Output:\na,b", 1, ""},
		{"input,output\na,b\n,\n,", 1, "3:1: note: rows of empty cells are skipped"},
		{"input,output\n#a,b", 1, "2:1: note: a row that starts with # is a case"},
		{"name,input,output\n#a,b\nx,y,z", 1, "2:1: note: rows that start with # and lack a cell are skipped"},
		{"input,output\na,b\\nc", 1, `2:3: note: \n is read as two characters`},
		{"name,in1,out2\na,1,2\nTotal:,1,2\n,,\n", 2, "3:1: warning: this last row looks like a total"},
		{"input,output\ntotal,a\ntotally,b", 2, ""},
		{"input,output\n1,2\n-3,4", 2, "add --types auto"},
		{"input1,output1\na,1\nb,3", 2, "add --types auto"},
		{"input,output\na,1\nb,3", 2, ""},
		{`{"input1":[1],"output1":[2]}`, 1, "add --types auto"},
		{`{"input":[1],"output":[2]}`, 1, ""},
		{"input1,input2,output1\n\"a\nb\",1,2\n\n\"c\nd\",1.5,3", 0, "6:4: error: input2, row 4: 1.5 is a fraction"},
		{`[{"input":1,"output":2},{"input":1,"output":2.5}]`, 0, "1:45: error: output1, row 2: 2.5 is a fraction"},
		{"input1,input2,output1\n[true],1,2\n[true false],1,2", 2, "2:1: warning: input1, row 2: this column is read as text, brackets too"},
		{"input1,input2,output1\n[[1] [2]],1,2", 1, "2:1: warning: input1, row 2: this column is read as text, brackets too"},
		{"input1,input2,output1\n[()],1,2\n(),1,2", 2, ""},
		{"input1;input2;output1\n1\u00a0200;1;2\n5;1;2", 0, "may be a fraction or have its thousands marked"},
		{"input1;input2;output1\n1 200;1;2\n5 6;1;2\n7 8;1;2", 3, ""},
		{"input1,input2,output1\n1,2,3\nn/a,2,3", 2, "3:1: warning: input1, row 3: this cell makes the whole column text"},
		{"input1,input2,output1\n" + strings.Repeat("1,2,3\n1,2,3\n1,,3\n", 200), 600, "4:3: warning: input2, row 4: this cell makes the whole column text"},
		{"input1,input2,output1\n1,2,\n3,4,", 2, "2:5: warning: output1, row 2: every cell of this column is empty"},
		{`{"input1":"-5","input2":"a","output1":6}`, 1, "1:11: warning: input1, row 1: the numbers of this column stand between quotes"},
		{"input0,output0\n1,2", 0, "did you mean input1, as columns count from 1, or the register in0?"},
	} {
		file, err := Parse([]byte(c.src))
		count, said := 0, fmt.Sprint(err)
		if err == nil {
			count, said = len(file.Cases), file.Warnings.Error()
		}
		if count != c.cases || !strings.Contains(said, c.want) || c.want == "" && said != "" {
			t.Errorf("%.60q: got %d cases and %q, want %d and %q", c.src, count, said, c.cases, c.want)
		}
	}
}

// randomValue returns a value as JSON has it, and as the tables of the benchmark suites do.
func randomValue(r *rand.Rand, t Type) (value any, inTable string) {
	switch t {
	case Int:
		n := r.IntN(2_000_001) - 1_000_000
		return n, fmt.Sprint(n)
	case Bool:
		b := r.IntN(2) == 0
		return b, fmt.Sprint(b)
	case Text:
		letters := []rune(" ,;\"\\\t\n#[]07aé😀")
		s := ""
		for range r.IntN(5) {
			s += string(letters[r.IntN(len(letters))])
		}
		return s, strings.ReplaceAll(s, "\n", `\n`)
	}
	list, items := []any{}, []string{}
	for range r.IntN(4) {
		item, _ := randomValue(r, map[Type]Type{Ints: Int, Texts: Text}[t])
		written, _ := json.Marshal(item)
		list, items = append(list, item), append(items, string(written))
	}
	return list, "[" + strings.Join(items, " ") + "]"
}

// Random values give the same words from a table, from JSON and from a program's input, and are printed as they were given.
func TestValuesSurviveEveryRoute(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		var columns []Type
		for range 2 + r.IntN(4) {
			columns = append(columns, Type(r.IntN(5)))
		}
		inputs := 1 + r.IntN(len(columns)-1)
		e := Encoding{NewTypes(columns[:inputs], columns[inputs:]), 22 + r.IntN(11), int64(r.IntN(3)-1) * 1000}
		var header []string
		ins, outs := e.Types.Columns(Words{})
		for _, c := range slices.Concat(ins, outs) {
			header = append(header, c.Name)
		}

		var lines, table strings.Builder
		rows := csv.NewWriter(&table)
		rows.Comma = []rune(",;\t")[r.IntN(3)]
		rows.UseCRLF = r.IntN(2) == 0
		rows.Write(header)
		var values [][]any
		for range 30 {
			object, row, list := map[string]any{}, []string{}, []any{}
			for i, column := range columns {
				value, inTable := randomValue(r, column)
				object[header[i]] = value
				row, list = append(row, inTable), append(list, value)
			}
			json.NewEncoder(&lines).Encode(object)
			rows.Write(row)
			values = append(values, list)
		}
		rows.Flush()

		fromJSON, err := parseAs(t, lines.String(), Auto, Options{})
		fromTable, tableErr := parseAs(t, table.String(), Auto, Options{})
		if err != nil || tableErr != nil || fromJSON.Types != e.Types || fromTable.Types != e.Types || len(fromTable.Cases) != len(values) {
			t.Fatalf("seed %d, %v: %v, %v\n%s", seed, e.Types, err, tableErr, &table)
		}
		for i, c := range fromJSON.Cases {
			input, output := e.Cut(c.Words)
			given := e.Types.InputValues(c.Words)
			read, err := e.ReadInput([]byte(strings.Join(given, " ")))
			printed, _ := json.Marshal(slices.Concat(given, e.WrittenValues(output)))
			wanted, _ := json.Marshal(values[i])
			if err != nil || !slices.Equal(read, input) || !bytes.Equal(printed, wanted) || !reflect.DeepEqual(c.Words, fromTable.Cases[i].Words) {
				t.Fatalf("seed %d, %v, %s: read %v, %v; printed %s; words %v and %v", seed, e, wanted, read, err, printed, c.Words, fromTable.Cases[i].Words)
			}
		}
	}
}

func TestColumnsAndOffsets(t *testing.T) {
	e := Encoding{mustTypes(t, "ints,text,bool:texts,ints"), 8, 128}
	words := Words{[]int64{2, 1, -2, 97, 0, 1}, []int64{1, 98, 0, -128, 5}}
	for _, c := range [][2]string{
		{fmt.Sprint(e.Types.Columns(words)), "[{input1 ints [2 1 -2]} {input2 text [97 0]} {input3 bool [1]}] [{output1 texts [1 98 0]} {output2 ints [-128 5]}]"},
		{fmt.Sprint(e.Shift(words)), "{[2 129 126 97 0 1] [1 98 0 0 133]}"},
		{fmt.Sprint(Encoding{e.Types, 8, 0}.Cut(words)), "[2 1 254 97 0 1] [1 98 0 128 5]"},
		{fmt.Sprint(e.Types.InputValues(words), "; ", e.Types.OutputValues(words)), `[1, -2], "a", true; ["b"], [-128, 5]`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestAnyWordsCanBePrinted(t *testing.T) {
	for _, c := range []struct {
		types  string
		offset int64
		words  []uint32
		want   string
	}{
		{":int", 0, nil, "nothing"},
		{":int", 0, []uint32{2047, 2048}, "2047, -2048"},
		{":ints", 2048, []uint32{0, 4095}, "[-2048, 2047]"},
		{":ints", -9000, []uint32{0, 4095}, "[9000, 8999]"},
		{":bool", 0, []uint32{2}, "2"},
		{":text", 0, []uint32{27, 0, 300, 0xc3, 'a', 0x80, 0xe2, 0x80, 0xae, 0xc3}, `"\u001b\u0000\ufffd\ufffda\ufffd\u202e\ufffd"`},
		{":ints,text", 0, []uint32{9, 1}, "[1]"},
		{":text,ints", 0, []uint32{0}, `"", []`},
		{":texts", 0, []uint32{'a', 0, 'b'}, `["a", "b"]`},
	} {
		if got := (Encoding{mustTypes(t, c.types), 12, c.offset}).WrittenValues(c.words).String(); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestInputMistakes(t *testing.T) {
	e := Encoding{Types: mustTypes(t, "int,texts:int"), Width: 8}
	for input, want := range map[string]string{
		"":            `the input is empty, but the program takes 2 values (int,texts), such as 12 ["a", "b"]`,
		"1":           "has 1 value",
		"1 [] 2":      `goes on with "2"`,
		"256 []":      "input1: 256 does not fit",
		`1 ["a]`:      "input2: ",
		`1 "a"`:       "not a list of texts",
		`1 ["\q"]`:    "backslash",
		"1,\n[\"]\"]": "<nil>",
	} {
		if _, err := e.ReadInput([]byte(input)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", input, err, want)
		}
	}
}

func FuzzTyped(f *testing.F) {
	f.Add("input1,input2,output1\n[1 2],\"[\"\"a\"\"]\",x\\n\n")
	f.Add("# c\n" + `{"input1":[1],"input2":true,"output1":["a"],"output2":"1\n2"}`)
	f.Fuzz(func(t *testing.T, src string) {
		file, err := ParseWith([]byte(src), Options{Auto: true})
		if err != nil || file.Kind != Values {
			return
		}
		e := Encoding{Types: file.Types, Width: file.Width()}
		for _, c := range file.Cases {
			input, _ := e.Cut(c.Words)
			read, err := e.ReadInput([]byte(strings.Join(e.Types.InputValues(c.Words), " ")))
			if _, jsonErr := json.Marshal(e.Types.OutputValues(c.Words)); err != nil || jsonErr != nil || !slices.Equal(read, input) {
				t.Fatal(c.Words, read, err, jsonErr)
			}
		}
	})
}

// BenchmarkTyped shows that time and memory grow in step with the file.
func BenchmarkTyped(b *testing.B) {
	for _, format := range []struct{ name, header, row string }{
		{"csv", "input1,input2,output1\n", "[%d -7 12],%d,true\n"},
		{"jsonl", "", `{"input1":[%d,-7,12],"input2":%d,"output1":true}` + "\n"},
	} {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(format.name, "/", n), func(b *testing.B) {
				src := []byte(format.header)
				for i := range n {
					src = fmt.Appendf(src, format.row, i%100, i%1000)
				}
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Parse(src); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestBothTokenizersAgree(t *testing.T) {
	const src = `{"a\"\u00e9" : [ -1.5e+3,true,false , null,{ },[]],"":"é\\"}` + "\n[0]7 "
	if !isValidJSON(src) || isValidJSON(src+"{") {
		t.Fatal("validity is misjudged")
	}
	fast, plain := newTokenizer(src, true), newTokenizer(src, false)
	for {
		got, err := fast.Token()
		want, wantErr := plain.Token()
		if got != want || err != wantErr || err == nil && fast.InputOffset() != plain.InputOffset() {
			t.Fatalf("at %d: got %v, %v, want %v, %v", plain.InputOffset(), got, err, want, wantErr)
		}
		if err != nil {
			return
		}
	}
}
