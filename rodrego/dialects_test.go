package rodrego

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// Each source moves R1 to R0.
func TestDialectsGiveTheRightResult(t *testing.T) {
	for name, source := range map[string]string{
		"sign inside the name": "L0 : R−1 → L1, L2\nL1 : R^+_0 \\mapsto L0\nL2 : STOP",
		"two kinds of arrow":   "L0: R1∸ → L1 ↠ L2\nL1: R0+ → L0",
		"bracketed labels":     "[1] DEB 1 2 3\n[2] INC 0 1\n[3] END",
		"letters and a star":   "A: dec(1, B, *)\nB: inc(0, A)",
		"LaTeX":                "\\begin{align*}\nL_0 &: R_1^- \\to L_1, L_2 \\\\ % take one\nL_1 &: R_0^+ \\to L_0 \\\\\nL_2 &: \\text{HALT}\n\\end{align*}",
		"LaTeX formulas":       "$L_0$: $R_1^-$ -> $L_1$, $L_2$\n$L_1: R_0^+ \\longrightarrow L_0$\n$L_2$: HALT",
		"Markdown table":       "| Step | Instruction | Register | Go to | Branch to |\n|---|---|---|---|---|\n| 1 | Deb | 1 | 2 | 3 |\n| 2 | Inc | 0 | 1 | |\n| 3 | End | | | |",
		"Markdown list":        "- **L0**: `R1- -> L1, L2`\n- **L1**: `R0+ -> L0`",
		"quoted CSV":           "\"1\",\"DEB\",\"1\",\"2\",\"3\"\n\"2\",\"INC\",\"0\",\"1\",\"\"\n\"3\",\"END\",\"\",\"\",\"\"",
		"abacus":               "1: [1]- 2 3\n2: [0]+ 1\n3: halt",
		"nested brackets":      "l0: (SUB(1), l1, lh)\nl1: (ADD(0), l0)\nlh: HALT",
		"tuples":               "(0, 1, -, 1, 2)\n(1, 0, +, 0)",
		"Python":               "[\n ('dec', 1, 1, 2),\n ('inc', 0, 0),\n ('halt',)\n]",
		"steps":                "Step 1: Deb 1 2 3\nStep 2: Inc 0 1\nStep 3: End",
		"full width":           "L0：R1－ → L1，L2\nL1：R0＋ → L0",
		"assembly comments":    "loop: decjz r1 halt ; take one\n; now the other\ninc r0\ndecjz r9 loop",
		"a start line":         "Start at step 2\n1 INC 0 2\n2 DEB 1 1 3\n3 END",
		"a start arrow":        "START -> L1\nregisters 0 9\nL0: R0+ -> L1\nL1: R1- -> L0, L2",
		"halt after the last":  "decjz 1 4\ninc 0\ndecjz 2 1",
		"words and a far halt": "top: R1- -> more, L9\nmore: R0+ -> top",
		"an entry point":       "Entry point: L1\nL0: R0+ -> L1\nL1: R1- -> L0, L2",
		"a start sentence":     "The program starts with instruction 2.\n1 INC 0 2\n2 DEB 1 1 3\n3 END",
		"goto and else":        "1. DEC R1 GOTO 2 ELSE GOTO 3\n2. INC R0, then go to 1\n3. HALT",
		"as in a trace":        "1 DEB register 1 and GOTO 2 else 3\n2 INC register 0 and GOTO 1\n3 END",
		"a dash after labels":  "1 - DEB 1 2 3\n2 - INC 0 1\n3 - END",
		"equations":            "L0 = R1- -> L1, L2\nL1 = R0+ -> L0\nL2 = HALT",
		"an array":             "1: R[1]- 2 3\n2: R[0]+ 1\n3: H",
		"braces and angles":    "1: dec{1,2,3}\n2: <inc,0,1>\n3: <halt>",
		"a jump to halt":       "1 DEB 1 2 halt\n2 INC 0 1",
		"a first halt at 0":    "0: HALT\n1: R1- -> 2, 0\n2: R0+ -> 1",
		"a first halt at q0":   "q0: HALT\nq2: R0+ -> q1\nq1: R1- -> q2, q0",
		"figures in a list":    "1-B*_0+A 7: 3 0",
		"halt at 0":            "1- 2 0\n0+ 1",
	} {
		p, messages := diagnose(source, ParseOptions{})
		if p == nil {
			t.Errorf("%s: %v", name, messages)
			continue
		}
		got := run(t, mustNew(t, p, map[uint64]*big.Int{1: big.NewInt(3)}), machine.Limit{})
		if got.Status != machine.Halted || fmt.Sprint(got.State.Registers) != "map[0:3]" {
			t.Errorf("%s: got %v", name, got)
		}
		if _, found := Detect([]byte(source)); !found {
			t.Errorf("%s is not detected", name)
		}
	}
}

func TestWhatCouldBeMisreadIsRefusedOrWarnedOf(t *testing.T) {
	const mover = "1 DEB 1 2 3\n2 INC 0 1\n3 END"
	for source, want := range map[string]string{
		"; inc r0\ninc r1":                          `1:1: error: ";" could be a label or start a comment`,
		"inc r1\n-- inc r0":                         `2:1: error: "--" could be a label or start a comment`,
		"inc r0 ; jmp top\ndecjz r1 HALT":           `1:10: error:`,
		"Top: decjz r1 HALT\ndecjz r2 top":          `2:10: error: no line has the label "top"; did you mean "Top"?`,
		"S0: R1- -> 1, 2\nS1: R0+ -> 0\nS2: HALT":   `1:12: error:`,
		"dec(1, B, *)\ninc(0, A)":                   `1:8: error:`,
		"[Dec 1 1 2, Inc 0 0, Halt]":                `error:`,
		"| 1 | R0+ | 2 |\n| 2 | copy | R0 | R1 |":   `2:1: error:`,
		"sub $1, $2, $3":                            `1:5: error:`,
		"1 JZ 1 3\n2 INC 0 1\n3 HALT":               `1:1: error: this is written for a counter machine in Minsky's style`,
		"P(1)\nD(2)":                                `1:1: error: this is written for Shepherdson and Sturgis's`,
		"tst 1\ninc 0":                              `1:1: error: this is written for a paper computer`,
		"Always start from box 2, please\n" + mover: `1:1: warning: this line is skipped, and does not decide where the run starts`,
		"Input: 0 3\n" + mover:                      `1:1: warning: this line is skipped, and sets no register`,
		"repeat three times:\ninc r0":               `1:1: error:`,
		"more: R0+ start\nstart: R1- more halt":     `2:1: warning: the run starts on the first line, and not here`,
		"1 DEB 1 2 3\n2 INC 0 1":                    `let such a jump halt with --from cambridge`,
		"1 DEC 1 else 3 then 2\n2 INC 0 1\n3 END":   `1:9: error:`,
		"0+B_0-B* 3: 0\n0+* 1: 1":                   `2:1: error: this is a list of programs`,
		"0+B_0-B* 0+A":                              `1:10: error:`,
		"end: HALT\nstart: R1+ end":                 `1:1: warning: the run starts on this END`,
		"a: R0+ halt\nstart: R1+ halt":              `2:1: warning: the run starts on the first line, and not here`,
		"Start: 7\n" + mover:                        `1:1: error: cannot start at "7"`,
		"Input: R1 = 5, R2 = 7\n" + mover:           `1:1: warning: this line is skipped, and sets no register`,
		"line,op,register,if zero,next\n" + mover:   `1:1: warning: this line is skipped, and the columns are not read in its order`,
		"line,op,register,not zero,zero\n" + mover:  `1:1: note: this line is skipped as a title`,
	} {
		if _, messages := diagnose(source, ParseOptions{}); !strings.Contains(messages.Error(), want) {
			t.Errorf("%q:\ngot  %v\nwant %s", source, messages, want)
		}
	}
}

func TestMarkupLeavesTheProgramTheSame(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 5))
	for range 300 {
		code := connectedCode(rng)
		pattern := pick(rng, "| %s |", "$%s$ \\\\", "- `%s`", "> %s", "(%s)", `\item \texttt{%s}`)
		var lines []string
		for i, in := range code {
			line := fmt.Sprintf("L%d: %s", i, spellInstruction(rng, in, func(i int) string { return fmt.Sprint("L", i) }))
			lines = append(lines, fmt.Sprintf(pattern, line))
		}
		source := strings.Join(lines, "\n")
		if p, messages := diagnose(source, ParseOptions{}); p == nil || !slices.Equal(p.code, code) || p.start != 0 {
			t.Errorf("%s\nis not read as %v: %v", source, code, messages)
		}
	}
}
