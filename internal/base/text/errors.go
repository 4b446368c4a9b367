package text

import "github.com/tarpit/tarpit/machine"

// Errorf returns a machine.Diagnostics that holds one error.
func Errorf(at machine.Position, format string, args ...any) error {
	var one machine.Diagnostics
	one.Add(machine.Error, at, format, args...)
	return one
}

// FirstError returns the first message that is an error, or the zero Diagnostic.
func FirstError(all machine.Diagnostics) machine.Diagnostic {
	for _, d := range all {
		if d.Severity == machine.Error {
			return d
		}
	}
	return machine.Diagnostic{}
}
