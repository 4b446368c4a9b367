package engine

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

// seen is the part of a frame that the tests look at.
type seen struct {
	Status      machine.Status
	Steps       string
	Reason      string
	Hit         any
	Interrupted bool
	Output      []byte
	Targets     []string
	Recent      []struct {
		Targets []string
		Changes []struct{ Cell, To string }
	}
	View struct {
		Registers []struct{ Cell, Value string }
		Bits      string
	}
}

func (s seen) registers() (all string) {
	for _, r := range s.View.Registers {
		all += r.Cell + "=" + r.Value + " "
	}
	return strings.TrimSpace(all)
}

type program struct {
	client
	Session  string
	Warnings machine.Diagnostics
	Places   []place
	Graph    string
	Ending   *ending
}

func (c client) load(proj project) program {
	c.Helper()
	p := ask[program](c, "load", fields{"work": proj})
	p.client = c
	return p
}

// move repeats a request for as long as its slices of time run out.
func (p program) move(op, steps string, breaks ...string) seen {
	p.Helper()
	for {
		if f := ask[seen](p.client, op, fields{"session": p.Session, "steps": steps, "breaks": breaks}); !f.Interrupted {
			return f
		}
	}
}

func TestForwardsAndBackwards(t *testing.T) {
	p := newClient(t).load(project{Machine: "rodrego", Source: adder, Registers: map[string]string{"1": "2", "2": "5"}})
	if p.Ending == nil || p.Ending.Steps != "6" || len(p.Places) != 3 || strings.Count(p.Graph, "data-place") != 3 {
		t.Fatalf("loaded with the ending %v, the places %v and the graph %s", p.Ending, p.Places, p.Graph)
	}
	if f := p.move("run", "", "2"); f.Steps != "1" || f.Hit == nil || !slices.Equal(f.Targets, []string{"R2"}) {
		t.Errorf("at the breakpoint: %+v", f)
	}
	if f := p.move("run", ""); f.Status != machine.Halted || f.registers() != "R1=0 R2=7" {
		t.Errorf("at the end: %+v", f)
	}
	f := p.move("goto", "5")
	if last := f.Recent[len(f.Recent)-1]; len(f.Recent) != 5 || last.Changes != nil || !slices.Equal(last.Targets, []string{"R1"}) {
		t.Errorf("after finding R1 empty: %+v", f)
	}
	if f := p.move("goto", "2"); f.Status != machine.Paused || f.registers() != "R1=1 R2=6" {
		t.Errorf("back at step 2: %+v", f)
	}
}

func TestLargeNumbersStayExact(t *testing.T) {
	n := "1" + strings.Repeat("0", 39) + "1"
	p := newClient(t).load(project{Machine: "rodrego", Source: adder, Registers: map[string]string{"1": n, "9223372036854775807": "1"}})
	f := p.move("run", "")
	if want := "R1=0 R2=" + n + " R9223372036854775807=1"; f.registers() != want || f.Steps != "2"+strings.Repeat("0", 39)+"4" {
		t.Errorf("got %s after %s steps; want %s", f.registers(), f.Steps, want)
	}
}

func TestStreams(t *testing.T) {
	c := newClient(t)
	echo := c.load(project{Machine: "reustmann", Source: "LIzHO]", Input: `a\xff\n`})
	if f := echo.move("run", ""); string(f.Output) != "a\xff\n" {
		t.Errorf("Reustmann printed %q", f.Output)
	}
	if f := c.load(project{Machine: "wentel", Source: `.print "Hi"`}).move("goto", "11"); string(f.Output) != "H" || f.View.Bits != "011" {
		t.Errorf("Wentel printed %q and the bits %q", f.Output, f.View.Bits)
	}
}

func TestEndlessPrograms(t *testing.T) {
	c := newClient(t)
	proved := c.load(project{Machine: "rodrego", Source: "1 INC 1 1"})
	if f := proved.move("run", ""); f.Status != machine.Loops || f.Reason == "" || proved.Ending == nil || proved.Ending.Status != machine.Loops {
		t.Errorf("a loop ended as %+v, and was foreseen as %+v", f, proved.Ending)
	}
	printing := c.load(project{Machine: "reustmann", Source: "L0O]"})
	if f := ask[seen](c, "run", fields{"session": printing.Session}); !f.Interrupted || f.Status != machine.Paused || printing.Ending != nil {
		t.Errorf("a program that prints for ever came back as %+v", f)
	}
}

func TestNothingRunsForAClientThatHasLeft(t *testing.T) {
	c := newClient(t)
	p := c.load(project{Machine: "reustmann", Source: "L0O]"})
	left, cancel := context.WithCancel(t.Context())
	cancel()
	if f, _ := exchange[seen](left, c, "run", fields{"session": p.Session}); f.Steps != "0" {
		t.Errorf("it ran to step %s", f.Steps)
	}
	exchange[any](left, c, "load", fields{"work": project{Machine: "rodrego", Source: adder}})
	if len(c.sessions.entries) != 1 {
		t.Errorf("there are %d sessions", len(c.sessions.entries))
	}
}

func TestMistakesAndWarnings(t *testing.T) {
	c := newClient(t)
	p := c.refuses("load", fields{"work": project{Machine: "rodrego", Source: "1 INC 1 2\n2 DEP 1 1 3"}}, mistakes, "DEB")
	if at := p.Diagnostics[len(p.Diagnostics)-1].Position; at != (machine.Position{Line: 2, Column: 3}) {
		t.Errorf("the mistake is at %v", at)
	}
	warnings := c.load(project{Machine: "rodrego", Source: "1 INC 1 7\n2 END"}).Warnings
	if len(warnings) == 0 || warnings.Err() != nil {
		t.Errorf("a jump to nowhere gave %v", warnings)
	}
}

func TestLimitsOnAProject(t *testing.T) {
	c := newClient(t)
	for message, proj := range map[string]project{
		"262,144 bytes in a program":  {Machine: "rodrego", Source: strings.Repeat("#", maxSource+1)},
		"bytes of input":              {Machine: "reustmann", Input: strings.Repeat("a", maxInput+1)},
		"digits":                      {Machine: "rodrego", Source: adder, Registers: map[string]string{"1": strings.Repeat("9", maxDigits+1)}},
		"words or cells in a program": {Machine: "wentel", Source: ".word-size 20\n.zero 300000"},
		"no machine":                  {Machine: "turing"},
	} {
		c.refuses("load", fields{"work": proj}, mistakes, message)
	}
	p := c.load(project{Machine: "rodrego", Source: "1 INC 1 1"})
	c.refuses("goto", fields{"session": p.Session, "steps": "10^10001"}, tooLarge, "no further")
	c.refuses("run", fields{"session": p.Session, "breaks": make([]string, maxBreaks+1)}, tooLarge, "breakpoints")
	p.move("goto", "10^10000")
	c.refuses("run", fields{"session": p.Session}, tooLarge, "no further")
}

func TestARunThatFillsAHugeMemoryIsEnded(t *testing.T) {
	c := newClient(t)
	p := c.load(project{Machine: "reustmann", Source: "0~LDDDDDDDDDDDDDDDD]", Sizes: map[string]uint64{"length": 1 << 32, "width": 32}})
	for range 1000 {
		if _, refused := exchange[seen](t.Context(), c, "run", fields{"session": p.Session}); refused != nil {
			if refused.Code != tooLarge || len(c.sessions.entries) > 0 {
				t.Errorf("it was refused as %+v, and %d sessions are left", refused, len(c.sessions.entries))
			}
			return
		}
	}
	t.Error("it goes on")
}

func TestSessionsAreBounded(t *testing.T) {
	c := newClient(t)
	proj := project{Machine: "wentel", Source: "NOP"}
	first := c.load(proj)
	second := ask[program](c, "load", fields{"work": proj, "session": first.Session})
	c.refuses("goto", fields{"session": first.Session, "steps": "1"}, gone, "")
	c.sessions.maxItems = 3
	for range 3 {
		c.load(proj)
	}
	c.refuses("goto", fields{"session": second.Session, "steps": "1"}, gone, "")
}
