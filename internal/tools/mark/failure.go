package mark

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// A Failure is a case that a program did not pass.
type Failure struct {
	Case   int            `json:"case"`           // counted from 1
	Name   string         `json:"name,omitempty"` // as in the cases file: not yet safe to print
	Status machine.Status `json:"status"`
	Input  Values         `json:"input"`
	Wanted Values         `json:"wanted"`
	Got    Values         `json:"got"`              // when the run stopped; of endless output, the start
	Places []string       `json:"places,omitempty"` // of the fault or the endless loop

	Reason  string `json:"reason"`  // what went wrong, for people
	Message string `json:"message"` // the case and the reason, in one line
}

// Values are what a program takes or gives: bytes, or registers.
type Values struct {
	kind      cases.Kind
	bytes     []byte
	registers []cases.Register
}

// String returns the values for people: printable and short.
func (v Values) String() string {
	if v.kind == cases.Registers {
		return cases.ShowRegisters(v.registers)
	}
	return cases.ShowBytes(v.bytes)
}

// MarshalJSON returns the values exactly, as a cases file would give them.
func (v Values) MarshalJSON() ([]byte, error) {
	if v.kind == cases.Registers {
		registers := map[uint64]*big.Int{}
		for _, r := range v.registers {
			registers[r.Number] = r.Value
		}
		return json.Marshal(registers)
	}
	if utf8.Valid(v.bytes) {
		return json.Marshal(string(v.bytes))
	}
	numbers := make([]int, len(v.bytes))
	for i, b := range v.bytes {
		numbers[i] = int(b)
	}
	return json.Marshal(numbers)
}

func newFailure(p vm.Program, n int, c cases.Case, v vm.Verdict) *Failure {
	const keptOfFlood = 64 // bytes more than are wanted
	if v.Flooded {
		v.Output = slices.Clone(v.Output[:len(c.Output)+keptOfFlood])
	}
	kind := p.Machine().Info().Cases
	f := &Failure{
		Case: n, Name: c.Name, Status: v.Status,
		Input: Values{kind, c.Input, c.Given}, Wanted: Values{kind, c.Output, c.Wanted}, Got: Values{kind, v.Output, v.Registers},
	}
	for _, place := range v.Places {
		f.Places = append(f.Places, p.PlaceName(place))
	}
	f.Reason = f.explain(p, v)
	f.Message = caseTitle(n, c)
	if len(c.Input)+len(c.Given) > 0 {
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

func (f *Failure) explain(p vm.Program, v vm.Verdict) string {
	switch {
	case v.Flooded:
		return fmt.Sprintf("keeps printing; wanted %v, got %v", f.Wanted, f.Got)
	case v.Bloated:
		return "stopped for filling too much memory, after " + number.Count(v.Steps, "step")
	case v.Status == machine.Loops:
		return "never halts: it loops at " + vm.ListPlaces(p, v.Places)
	case v.Status == machine.StepLimit:
		return "still running after " + number.Count(v.Steps, "step")
	case v.Status == machine.Fault:
		return "fault: " + v.Reason
	}
	return fmt.Sprintf("wanted %v, got %v%s", f.Wanted, f.Got, difference(f.Wanted, f.Got))
}

// difference points out the first thing that is wrong, where there is too much to see it at a glance.
func difference(wanted, got Values) string {
	const glance = 30
	if len(wanted.String()) <= glance {
		return ""
	}
	for i, r := range wanted.registers {
		if r.Value.Cmp(got.registers[i].Value) != 0 {
			return fmt.Sprintf("; R%d is wrong", r.Number)
		}
	}
	return fmt.Sprintf("; they differ from byte %d on", text.CommonPrefix(wanted.bytes, got.bytes)+1)
}
