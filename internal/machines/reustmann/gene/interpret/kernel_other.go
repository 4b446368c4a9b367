//go:build !amd64 || noasm

package interpret

// Kernels returns the names of the kernels that this CPU can run: none.
func Kernels() []string { return nil }

func kernelNamed(string) kernel { return kernel{} }
