package rodrego

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

func TestMessages(t *testing.T) {
	for _, c := range []struct {
		form         Form
		source, want string // the start of each message, one a line
	}{
		{"", "", "1:1: error: there is no instruction"},
		{"", "1 INK 1 2\n2 DEB x 1 1\n2 END", "1:3: error: \"INK\" is not an instruction; did you mean INC?\n" +
			"2:7: error: \"x\" is not a register\n3:1: error: the label \"2\" is already used"},
		{"", "1 DEB 1 1", "1:10: error: DEB takes a register and two labels, but the label to go to when"},
		{"", "1 INC 1 1 1", "1:11: warning: INC takes a register and one label"},
		{"", "1 INC 18446744073709551616 1", "1:7: error: the register number"},
		{"", "start INC 1 stpo\nstop END", `1:13: warning: no line has the label "stpo", so the program fails if it takes this jump; did you mean "stop"?`},
		{"", "2 INC 1 1\n1 END", "2:1: warning: the run starts on the first line"},
		{"", "My adder\n1 END", "1:1: note: this line is skipped"},
		{"", "start INK 2 stop\nstop END", "1:7: error"},
		{"", "786432", "1:1: error: a number alone is not an instruction; if it is a Gödel number"},
		{"", "L0: R1- -> L1\nL1: HALT", `1:14: error: "-" takes a register and two labels, but the label to go to when`},
		{"", "L0: R1+ -> L1, L2", `1:16: error: "+" takes a register and one label, so "L2" is one too many`},
		{"", "L0: R1 -> L1\nL1: HALT", "1:8: error: + or - should come here"},
		{"", "L0: R1 -> L1", "1:8: error: + or - should come here"},
		{"", "1 INC 1\n2 END", "1:8: error: INC takes a register and one label, but the label to go to next is missing"},
		{"", "1 INC 1 2; 2 END", "1:9: warning\n1:12: error: a second instruction starts here"},
		{"", "1 DEB 1 else 1 then 1", "1:9: error: DEB takes a register and two labels, but no line\n1:9: warning\n1:16: warning"},
		{"", "a: decjz r1 a a", "1:15: error: DECJZ takes a register and one label, so"},
		{"", "a: dec r1 a", "1:12: error: DEC takes a register and two labels"},
		{"", "l1: decjz r1 1\ninc r0", `1:14: error: "1" could be a label or the place of a line`},
		{"", "top: 1- top end\n0+ top\nend: H", "2:1: error: this line has no label"},
		{"", "0: 1- 1 2\n1: 0+ 0\n3: H", `1:9: warning: no line has the label "2", so the program halts`},
		{"", "S(1)\nHALT", "1:1: error: this is written for Cutland's unlimited register machine (URM)"},
		{"", "1: LOAD 1\n2: END", "1:1: error: this is written for a random-access machine"},
		{"", "1 END\nBye now", "2:1: note: this line is skipped as text below"},
		{"", "INC 0 1\nHALT", "1:1: note: lines with no label are counted from 0; to count from 1, use --count-from 1"},
		{"", "INC 0 2\nHALT\nHALT", "1:1: warning: lines with no label are counted from 1, though either way"},
		{"", "stop END\ngo INC 1 stop", "1:1: warning: the run starts on this END, and so does nothing; to start at go, use --start go"},
		{"", "(7, 1)\n0: inc r0 0", "1:1: note: this line is read as the label to start on\n1:2: error: cannot start at"},
		{"", "0+B_0+*\n1+B_1+*", "2:1: error: this is a list of programs"},
		{"", "registers 1 -2\ninc r0", `1:13: error: "-2" is negative`},
		{"", "0+*\n0-A*", "2:1: error: this is a list of programs"},
		{"", "L0: R1+ -> L1\nL1: HLAT", `2:5: error: "HLAT" is not an instruction; did you mean HALT?`},
		{"", "L0: R1+ -> L1\nL00: HALT", `2:1: error: the label "L0" is already used`},
		{"", "L1: HALT\nL0: R1+ -> L1", "2:1: note: the first line is an END, so the run starts here, at L0; to start on the END, use --start L1"},
		{"", "L1: R1+ -> L2\nL0: R1+ -> L1", "2:1: warning: the run starts on the first line"},
		{"", "L0: R1+ -> done\nend: HALT", `1:12: warning: no line has the label "done", so the program halts`},
		{"", "0+B_0-B", "1:8: error: the line ends too soon: a letter or *"},
		{"", "0+B_+A_1*A", "1:6: error: the number of a register\n1:9: error: + or -"},
		{"", strings.Repeat("0+A_", 27), "1:105: error: the compact form has room for only 26"},
		{Godel, "12 34", "1:4: error: a Gödel number is one run of digits"},
		{Godel, "-5", `1:1: error: "-5" is not a Gödel number`},
		{Godel, "# none", "1:1: error: there is no instruction"},
		{Godel, strings.Repeat("1", MaxDigits+1), "1:1: error: the number has 1000001 digits"},
	} {
		p, err := Parse([]byte(c.source), ParseOptions{Form: c.form})
		got, _ := errors.AsType[machine.Diagnostics](err)
		if err == nil {
			got = p.Warnings()
		}
		want := strings.Split(c.want, "\n")
		for i := range max(len(got), len(want)) {
			if len(got) != len(want) || !strings.HasPrefix(got[i].String(), want[i]) {
				t.Errorf("%.40q:\ngot  %v\nwant %s", c.source, got, c.want)
				break
			}
		}
	}
}

func TestDetect(t *testing.T) {
	for source, want := range map[string]Form{
		"1 END":                     Strict,
		"# note\nINC 1 1":           Strict,
		"R1+ -> R2\n1 INC 1 1":      Strict,
		"L0: HALT":                  Cambridge,
		"0: HALT\n1: R0+ -> 0":      Cambridge,
		"Adder\nL0: R1⁻ → L1, L2":   Cambridge,
		"# champion\n0+B_0-B*":      Compact,
		"0+A":                       Compact,
		"786432":                    "",
		"0+H":                       "",
		"IN\nOUT\nHALT":             "",
		"Gp..OOOOOOOOOOOOHTFello W": "",
		"0100 0101":                 "",
	} {
		if got, ok := Detect([]byte(source)); ok != (want != "") || ok && got != want {
			t.Errorf("%q: got %s, %v; want %q", source, got, ok, want)
		}
	}
}

func TestParseValues(t *testing.T) {
	for source, want := range map[string]string{
		"register,value\n2,10\nR3 = 0 # none": "map[2:10 3:0]",
		"register 2 = 10":                     "map[2:10]",
		"":                                    "map[]",
		"2 10\n2 11":                          "2:1: error: register 2 already has a value",
		"2":                                   "1:2: error: register 2 has no value",
		"5 1,000":                             "1:3: error: \"1,000\" could be read in more than one way",
		"1,000":                               "1:1: error: \"1,000\" could be read in more than one way",
		"2 1e9":                               "1:3: error: \"1e9\" is not a whole number",
	} {
		values, err := ParseValues([]byte(source))
		got := fmt.Sprint(values)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", source, got, want)
		}
	}
}

func addSamples(f *testing.F, folder string, add func([]byte)) {
	paths, _ := filepath.Glob(filepath.Join("..", "testdata", "inputs", folder, "*"))
	for _, path := range paths {
		src, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		add(src)
	}
}

// checkMessages requires an error to be diagnostics, and all of those to be safe to print.
func checkMessages(t *testing.T, err error) {
	t.Helper()
	all, ok := errors.AsType[machine.Diagnostics](err)
	if !ok {
		t.Fatalf("the error %v has no diagnostics", err)
	}
	for _, d := range all {
		if text.Printable(d.Message) != d.Message {
			t.Fatalf("the message %q is not printable", d.Message)
		}
	}
}

func FuzzParse(f *testing.F) {
	addSamples(f, "rodrego", func(src []byte) { f.Add(src, uint8(0)) })
	for _, source := range []string{"L0: R1- -> L1, L2\nL1: R0+ -> L0", "0+B_0-B*", "786432"} {
		f.Add([]byte(source), uint8(0))
		f.Add([]byte(source), uint8(4))
	}
	f.Fuzz(func(t *testing.T, src []byte, form uint8) {
		p, err := Parse(src, ParseOptions{Form: append([]Form{""}, allForms()...)[form%5]})
		if err != nil {
			checkMessages(t, err)
			return
		}
		checkMessages(t, p.Warnings())
		checkConversions(t, p)
	})
}

func FuzzParseValues(f *testing.F) {
	addSamples(f, "values", func(src []byte) { f.Add(src) })
	f.Fuzz(func(t *testing.T, src []byte) {
		values, err := ParseValues(src)
		if err != nil {
			checkMessages(t, err)
		}
		for register, value := range values {
			if err := checkValue(register, value); err != nil {
				t.Fatal(err)
			}
		}
	})
}
