package judge

import (
	"encoding/json"
	"fmt"
	"math/big"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/number"
	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
	"github.com/tarpit/tarpit/machine"
)

// Values are what a program takes or gives: bytes, registers, or typed values.
type Values struct {
	kind      cases.Kind
	bytes     []byte
	registers []cases.Register
	typed     cases.ValueList
}

// String returns the values for people: printable and short.
func (v Values) String() string {
	switch v.kind {
	case cases.Registers:
		return cases.ShowRegisters(v.registers)
	case cases.Values:
		return v.typed.String()
	}
	return cases.ShowBytes(v.bytes)
}

// MarshalJSON returns the values exactly, as a cases file would give them. Typed values are an array, with one for each column.
func (v Values) MarshalJSON() ([]byte, error) {
	if v.kind == cases.Values {
		return v.typed.MarshalJSON()
	}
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

// Given returns what the case gives a program.
func (v Verdict) Given() Values {
	if e, typed := v.encoding(); typed {
		return Values{kind: cases.Values, typed: e.Types.InputValues(v.Case.Words)}
	}
	return v.values(v.Case.Input, v.Case.Given)
}

// Wanted returns what the case wants.
func (v Verdict) Wanted() Values {
	if e, typed := v.encoding(); typed {
		return Values{kind: cases.Values, typed: e.Types.OutputValues(v.Case.Words)}
	}
	return v.values(v.Case.Output, v.Case.Wanted)
}

// Got returns what the program had made of it when the run stopped.
func (v Verdict) Got() Values {
	if e, typed := v.encoding(); typed {
		return Values{kind: cases.Values, typed: e.WrittenValues(cases.Unpack(v.Output))}
	}
	return v.values(v.Output, v.Registers)
}

func (v Verdict) values(bytes []byte, registers []cases.Register) Values {
	if v.program == nil {
		return Values{kind: cases.Bytes, bytes: bytes}
	}
	return Values{kind: v.program.Machine().Info().Cases, bytes: bytes, registers: registers}
}

// HasInput reports whether the case gives anything, and so whether Given is worth showing.
func (v Verdict) HasInput() bool { return len(v.Case.Input)+len(v.Case.Given) > 0 }

// Brief returns Got, with a few words on how the run ended unless it halted.
func (v Verdict) Brief() string {
	switch v.Status {
	case machine.Halted:
		return v.Got().String()
	case machine.Fault:
		return v.Got().String() + ", then a fault"
	}
	return v.Got().String() + ", and no halt"
}

// Explain says in one printable line why the case was not passed.
func (v Verdict) Explain() string {
	switch {
	case v.Flooded:
		return fmt.Sprintf("keeps printing; wanted %v, got %v", v.Wanted(), v.Got())
	case v.OutOfMemory:
		return "stopped for filling too much memory, after " + number.Count(v.Steps, "step")
	case v.Status == machine.Loops:
		return "never halts: it loops at " + vm.ListPlaces(v.program, v.Places)
	case v.Status == machine.StepLimit:
		return "still running after " + number.Count(v.Steps, "step")
	case v.Status == machine.Fault:
		return "fault: " + v.Reason
	}
	return fmt.Sprintf("wanted %v, got %v%s", v.Wanted(), v.Got(), v.difference())
}

// glance is the most characters in which a difference is seen at once.
const glance = 30

// difference points out the first thing that is wrong, where there is too much to see it at a glance.
func (v Verdict) difference() string {
	if _, typed := v.encoding(); typed {
		return v.wordDifference()
	}
	wanted, got := v.Wanted(), v.Got()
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
