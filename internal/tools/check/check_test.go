package check

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

func load(t testing.TB, name, src string, opts vm.Options) vm.Program {
	t.Helper()
	p, err := machines.All().Load(name, []byte(src), opts)
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, src)
	}
	return p
}

func TestFindings(t *testing.T) {
	// Each wanted finding is "LINE:COLUMN SEVERITY KIND|PART OF THE MESSAGE".
	for _, test := range []struct {
		name, src string
		want      []string
	}{
		{"adder.rgo", "1 DEB 1 2 3\n2 INC 2 1\n3 END", nil},
		{"dead.rgo", "1 INC 1 4\n2 INC 1 3\n3 INC 1 2\n4 END\n5 END", []string{
			"2:1 warning unreachable|lines 2 and 3 are", "5:1 warning unreachable|line 5 is"}},
		{"missing.rgo", "1 DEB 1 stpo stop\nstop END", []string{`1:9 warning missing-label|did you mean "stop"`}},
		{"no-end.rgo", "1 INC 1 2\n2 DEB 1 3 3\n3 INC 2 2", []string{"1:1 warning no-end|going round lines 2 and 3"}},
		{"traps.rgo", "1 DEB 1 2 5\n2 DEB 2 3 4\n3 INC 1 3\n4 DEB 1 4 4\n5 END", []string{
			"3:1 warning trap|goes round line 3 ", "4:1 warning trap|goes round line 4 "}},
		{"only-fault.rgo", "1 INC 1 9", []string{"1:1 warning no-end|to an END", "1:9 warning missing-label|"}},
		{"cambridge.rgo", "L0: R1- -> L1, L7\nL1: R0+ -> L0", nil},

		{"echo.rm", "LIzHO]", nil},
		{"text.rm", "GpOOHTHI Bob!", nil},
		{"computed.rm", "C..cHOH", nil},
		{"skipped.rm", "1OH", []string{"1:2 warning unreachable|address 1 is"}},
		{"markers.rm", "]bBGH", []string{
			"1:1 warning no-marker|ENDL has no LOOP before", "1:2 warning no-marker|BRAP has no TARGET before",
			"1:3 warning no-marker|BRAN has no TARGET after", "1:4 warning no-marker|SPTGT has no TARGET after"}},
		{"endless.rm", "LIO]", []string{"1:1 warning no-end|addresses 1, 2 and 3 and never halts, unless its stack"}},
		{"runs-off.rm", "IO", []string{"1:1 warning no-end|whatever is on the stack runs as code"}},
		{"trap.rm", "IzHL]", []string{"1:5 warning trap|address 4"}},

		{"invalid.wentel", "0100 1010 0100", []string{
			"1:1 warning no-end|", "1:6 warning invalid-code|code 1010 at address 254", "1:11 warning unreachable|"}},
		{"cut.wentel", "JEQ 1, end\nend: .data 2", []string{"1:1 warning no-end|", "2:6 warning invalid-code|no room for its operands"}},
		{"jumped.wentel", "0001 0000 0000 1111 1111  1111  0000", nil},
		{"maybe.wentel", "JEQ 1, end\n.data 15\nend: NOP", []string{"2:1 warning invalid-code|1111"}},
		{"mended.wentel", "POINT c\nDEC\nc: .data 10", []string{"3:4 note invalid-code|unless the program has rewritten it"}},
		{"endless.wentel", "RIGHT\na: INC\nJEQ 1, a", []string{"1:1 warning no-end|the end of memory"}},
		{"doubt.wentel", "POINT c\nINC\nc: OUT0\nJEQ c, end\nOUT1\nend: NOP", []string{"5:1 note unreachable|writes into its own code"}},
	} {
		findings := Program(load(t, test.name, test.src, vm.Options{}))
		if !slices.EqualFunc(findings, test.want, func(f Finding, want string) bool {
			head, part, _ := strings.Cut(want, "|")
			return head == fmt.Sprint(f.Position, " ", f.Severity, " ", f.Kind) && strings.Contains(f.Message, part)
		}) {
			t.Errorf("%s:\n got %v\nwant %q", test.name, findings, test.want)
		}
	}
}

// An example with no cases may be there to show an endless loop.
func TestExamplesDrawNoFalseAlarm(t *testing.T) {
	examples := gallery.Examples(machines.All())
	for _, e := range gallery.Course() {
		examples = append(examples, gallery.Example{Path: e.Path + "/solution.rgo", Source: e.Solution, Cases: e.Cases})
	}
	for _, e := range examples {
		for _, f := range Program(load(t, e.Path, e.Source, vm.Options{})) {
			if e.Cases != "" || f.Kind != noEnd && f.Kind != trap {
				t.Errorf("%s: %v", e.Path, f)
			}
		}
	}
}

// trace returns the places that a short run visits, and how it ends.
func trace(t *testing.T, p vm.Program) (map[uint64]bool, machine.Status) {
	process, err := p.Start(vm.Setup{})
	visited := map[uint64]bool{}
	for more, steps := true, 0; more && err == nil && steps < 2000; steps++ {
		visited[process.Next()] = true
		more, err = process.Step()
	}
	if err != nil {
		t.Fatal(err)
	}
	return visited, process.Result().Status
}

// holdsInARun checks that no run does what a finding has ruled out with no reservation.
func holdsInARun(t *testing.T, p vm.Program) {
	flow := p.(vm.HasFlow).Flow()
	findings := Program(p)
	reached, open := flow.Reached()
	if flow.Doubt != "" || flow.Unless != "" || open {
		return
	}
	visited, status := trace(t, p)
	for i, b := range flow.Blocks {
		if !reached[i] && slices.ContainsFunc(placesOf(b), func(place uint64) bool { return visited[place] }) {
			t.Errorf("%+v ran", b)
		}
	}
	has := func(kinds ...string) bool {
		return slices.ContainsFunc(findings, func(f Finding) bool { return slices.Contains(kinds, f.Kind) })
	}
	if status == machine.Halted && has(noEnd) || status == machine.Fault && !has("invalid-code", "missing-label") {
		t.Errorf("the run's status is %s, but the findings are %v", status, findings)
	}
}

func TestFindingsHoldInARun(t *testing.T) {
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		var bits, lines strings.Builder
		for i := range 1 + r.IntN(14) {
			fmt.Fprintf(&bits, "%04b ", []int{1, r.IntN(10), r.IntN(10), r.IntN(16)}[r.IntN(4)])
			fmt.Fprintln(&lines, i+1, []string{"END", "INC 1 " + fmt.Sprint(1+r.IntN(9)), fmt.Sprint("DEB 1 ", 1+r.IntN(9), i+2)}[r.IntN(3)])
		}
		holdsInARun(t, load(t, "a.wentel", bits.String(), vm.Options{Numbers: map[string]uint64{"word-size": 4}}))
		holdsInARun(t, load(t, "a.rgo", lines.String(), vm.Options{}))
		if t.Failed() {
			t.Fatalf("seed %d:\n%s\n%s", seed, &bits, &lines)
		}
	}
}

func TestLongChain(t *testing.T) {
	const n = 50_000
	var src strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintln(&src, i, "INC 1", i%n+1)
	}
	if got := Program(load(t, "a.rgo", src.String(), vm.Options{})); len(got) != 1 || !strings.Contains(got[0].Message, "lines 1 to 50000 ") {
		t.Errorf("got %v", got)
	}
}

func FuzzProgram(f *testing.F) {
	for i, src := range []string{"LIzHO]B9", "1 DEB 1 1 x", "0001 0000 0000 1111 1011 0011", "", "", ""} {
		f.Add(uint8(i), []byte(src))
	}
	f.Fuzz(func(t *testing.T, which uint8, src []byte) {
		all := machines.All()
		if p, err := machines.All().Parse(all[int(which)%len(all)], src, vm.Options{}); err == nil {
			holdsInARun(t, p)
		}
	})
}
