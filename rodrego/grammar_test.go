package rodrego

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// connectedCode returns a program with one END, its last line, in which every line can be reached.
func connectedCode(rng *rand.Rand) []Instruction {
	code := make([]Instruction, 2+rng.IntN(7))
	for i := range len(code) - 1 {
		code[i] = Instruction{Op: Inc, Register: uint64(rng.IntN(12)), Next: i + 1}
		if rng.IntN(2) == 0 {
			code[i].Op = Deb
			code[i].Else = rng.IntN(len(code))
		}
		if code[i].Op == Deb && rng.IntN(2) == 0 {
			code[i].Next, code[i].Else = code[i].Else, code[i].Next
		}
	}
	return code
}

// spellInstruction writes an instruction in a random spelling.
func spellInstruction(rng *rand.Rand, in Instruction, name func(int) string) string {
	if in.Op == End {
		return pick(rng, "END", "end", "HALT", "halt", "Halt", "H")
	}
	register := fmt.Sprintf(pick(rng, "%d", "R%d", "r%d", "R_%d", "R_{%d}"), in.Register)
	word, sign := pick(rng, "INC", "inc", "Add", "add"), "+"
	if in.Op == Deb {
		word, sign = pick(rng, "DEB", "deb", "DEC", "dec", "sub", "SUB"), pick(rng, "-", "-", "−")
	}
	var names []string
	for _, target := range in.targets() {
		names = append(names, name(target))
	}
	targets := strings.Join(names, pick(rng, " ", ", ", ",", "\t", "; "))
	before := pick(rng, " ", ", ", ",", " -> ", " → ", " => ")
	return pick(rng,
		word+" "+register+before+targets,
		word+"("+register+")"+before+targets,
		word+"("+register+", "+targets+")",
		register+sign+before+targets,
		register+"^"+sign+before+targets,
		register+"^{"+sign+"}"+before+targets,
		sign+register+before+targets)
}

// spellProgram writes code with a random kind of label, and each line in a spelling of its own.
// A label that is alone on its line shares an entry with its instruction.
func spellProgram(rng *rand.Rand, code []Instruction) []string {
	first := rng.IntN(2)
	kind := pick(rng, "numbers", "L", "words", "none")
	name := func(i int) string {
		switch kind {
		case "L":
			return fmt.Sprintf(pick(rng, "L%d", "L_%d", "l%d"), first+i)
		case "words":
			return []string{"top", "more", "again", "back", "test", "last", "done", "away"}[i]
		}
		return fmt.Sprint(first + i)
	}
	var lines []string
	for i, in := range code {
		label := ""
		if kind != "none" {
			label = name(i) + pick(rng, " ", ": ", ":", " : ", ". ", ") ", "\t", ":\n  ")
		}
		lines = append(lines, pick(rng, "", "", "  ")+label+spellInstruction(rng, in, name)+pick(rng, "", "", "", " # inc 1 2", " // a note"))
	}
	return lines
}

func diagnose(source string, opts ParseOptions) (*Program, machine.Diagnostics) {
	p, err := Parse([]byte(source), opts)
	if err != nil {
		all, _ := errors.AsType[machine.Diagnostics](err)
		return nil, all
	}
	return p, p.Warnings()
}

func TestAnyMixOfSpellingsLoadsAsTheSameProgram(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 1))
	for range 5000 {
		code := connectedCode(rng)
		source := pick(rng, "", "", "My first program\n", "Mover:\n", "Exercise 3\n\n", "ADD [1,2]\n") +
			strings.Join(spellProgram(rng, code), pick(rng, "\n", "\r\n", "\n\n")) + pick(rng, "", "\n", "\n\nThanks for reading\n")
		p, messages := diagnose(source, ParseOptions{})
		warned := slices.ContainsFunc(messages, func(d machine.Diagnostic) bool { return d.Severity != machine.Note })
		if warned || !slices.Equal(p.code, code) || p.start != 0 {
			t.Errorf("%s\nis not read as %v: %v", source, code, messages)
		}
	}
}

func TestFallingThroughLoadsAsTheSameProgram(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 2))
	for range 1000 {
		code := connectedCode(rng)
		last, pattern := len(code)-1, pick(rng, "at%d", "l%d")
		name := func(i int) string {
			return strings.Replace(fmt.Sprintf(pattern, i), fmt.Sprintf(pattern, last), "HALT", 1)
		}
		lines := make([]string, last)
		for i := range last {
			code[i].Next = i + 1
			lines[i] = fmt.Sprintf("inc r%d", code[i].Register)
			if code[i].Op == Deb {
				lines[i] = fmt.Sprintf(pick(rng, "decjz r%d %s", "DECJZ(%d, %s)"), code[i].Register, name(code[i].Else))
			}
		}
		for i := range last {
			if slices.ContainsFunc(code, func(in Instruction) bool { return in.Op == Deb && in.Else == i }) {
				lines[i] = name(i) + pick(rng, ": ", ":\n") + lines[i]
			}
		}
		source := strings.Join(lines, "\n")
		if p, messages := diagnose(source, ParseOptions{}); len(messages) > 0 || !slices.Equal(p.code, code) {
			t.Errorf("%s\nis not read as %v: %v", source, code, messages)
		}
	}
}

// damage drops, adds, changes or swaps one character, or drops or replaces one field.
func damage(rng *rand.Rand, line string) string {
	chars, fields := []rune(line), strings.Fields(line)
	i, stray := rng.IntN(len(chars)), pick(rng, []rune("xXeq07 ,;:.+-(=")...)
	switch rng.IntN(6) {
	case 0:
		chars = slices.Delete(chars, i, i+1)
	case 1:
		chars = slices.Insert(chars, i, stray)
	case 2:
		chars[i] = stray
	case 3:
		chars[i], chars[max(i-1, 0)] = chars[max(i-1, 0)], chars[i]
	case 4:
		k := rng.IntN(len(fields))
		return strings.Join(slices.Delete(fields, k, k+1), " ")
	default:
		fields[rng.IntN(len(fields))] = pick(rng, "goto", "CLR", "jz", "store")
		return strings.Join(fields, " ")
	}
	return string(chars)
}

// skippedLines returns the lines that are left out of a source that loads.
func skippedLines(source string) (skipped []string) {
	p, messages := diagnose(source, ParseOptions{})
	for _, d := range messages {
		if p != nil && strings.Contains(d.Message, "skipped") {
			skipped = append(skipped, strings.Split(source, "\n")[d.Line-1])
		}
	}
	return skipped
}

func skipsLine(source string) bool { return len(skippedLines(source)) > 0 }

func TestADamagedInstructionIsNeverSkipped(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 3))
	heading := regexp.MustCompile(`^\W*\w{1,5}\W*$`) // a label is all that is left
	for range 20_000 {
		lines := spellProgram(rng, connectedCode(rng))
		i := pick(rng, 0, len(lines)-1, rng.IntN(len(lines)))
		below := strings.Index(lines[i], "\n") + 1 // past a label that is alone on its line
		lines[i] = lines[i][:below] + damage(rng, cutComment(lines[i][below:]))
		source := strings.Join(lines, "\n")
		for _, skipped := range skippedLines(source) {
			if !heading.MatchString(skipped) || strings.HasSuffix(source, skipped) {
				t.Errorf("%q is skipped in\n%s", skipped, source)
			}
		}
	}
}

func TestAnotherMachinesLineIsRefusedAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 4))
	for _, foreign := range []string{
		"S(1)", "Z(2)", "J(1,2,5)", "T(1, 2)", "z 3", "LOAD 1", "STORE *2", "CADD 5", "ADD 1", "SUB 2", "Goto 3", "goto top", "jmp elsewhere",
		"jz r1 done", "JZDEC(1, 2, 3)", "clear r1", "Clear R1", "zero 3", "copy 1 2", "copy r1 to r2", "mov ax, bx", "add r1, r2, r3", "print r0",
		"x1 := x1 + 1", "R1 = 5", "R1=3 R2=4", "r2 <- 0", "x++", "if r1 = 0 goto 5", "IF R1=0 THEN 4 ELSE 2", "while x1 != 0 do", "bump 4 then 2",
		"drop 4 then 1 else 3", "Bump 4 2", "again2: bump 4 2", "increment register 1 and go to step 2", "take 1 from box 3", "A+ > 2", "q0 1 0 R q1",
		"1RB1LB_1LA1RZ", "(assign a (const 1))", "inc x", "dec counter foo bar", "LOAD 1 ; fetch the first value", "7 4 1", "4 -> 1, 2", "+++[>+<-]",
	} {
		for range 40 {
			lines := spellProgram(rng, connectedCode(rng))
			lines = slices.Insert(lines, pick(rng, 0, len(lines), rng.IntN(len(lines))), foreign)
			source := strings.Join(lines, "\n")
			if p, _ := diagnose(source, ParseOptions{}); p != nil {
				t.Errorf("%q is let through in\n%s", foreign, source)
				break
			}
		}
	}
}

func TestProseIsSkippedAboveAndBelowButNotBetween(t *testing.T) {
	const numbered, unlabelled = "1 DEB 1 2 3\n2 INC 2 1\n3 END", "DEB 1 2 3\nINC 2 1\nEND"
	for _, prose := range []string{
		"Thanks for reading", "Adder", "Exercise 2.1", "Homework 2, problem 3", "Name: Student One", "End of the program", "-----", "```",
		"This program adds R1 to R2", "Step Instruction Register Go to Branch to", "Add two numbers", "加法程序",
	} {
		for source, want := range map[string]bool{
			prose + "\n" + numbered: true, prose + "\n" + unlabelled: true, numbered + "\n" + prose: true,
			strings.Replace(numbered, "\n", "\n"+prose+"\n", 1): false,
		} {
			if skipsLine(source) != want {
				t.Errorf("skipped is not %v for\n%s", want, source)
			}
		}
	}
	for _, title := range []string{
		"MULTIPLY", "ADD", "Aufgabe 3", "Multiply R1 by R2", "adds r1 and r2", "R3 = R1 + R2", "Input: R1, R2", "Date: 2024-01-02", "Registers: 1, 2, 3",
		"Program 1: ADD [1,2]", "Add register 1 to register 2", "Student One 12345", "Computes R0 = 2 * R1", "; moves R1 to R2",
	} {
		if !skipsLine(title + "\n" + numbered) {
			t.Errorf("%q is not skipped above a numbered program", title)
		}
	}
}

func TestReadings(t *testing.T) {
	for _, c := range []struct {
		source string
		opts   ParseOptions
		want   string // the program from its start, in strict form, with / for a line end
	}{
		{"INC 0 1\nDEC 1 2 3\nINC 0 1\nHALT", ParseOptions{}, "0 INC 0 1/1 DEB 1 2 3/2 INC 0 1/3 END"},
		{"INC 0 1\nHALT", ParseOptions{CountFrom: "1"}, "1 INC 0 1/2 END"},
		{"4- 2 3\n0+ 1\nH", ParseOptions{}, "1 DEB 4 2 3/2 INC 0 1/3 END"},
		{"R1- -> L1, L2\nR0+ -> L3\nHALT", ParseOptions{}, "1 DEB 1 2 3/2 INC 0 4/3 END/4 END"},
		{"0 END\n2 INC 0 1\n1 DEB 4 2 0", ParseOptions{}, "1 DEB 4 2 0/0 END/2 INC 0 1"},
		{"0 END\n1 INC 0 0", ParseOptions{Start: "0"}, "(1)/1 END/2 INC 0 1"},
		{"L0: HALT\nL1: R0+ -> L0", ParseOptions{}, "(1)/1 END/2 INC 0 1"},
		{"(0, 0, 10)\n-1: halt\n0: dec(r1), 0, -1", ParseOptions{}, "(1, 0, 10)/1 DEB 1 1 2/2 END"},
		{"Squares\nregisters 10 5\nloop: decjz r1 HALT\ndecjz r2 loop", ParseOptions{}, "(1, 10, 5)/1 DEB 1 2 3/2 DEB 2 3 1/3 END"},
		{"a:\nb: decjz r1 c\ndecjz r2 a\nc:", ParseOptions{}, "1 DEB 1 2 3/2 DEB 2 3 1/3 END"},
		{"go: decjz r1 3\ninc r0\ndecjz r2 0", ParseOptions{}, "1 DEB 1 2 5/2 INC 0 3/3 DEB 2 4 1/4 END/5 END"},
		{"inc r1\ninc r1", ParseOptions{}, "1 INC 1 2/2 INC 1 3/3 END"},
		{"0 -4 1 2\n1 +0 0\n2 H", ParseOptions{}, "1 DEB 4 2 3/2 INC 0 1/3 END"},
		{"4- 1 halt\n0+ halt", ParseOptions{}, "1 DEB 4 2 3/2 INC 0 3/3 END"},
		{"0+L_1\nHALT", ParseOptions{}, "1 INC 0 2/2 END"},
		{"1,DEB,1,1,2\n2,END,,,", ParseOptions{}, "1, DEB 1 1, 2,/2, END"},
		{"1 INC 0 9", ParseOptions{Form: Cambridge}, "1 INC 0 2/2 END"},
		{"0+Z", ParseOptions{}, "1 INC 0 2/2 END"},
		{"+0B_-0B*", ParseOptions{}, "1 INC 0 2/2 DEB 0 2 3/3 END"},
		{"0+B_\n0+C_0-C*", ParseOptions{}, "1 INC 0 2/2 INC 0 3/3 DEB 0 3 4/4 END"},
		{"0+B\n0-B*", ParseOptions{}, "1 INC 0 2/2 DEB 0 2 3/3 END"},
	} {
		p, messages := diagnose(c.source, c.opts)
		if p == nil {
			t.Errorf("%q: %v", c.source, messages)
			continue
		}
		out, _ := p.Format(Strict)
		if got := strings.ReplaceAll(strings.TrimSpace(string(out)), "\n", "/"); got != c.want {
			t.Errorf("%q is read as %s, want %s", c.source, got, c.want)
		}
		checkConversions(t, p)
	}
}

func TestOptionsGoOverTheValuesInTheSource(t *testing.T) {
	p := mustParse(t, "registers 7 8 9\ninc r1")
	got := run(t, mustNew(t, p, map[uint64]*big.Int{0: big.NewInt(0), 1: big.NewInt(2)}), machine.Limit{})
	if fmt.Sprint(got.State.Registers) != "map[1:3 2:9]" {
		t.Errorf("got %v", got)
	}
}

// BenchmarkParse shows that the time for a line does not grow with the length of a program.
func BenchmarkParse(b *testing.B) {
	for name, pattern := range map[string]string{
		"strict":     "%d DEB 1 %d 0\n",
		"cambridge":  "L%d: R1- -> L%d, L0\n",
		"unlabelled": "1- %[2]d %[2]d\n",
		"decjz":      "at%d:\ndecjz r1 at%d\n",
		"prose":      "This line says %d and then %d more\n",
	} {
		for _, lines := range []int{20_000, 200_000} {
			var source []byte
			for i := range lines {
				source = fmt.Appendf(source, pattern, i, i+1)
			}
			source = fmt.Appendf(source, pattern, lines, 1)
			b.Run(fmt.Sprint(name, "/", lines), func(b *testing.B) {
				for b.Loop() {
					Parse(source, ParseOptions{})
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*lines), "ns/line")
			})
		}
	}
}
