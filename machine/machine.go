package machine

import "context"

// A Machine is a *reustmann.Machine, a *rodrego.Machine or a *wentel.Machine.
// To take a single step through this interface, call Run with Steps(1).
type Machine interface {
	// Run goes on from the present state until the program ends, the limit is
	// reached or ctx ends. A Fault is a status, and not an error.
	Run(ctx context.Context, limit Limit) (Result, error)
	// Status says why the machine is not running.
	Status() Status
	// Result is the status with the steps so far, and the reason for a fault or a loop.
	Result() Result
	// Reset puts the machine back at step 0 of its program.
	Reset()
}
