// Package check finds mistakes in a program without running it. It goes by the
// program's vm.Flow, and so takes every branch to be able to go both ways.
package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A Finding is one thing that is wrong or doubtful. Its Kind is one of those below, or that of a vm.Flaw.
type Finding struct {
	Kind string `json:"kind"`
	machine.Diagnostic
}

// The kinds of finding that all machines share.
const (
	source      = "source" // what the parser had to say
	unreachable = "unreachable"
	noEnd       = "no-end"
	trap        = "trap"
)

// FromParser returns a parser's messages as findings.
func FromParser(ds machine.Diagnostics) []Finding {
	findings := make([]Finding, len(ds))
	for i, d := range ds {
		findings[i] = Finding{source, d}
	}
	return findings
}

// Diagnostics returns findings without their kinds.
func Diagnostics(findings []Finding) machine.Diagnostics {
	ds := make(machine.Diagnostics, len(findings))
	for i, f := range findings {
		ds[i] = f.Diagnostic
	}
	return ds
}

// Program returns the findings about p, the parser's among them, in the order of the source.
// One that may be wrong, since the program may change itself, says so.
func Program(p vm.Program) []Finding {
	c := checker{program: p, findings: FromParser(p.Warnings())}
	if withFlow, ok := p.(vm.HasFlow); ok {
		c.Flow = withFlow.Flow()
		c.reached, c.open = c.Reached()
		c.addFlaws()
		c.findUnreachable()
		c.findTraps()
	}
	slices.SortStableFunc(c.findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return c.findings
}

type checker struct {
	vm.Flow
	program  vm.Program
	reached  []bool
	open     bool // a computed jump is reached, and may lead anywhere
	findings []Finding
}

// addFlaws keeps the parser's words for a flaw that it has warned of too.
func (c *checker) addFlaws() {
	warned := map[machine.Position]int{}
	for i, f := range c.findings {
		warned[f.Position] = i
	}
	for _, flaw := range c.Flaws {
		if i, ok := warned[flaw.Position]; ok && flaw.ParserWarns {
			c.findings[i].Kind = flaw.Kind
		} else {
			c.findings = append(c.findings, Finding{flaw.Kind, flaw.Diagnostic})
		}
	}
}

// add reports something about a place. If the flow is in doubt, it says so, and has the severity given for that case.
func (c *checker) add(kind string, place uint64, inDoubt machine.Severity, format string, args ...any) {
	d := machine.Diagnostic{Position: c.program.Position(place), Severity: machine.Warning, Message: fmt.Sprintf(format, args...)}
	if c.Doubt != "" {
		d.Severity = inDoubt
		d.Message += "; but " + c.Doubt + ", which may change that"
	} else if c.Unless != "" && kind != unreachable {
		d.Message += ", unless " + c.Unless
	}
	c.findings = append(c.findings, Finding{kind, d})
}

// findUnreachable reports each run of neighbouring blocks once.
func (c *checker) findUnreachable() {
	dead := func(i int) bool { return i < len(c.Blocks) && !c.reached[i] && !c.Blocks[i].Virtual && !c.open }
	for i := 0; i < len(c.Blocks); i++ {
		if !dead(i) {
			continue
		}
		first := c.Blocks[i].First
		for dead(i+1) && c.Blocks[i+1].First == c.Blocks[i].Last+1 {
			i++
		}
		if places := placesOf(vm.Block{First: first, Last: c.Blocks[i].Last}); len(places) == 1 {
			c.add(unreachable, first, machine.Note, "%s is unreachable: nothing leads to it from the start, so it never runs", c.list(places))
		} else {
			c.add(unreachable, first, machine.Note, "%s are unreachable: nothing leads to them from the start, so they never run", c.list(places))
		}
	}
}

func (c *checker) list(places []uint64) string { return vm.ListPlaces(c.program, places) }

func placesOf(b vm.Block) (places []uint64) {
	for place := b.First; place <= b.Last && !b.Virtual; place++ {
		places = append(places, place)
	}
	return places
}
