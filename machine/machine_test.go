package machine_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func ExampleDiagnostics() {
	var found machine.Diagnostics
	found.Add(machine.Warning, machine.Position{Line: 3, Column: 1}, "this line is never run")
	fmt.Println(found.Err())

	found.Add(machine.Error, machine.Position{Line: 1, Column: 3}, "%q is not an instruction", "INK")
	var all machine.Diagnostics
	if errors.As(found.Err(), &all) {
		fmt.Println(all)
	}
	// Output:
	// <nil>
	// 1:3: error: "INK" is not an instruction
	// 3:1: warning: this line is never run
}

func TestErrorCountsMessagesPastTwenty(t *testing.T) {
	var found machine.Diagnostics
	for range 25 {
		found.Add(machine.Error, machine.Position{}, "bad")
	}
	if want := strings.Repeat("error: bad\n", 20) + "and 5 more"; found.Error() != want {
		t.Errorf("got %q, want %q", found.Error(), want)
	}
}
