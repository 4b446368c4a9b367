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
}

// newFailure describes the verdict on case n.
func newFailure(p vm.Program, n int, v judge.Verdict) *Failure {
	f := &Failure{Case: n, Name: v.Case.Name, Status: v.Status, Input: v.Given(), Wanted: v.Wanted(), Got: v.Got(), Reason: v.Explain()}
	for _, place := range v.Places {
		f.Places = append(f.Places, p.PlaceName(place))
	}
	f.Message = caseTitle(n, v.Case)
	if v.HasInput() {
		f.Message += fmt.Sprintf(" (%v)", f.Input)
	}
	f.Message += ": " + f.Reason
	return f
}

func caseTitle(n int, c cases.Case) string {
	title := "case " + strconv.Itoa(n)
	if c.Name != "" {
		title += " " + text.Quote(c.Name)
	}
	return title
}
