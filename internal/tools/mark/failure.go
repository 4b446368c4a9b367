package mark

import (
	"fmt"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/judge"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A Failure is a case that a program did not pass.
type Failure struct {
	Case   int            `json:"case"`           // counted from 1
	Name   string         `json:"name,omitempty"` // as in the cases file: not yet safe to print
	Status machine.Status `json:"status"`
	Input  judge.Values   `json:"input"`
	Wanted judge.Values   `json:"wanted"`
	Got    judge.Values   `json:"got"`              // when the run stopped; of endless output, the start
	Places []string       `json:"places,omitempty"` // of the fault or the endless loop

	Reason  string `json:"reason"`  // what went wrong, for people
	Message string `json:"message"` // the case and the reason, in one line

	Tried cases.Case `json:"-"`
	kind  string     // the message without what is special to one program
}

// newFailure describes the outcome of case n.
func newFailure(p vm.Program, n int, o outcome) *Failure {
	return describe(p, n, caseTitle(n, o.Case), o)
}

// smallestFailure describes the verdict on the smallest wrong input, which was found from case n.
func smallestFailure(p vm.Program, n int, v judge.Verdict) *Failure {
	return describe(p, n, "smallest wrong input", outcome{Verdict: v})
}

func describe(p vm.Program, n int, title string, o outcome) *Failure {
	f := &Failure{Case: n, Name: o.Case.Name, Status: o.Status, Input: o.Given(), Wanted: o.Wanted(), Got: o.Got(), Reason: o.explain(), Tried: o.Case}
	for _, place := range o.Places {
		f.Places = append(f.Places, p.PlaceName(place))
	}
	if o.HasInput() {
		title += fmt.Sprintf(" (%v)", f.Input)
	}
	f.Message = title + ": " + f.Reason
	switch o.Status {
	case machine.Loops:
		f.kind = title + ": never halts"
	case machine.Fault:
		f.kind = title + ": a fault"
	default:
		f.kind = f.Message
	}
	return f
}

func caseTitle(n int, c cases.Case) string {
	title := "case " + strconv.Itoa(n)
	if c.Name != "" {
		title += " " + text.Quote(c.Name)
	}
	return title
}
