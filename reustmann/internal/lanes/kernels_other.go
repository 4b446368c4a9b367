//go:build !amd64 || noasm

package lanes

// Kernels returns the names of the instruction sets that this CPU can run: none.
func Kernels() []string { return nil }

func kernelsNamed(string) (narrow, wide singleKernel, lockStep []lockStepKernel) { return }
