package wentel

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

func hexOf(p *Program) string {
	var digits strings.Builder
	for _, cell := range p.Cells() {
		fmt.Fprintf(&digits, "%x", cell)
	}
	return digits.String()
}

func TestCells(t *testing.T) {
	for src, want := range map[string]string{
		"0100 0101 ; comment\n01\n10 // another":       "456",
		"nop\nHere\nINC\nDEC\nLEFT\nRIGHT\nOUT0\nOUT1": "03456789",
		"DEV10\ndev15":                                       "af",
		"POINT 0x1f\nJEQ 0b11 255":                           "21f103ff",
		"a: JEQ b, a\nb: NOP":                                "1fffa0",
		"a: b: POINT a+2\nPOINT b - 1":                       "2fc2f9",
		"x = 17\nPOINT x+1\nPOINT y\ny = 2":                  "212202",
		"größe:\n  .address größe, 1":                        "fc01",
		".data 1, 2 15\n.zero 3\n.zero 0":                    "12f000",
		`.print "#", "\x01" # comment`:                       "8898889988888889",
		".word-size 4\na: JEQ 1, a":                          "11d",
		"a: POINT a\n.WORD-SIZE 12\n.cells 300\n.wentel 1":   "2128",
		".cells 10\nPOINT 200":                               "2c8",
		"\uFEFFINC\u00a0# saved on Windows\r\nDEC\rLEFT\r\n": "456",
	} {
		if got := hexOf(parse(t, src, ParseOptions{})); got != want {
			t.Errorf("%q: got %s, want %s", src, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for src, want := range map[string]string{
		"0100 0120":                      `1:8: error: "2" is not a bit`,
		"0100\n010 0100":                 "2:1: error: every cell needs 4 bits",
		"0100\n0101\nINC":                `3:1: error: "I" is not a bit`,
		strings.Repeat("0000", 257):      "1:1025: error: the program has 257 cells, but memory has only 256; it needs a word size of at least 12",
		"INC\n  RIHGT":                   `2:3: error: "RIHGT" is not an instruction; did you mean RIGHT?`,
		"INC\nDEC\n0100":                 "3:1: error: a line of assembly cannot start with a digit",
		"print \"a\"":                    "1:1: error: \"print\" is not an instruction; did you mean .print?",
		".org 3":                         `1:1: error: ".org" is not a directive`,
		"JEQ 1":                          "1:6: error: the address to jump to is missing here",
		"INC 1":                          `1:5: error: "1" is too much for this line`,
		"again: JEQ 0, agian":            `1:15: error: there is no label "agian"; did you mean "again"?`,
		"a: NOP\na = 1":                  `2:1: error: the name "a" is already taken on line 1`,
		"JEQ 0, end\nend:":               `1:8: error: the label "end" stands after the last cell`,
		"a: POINT a+3":                   "1:10: error: this comes to 256",
		"POINT 256":                      "1:7: error: the address 256 does not fit in a word of 8 bits",
		".data 16":                       `1:7: error: "16" is too large for a cell's value`,
		".data 99999999999999999999999":  "1:7: error: \"99999999999999999999999\" is too large",
		".data 0101":                     `1:7: error: "0101" could be bits or a decimal number`,
		".data 1,":                       "1:9: error: a cell's value is missing here",
		".print “a”":                     "1:8: error: expected a text in straight double quotes",
		".print \"a":                     "1:8: error: this text has no closing quote",
		".word-size 6":                   "1:12: error: the word size must be",
		".cells 0":                       "1:8: error: memory must have at least 1 cell",
		".cells 300":                     "1:8: error: a word of 8 bits can address only 256 cells",
		".cells 8\n.cells 9":             "2:8: error: .cells was already given as 8 on line 1",
		".cells 4\nNOP\nJEQ 0, 0":        "3:1: error: the program has 6 cells, but memory has only 4",
		".wentel 2":                      "1:9: error: this is version 2 of the assembly language",
		".zero 16777216\n.zero 16777216": "1:1: error: the program has 33554432 cells",
		"INC\nDEC\n\x1b[2J":              `3:1: error: expected an instruction here, not "\x1b[2J"`,
	} {
		_, err := Parse([]byte(src), ParseOptions{})
		if found, _ := errors.AsType[machine.Diagnostics](err); len(found) != 1 || !strings.HasPrefix(found[0].String(), want) {
			t.Errorf("%.40q:\n got %v\nwant %s", src, err, want)
		}
	}
}

func TestAllMistakesAreReportedUpToALimit(t *testing.T) {
	for lines, want := range map[int]int{3: 3, 3 * maxErrors: maxErrors + 1} {
		for _, line := range []string{"POINT x\n", "012\n"} {
			_, err := Parse([]byte(strings.Repeat(line, lines)), ParseOptions{Geometry: Geometry{WordSize: 24}})
			if found, _ := errors.AsType[machine.Diagnostics](err); len(found) != want {
				t.Errorf("%d times %q: got %d messages, want %d", lines, line, len(found), want)
			}
		}
	}
}

func TestOptionsOverruleDirectives(t *testing.T) {
	p := parse(t, ".cells 64\na: NOP", ParseOptions{Geometry: Geometry{Cells: 1000, WordSize: 12}})
	if p.Geometry() != (Geometry{1000, 12}) || !maps.Equal(p.Labels(), map[string]int{"a": 999}) || len(p.Losses(Bits)) != 1 || p.Losses(Asm) != nil {
		t.Errorf("got %+v with the labels %v", p.Geometry(), p.Labels())
	}
	for _, opts := range []ParseOptions{{Form: "hex"}, {Form: Bits}, {Geometry: Geometry{Cells: -1}}, {Geometry: Geometry{WordSize: 28}}, {Geometry: Geometry{WordSize: -4}}} {
		if _, err := Parse([]byte("NOP"), opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
}

func TestPositions(t *testing.T) {
	for src, want := range map[string]string{
		"01000101 0110\n 0111": "0:0 1:1 1:5 1:10 2:2 0:0 ",
		"a: POINT a\n .data 1": "0:0 1:4 1:4 1:4 2:2* 0:0 ",
	} {
		p, got := parse(t, src, ParseOptions{}), ""
		for i := -1; i <= p.Len(); i++ {
			got += p.Position(i).String()
			if p.IsData(i) {
				got += "*"
			}
			got += " "
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", src, got, want)
		}
	}
}

func TestRandomProgramsRoundTrip(t *testing.T) {
	for seed := range uint64(500) {
		checkRoundTrip(t, randomProgram(t, rand.New(rand.NewPCG(seed, 1))))
	}
}

// The sample is version 1 of the assembly language, which must always load as it does now.
func TestStoredAssembly(t *testing.T) {
	src := readFile(t, "testdata", "version1.wentel")
	p := parse(t, string(src), ParseOptions{})
	if got, want := hexOf(p), "2004"+"3"+"88988889"+"112512b"+"7f"+"00"+"110"+"0"; got != want || p.Geometry() != (Geometry{300, 12}) {
		t.Errorf("got %s in %+v", got, p.Geometry())
	}
}

func FuzzParse(f *testing.F) {
	paths, _ := filepath.Glob("../examples/wentel/*.wentel")
	for _, path := range append(paths, "testdata/version1.wentel") {
		f.Add(readFile(f, path))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		p, err := Parse(src, ParseOptions{})
		if err == nil && p.Len() < 1<<16 {
			checkRoundTrip(t, p)
		}
		found, ok := errors.AsType[machine.Diagnostics](err)
		if err != nil && !ok {
			t.Fatalf("the error is a %T", err)
		}
		for _, d := range found {
			if d.Message != text.Printable(d.Message) {
				t.Errorf("the message %q is not printable", d.Message)
			}
		}
	})
}
