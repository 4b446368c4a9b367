//go:build !noasm

package interpret

import "golang.org/x/sys/cpu"

// Kernels returns the names of the kernels that this CPU can run, the fastest first.
func Kernels() (names []string) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		names = append(names, "avx512")
	}
	if cpu.X86.HasAVX2 {
		names = append(names, "avx2")
	}
	return names
}

func kernelNamed(name string) kernel {
	if name == "avx512" {
		return kernel{run: runAVX512, width: 16}
	}
	return kernel{run: runAVX2, width: 8}
}

//go:noescape
func runAVX512(s *state)

//go:noescape
func runAVX2(s *state)
