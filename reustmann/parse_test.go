package reustmann

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		src  string
		opts ParseOptions
		form Form
		want []uint32
	}{
		{"", ParseOptions{}, Short, nil},
		{"IOH\n", ParseOptions{}, Short, []uint32{3, 4, 2}},
		{"IOH\r\n", ParseOptions{}, Short, []uint32{3, 4, 2}},
		{"I\n\n", ParseOptions{}, Short, []uint32{3, 10}},
		{"\xef\xbb\xbfH", ParseOptions{}, Short, []uint32{2}},
		{"\xff\xfeI\x00H\x00", ParseOptions{}, Short, []uint32{3, 2}},
		{"\xef\xbb\xbfH\n", ParseOptions{Raw: true}, Short, []uint32{0xef, 0xbb, 0xbf, 2, 10}},
		{"a b", ParseOptions{}, Short, []uint32{'a', 32, 35}},
		{"a", ParseOptions{Rank: Rank{Width: 6}}, Short, []uint32{'a' & 63}},
		{"OUT", ParseOptions{}, Short, []uint32{4, 'U', 36}},
		{"OUT", ParseOptions{Form: Long}, Long, []uint32{4}},
		{"in\r\n  Out // print\rHALT", ParseOptions{}, Long, []uint32{3, 4, 2}},
		{"IN\nOUT\n", ParseOptions{Form: Short}, Short, []uint32{3, 'N', 10, 4, 'U', 36}},
		{`.word 010, 0x10 0b10 ',' "a//\n" // data`, ParseOptions{}, Long, []uint32{10, 16, 2, ',', 'a', '/', '/', 10}},
		{".width 16\n.word 'é' \"é\"", ParseOptions{}, Long, []uint32{0xe9, 0xc3, 0xa9}},
	} {
		p, err := Parse([]byte(c.src), c.opts)
		if err != nil {
			t.Errorf("%q: %v", c.src, err)
		} else if p.Form() != c.form || !slices.Equal(p.Words(), c.want) {
			t.Errorf("%q: got %s form %v, want %s form %v", c.src, p.Form(), p.Words(), c.form, c.want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for src, want := range map[string]string{
		"IN\nOTU\nHALT":          `2:1: error: "OTU" is not an instruction; did you mean OUT? (if this is short form, say so with --from short)`,
		"IN\nOUT 3\nHALT":        "2:5: error: OUT takes nothing after it",
		"IN\n72\nHALT":           "2:1: error: \"72\" is not an instruction; to store data",
		".word 256":              "1:7: error: 256 does not fit in a word of 8 bits",
		".word -1":               `1:7: error: "-1" is not a whole number`,
		".word \"open":           "1:7: error: this cannot be read",
		"NOP\n.word":             "2:1: error: .word needs something",
		".width 5":               "1:8: error: .width needs a whole number from 6 to 32",
		".length 4294967297":     "1:9: error: .length needs a whole number from 1 to 4294967296",
		".length 4\n.length 4":   "2:1: error: .length was already given on line 1",
		".length 1\nIN\nOUT":     "3:1: error: the program has 2 words, but the memory holds only 1",
		".version 3":             "1:10: error: this Tarpit reads versions 1 and 2",
		strings.Repeat(";", 300): "1:257: error: the program has 300 words, but the memory holds only 256; it needs a length L of at least 300",
	} {
		_, err := Parse([]byte(src), ParseOptions{})
		if found, ok := errors.AsType[machine.Diagnostics](err); !ok || !strings.HasPrefix(found[0].String(), want) {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
}

func TestAnAskedRankOverrulesTheSourceWithAWarning(t *testing.T) {
	p := must(Parse([]byte(".length 64\n.width 12\nHALT"), ParseOptions{Rank: Rank{Length: 100}}))
	if p.Rank() != (Rank{100, 12}) || len(p.Warnings()) != 1 {
		t.Errorf("got %v with warnings %v", p.Rank(), p.Warnings())
	}
}

func TestTrailingSpaceInShortFormGetsAWarning(t *testing.T) {
	for src, want := range map[string]string{
		"IOH \n":  "1:4: warning: the white space at the end is part of the program: ' ' loads as LOOP",
		"IOH\n\n": `1:4: warning: the white space at the end is part of the program: '\n' loads as SPTGT`,
		"I OH\n":  "",
	} {
		if got := must(Parse([]byte(src), ParseOptions{})).Warnings().Error(); got != want {
			t.Errorf("%q: got %q, want %q", src, got, want)
		}
	}
}

// checkFormats checks that long form loads back the same, and short form too unless Losses says otherwise.
func checkFormats(t *testing.T, p *Program) {
	for _, form := range []Form{Long, Short} {
		src := must(p.Format(form))
		back, err := Parse(src, ParseOptions{})
		same := err == nil && slices.Equal(back.words, p.words) && back.rank == p.rank
		if lossy := len(p.Losses(form)) > 0; same == lossy {
			t.Fatalf("%v at %v is written as %q, with losses %v, and loads back as %+v, %v", p.words, p.rank, src, p.Losses(form), back, err)
		}
	}
}

func TestFormatsLoadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		rank := pick(r, Rank{DefaultLength, DefaultWidth}, randomRank(r))
		checkFormats(t, must(NewProgram(randomWords(r, rank), rank)))
	}
}

func TestSavedProgramOfVersion1(t *testing.T) {
	p := must(Parse(must(os.ReadFile("testdata/version1.rm")), ParseOptions{}))
	if want := []uint32{3, 27, 45, 4095, 'H', 'i', '\\', 0, 2}; p.Rank() != (Rank{1000, 12}) || !slices.Equal(p.Words(), want) {
		t.Errorf("got %v at %v", p.Words(), p.Rank())
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("IN\n.word 'a', \"b\\n\" 0x7 // c\n.length 9\n.width 7"))
	f.Add([]byte("LIz1]"))
	f.Fuzz(func(t *testing.T, src []byte) {
		p, err := Parse(src, ParseOptions{})
		if err == nil {
			checkFormats(t, p)
		} else if _, ok := errors.AsType[machine.Diagnostics](err); !ok {
			t.Errorf("the error is no Diagnostics: %v", err)
		}
	})
}
